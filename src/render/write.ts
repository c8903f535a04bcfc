/** Output in pieces, since the whole of it may be longer than a string can be. */

export type Write = (text: string) => void;

/** Escaping makes a slice at most six times as long. */
const SLICE = 1 << 16;

/** Escapes and writes a text of any length. No slice ends inside a surrogate pair. */
export function writeEscaped(text: string, escape: (slice: string) => string, write: Write): void {
  for (let from = 0, to; from < text.length; from = to) {
    to = from + SLICE;
    if (text.codePointAt(to - 1)! > 0xffff) to++;
    write(escape(text.slice(from, to)));
  }
}

/** All that `render` writes, where that is known to be short. */
export function written(render: (write: Write) => void): string {
  let text = "";
  render((piece) => (text += piece));
  return text;
}

/** `1 state`, `1,024 states` */
export function counted(count: number | bigint, one: string, many = `${one}s`): string {
  // `toLocaleString` would load the locale data, which takes longer than a small parse.
  const digits = String(count);
  const grouped = digits.length > 30 ? digits : digits.replace(/\B(?=(\d{3})+$)/g, ",");
  return `${grouped} ${digits === "1" ? one : many}`;
}

/** As much of Haskell's lexical syntax as a Happy file needs. */

/** The offset after the nested comment that opens at `start`, or -1 if it never closes. */
export function endOfComment(text: string, start: number): number {
  const marks = /\{-|-\}/g;
  marks.lastIndex = start;
  for (let depth = 0, found; (found = marks.exec(text));) {
    depth += found[0] === "{-" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return -1;
}

/**
 * The offset after the code in braces that opens at `start`, or -1. Like Happy, this knows strings,
 * characters and primes but not comments: `{ x -- note }` ends at its brace, and `{- -}` balances.
 */
export function endOfCode(text: string, start: number): number {
  const marks = /[{}"]|[\p{L}\p{N}]'|'\\?.'/gsu;
  marks.lastIndex = start;
  for (let depth = 0, found; (found = marks.exec(text));) {
    if (found[0] === "{") depth++;
    else if (found[0] === "}" && --depth === 0) return marks.lastIndex;
    else if (found[0] === '"') marks.lastIndex = closingQuote(text, found.index, '"') + 1;
  }
  return -1;
}

/** The offset of the first of `stops` after `start` that is not escaped, or the text's length. */
export function closingQuote(text: string, start: number, stops: string): number {
  let at = start + 1;
  while (at < text.length && !stops.includes(text[at])) at += text[at] === "\\" ? 2 : 1;
  return Math.min(at, text.length);
}

const CONTROL_NAMES = (
  "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE " +
  "DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"
).split(" ");

/** SOH comes before SO, as the longer match must win. */
const NAMED_ESCAPES = new Map([
  ...CONTROL_NAMES.map((name, code) => [name, String.fromCharCode(code)] as const),
  ...Array.from("abtnvfr", (name, i) => [name, String.fromCharCode(7 + i)] as const),
  ["DEL", "\x7f"],
  ["&", ""],
]);

const ESCAPE = new RegExp(
  String.raw`\\(["'\\]|\d+|x[\da-fA-F]+|o[0-7]+|\^[@-_]|${[...NAMED_ESCAPES.keys()].join("|")})`,
  "g",
);

/** Happy never decodes a token's name, so what is no escape, as in `'\/'`, stays as it is. */
export function unescaped(text: string): string {
  return text.replace(ESCAPE, (whole, escape: string) => {
    if (escape.startsWith("^")) return String.fromCharCode(escape.charCodeAt(1) - 64);
    if (!/^[\dxo]/.test(escape)) return NAMED_ESCAPES.get(escape) ?? escape;
    const codePoint = Number(`0${escape}`);
    return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole;
  });
}

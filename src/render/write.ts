/** Output in pieces, since the whole of it may be longer than a string can be. */

import { printable } from "../text/excerpt.js";

export type Write = (text: string) => void;

/** Escaping makes a slice at most six times as long. */
const SLICE = 1 << 16;
const LINE_WIDTH = 100;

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

/** For a forest's count, as it is given or as JSON has it. */
export function describeCount(count: string | bigint): string {
  return count === "infinite" ? "infinitely many trees" : counted(BigInt(count), "tree");
}

/** A line that may hold users' text. */
export function writeLine(text: string, write: Write): void {
  write(`${printable(text)}\n`);
}

/** A head and its items with commas between, on as many lines as they need. */
export function writeList(
  head: string,
  items: readonly string[],
  indent: string,
  write: Write,
): void {
  let line = head;
  for (const [i, item] of items.entries()) {
    if (i === 0) line += item;
    else if (line.length + item.length + 3 <= LINE_WIDTH) line += `, ${item}`;
    else {
      writeLine(`${line},`, write);
      line = indent + item;
    }
  }
  writeLine(line, write);
}

/** The items that share a key, in the order in which each key first comes. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Words each name once, though a tree may show it a million times. */
export function remembering<T>(word: (name: T) => string): (name: T) => string {
  const known = new Map<T, string>();
  return (name) => known.get(name) ?? known.set(name, word(name)).get(name)!;
}

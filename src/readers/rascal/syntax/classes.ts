/** Reads a character class, and warns of what a regular expression would read differently. */

import { complement, contains, intersection, range, union } from "../../../text/charset.js";
import type { CharSet } from "../../../text/charset.js";
import { quoted } from "../../../text/excerpt.js";
import { propertySet } from "./properties.js";
import { readCharacter } from "./quoted.js";
import type { Scanner } from "./scanner.js";

const SPACE = 0x20;
const TAB = 0x09;
const TAB_TO_RETURN = range(TAB, 0x0d);

/** The class at the scanner, or nothing if it is not closed. */
export function readClass(scanner: Scanner): CharSet | undefined {
  const start = scanner.at++;
  let set: CharSet = [];
  /** What stands before each range, and before the `]`. */
  const gaps: string[] = [];
  for (;;) {
    const from = scanner.at;
    scanner.skipLayout();
    gaps.push(scanner.text.slice(from, scanner.at));
    if (scanner.skip(/]/y)) break;
    // A bare `[` is most likely the start of the next class.
    if (scanner.done || scanner.character === "[") {
      scanner.error(start, "this class is not closed", "end it with `]`, or write `[` as `\\[`");
      return undefined;
    }
    set = union(set, readProperty(scanner) ?? readRange(scanner));
  }
  const { diagnostics } = scanner.context;
  const span = scanner.spanFrom(start);
  if (!contains(set, SPACE) && isSpaceMeant(set, gaps)) {
    const note = "write a space as `\\ `, with a backslash before it";
    diagnostics.warn(
      span,
      "a bare space in a class is skipped, so this class holds no space",
      note,
    );
  }
  if (gaps.length > 2 && scanner.text[start + 1] === "^") {
    const negated = quoted(`![${scanner.text.slice(start + 2, scanner.at)}`);
    const note = `to negate it, write ${negated}; if the character \`^\` is meant, put it last`;
    diagnostics.warn(span, "`^` does not negate a class: it is one of its characters", note);
  }
  return set;
}

/** Spaces are often there to be read, as in `[a-z A-Z]` and `[ a-z ]`. Those are regular. */
function isSpaceMeant(set: CharSet, gaps: readonly string[]): boolean {
  const spaced = gaps.map((gap) => /^ +$/.test(gap));
  if (!spaced.includes(true)) return false;
  if (gaps.length === 1 || contains(set, TAB)) return true;
  const isLopsided = (gaps[0] === "") !== (gaps.at(-1) === "");
  const inner = spaced.slice(1, -1);
  if (intersection(set, TAB_TO_RETURN).length === 0) return isLopsided && !inner.includes(true);
  return isLopsided || new Set(inner).size > 1;
}

function readRange(scanner: Scanner): CharSet {
  const start = scanner.at;
  const first = readCharacter(scanner).codePointAt(0) ?? 0;
  const end = scanner.at;
  scanner.skipLayout();
  if (!scanner.skip(/-(?!\s*])/y)) {
    scanner.at = end;
    return range(first);
  }
  scanner.skipLayout();
  const middle = scanner.at;
  if (scanner.sees(/\\[pP]{/y)) {
    const set = readProperty(scanner)!;
    scanner.error(start, "a range cannot end at a property", "write a hyphen as `\\-`");
    return set;
  }
  const last = readCharacter(scanner).codePointAt(0) ?? first;
  if (first <= last) return range(first, last);
  const turned = `${scanner.text.slice(middle, scanner.at)}-${scanner.text.slice(start, end)}`;
  scanner.context.diagnostics.warn(
    scanner.spanFrom(start),
    `this range is reversed, and is read as ${quoted(turned)}`,
    "put the lower code point first, and write a hyphen as `\\-`",
  );
  return range(last, first);
}

/** Coppice's own extension: `\p{L}`, and `\P{L}` for its complement. */
function readProperty(scanner: Scanner): CharSet | undefined {
  const start = scanner.at;
  const found = scanner.take(/\\([pP])(?:{([^{}\]\n]*)})?/y);
  if (!found) return undefined;
  const [, letter, name = ""] = found;
  const set = propertySet(name.trim());
  if (!set) {
    const problem = name
      ? `unknown Unicode property ${quoted(name)}`
      : "expected `{` and a property";
    const note =
      "the names are JavaScript's, as in `\\p{L}`, `\\p{ID_Start}` and `\\p{Script=Greek}`";
    scanner.error(start, problem, note);
  } else if (scanner.sees(/\s*-(?!\s*])/y)) {
    const note = "write a hyphen as `\\-`, and a difference as `[\\p{L}] - [a-z]`";
    scanner.error(start, "a range cannot start at a property", note);
  }
  return letter === "P" ? complement(set ?? []) : (set ?? []);
}

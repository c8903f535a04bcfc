/** Reads the characters and character classes of a flex pattern. */

import {
  CODE_POINTS,
  complement,
  difference,
  intersection,
  range,
  union,
  type CharSet,
} from "../../text/charset.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import { controlFor } from "../c/escapes.js";
import type { Cursor } from "../cursor.js";
import { Fault } from "../faults.js";

/** Each pair of characters is a range. */
function ranges(pairs: string): CharSet {
  return Array.from(pairs, (end, index) => end.charCodeAt(0) + (index % 2));
}

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: ranges("09AZaz"),
    alpha: ranges("AZaz"),
    blank: ranges("\t\t  "),
    cntrl: ranges("\0\x1f\x7f\x7f"),
    digit: ranges("09"),
    graph: ranges("!~"),
    lower: ranges("az"),
    print: ranges(" ~"),
    punct: ranges("!/:@[`{~"),
    space: ranges("\t\r  "),
    upper: ranges("AZ"),
    xdigit: ranges("09AFaf"),
  }),
);

const HIGH_BYTES = range(0x80, 0xff);
const NON_ASCII = range(0x80, CODE_POINTS - 1);
const NUMERIC_ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2}))/y;

/** flex knows the cases of ASCII letters only. */
export function inBothCases(set: CharSet): CharSet {
  const lower = intersection(set, ranges("AZ")).map((point) => point + 32);
  const upper = intersection(set, ranges("az")).map((point) => point - 32);
  return union(set, union(lower, upper));
}

/** flex changes the case of a range's two ends, and only if both are letters. */
function inOtherCase([first, after]: CharSet): CharSet {
  const areLetters = /^[a-z]{2}$/i.test(String.fromCodePoint(first, after - 1));
  const [low, high] = [first ^ 32, (after - 1) ^ 32];
  return areLetters && low <= high ? range(low, high) : [];
}

function readNumericEscape(cursor: Cursor): number | undefined {
  const found = cursor.take(NUMERIC_ESCAPE);
  return found && (found[1] ? parseInt(found[1], 8) : parseInt(found[2], 16));
}

/** One character or escape. `unclosed` is what must come before the line ends. */
function readCharacter(cursor: Cursor, start: number, unclosed: string): number {
  const code = readNumericEscape(cursor);
  if (code !== undefined) return code;
  const found = cursor.take(/\\([^\r\n])|([^\\\r\n])/uy);
  if (!found) throw new Fault(cursor.spanFrom(start), `${unclosed} is missing from this line`);
  return (found[2] ?? controlFor(found[1]) ?? found[1]).codePointAt(0)!;
}

/** A character outside a class, where the escaped bytes of one UTF-8 character are that character. */
export function readLiteral(cursor: Cursor, start: number, unclosed: string): number {
  const isEscape = cursor.sees(NUMERIC_ESCAPE);
  const lead = readCharacter(cursor, start, unclosed);
  if (!isEscape || lead < 0xc2 || lead > 0xf4) return lead;
  const afterLead = cursor.at;
  const trailing = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  let codePoint = lead & (0x3f >> trailing);
  for (let i = 0; i < trailing; i++) {
    const byte = readNumericEscape(cursor) ?? 0;
    codePoint = (codePoint << 6) | (byte & 0x3f);
    if (byte >> 6 !== 2 || codePoint >= CODE_POINTS) {
      cursor.at = afterLead;
      return lead;
    }
  }
  return codePoint;
}

/** `[a-z]`, with any `{-}[…]` and `{+}[…]` after it. */
export function readClass(cursor: Cursor, caseless: boolean): CharSet {
  let set = readBrackets(cursor, caseless);
  for (let found; (found = cursor.take(/\{([-+])\}(?=\[)/y));) {
    set = (found[1] === "-" ? difference : union)(set, readBrackets(cursor, caseless));
  }
  return set;
}

function readBrackets(cursor: Cursor, caseless: boolean): CharSet {
  const start = cursor.at;
  const negated = cursor.take(/\[\^?/y)![0] === "[^";
  const members: CharSet[] = [];
  do {
    const named = readPosixClass(cursor);
    const member = named ?? readRange(cursor, start);
    members.push(member, !caseless ? [] : named ? inBothCases(named) : inOtherCase(member));
  } while (!cursor.take(/\]/y));
  let set = unionOf(members);
  // To flex, which reads bytes, such a class takes every part of every character beyond ASCII.
  if (difference(HIGH_BYTES, set).length === 0) set = union(set, NON_ASCII);
  return negated ? complement(set) : set;
}

/** By halves, so that a class of many members does not take quadratic time. */
export function unionOf(sets: readonly CharSet[]): CharSet {
  if (sets.length < 2) return sets[0] ?? [];
  const half = sets.length >> 1;
  return union(unionOf(sets.slice(0, half)), unionOf(sets.slice(half)));
}

function readPosixClass(cursor: Cursor): CharSet | undefined {
  const start = cursor.at;
  const found = cursor.take(/\[:(\^?)([A-Za-z]+):\]/y);
  if (!found) return undefined;
  const set = POSIX_CLASSES.get(found[2].toLowerCase());
  if (set) return found[1] ? complement(set) : set;
  const note = `use ${listed([...POSIX_CLASSES.keys()])}`;
  throw new Fault(cursor.spanFrom(start), `unknown class ${quoted(found[0])}`, note);
}

function readRange(cursor: Cursor, classStart: number): CharSet {
  const start = cursor.at;
  const first = readCharacter(cursor, classStart, "the closing `]`");
  if (!cursor.take(/-(?!\])/y)) return range(first);
  const last = readCharacter(cursor, classStart, "the closing `]`");
  if (first <= last) return range(first, last);
  const note = "swap its ends, or write `\\-` for a hyphen";
  throw new Fault(cursor.spanFrom(start), "this range runs backwards", note);
}

/** Does the set hold some, but not all, of the bytes beyond ASCII, and no character past them? */
export function looksLikeBytes(set: CharSet): boolean {
  const high = intersection(set, NON_ASCII);
  return high.length > 0 && high.at(-1)! <= 0x100;
}

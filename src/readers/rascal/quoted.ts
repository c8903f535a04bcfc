/** Reads literals and character classes, with their escapes. */

import { CODE_POINTS, range, union, type CharSet } from "../../text/charset.js";
import { describeCharacter, quoted } from "../../text/excerpt.js";
import type { Cursor } from "./cursor.js";

const CONTROLS = new Map(Object.entries({ b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" }));
const NUMERIC = /u[\da-fA-F]{4}|U[\da-fA-F]{6}|a[0-7][\da-fA-F]/y;
const SELF = /[ "'\-<>[\\\]]/y;
/** A literal goes on after a line break from the `'` that marks its margin. */
const MARGIN = /\r?\n[^\S\r\n]*'/y;
const LINE_END = /\r?\n|$/y;

/** The text of the literal at the cursor, or nothing if it is not closed. */
export function readLiteral(cursor: Cursor): string | undefined {
  const start = cursor.at;
  const quote = cursor.takeCharacter();
  let text = "";
  let spansLines = false;
  while (cursor.character !== quote) {
    if (cursor.take(MARGIN)) {
      text += "\n";
    } else if (cursor.take(LINE_END) === undefined) {
      text += readCharacter(cursor);
    } else if (!cursor.done && (spansLines || closesLater(cursor, quote))) {
      spansLines = true;
      text += "\n";
    } else {
      return reportUnclosed(cursor, start, quote, text);
    }
  }
  cursor.at++;
  if (spansLines) {
    const note = "if that is meant, write the line break as `\\n`";
    cursor.context.diagnostics.warn(cursor.since(start), "this literal holds a line break", note);
  }
  return text;
}

/** A line break is allowed in a literal. It is meant, if the next line with quotes has one over. */
function closesLater({ text, at }: Cursor, quote: string): boolean {
  const next = text.indexOf(quote, at);
  if (next < 0) return false;
  const end = text.indexOf("\n", next);
  const line = text.slice(text.lastIndexOf("\n", next) + 1, end < 0 ? undefined : end);
  return line.replace(/\\./g, "").split(quote).length % 2 === 0;
}

function reportUnclosed(cursor: Cursor, start: number, quote: string, text: string): undefined {
  const lookAlike = /[‘’“”]/.exec(text)?.[0].charCodeAt(0);
  const hint = lookAlike ? `, not with ${describeCharacter(lookAlike)}` : "";
  cursor.error(start, "this literal is not closed", `end it with \`${quote}\`${hint}`);
  return undefined;
}

/** The class at the cursor, or nothing if it is not closed. */
export function readClass(cursor: Cursor): CharSet | undefined {
  const start = cursor.at++;
  let set: CharSet = [];
  for (cursor.skipLayout(); !cursor.take(/]/y); cursor.skipLayout()) {
    // A bare `[` is most likely the start of the next class.
    if (cursor.done || cursor.character === "[") {
      cursor.error(start, "this class is not closed", "end it with `]`, or write `[` as `\\[`");
      return undefined;
    }
    set = union(set, readRange(cursor));
  }
  return set;
}

function readRange(cursor: Cursor): CharSet {
  const first = readCharacter(cursor).codePointAt(0) ?? 0;
  cursor.skipLayout();
  if (!cursor.take(/-(?!\s*])/y)) return range(first);
  cursor.skipLayout();
  const last = readCharacter(cursor).codePointAt(0) ?? first;
  return range(Math.min(first, last), Math.max(first, last));
}

function readCharacter(cursor: Cursor): string {
  const start = cursor.at;
  const character = cursor.takeCharacter();
  if (character !== "\\" || cursor.done) return character;
  const numeric = cursor.take(NUMERIC);
  if (numeric === undefined) return cursor.take(SELF) ?? readControl(cursor, start);
  const codePoint = parseInt(numeric.slice(1), 16);
  if (codePoint < CODE_POINTS) return String.fromCodePoint(codePoint);
  cursor.error(start, `${quoted(`\\${numeric}`)} is past the last code point, \`\\U10FFFF\``);
  return "";
}

function readControl(cursor: Cursor, start: number): string {
  const letter = cursor.takeCharacter();
  const control = CONTROLS.get(letter);
  if (control !== undefined) return control;
  cursor.error(
    start,
    `a backslash before ${describeCharacter(letter.codePointAt(0)!)} is not an escape`,
    "write `\\\\` for a backslash, and `\\a7F`, `\\u00E9` or `\\U01F600` for a code point",
  );
  return letter;
}

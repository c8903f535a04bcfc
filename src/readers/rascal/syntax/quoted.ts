/** Reads literals, and the escapes that they share with character classes. */

import { CODE_POINTS } from "../../../text/charset.js";
import { describeCharacter, quoted } from "../../../text/excerpt.js";
import type { Scanner } from "./scanner.js";

const CONTROLS = new Map(Object.entries({ b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" }));
const NUMERIC = /u[\da-fA-F]{4}|U[\da-fA-F]{6}|a[0-7][\da-fA-F]/y;
const SELF = /[ "'\-<>[\\\]]/y;
/** A literal goes on after a line break from the `'` that marks its margin. */
const MARGIN = /\r?\n[^\S\r\n]*'/y;
const LINE_END = /\r?\n|$/y;

/** The text of the literal at the scanner, or nothing if it is not closed. */
export function readLiteral(scanner: Scanner): string | undefined {
  const start = scanner.at;
  const quote = scanner.takeCharacter();
  let text = "";
  let spansLines = false;
  while (scanner.character !== quote) {
    if (scanner.take(MARGIN)) {
      text += "\n";
    } else if (scanner.take(LINE_END) === undefined) {
      text += readCharacter(scanner);
    } else if (!scanner.done && (spansLines || closesLater(scanner, quote))) {
      spansLines = true;
      text += "\n";
    } else {
      return reportUnclosed(scanner, start, quote, text);
    }
  }
  scanner.at++;
  if (spansLines) {
    const note = "if that is meant, write the line break as `\\n`";
    scanner.context.diagnostics.warn(
      scanner.spanFrom(start),
      "this literal holds a line break",
      note,
    );
  }
  return text;
}

/** A literal may span lines. It is taken to, if the next line with quotes has an odd number of them. */
function closesLater({ text, at }: Scanner, quote: string): boolean {
  const next = text.indexOf(quote, at);
  if (next < 0) return false;
  const end = text.indexOf("\n", next);
  const line = text.slice(text.lastIndexOf("\n", next) + 1, end < 0 ? undefined : end);
  return line.replace(/\\./g, "").split(quote).length % 2 === 0;
}

function reportUnclosed(scanner: Scanner, start: number, quote: string, text: string): undefined {
  const lookAlike = /[‘’“”]/.exec(text)?.[0].charCodeAt(0);
  const hint = lookAlike ? `, not with ${describeCharacter(lookAlike)}` : "";
  scanner.error(start, "this literal is not closed", `end it with \`${quote}\`${hint}`);
  return undefined;
}

export function readCharacter(scanner: Scanner): string {
  const start = scanner.at;
  const character = scanner.takeCharacter();
  if (character !== "\\" || scanner.done) return character;
  const numeric = scanner.take(NUMERIC)?.[0];
  if (numeric === undefined) return scanner.take(SELF)?.[0] ?? readControl(scanner, start);
  const codePoint = parseInt(numeric.slice(1), 16);
  if (codePoint < CODE_POINTS) return String.fromCodePoint(codePoint);
  scanner.error(start, `${quoted(`\\${numeric}`)} is past the last code point, \`\\U10FFFF\``);
  return "";
}

function readControl(scanner: Scanner, start: number): string {
  const letter = scanner.takeCharacter();
  const control = CONTROLS.get(letter);
  if (control !== undefined) return control;
  scanner.error(
    start,
    `a backslash before ${describeCharacter(letter.codePointAt(0)!)} is not an escape`,
    "write `\\\\` for a backslash, and `\\a7F`, `\\u00E9` or `\\U01F600` for a code point",
  );
  return letter;
}

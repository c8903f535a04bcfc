/** Skips a declaration that is not about syntax: a function, a data type, a variable or the like. */

import type { Cursor } from "./cursor.js";

/** What the cursor is inside: a bracket, a string, or the `<…>` of a string template. */
type Opening = "(" | "[" | "{" | "tuple" | "string" | "template";

const WORD = /\\?\w+/y;
const STRING_TEXT = /[^"<\\]+|\\[^]?/y;
const CONCRETE_TEXT = /[^`\\]+|\\[^]?/y;
// These three look no further than any real one reaches, so that skipping stays linear.
const LOCATION = /\|(?=[^\s|]{0,80}:\/\/)([^\s<|]|<[^>\n]{0,200}>){1,1000}\|/y;
const ANY_CASE_LITERAL = /'([^'\\\n]|\\.){0,200}'/y;
/** Only what follows tells a regular expression from the `/` of a descendant pattern. */
const REGULAR_EXPRESSION = /\/([^/\\\n]|\\.){1,1000}\/[dims]*(?=\s*(!?:|<-|=>|[,)\]}>]))/y;
const BEFORE_OPERAND = /^(case|return|when|in|notin|[^\w)"`|])$/;

/** Moves past the `;` or `}` that ends the declaration. Says whether there was one. */
export function skipDeclaration(cursor: Cursor): boolean {
  const open: Opening[] = [];
  let previous = ";";
  let hasValue = false;
  while (!cursor.done) {
    if (open.at(-1) === "string") {
      skipInString(cursor, open);
      previous = open.at(-1) === "template" ? "<" : '"';
    } else if (!cursor.take(/\s+/y) && !cursor.skipComment()) {
      previous = skipInCode(cursor, open, BEFORE_OPERAND.test(previous));
      if (open.length > 0) continue;
      hasValue ||= previous === "=";
      if (previous === ";" || (previous === "}" && !hasValue && !cursor.sees(/\s*[*+]/y))) {
        return true;
      }
    }
  }
  return false;
}

/** Moves past a literal, a name, a call or something in brackets. Says whether there was one. */
export function skipValue(cursor: Cursor): boolean {
  if (cursor.take(LOCATION) ?? cursor.take(/\$[\w:.+-]+\$/y)) return true;
  const word = cursor.take(/-?[\w.]+/y);
  if (!cursor.sees(word ? /\(/y : /["([{]/y)) return word !== undefined;
  const open: Opening[] = [];
  do {
    if (open.at(-1) === "string") skipInString(cursor, open);
    else skipInCode(cursor, open, false);
  } while (open.length > 0 && !cursor.done);
  return open.length === 0;
}

function skipInString(cursor: Cursor, open: Opening[]): void {
  if (cursor.take(STRING_TEXT)) return;
  if (cursor.takeCharacter() === '"') open.pop();
  else open.push("template");
}

/** Moves past one piece of code, and gives its last word or character. */
function skipInCode(cursor: Cursor, open: Opening[], wantsOperand: boolean): string {
  const word = cursor.take(WORD);
  if (word !== undefined) return word;
  if (cursor.take(LOCATION) ?? cursor.take(ANY_CASE_LITERAL) ?? cursor.take(/\\[^]/y)) return '"';
  if (wantsOperand && cursor.take(REGULAR_EXPRESSION)) return '"';
  if (wantsOperand && cursor.take(/@\w+\s*(?={)/y)) {
    cursor.skipBraces();
    return "@";
  }
  const character = cursor.takeCharacter();
  if (character === "`") {
    while (cursor.take(CONCRETE_TEXT));
    cursor.takeCharacter();
  } else if (character === '"') {
    open.push("string");
  } else if (open.at(-1) === "template" || open.at(-1) === "tuple") {
    trackTemplate(cursor, open, character, wantsOperand);
  } else if (character === "(" || character === "[" || character === "{") {
    open.push(character);
  } else if (")]}".includes(character)) {
    open.pop();
  }
  return character;
}

/** The braces of `<if (c) {>…<}>` open in one template and close in another, so none count. */
function trackTemplate(cursor: Cursor, open: Opening[], last: string, wantsOperand: boolean): void {
  if (last === "(" || last === "[") open.push(last);
  else if (last === "<" && wantsOperand && !cursor.sees(/[-=]/y)) open.push("tuple");
  else if (last === ">" && (wantsOperand || !isComparison(cursor))) open.pop();
}

/** As in `<n > 1 ? "s" : "">`. */
function isComparison(cursor: Cursor): boolean {
  const spaced = cursor.text[cursor.at - 2] === " ";
  return spaced && cursor.sees(/=? [^"<>\n]{1,80}(\?|>)/y) !== undefined;
}

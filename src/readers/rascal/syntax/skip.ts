/** Skips a declaration that is not about syntax: a function, a data type, a variable or the like. */

import type { Scanner } from "./scanner.js";

/** What the scanner is inside: a bracket, a string, or the `<…>` of a string template. */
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
export function skipDeclaration(scanner: Scanner): boolean {
  const open: Opening[] = [];
  let previous = ";";
  let hasValue = false;
  while (!scanner.done) {
    if (open.at(-1) === "string") {
      skipInString(scanner, open);
      previous = open.at(-1) === "template" ? "<" : '"';
    } else if (!scanner.take(/\s+/y) && !scanner.skipComment()) {
      previous = skipInCode(scanner, open, BEFORE_OPERAND.test(previous));
      if (open.length > 0) continue;
      hasValue ||= previous === "=";
      if (previous === ";" || (previous === "}" && !hasValue && !scanner.sees(/\s*[*+]/y))) {
        return true;
      }
    }
  }
  return false;
}

/** Moves past a literal, a name, a call or something in brackets. Says whether there was one. */
export function skipValue(scanner: Scanner): boolean {
  if (scanner.take(LOCATION) ?? scanner.take(/\$[\w:.+-]+\$/y)) return true;
  const word = scanner.take(/-?[\w.]+/y);
  if (!scanner.sees(word ? /\(/y : /["([{]/y)) return word !== undefined;
  const open: Opening[] = [];
  do {
    if (open.at(-1) === "string") skipInString(scanner, open);
    else skipInCode(scanner, open, false);
  } while (open.length > 0 && !scanner.done);
  return open.length === 0;
}

function skipInString(scanner: Scanner, open: Opening[]): void {
  if (scanner.take(STRING_TEXT)) return;
  if (scanner.takeCharacter() === '"') open.pop();
  else open.push("template");
}

/** Moves past one piece of code, and gives its last word or character. */
function skipInCode(scanner: Scanner, open: Opening[], wantsOperand: boolean): string {
  const word = scanner.take(WORD)?.[0];
  if (word !== undefined) return word;
  if (scanner.take(LOCATION) ?? scanner.take(ANY_CASE_LITERAL) ?? scanner.take(/\\[^]/y))
    return '"';
  if (wantsOperand && scanner.take(REGULAR_EXPRESSION)) return '"';
  if (wantsOperand && scanner.take(/@\w+\s*(?={)/y)) {
    scanner.skipBraces();
    return "@";
  }
  const character = scanner.takeCharacter();
  if (character === "`") {
    while (scanner.take(CONCRETE_TEXT));
    scanner.takeCharacter();
  } else if (character === '"') {
    open.push("string");
  } else if (open.at(-1) === "template" || open.at(-1) === "tuple") {
    trackTemplate(scanner, open, character, wantsOperand);
  } else if (character === "(" || character === "[" || character === "{") {
    open.push(character);
  } else if (")]}".includes(character)) {
    open.pop();
  }
  return character;
}

/** The braces of `<if (c) {>…<}>` open in one template and close in another, so none count. */
function trackTemplate(
  scanner: Scanner,
  open: Opening[],
  last: string,
  wantsOperand: boolean,
): void {
  if (last === "(" || last === "[") open.push(last);
  else if (last === "<" && wantsOperand && !scanner.sees(/[-=]/y)) open.push("tuple");
  else if (last === ">" && (wantsOperand || !isComparison(scanner))) open.pop();
}

/** As in `<n > 1 ? "s" : "">`. */
function isComparison(scanner: Scanner): boolean {
  const spaced = scanner.text[scanner.at - 2] === " ";
  return spaced && scanner.sees(/=? [^"<>\n]{1,80}(\?|>)/y);
}

/** Words a syntax error. */

import { describeCharacter, quoted } from "../text/excerpt.js";
import { listed } from "../text/options.js";
import type { ParseError } from "./api.js";
import type { Scanner } from "./scanning/scanner.js";
import { END_OF_INPUT, type Blame, type Column } from "./tables.js";

/** An error at the scanner's lookahead. */
export function syntaxError(
  scanner: Scanner,
  expected: readonly Column[],
  blame?: Blame,
): ParseError {
  const wanted = expected.toSorted(
    (a, b) => Number(a === END_OF_INPUT) - Number(b === END_OF_INPUT),
  );
  const choices = listed(wanted.map((terminal) => displayName(scanner, terminal)));
  const error = errorAtLookahead(scanner, expected, (found) =>
    choices ? `unexpected ${found}; expected ${choices}` : `unexpected ${found}`,
  );
  return blame ? blamed(error, scanner.source.text, blame) : error;
}

/** The error, reworded to name the declaration without which the input would have had a parse. */
export function blamed(error: ParseError, input: string, { reason, note }: Blame): ParseError {
  const text = input.trim();
  const subject = text && text.length <= 60 && !text.includes("\n") ? quoted(text) : "the input";
  return { ...error, message: `${subject} has no parse: ${reason}`, notes: [...error.notes, note] };
}

export function loopError(scanner: Scanner): ParseError {
  const note = "its conflicts were resolved into a cycle; `coppice table` lists them";
  const word = (found: string): string => `the parser would reduce or recover forever at ${found}`;
  return { ...errorAtLookahead(scanner, [], word), notes: [note] };
}

function errorAtLookahead(
  scanner: Scanner,
  expected: readonly Column[],
  word: (found: string) => string,
): ParseError {
  const { terminals } = scanner.tables.vocabulary;
  const { terminal, text } = scanner.found();
  return {
    ...scanner.diagnose(word(describeFound(scanner, terminal, text)), text.length, []),
    found: terminals[terminal] ?? text,
    expected: expected.map((column) => terminals[column]),
  };
}

function displayName({ tables }: Scanner, terminal: Column): string {
  return terminal === END_OF_INPUT ? "end of input" : tables.displayNames[terminal];
}

function describeFound(scanner: Scanner, terminal: Column, text: string): string {
  if (terminal === scanner.noToken) {
    if (text === "") return displayName(scanner, END_OF_INPUT);
    const first = text.codePointAt(0)!;
    return String.fromCodePoint(first) === text ? describeCharacter(first) : quoted(text);
  }
  const name = displayName(scanner, terminal);
  const saysIt =
    text.trim() === "" || name === text || name.slice(1, -1).replaceAll("\\", "") === text;
  return saysIt ? name : `${name} ${quoted(text)}`;
}

/** Words a syntax error. */

import { describeCharacter, quoted } from "../text/excerpt.js";
import type { ParseError } from "./api.js";
import { describeExpected, displayName } from "./causes/expected.js";
import type { Reason } from "./causes/hints.js";
import type { Scanner } from "./scanning/scanner.js";
import type { Stepper, Top } from "./stepper.js";
import { END_OF_INPUT, type Blame, type Column } from "./tables.js";

/** An error at the scanner's lookahead, which these stacks have refused. */
export function syntaxError(
  scanner: Scanner,
  stepper: Stepper,
  tops: readonly Top[],
  blame?: Blame,
): ParseError {
  const refusal = { tops, expected: stepper.expected(tops, scanner.start) };
  const reason = blame ? undefined : scanner.whyNoToken(refusal);
  const error = errorAtLookahead(scanner, refusal.expected, (found) => {
    if (reason && !reason.wantsChoices) return reason;
    const choices = describeExpected(stepper, refusal, scanner.start, scanner.found().terminal);
    const head = reason?.message ?? `unexpected ${found}`;
    return { ...reason, message: choices ? `${head}; expected ${choices}` : head };
  });
  return blame ? blamed(error, scanner.source.text, blame) : error;
}

/** The error, reworded to name the declaration without which the input would have had a parse. */
export function blamed(error: ParseError, input: string, { reason, note }: Blame): ParseError {
  const text = input.trim();
  const subject = text && text.length <= 60 && !text.includes("\n") ? quoted(text) : "the input";
  return { ...error, message: `${subject} has no parse: ${reason}`, notes: [...error.notes, note] };
}

export function loopError(scanner: Scanner): ParseError {
  return errorAtLookahead(scanner, [], (found) => ({
    message: `the parser would reduce or recover forever at ${found}`,
    note: "its conflicts were resolved into a cycle; `coppice table` lists them",
  }));
}

function errorAtLookahead(
  scanner: Scanner,
  expected: readonly Column[],
  word: (found: string) => Reason,
): ParseError {
  const { terminals } = scanner.tables.vocabulary;
  const { terminal, text } = scanner.found();
  const { message, length = text.length, note } = word(describeFound(scanner, terminal, text));
  return {
    ...scanner.diagnose(message, length, note ? [note] : []),
    found: terminals[terminal] ?? text,
    expected: expected.map((column) => terminals[column]),
  };
}

function describeFound(scanner: Scanner, terminal: Column, text: string): string {
  if (terminal === scanner.noToken) {
    if (text === "") return displayName(scanner.tables, END_OF_INPUT);
    const first = text.codePointAt(0)!;
    return String.fromCodePoint(first) === text ? describeCharacter(first) : quoted(text);
  }
  const name = displayName(scanner.tables, terminal);
  const saysIt =
    text.trim() === "" || name === text || name.slice(1, -1).replaceAll("\\", "") === text;
  return saysIt ? name : `${name} ${quoted(text)}`;
}

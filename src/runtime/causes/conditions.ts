/** Finds the condition or the reserved word of a Rascal grammar without which a token would fit. */

import type { Meter } from "../../forest/store/meter.js";
import { holds, spells, stepBack, type Condition } from "../../text/condition.js";
import { describeCharacter, quoted } from "../../text/excerpt.js";
import { RegularMatcher } from "../scanning/matcher.js";
import { Stepper, type Top } from "../stepper.js";
import { realTerminals, type Column, type ScannerlessTables, type Tables } from "../tables.js";
import { withArticle, type Refusal } from "./expected.js";
import type { Reason, Restrictions } from "./hints.js";

/** `refused` are the terminals that the scanner found, and `length` is that of the longest token here. */
export function failedCondition(
  tables: Tables,
  meter: Meter,
  { expected, tops }: Refusal,
  refused: readonly Column[],
  start: number,
  length: number,
): Reason | undefined {
  // If nothing at all can come, the fault lies in what came before.
  for (const terminal of expected.length > 0 ? refused : realTerminals(tables)) {
    const reason =
      !expected.includes(terminal) && failedGuard(tables, meter.source.text, tops, terminal, start);
    if (reason) return reason;
  }
  return nearMiss(tables, meter, expected, start, length);
}

/** For conditions that the scanner checks. A match shorter than `least` is part of some other token. */
function nearMiss(
  tables: Tables,
  meter: Meter,
  expected: readonly Column[],
  start: number,
  least: number,
): Reason | undefined {
  const unrestricted = (tables.scanning as ScannerlessTables).unrestricted();
  if (!unrestricted) return undefined;
  let reason: Reason | undefined;
  const match = (label: number, end: number): void => {
    const token = unrestricted.tokens[label];
    const length = end - start;
    if (length < least || length <= (reason?.length ?? 0) || !expected.includes(token.terminal))
      return;
    const name = tables.displayNames[token.terminal];
    const message = brokenBy(token, meter.source.text, start, end, withArticle(name));
    const note = `the grammar defines ${name} at ${token.place}`;
    if (message) reason = { message, length, note, wantsChoices: expected.length > 1 };
  };
  new RegularMatcher(unrestricted.dfa, meter).scan(unrestricted.start, start, {
    wants: () => true,
    match,
  });
  return reason;
}

/** For conditions that a reduction checks, on text before the token. The stacks must have refused it. */
function failedGuard(
  tables: Tables,
  text: string,
  tops: readonly Top[],
  terminal: Column,
  at: number,
): Reason | undefined {
  const { guards } = tables.scanning as ScannerlessTables;
  let message: string | undefined;
  const lenient = new Stepper(tables, {
    admitsEmpty: () => true,
    admitsSpan(production, position, start, end) {
      message ??= brokenBy(guards[production]!.parts[position], text, start, end, "used here");
      return true;
    },
  });
  if (!lenient.takes(tops, terminal, at)) return undefined;
  return { message: message ?? "a condition of the grammar does not allow this text here" };
}

function brokenBy(
  { before, after, rejects }: Restrictions,
  text: string,
  start: number,
  end: number,
  role: string,
): string | undefined {
  const subject = quoted(text.slice(start, end));
  const fails = (at: number) => (condition: Condition) => !holds(condition, text, at);
  const broken = before?.find(fails(start)) ?? after?.find(fails(end));
  if (broken) return `${subject} ${demandOf(broken, text, start, end)}`;
  return rejects && spells(rejects, text, start, end)
    ? `${subject} is a reserved word, so it cannot be ${role}`
    : undefined;
}

function demandOf(condition: Condition, text: string, start: number, end: number): string {
  if (condition.kind === "column") return `must start in column ${condition.column + 1}`;
  if (!("words" in condition))
    return `must ${condition.kind === "lineStart" ? "start" : "end"} its line`;
  const isAfter = condition.kind === "follow";
  const relation = isAfter ? "be followed directly by" : "come directly after";
  const { negated, words } = condition;
  // What must be there, or else the longer word that must not. One character is named as it is in the text.
  const [word, other] = words.filter(
    (it) =>
      !negated ||
      (it.length > 1 && !holds({ ...condition, words: [it] }, text, isAfter ? end : start)),
  );
  if (!other && word?.every((set) => set.length === 2 && set[1] === set[0] + 1)) {
    const literal = String.fromCodePoint(...word.map(([first]) => first));
    return `${negated ? "cannot" : "must"} ${relation} ${quoted(literal)}`;
  }
  const at = isAfter ? end : stepBack(text, start);
  const neighbour = text.codePointAt(at);
  return neighbour === undefined
    ? `cannot be at the ${at < 0 ? "start" : "end"} of the input`
    : `cannot ${relation} ${describeCharacter(neighbour)}`;
}

/** Finds the string or the comment that a scanner began, and found no end of. */

import { holds } from "../../text/condition.js";
import { describeCharacter } from "../../text/excerpt.js";
import type { Source } from "../../text/source.js";
import {
  DEAD,
  END_GROUP,
  groupOf,
  widthOf,
  type Dfa,
  type DfaState,
  type Step,
} from "../scanning/dfa.js";
import { SKIP, type Column, type Tables } from "../tables.js";
import type { Reason } from "./hints.js";

/** The scanner has already failed, so what is still open after so many characters stays open. */
const FURTHEST = 4096;

const QUOTE = /["'`]/;

/**
 * A comment may start up to two characters before the lookahead, since its opening may have been read
 * as an operator or a bracket. `terminalOf` gives a label's terminal, or `SKIP` for a comment.
 */
export function unclosed(
  { tables, source: { text }, start }: { tables: Tables; source: Source; start: number },
  state: DfaState,
  expected: readonly Column[],
  terminalOf: (label: number) => Column,
): Reason | undefined {
  for (let from = Math.max(0, start - 2); from <= start; from++) {
    const open =
      /[^\w\s]/.test(text[from] ?? "") && openMatch(tables.scanning.dfa, state, text, from);
    if (!open || open.end <= start) continue;
    const terminal = terminalOf(open.label);
    // A stray `/` or `>` starts some token in many a grammar, but was hardly meant to.
    const isMeant = from === start && (QUOTE.test(text[from]) || expected.includes(terminal));
    if (terminal !== SKIP && !isMeant) continue;
    const noun =
      terminal === SKIP
        ? "comment"
        : (/^\w+$/.exec(tables.displayNames[terminal] ?? "")?.[0] ?? "string");
    const next = text.codePointAt(open.end);
    const fault =
      next === undefined
        ? "is never closed"
        : next === 10 || next === 13
          ? "is still unclosed at the end of its line"
          : `cannot go on with ${describeCharacter(next)}`;
    return { message: `this ${noun} ${fault}`, length: open.end - start };
  }
  return undefined;
}

/** How far the DFA gets, if it has passed a quote or a loop, and matched at most one character. */
function openMatch(
  dfa: Dfa,
  state: DfaState,
  text: string,
  from: number,
): { label: number; end: number } | undefined {
  const seen = new Set<DfaState>();
  let isBody = /["'`]/.test(text[from]);
  let end = from;
  for (let next: number; ; state = next) {
    const codePoint = text.codePointAt(end);
    let isEndless = end - from > FURTHEST;
    for (
      next = dfa.cells[state + (codePoint === undefined ? END_GROUP : groupOf(dfa, codePoint))];
      next < DEAD;
    ) {
      const step: Step = dfa.steps[~next];
      if (step.accepts.length > 0 && end > from + 1) return undefined;
      // A comment that holds another is not followed further: the scanner found no end to it either.
      isEndless ||= step.calls.length > 0 && end > from;
      next = step.condition
        ? holds(step.condition, text, end)
          ? step.ifTrue
          : step.ifFalse
        : step.next;
    }
    if (isEndless) [isBody, end] = [true, text.length];
    if (isEndless || next === DEAD) break;
    isBody ||= seen.has(next);
    seen.add(next);
    end += widthOf(codePoint!);
  }
  const label = isBody && end > from ? labelAfter(dfa, state) : undefined;
  return label === undefined ? undefined : { label, end };
}

/** That of the nearest match that takes at least one more character. */
function labelAfter({ cells, steps, groups }: Dfa, start: DfaState): number | undefined {
  const width = groups.reduce((a, b) => Math.max(a, b)) + 1;
  const rowOf = (state: DfaState): number[] => [...cells.subarray(state, state + width)];
  const todo = new Set(
    rowOf(start).map((cell) =>
      cell < DEAD && steps[~cell].accepts.length > 0 ? steps[~cell].next : cell,
    ),
  );
  for (const cell of todo) {
    const step = steps[~cell];
    if (step?.accepts.length) return step.accepts[0];
    const after = step
      ? [step.ifTrue, step.ifFalse, step.next, ...step.calls.map(({ then }) => then)]
      : rowOf(cell);
    for (const next of after) todo.add(next);
  }
  return undefined;
}

/** Finds the string or the comment that a scanner began, and found no end of. */

import { holds } from "../../text/condition.js";
import { describeCharacter } from "../../text/excerpt.js";
import type { Source } from "../../text/source.js";
import { DEAD, END_GROUP, groupOf, widthOf, type Dfa, type DfaState } from "../scanning/dfa.js";
import { SKIP, type Column, type Tables } from "../tables.js";
import type { Reason } from "./hints.js";

interface OpenMatch {
  readonly label: number;
  readonly end: number;
  /** Not if it is long or nested. It is then not followed, and is open only if a scan for it failed. */
  readonly isSure: boolean;
}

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
    const isMeant =
      from === start && (expected.includes(terminal) || (open.isSure && QUOTE.test(text[from])));
    if (terminal !== SKIP && !isMeant) continue;
    const noun =
      terminal === SKIP
        ? "comment"
        : (/^\w+$/.exec(tables.displayNames[terminal] ?? "")?.[0] ?? "string");
    let fault = "is never closed";
    const next = text.codePointAt(open.end);
    if (next === 10 || next === 13) fault = "is still unclosed at the end of its line";
    else if (next !== undefined) fault = `cannot go on with ${describeCharacter(next)}`;
    return { message: `this ${noun} ${fault}`, length: open.end - start };
  }
  return undefined;
}

/** How far the DFA gets, if it has passed a quote or a loop, and matched at most one character. */
function openMatch(dfa: Dfa, state: DfaState, text: string, from: number): OpenMatch | undefined {
  const seen = new Set<DfaState>();
  let isInside = QUOTE.test(text[from]);
  for (let end = from; ;) {
    const codePoint = text.codePointAt(end);
    let next = dfa.cells[state + (codePoint === undefined ? END_GROUP : groupOf(dfa, codePoint))];
    let isSure = end - from < FURTHEST;
    while (next < DEAD) {
      const step = dfa.steps[~next];
      if (step.accepts.length > 0 && end > from + 1) return undefined;
      if (step.calls.length > 0 && end > from) isSure = false;
      next = step.next;
      if (step.condition) next = holds(step.condition, text, end) ? step.ifTrue : step.ifFalse;
    }
    if (next === DEAD || !isSure) {
      const label = (isInside || !isSure) && end > from ? labelAfter(dfa, state) : undefined;
      return label === undefined ? undefined : { label, end: isSure ? end : text.length, isSure };
    }
    isInside ||= seen.has(next);
    seen.add((state = next));
    end += widthOf(codePoint!);
  }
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

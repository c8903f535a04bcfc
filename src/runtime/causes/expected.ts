/** Words what could have come in the place of an error. */

import { listed } from "../../text/options.js";
import type { Stepper, Top } from "../stepper.js";
import { actionAt, END_OF_INPUT, type Column, type Tables } from "../tables.js";

/** More tokens than this are grouped, in groups of at least half as many. */
const MOST_UNGROUPED = 6;
const MOST_LISTED = 12;

/** The stacks that a token has failed on, and the terminals that they would take. */
export interface Refusal {
  readonly tops: readonly Top[];
  readonly expected: readonly Column[];
}

export function displayName({ displayNames }: Tables, terminal: Column): string {
  return terminal === END_OF_INPUT ? "end of input" : displayNames[terminal];
}

export const withArticle = (name: string): string =>
  `${/^[aeiou]/i.test(name) ? "an" : "a"} ${name}`;

/** `an Expression, an operator or ')'` */
export function describeExpected(
  stepper: Stepper,
  { tops, expected }: Refusal,
  at: number,
  found: Column,
): string {
  const { tables } = stepper;
  const left = new Set(expected);
  const groups: string[] = [];
  const group = (name: string, terminals: readonly Column[], fits = (): boolean => true): void => {
    const members = terminals.filter((terminal) => left.has(terminal));
    if (2 * members.length < MOST_UNGROUPED || !fits()) return;
    groups.push(withArticle(name));
    for (const terminal of members) left.delete(terminal);
  };
  let closers: readonly Column[] = [];
  if (expected.length > MOST_UNGROUPED) {
    const all = new Set(expected);
    // Several nonterminals may start alike, so the state that shifts the token must have a goto for it.
    for (const { name, columns, first } of tables.hints.phrases) {
      const isDue = ({ below }: Top): boolean =>
        columns.some((it) => actionAt(tables, below.state, it));
      if (first.every((it) => all.has(it)))
        group(name, first, () => stepper.step(tops, first[0], at).some(isDue));
    }
    const { operators } = tables.hints;
    group(operators.includes(found) ? "different operator" : "operator", operators);
    closers = tables.hints.closers;
  }
  // What ends a construct is the likeliest to be missing, and is never cut from the list.
  const closes = (terminal: Column): boolean =>
    terminal === END_OF_INPUT ||
    closers.includes(terminal) ||
    /^.?[)\]}]/.test(displayName(tables, terminal));
  let room = left.size > MOST_LISTED + 1 ? MOST_LISTED - [...left].filter(closes).length : Infinity;
  const shown = [...left].filter((terminal) => closes(terminal) || room-- > 0);
  if (shown[0] === END_OF_INPUT) shown.push(shown.shift()!);
  const rest = left.size > shown.length ? [`${left.size - shown.length} more`] : [];
  return listed(
    [...groups, ...shown.map((it) => displayName(tables, it)), ...rest],
    "or",
    Infinity,
  );
}

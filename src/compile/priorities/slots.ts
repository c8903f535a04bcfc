/** Where a child stands among its siblings, as far as operands and tails go. */

import type { Side } from "../../grammar/derives.js";
import type { Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import type { Tail } from "../../semantics/tails.js";

export interface Slot {
  readonly production: Production;
  readonly position: number;
  /** Are all the children beyond it empty? */
  readonly outermost: Readonly<Record<Side, boolean>>;
  readonly isEmpty: boolean;
  /** Those that come next after it. */
  readonly tails: readonly Tail[];
}

/** `isEmpty` is asked of the child, and of its neighbours up to the first that is not empty. */
export function slotOf(
  { deep, tails }: Nesting,
  production: Production,
  position: number,
  isEmpty: (position: number) => boolean,
): Slot {
  const { length } = production.rhs;
  let [previous, next] = [position - 1, position + 1];
  while (deep && previous >= 0 && isEmpty(previous)) previous--;
  while (deep && next < length && isEmpty(next)) next++;
  const comesNext = ({ from, to }: Tail): boolean => position < from && from <= next && next < to;
  return {
    production,
    position,
    outermost: { left: previous < 0, right: next === length },
    isEmpty: isEmpty(position),
    tails: isEmpty(position) ? [] : (tails?.of(production).filter(comesNext) ?? []),
  };
}

/** The union of the slots that a position can be: outermost if it may be, and with every tail. */
export function widestSlot(nesting: Nesting, production: Production, position: number): Slot {
  const { transparent, tails } = nesting;
  const mayBeEmpty = (at: number): boolean =>
    at !== position && transparent.has(production.rhs[at].symbol);
  const mayComeNext = (tail: Tail): boolean => tails!.before(production, tail).includes(position);
  return {
    ...slotOf(nesting, production, position, mayBeEmpty),
    tails: tails?.of(production).filter(mayComeNext) ?? [],
  };
}

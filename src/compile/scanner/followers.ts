/**
 * Tells the DFA what can come right after each token. A token such as `[a-z]+`, with no `!>>`, can
 * end after every letter; but where no letter can follow it, only the last end needs reporting.
 */

import type { BitRows } from "../automaton/bitset.js";
import type { DfaBuilder, Thread } from "./dfa.js";
import type { Term } from "./terms.js";

/** Tokens are labelled by their terminals, and no token is the end of input. */
export const LAYOUT_LABEL = 0;
/** For patterns that are only asked whether they match the empty text. */
export const EMPTY_LABEL = -2;

export function restrictEnds(
  builder: DfaBuilder,
  follows: BitRows,
  tokens: readonly Thread[],
  layouts: readonly Term[],
): void {
  const ofToken = new Map(tokens.map(({ label, term }) => [label, builder.openingsOf(term)]));
  const ofLayouts = layouts.map((term) => builder.openingsOf(term));
  builder.restrict(LAYOUT_LABEL, [...ofToken.values()]);
  for (const { label } of tokens) {
    const next = follows.bits(label).filter((terminal) => ofToken.has(terminal));
    builder.restrict(label, [...ofLayouts, ...next.map((terminal) => ofToken.get(terminal)!)]);
  }
}

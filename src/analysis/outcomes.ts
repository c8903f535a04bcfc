/** What two semantics make of one input, and how that differs. */

import type { PackedForest } from "../forest/forest.js";
import { UNDECIDED } from "./search.js";
import { keyOfTrace, tracesOf } from "./traces.js";

/** `rejected` and `ambiguous` say what one side alone does. */
export type DifferenceKind = "rejected" | "ambiguous" | "trees";

export interface Disagreement {
  readonly kind: DifferenceKind;
  /** The side that rejects the input, or finds it ambiguous. */
  readonly side?: 0 | 1;
}

const MOST_COMPARED = 5_000;

/** The forests must come from `Probe.derive`. */
export function disagreementOf(
  ...forests: [PackedForest | undefined, PackedForest | undefined]
): Disagreement | typeof UNDECIDED | undefined {
  const [a, b] = forests;
  if (!a || !b) return a || b ? { kind: "rejected", side: a ? 1 : 0 } : undefined;
  const [m, n] = [a.count(), b.count()];
  if (m !== n)
    return m === 1n || n === 1n ? { kind: "ambiguous", side: m === 1n ? 1 : 0 } : { kind: "trees" };
  if (m === "infinite" || m > MOST_COMPARED) return UNDECIDED;
  const ours = new Set(tracesOf(a, MOST_COMPARED).map(keyOfTrace));
  return tracesOf(b, MOST_COMPARED).every((it) => ours.has(keyOfTrace(it)))
    ? undefined
    : { kind: "trees" };
}

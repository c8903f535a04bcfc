/** `none`: declarations are ignored, and every conflict forks. */

import { movesOf, type Contest, type Decision, type Move } from "./conflict.js";

export function decideNothing(contest: Contest): Decision {
  return { deleted: new Map(), ...conflictAmong(movesOf(contest)) };
}

/** Bison counts one conflict for a shift against any reductions, and one for each further reduction. */
export function conflictAmong(unresolved: readonly Move[]): Omit<Decision, "deleted"> {
  const reductions = unresolved.filter((move) => move !== "shift").length;
  return {
    unresolved,
    shiftReduce: reductions > 0 && unresolved.includes("shift") ? 1 : 0,
    reduceReduce: Math.max(0, reductions - 1),
  };
}

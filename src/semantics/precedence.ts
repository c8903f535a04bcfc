/** `precedence`: directives delete actions as in Bison, and the conflicts that remain fork. */

import { movesOf, weigh, type Contest, type Decision, type Move } from "./conflict.js";
import { conflictAmong } from "./none.js";
import type { PriorityOrder } from "./priorities.js";
import type { Cause } from "./semantics.js";

/** Each production in order meets the shift, for as long as the shift lasts. */
export function decideByPrecedence(contest: Contest, order: PriorityOrder): Decision {
  const moves = movesOf(contest);
  const deleted = new Map<Move, Cause>();
  let failure: Cause | undefined;
  for (const move of moves) {
    if (move === "shift" || moves[0] !== "shift" || deleted.has("shift")) continue;
    const weighing = weigh(move, contest, order);
    if (!weighing) continue;
    if (weighing.winner !== "reduce") deleted.set(move, weighing);
    if (weighing.winner !== "shift") deleted.set("shift", weighing);
    if (weighing.winner === "neither") failure = weighing;
  }
  const left = moves.filter((move) => !deleted.has(move));
  // An error takes the whole cell, though what it hides still counts as a conflict.
  if (failure) for (const move of left) deleted.set(move, failure);
  return { deleted, failure, ...conflictAmong(left) };
}

/** Bison's treatment of a cell, in three degrees: `none`, `precedence` and `yacc`. */

import { byDefault, movesOf, weigh } from "./conflict.js";
import type { Cell, Conflict, Decision, Move } from "./conflict.js";
import type { PriorityOrder } from "./priorities.js";
import type { Cause } from "./semantics.js";

const NOTHING_DELETED: Decision["deleted"] = new Map();

/** Declarations are ignored, and every conflict forks. */
export function decideNothing(cell: Cell): Decision {
  const moves = movesOf(cell);
  return { deleted: NOTHING_DELETED, unresolved: moves, conflict: conflictAmong(moves) };
}

/** Each reduction in order is weighed against the shift, while the shift lasts. What is left forks. */
export function decideByPrecedence(cell: Cell, order: PriorityOrder): Decision {
  const moves = movesOf(cell);
  const deleted = new Map<Move, Cause>();
  let failure: Cause | undefined;
  for (const move of moves) {
    if (move === "shift" || moves[0] !== "shift" || deleted.has("shift")) continue;
    const resolution = weigh(move, cell, order);
    if (!resolution) continue;
    if (resolution.winner !== "reduce") deleted.set(move, resolution);
    if (resolution.winner !== "shift") deleted.set("shift", resolution);
    if (resolution.winner === "neither") failure = resolution;
  }
  const left = moves.filter((move) => !deleted.has(move));
  // An error takes the whole cell, though Bison still counts the conflicts that it hides.
  if (failure) for (const move of left) deleted.set(move, failure);
  return { deleted, failure, unresolved: failure ? [] : left, conflict: conflictAmong(left) };
}

/** Of what precedence leaves, the shift wins, or else the earliest production. */
export function decideAsYacc(cell: Cell, order: PriorityOrder): Decision {
  const decision = decideByPrecedence(cell, order);
  const [winner, ...losers] = decision.unresolved;
  const defaulted = losers.map((loser) => [loser, byDefault(cell, winner, loser)] as const);
  return { ...decision, deleted: new Map([...decision.deleted, ...defaulted]) };
}

/** Bison counts one conflict for a shift against any reductions, and one for each further reduction. */
function conflictAmong(moves: readonly Move[]): Conflict | undefined {
  if (moves.length < 2) return undefined;
  const shiftReduce = Number(moves[0] === "shift");
  return { moves, shiftReduce, reduceReduce: moves.length - 1 - shiftReduce };
}

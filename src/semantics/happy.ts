/** `happy`: Happy's deterministic parser. */

import type { Production } from "../grammar/grammar.js";
import {
  byDefault,
  movesOf,
  weigh,
  yielding,
  type Contest,
  type Decision,
  type Move,
} from "./conflict.js";
import type { PriorityOrder } from "./priorities.js";
import { nameOf, type Cause } from "./semantics.js";

/** A duel that a declaration decides has a cause. One without a winner makes the cell an error. */
interface Duel {
  readonly winner: Move | undefined;
  readonly cause?: Cause;
}

/** The items meet in order, each with the winner so far. So a shift that has lost may come again. */
export function decideAsHappy(contest: Contest, order: PriorityOrder): Decision {
  const moves = movesOf(contest);
  const quiet = { unresolved: [], shiftReduce: 0, reduceReduce: 0 };
  const allBut = (kept: Move | undefined, cause: Cause): Map<Move, Cause> =>
    new Map(moves.filter((move) => move !== kept).map((move) => [move, cause]));
  if (contest.claims.some(({ kind }) => kind === "accept")) {
    return { ...quiet, deleted: allBut("shift", { reason: "Happy accepts as soon as it can" }) };
  }

  const [first, ...challengers] = contest.claims.map((claim) =>
    claim.kind === "reduce" ? claim.production : "shift",
  );
  const deleted = new Map<Move, Cause>();
  let holder: Move = first;
  let rivals: Move[] = [];
  for (const challenger of challengers) {
    if (challenger === holder) continue;
    const { winner, cause } = duel(holder, challenger, contest, order);
    if (!winner) return { ...quiet, deleted: allBut(undefined, cause!), failure: cause };
    const loser: Move = winner === holder ? challenger : holder;
    deleted.set(loser, cause ?? byDefault(contest, winner));
    deleted.delete(winner);
    // A duel that a declaration decides makes Happy forget the conflicts before it.
    rivals = cause ? [] : [...rivals, loser];
    holder = winner;
  }
  if (rivals.length === 0) return { ...quiet, deleted };
  const shiftReduce = holder === "shift" ? 1 : 0;
  return {
    deleted,
    unresolved: [...new Set([holder, ...rivals])],
    shiftReduce,
    reduceReduce: 1 - shiftReduce,
  };
}

function duel(holder: Move, challenger: Move, contest: Contest, order: PriorityOrder): Duel {
  if (holder !== "shift" && challenger !== "shift") return betweenReductions(holder, challenger);
  const production = (holder === "shift" ? challenger : holder) as Production;
  const cause = weigh(production, contest, order);
  const winners = { shift: "shift", reduce: production, neither: undefined } as const;
  return { winner: winners[cause?.winner ?? "shift"], cause };
}

function betweenReductions(earlier: Production, later: Production): Duel {
  if (earlier.yields && later.yields) return { winner: later };
  if (later.yields) return { winner: earlier, cause: yielding(later) };
  if (earlier.yields) return { winner: later, cause: yielding(earlier) };
  if (!earlier.precedence || !later.precedence) return { winner: later };
  if (later.precedence.level <= earlier.precedence.level) return { winner: earlier };
  const reason = `${nameOf(later)} binds tighter than ${nameOf(earlier)}`;
  return {
    winner: later,
    cause: { reason, declaration: later.precedence, outranked: earlier.precedence },
  };
}

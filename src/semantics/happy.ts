/** `happy`: Happy's deterministic parser. */

import type { Production } from "../grammar/grammar.js";
import { byDefault, movesOf, weigh, yielding } from "./conflict.js";
import type { Cell, Decision, Move } from "./conflict.js";
import type { PriorityOrder } from "./priorities.js";
import { nameOf, type Cause } from "./semantics.js";

/** Of two moves. Without a winner the cell is an error; without a cause, Happy's default decided. */
interface Outcome {
  readonly winner: Move | undefined;
  readonly cause?: Cause;
}

/** Happy folds over the items in order, so a shift that has lost may return with a later item. */
export function decideAsHappy(cell: Cell, order: PriorityOrder): Decision {
  const moves = movesOf(cell);
  const allBut = (kept: Move | undefined, cause: Cause): Map<Move, Cause> =>
    new Map(moves.filter((move) => move !== kept).map((move) => [move, cause]));
  if (cell.items.some(({ kind }) => kind === "accept")) {
    const deleted = allBut("shift", { reason: "Happy accepts as soon as it can" });
    return { deleted, unresolved: moves };
  }

  const [first, ...rest] = cell.items.map((it) => (it.kind === "reduce" ? it.production : "shift"));
  const deleted = new Map<Move, Cause>();
  let best: Move = first;
  let reported: Move[] = [];
  for (const move of rest) {
    if (move === best) continue;
    const { winner, cause } = resolve(best, move, cell, order);
    if (!winner) return { deleted: allBut(undefined, cause!), failure: cause, unresolved: [] };
    const loser: Move = winner === best ? move : best;
    deleted.set(loser, cause ?? byDefault(cell, winner, loser));
    deleted.delete(winner);
    // Once a declaration decides a pair, Happy forgets the conflicts before it.
    reported = cause ? [] : [...reported, loser];
    best = winner;
  }
  const unresolved = [best, ...moves.filter((it) => it !== best && !deleted.get(it)!.declaration)];
  if (reported.length === 0) return { deleted, unresolved };
  const shiftReduce = Number(best === "shift");
  const counts = { shiftReduce, reduceReduce: 1 - shiftReduce };
  return { deleted, unresolved, conflict: { moves: [...new Set([best, ...reported])], ...counts } };
}

function resolve(earlier: Move, later: Move, cell: Cell, order: PriorityOrder): Outcome {
  if (earlier !== "shift" && later !== "shift") return betweenReductions(earlier, later);
  const production = (earlier === "shift" ? later : earlier) as Production;
  const cause = weigh(production, cell, order);
  const winners = { shift: "shift", reduce: production, neither: undefined } as const;
  return { winner: winners[cause?.winner ?? "shift"], cause };
}

function betweenReductions(earlier: Production, later: Production): Outcome {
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

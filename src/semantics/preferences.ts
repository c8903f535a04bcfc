/** `%dprec`, `@prefer` and `@avoid`, as ranks among the alternatives of a shared node. */

import type { Grammar, Production } from "../grammar/grammar.js";
import { nameOf, type Cause, type Semantics } from "./semantics.js";

/** For each production a rank above 0, or 0 if it is not compared. Nothing, if none is. */
export function ranksOf(grammar: Grammar, semantics: Semantics): number[] | undefined {
  const { dialect, productions } = grammar;
  // Rascal itself ignores its tags, and Bison's deterministic parsers ignore `%dprec`.
  const applies = semantics === "greedy" || (semantics === "precedence" && dialect === "yacc");
  if (!applies || !productions.some(({ preference }) => preference)) return undefined;
  // An untagged Rascal production stands between the two tags. One without `%dprec` stands nowhere.
  if (dialect === "rascal") return productions.map(({ preference }) => 2 + (preference?.rank ?? 0));
  return productions.map(({ preference }) => preference?.rank ?? 0);
}

export function outranking(winner: Production, loser: Production): Cause {
  return {
    reason: `${nameOf(winner)} is preferred to ${nameOf(loser)}`,
    declaration: winner.preference ?? loser.preference,
    outranked: winner.preference && loser.preference,
  };
}

/** `yacc`: Bison's deterministic parser. */

import { byDefault, type Contest, type Decision } from "./conflict.js";
import type { PriorityOrder } from "./priorities.js";
import { decideByPrecedence } from "./precedence.js";

/** Of what precedence leaves, the shift wins, or else the earliest production. */
export function decideAsYacc(contest: Contest, order: PriorityOrder): Decision {
  const decision = decideByPrecedence(contest, order);
  if (decision.failure) return decision;
  const [winner, ...losers] = decision.unresolved;
  const defaulted = losers.map((loser) => [loser, byDefault(contest, winner)] as const);
  return { ...decision, deleted: new Map([...decision.deleted, ...defaulted]) };
}

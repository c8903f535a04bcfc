/** The arguments that a semantics loses no sentence. docs/proofs.md gives each with its conditions. */

import type { Engine } from "../../compile/engine.js";
import { operandsOf, SIDES } from "../../grammar/derives.js";
import { describeProduction, type Nonterminal, type Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import { isDeterministic, nameOf } from "../../semantics/semantics.js";
import { quoted } from "../../text/excerpt.js";
import { cellsInReach, hasDeletion } from "../cells.js";
import { hasConditions, type Language } from "../sentences/language.js";
import { describeRival, type Argument } from "./argument.js";
import { exceedsDeep, proveGreedySafe } from "./greedy.js";
import { Regrouping } from "./regrouping.js";

export function proveSafety(engine: Engine, language: Language): Argument {
  const { nesting, semantics } = engine.spec;
  if (semantics === "none") return { reason: "declarations are ignored, so no tree is removed" };
  return nesting ? byOrder(nesting, language) : byDeletions(engine, language);
}

/** The pairs in which neither may take the operand between them: the first ends where the second starts. */
export function contradictions(
  nesting: Nesting,
  productions: readonly Production[],
): [Production, Production][] {
  return productions.flatMap((second) =>
    [...nesting.barred(second, "left").keys()]
      .filter((first) => nesting.barred(first, "right").has(second))
      .map((first): [Production, Production] => [first, second]),
  );
}

function byOrder(nesting: Nesting, language: Language): Argument {
  const { productions } = language;
  const barring = productions.filter((it) =>
    SIDES.some((side) => nesting.barred(it, side).size > 0),
  );
  const [pair] = contradictions(nesting, productions);
  if (pair)
    return {
      obstacle: `neither ${pair.map(nameOf).join(" nor ")} may take an operand between them`,
    };
  const ordered = new Set<Nonterminal>(barring.map(({ lhs }) => lhs));
  if (exceedsDeep(nesting, ordered, language)) return proveGreedySafe(nesting, ordered, language);
  if (barring.length === 0) return { reason: "no priority forbids any tree" };
  for (const symbol of ordered) {
    if (nesting.transparent.has(symbol))
      return {
        obstacle: `${quoted(symbol.name)} can be empty, which changes what is outermost in an operator`,
      };
    const fragile =
      !language.isContextFree && symbol.productions.find((it) => !keepsConditions(it, nesting));
    if (fragile)
      return {
        obstacle: `the tree that the priorities pick might break a condition or a layout at the edge of ${quoted(describeProduction(fragile))}`,
      };
  }
  return {
    reason:
      "the priorities are consistent: of two operators that compete for an operand, one may always take it",
  };
}

/** Regrouping moves the outer edge of an operand, and any empty part beyond it. */
function keepsConditions(production: Production, nesting: Nesting): boolean {
  return SIDES.every((side) => {
    const operands = operandsOf(production, side);
    if (nesting.possibleOperands(production, side).length > operands.length) return false;
    return operands.every((position) => {
      const inner = side === "left" ? { after: undefined } : { before: undefined };
      return !hasConditions({ ...production.rhs[position], ...inner });
    });
  });
}

function byDeletions(engine: Engine, language: Language): Argument {
  const overlap = isDeterministic(engine.spec.semantics) && language.overlap(true);
  if (overlap) return { obstacle: describeRival(overlap, language.grammar) };
  const cells = cellsInReach(engine).filter(hasDeletion);
  if (cells.length === 0)
    return { reason: "the parser never has to give up one way of going on for another" };
  if (!language.isContextFree)
    return {
      obstacle:
        "the parser decides conflicts, and the tree that it picks might break a condition or a layout",
    };
  const regrouping = new Regrouping(engine, language);
  const needed = cells.find((cell) => !regrouping.spares(cell));
  if (!needed)
    return {
      reason:
        "wherever the parser decides a conflict, the way that it picks can read all that the other could",
    };
  const [move] = needed.cell.deleted.keys();
  const action =
    move === "shift" ? "shifting" : `reducing ${quoted(describeProduction(move))} before`;
  return {
    obstacle: `the parser decides against ${action} ${needed.cell.terminal.name} in state ${needed.state}, and some sentence may need that`,
  };
}

/** The arguments that a semantics loses no sentence. docs/check.md gives each with its conditions. */

import type { Engine } from "../../compile/engine.js";
import { operandsOf, SIDES } from "../../grammar/derives.js";
import type { Nonterminal, Production, Terminal } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import { isDeterministic } from "../../semantics/semantics.js";
import { cellsInReach, hasDeletion, type PlacedCell } from "../cells.js";
import { Edges } from "../../grammar/edges.js";
import { hasConditions, type Language } from "../sentences/language.js";
import { exceedsDeep, proveGreedySafe } from "./greedy.js";

/** The reason why the engine accepts every sentence, if one of the arguments applies. */
export function proveSafety(engine: Engine, language: Language): string | undefined {
  const { nesting, semantics } = engine.spec;
  if (semantics === "none") return "declarations are ignored, so no tree is removed";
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

function byOrder(nesting: Nesting, language: Language): string | undefined {
  const { productions } = language;
  const barring = productions.filter((it) =>
    SIDES.some((side) => nesting.barred(it, side).size > 0),
  );
  if (contradictions(nesting, productions).length > 0) return undefined;
  const ordered = new Set<Nonterminal>(barring.map(({ lhs }) => lhs));
  if (exceedsDeep(nesting, ordered, language)) return proveGreedySafe(nesting, ordered, language);
  if (barring.length === 0) return "no nesting is barred, so no tree is removed";
  const isContextFree = language.isContextFree;
  for (const symbol of ordered) {
    // An empty operand would change which parts of its parent are outermost.
    if (nesting.transparent.has(symbol)) return undefined;
    if (!isContextFree && !symbol.productions.every((it) => keepsConditions(it, nesting)))
      return undefined;
  }
  return "the priorities are consistent: of two operators that compete for an operand, one may always take it";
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

function byDeletions(engine: Engine, language: Language): string | undefined {
  if (isDeterministic(engine.spec.semantics) && language.mayOverlap(true)) return undefined;
  const cells = cellsInReach(engine).filter(hasDeletion);
  if (cells.length === 0) return "no action was deleted from the table";
  if (!language.isContextFree) return undefined;
  const regrouping = new Regrouping(engine, language);
  if (!cells.every((cell) => regrouping.spares(cell))) return undefined;
  return "a tree that needs a deleted action can always be regrouped to use the action that won";
}

/** Decides whether the trees that need a cell's deleted actions can do with one that is left. */
class Regrouping {
  readonly #edges: Edges;
  readonly #places = new Map<Terminal, { production: Production; dot: number }[]>();

  constructor(
    private readonly engine: Engine,
    private readonly language: Language,
  ) {
    this.#edges = new Edges(language.grammar);
  }

  spares({ state, cell }: PlacedCell): boolean {
    const { terminal, actions, deleted } = cell;
    const moves = [...actions.keys()];
    const reductions = moves.filter((move) => move !== "shift");
    if (terminal.role !== undefined) return false;
    if (reductions.some((it) => !deleted.has(it) && this.#canReduceFirst(state, it))) return true;
    return (
      actions.has("shift") &&
      !deleted.has("shift") &&
      reductions.every(({ rhs }) => rhs.length > 0) &&
      reductions.every((it) => !deleted.has(it) || this.#canShiftFirst(it, terminal))
    );
  }

  /** All that this state can be building is `e: α e`, with its operand perhaps still to grow. */
  #canReduceFirst(state: number, production: Production): boolean {
    const { rules, states } = this.engine.table;
    const { lhs, rhs } = production;
    if (rhs.length < 2 || rhs.at(-1)!.symbol !== lhs) return false;
    return states[state].kernel.every((item) => {
      const other = rules.rules[rules.ruleOf[item]].production;
      if (other === production && rules.isComplete(item)) return true;
      return other?.lhs === lhs && rules.dotOf(item) === 1;
    });
  }

  /** Wherever the token follows such a node, it continues an operator or a longer form of the rule. */
  #canShiftFirst({ lhs, rhs }: Production, terminal: Terminal): boolean {
    return this.#placesBefore(terminal).every(({ production, dot }) => {
      const before = production.rhs.slice(0, dot);
      if (!this.#edges.has(before.slice(-1), "right", lhs)) return true;
      if (production.lhs !== lhs) return false;
      const isOperator = dot === 1 && before[0].symbol === lhs && rhs.at(-1)!.symbol === lhs;
      const isLonger =
        dot === rhs.length && before.every(({ symbol }, i) => symbol === rhs[i].symbol);
      return isOperator || isLonger;
    });
  }

  /** The places inside productions at which the terminal can come next. */
  #placesBefore(terminal: Terminal): { production: Production; dot: number }[] {
    let places = this.#places.get(terminal);
    if (!places) {
      places = this.language.productions.flatMap((production) =>
        [...production.rhs.keys()]
          .filter((dot) => dot > 0 && this.#edges.has(production.rhs.slice(dot), "left", terminal))
          .map((dot) => ({ production, dot })),
      );
      this.#places.set(terminal, places);
    }
    return places;
  }
}

/**
 * Deleting an action loses no sentence if every tree that needs it can be regrouped to take one that
 * is left, with the same moves up to there and as many nodes. By induction on the moves, some tree
 * then survives whole. The grammar must have no conditions, and one layout.
 */

import type { Engine } from "../../compile/engine.js";
import { Edges } from "../../grammar/edges.js";
import type {
  GrammarSymbol,
  Nonterminal,
  Part,
  Production,
  Terminal,
} from "../../grammar/grammar.js";
import type { PlacedCell } from "../cells.js";
import type { Language } from "../sentences/language.js";

interface Item {
  readonly production: Production;
  readonly dot: number;
}

export class Regrouping {
  readonly #edges: Edges;
  readonly #items = new Map<Terminal, Item[]>();

  constructor(
    private readonly engine: Engine,
    private readonly language: Language,
  ) {
    this.#edges = new Edges(language.grammar);
  }

  spares({ state, cell }: PlacedCell): boolean {
    const { terminal, actions, deleted } = cell;
    const reductions = [...actions.keys()].filter((move) => move !== "shift");
    if (terminal.role !== undefined) return false;
    if (reductions.some((it) => !deleted.has(it) && this.#canReduceFirst(state, it))) return true;
    if (!actions.has("shift") || deleted.has("shift")) return false;
    // Any other empty reduction might have to come before the shift.
    if (reductions.length === 1 && reductions[0].rhs.length === 0)
      return this.#canFillFirst(reductions[0].lhs, terminal);
    return (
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
    return this.#itemsBetween(lhs, terminal).every(({ production, dot }) => {
      const before = production.rhs.slice(0, dot);
      const isLonger = dot === rhs.length && before.every((it, i) => it.symbol === rhs[i].symbol);
      if (production.lhs !== lhs) return isLonger && this.#areInterchangeable(lhs, production.lhs);
      return isLonger || (dot === 1 && before[0].symbol === lhs && rhs.at(-1)!.symbol === lhs);
    });
  }

  /**
   * Wherever the token follows an empty node of this symbol, it starts another node of it, as with
   * `else: %empty | ELSE s`. The two nodes can then change places.
   */
  #canFillFirst(symbol: Nonterminal, terminal: Terminal): boolean {
    const { nullable } = this.#edges;
    const firstsOf = (parts: readonly Part[]): GrammarSymbol[] => {
      const solid = parts.findIndex((part) => !nullable.has(part.symbol));
      return (solid < 0 ? parts : parts.slice(0, solid + 1)).map((part) => part.symbol);
    };
    const firsts = new Set(
      this.#itemsBetween(symbol, terminal).flatMap(({ production, dot }) =>
        firstsOf(production.rhs.slice(dot)),
      ),
    );
    for (const first of firsts) {
      if (first.kind === "terminal" || first === symbol) continue;
      for (const inner of first.productions.flatMap(({ rhs }) => firstsOf(rhs))) firsts.add(inner);
    }
    return !firsts.has(terminal);
  }

  /** As in `s: if_then | if_then_else`: each stands only alone, and under the same symbols. */
  #areInterchangeable(a: Nonterminal, b: Nonterminal): boolean {
    const [ofA, ofB] = [a, b].map((symbol) =>
      this.language.productions.filter(({ rhs }) => rhs.some((part) => part.symbol === symbol)),
    );
    const covers = (some: Production[], others: Production[]): boolean =>
      some.every(({ lhs, rhs }) => rhs.length === 1 && others.some((it) => it.lhs === lhs));
    const { symbol: root } = this.engine.entry;
    return root !== a && root !== b && covers(ofA, ofB) && covers(ofB, ofA);
  }

  /** The items whose dot can stand between the end of a node of the symbol and the terminal. */
  #itemsBetween(symbol: Nonterminal, terminal: Terminal): Item[] {
    return this.#itemsBefore(terminal).filter(({ production, dot }) =>
      this.#edges.has(production.rhs.slice(dot - 1, dot), "right", symbol),
    );
  }

  /** The items with a symbol before the dot, and the terminal perhaps first after it. */
  #itemsBefore(terminal: Terminal): Item[] {
    let items = this.#items.get(terminal);
    if (!items) {
      items = this.language.productions.flatMap((production) =>
        [...production.rhs.keys()]
          .filter((dot) => dot > 0 && this.#edges.has(production.rhs.slice(dot), "left", terminal))
          .map((dot) => ({ production, dot })),
      );
      this.#items.set(terminal, items);
    }
    return items;
  }
}

/** The symbols that can stand at the edges of what a symbol derives. */

import { nullableSymbols, type Side } from "./derives.js";
import type { Grammar, GrammarSymbol, Part } from "./grammar.js";

export class Edges {
  readonly nullable: ReadonlySet<GrammarSymbol>;
  readonly #known = {
    left: new Map<GrammarSymbol, Set<GrammarSymbol>>(),
    right: new Map<GrammarSymbol, Set<GrammarSymbol>>(),
  };

  constructor(grammar: Grammar) {
    this.nullable = nullableSymbols(grammar);
  }

  /** Can these parts derive something that has `symbol` outermost on this side? */
  has(parts: readonly Part[], side: Side, symbol: GrammarSymbol): boolean {
    return this.#outermost(parts, side).some((outer) => this.#under(outer, side).has(symbol));
  }

  #outermost(parts: readonly Part[], side: Side): GrammarSymbol[] {
    const symbols = (side === "left" ? parts : parts.toReversed()).map(({ symbol }) => symbol);
    const solid = symbols.findIndex((symbol) => !this.nullable.has(symbol));
    return solid < 0 ? symbols : symbols.slice(0, solid + 1);
  }

  #under(top: GrammarSymbol, side: Side): Set<GrammarSymbol> {
    const known = this.#known[side].get(top);
    if (known) return known;
    const found = new Set([top]);
    for (const symbol of found) {
      for (const { rhs } of symbol.kind === "terminal" ? [] : symbol.productions)
        for (const inner of this.#outermost(rhs, side)) found.add(inner);
    }
    this.#known[side].set(top, found);
    return found;
  }
}

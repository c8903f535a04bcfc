/** Why a parser never calls an action, for the keys of `Actions` that are marked deprecated. */

import { reachableSymbols } from "../../grammar/derives.js";
import type { Entry, Grammar, GrammarSymbol, Production } from "../../grammar/grammar.js";
import { innerPatterns, type Pattern } from "../../grammar/pattern.js";
import { kindOf, operandOf, REDUCE, RULE_PRODUCTION, RULE_WIDTH } from "../../runtime/tables.js";
import type { Tables } from "../../runtime/tables.js";

export class Uncalled {
  readonly #reached: ReadonlySet<GrammarSymbol>;
  readonly #reduced = new Set<number>();
  readonly #inLayout: ReadonlySet<string>;
  readonly #inTokens: ReadonlySet<string>;

  constructor(grammar: Grammar, entries: readonly Entry[], tables: Tables) {
    this.#reached = reachableSymbols(entries.map(({ symbol }) => symbol));
    for (const actions of [tables.actions, tables.forks, tables.defaults]) {
      for (const action of actions) {
        if (kindOf(action) === REDUCE)
          this.#reduced.add(tables.rules[operandOf(action) * RULE_WIDTH + RULE_PRODUCTION]);
      }
    }
    const between = grammar.productions.flatMap(({ rhs }) => rhs.map(({ layout }) => layout));
    this.#inLayout = lexicalsIn([grammar.layout, ...between].map((layout) => layout?.pattern));
    const tokens = grammar.terminals.filter((terminal) => this.#reached.has(terminal));
    this.#inTokens = lexicalsIn(tokens.map(({ pattern }) => pattern));
  }

  /** For symbols that share a name, and so a key. It is `undefined` if the action may be called. */
  ofSymbols(symbols: readonly GrammarSymbol[]): string | undefined {
    if (symbols.some((symbol) => this.#reached.has(symbol))) {
      if (symbols.some(({ kind }) => kind === "terminal")) return undefined;
      return this.ofProductions(
        symbols.flatMap((it) => (it.kind === "terminal" ? [] : it.productions)),
      );
    }
    const [{ name }] = symbols;
    if (this.#inLayout.has(name)) return "it is part of the layout. See `forest.comments()`";
    if (this.#inTokens.has(name))
      return "it is only part of other lexicals, which are each one token";
    return "no rule that an entry point reaches has it as a symbol";
  }

  ofProductions(productions: readonly Production[]): string | undefined {
    if (productions.some(({ index }) => this.#reduced.has(index))) return undefined;
    return "the parser never reduces it, as it always loses a conflict or derives no text";
  }
}

function lexicalsIn(roots: readonly (Pattern | undefined)[]): Set<string> {
  const patterns = new Set(roots.filter((root) => root !== undefined));
  const names = new Set<string>();
  for (const pattern of patterns) {
    if (pattern.kind === "lexical") names.add(pattern.name);
    for (const inner of innerPatterns(pattern)) patterns.add(inner);
  }
  return names;
}

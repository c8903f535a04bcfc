/** One grammar under one semantics: its table, and both routes. Each part is built when first used. */

import { PackedForest } from "../forest/forest.js";
import { prefer } from "../forest/filters/prefer.js";
import { sift, type Removal } from "../forest/filters/sift.js";
import { NO_NODE } from "../forest/store/store.js";
import { productiveProductions } from "../grammar/derives.js";
import type { Entry, Grammar } from "../grammar/grammar.js";
import { parseWith, type PackedResult, type ParseOptions } from "../runtime/parser.js";
import type { Input } from "../runtime/tokens/lexers.js";
import { entryPoint, type Tables } from "../runtime/tables.js";
import { Nesting } from "../semantics/nesting.js";
import { ranksOf } from "../semantics/preferences.js";
import { PriorityOrder } from "../semantics/priorities.js";
import {
  barsNestings,
  nativeSemantics,
  SEMANTICS,
  type Cause,
  type Semantics,
} from "../semantics/semantics.js";
import { diagnostic, GrammarError } from "../text/diagnostic.js";
import { quoted } from "../text/excerpt.js";
import { Budget, type BudgetOptions } from "../text/limits.js";
import { oneOf } from "../text/options.js";
import { ActionFilter } from "./priorities/action-filter.js";
import { assemble } from "./assemble.js";
import { outrankedIn } from "./preferences.js";
import { compileLexer } from "./scanner/lexer.js";
import { markingOf } from "./priorities/marks.js";
import { NestingFilter } from "./priorities/nesting-filter.js";
import { compileScannerless } from "./scanner/scannerless.js";
import { Table, TABLE_KINDS, type TableKind, type TableSpec } from "./table.js";

export interface EngineOptions extends BudgetOptions {
  /** By default, what the grammar's own tool does. */
  readonly semantics?: Semantics;
  /** By default `lalr`, or what `%define lr.type` says. */
  readonly tables?: TableKind;
  /** A nonterminal, or a Happy `%name`. By default, the first entry point declared. */
  readonly start?: string;
}

export interface Sifting {
  /** The parse with the whole table. */
  readonly whole: PackedResult;
  /** What the semantics leaves of it. */
  readonly forest: PackedForest | undefined;
  /** Derivations of the whole forest. */
  readonly removals: readonly Removal<Cause>[];
  /** Where a table removes the trees: the same, by only its moves up to a time. See `timeOf`. */
  readonly upTo?: (time: number) => Omit<Sifting, "whole">;
}

/** A scanner does not depend on the semantics, so the engines of one grammar share it. */
const SCANNERS = new WeakMap<object, Tables["scanning"]>();

export class Engine {
  readonly spec: TableSpec;
  /** The entry point that is used unless a parse names another. */
  readonly entry: Entry;
  #table: Table | undefined;
  #tables: Tables | undefined;
  #wholeTables: Tables | undefined;

  /** `relaxed` reads non-associativity as `left`, and ignores `!label`. */
  constructor(grammar: Grammar, options: EngineOptions = {}, relaxed = false) {
    const { lrType = "lalr" } = grammar.settings;
    const declaredKind = lrType === "canonical-lr" ? "lr1" : lrType;
    this.entry = findEntry(grammar, options.start);
    const semantics = oneOf("semantics", options.semantics ?? nativeSemantics(grammar), SEMANTICS);
    const order = new PriorityOrder(grammar, relaxed);
    this.spec = {
      grammar,
      entries: grammar.entries.includes(this.entry) ? grammar.entries : [this.entry],
      semantics,
      kind: oneOf("kind of table", options.tables ?? declaredKind, TABLE_KINDS),
      order,
      nesting: barsNestings(semantics) ? new Nesting(grammar, order, semantics) : undefined,
      budget: new Budget(options),
    };
    if (semantics === "yacc" && grammar.dialect === "yacc") refuseBarren(grammar, this.entry);
  }

  get table(): Table {
    return (this.#table ??= new Table(this.spec));
  }

  get tables(): Tables {
    return (this.#tables ??= assemble(this.table, this.#scanner()));
  }

  /** Tables from which nothing is deleted. */
  get wholeTables(): Tables {
    const { semantics } = this.spec;
    if (semantics === "none") return this.tables;
    if (this.#wholeTables) return this.#wholeTables;
    const table = new Table({ ...this.spec, semantics: "none", kind: "lalr", nesting: undefined });
    const decidesByLookahead = !barsNestings(semantics);
    return (this.#wholeTables = { ...assemble(table, this.#scanner()), decidesByLookahead });
  }

  #scanner(): Tables["scanning"] {
    const { grammar, entries, budget } = this.spec;
    // A start symbol that is no declared entry point has a list, and so a scanner, of its own.
    const key = entries === grammar.entries ? grammar : entries;
    const isScannerless = grammar.dialect === "rascal";
    const scanning =
      SCANNERS.get(key) ??
      (isScannerless
        ? compileScannerless(grammar, entries, budget)
        : compileLexer(grammar, budget));
    SCANNERS.set(key, scanning);
    return scanning;
  }

  parseByTable(input: Input, options: ParseOptions = {}): PackedResult {
    return parseWith(this.tables, input, { ...options, start: options.start ?? this.entry.name });
  }

  parseByForest(input: Input, options: ParseOptions = {}): Sifting {
    const start = options.start ?? this.entry.name;
    const whole = parseWith(this.wholeTables, input, { ...options, start });
    if (!whole.forest || this.spec.semantics === "none")
      return { whole, forest: whole.forest, removals: [] };
    return Object.assign(this.sift(whole.forest, start), { whole });
  }

  /** What the semantics leaves of a forest of this grammar. */
  sift(forest: PackedForest, start = this.entry.name, until?: number): Omit<Sifting, "whole"> {
    const { store, root } = forest;
    const { grammar, nesting } = this.spec;
    const filter = nesting
      ? new NestingFilter(store, grammar, markingOf(nesting, this.spec))
      : new ActionFilter(store, this.table, this.tables, entryPoint(this.tables, start), until);
    const sifted = sift(store, root, filter);
    const filtered =
      sifted.root === NO_NODE ? undefined : new PackedForest(sifted.store, sifted.root);
    const ranks = ranksOf(grammar, this.spec.semantics);
    const outranked = (): Removal<Cause>[] =>
      ranks && filtered ? outrankedIn(forest, filtered, ranks, grammar) : [];
    let removals: Removal<Cause>[] | undefined;
    return {
      forest: filtered && ranks ? prefer(filtered, ranks) : filtered,
      upTo: nesting ? undefined : (time) => this.sift(forest, start, time),
      get removals() {
        return (removals ??= sifted.removals().concat(outranked()));
      },
    };
  }
}

function findEntry(
  { entries, nonterminals, terminals }: Grammar,
  start: string | undefined,
): Entry {
  if (start === undefined) return entries[0];
  const declared =
    entries.find(({ name }) => name === start) ??
    entries.find(({ symbol }) => symbol.name === start);
  if (declared) return declared;
  const lexicals = terminals.filter(({ pattern, name }) => pattern && /^\w/.test(name));
  const symbols = [
    ...nonterminals.filter(({ shape }) => shape === "node" || shape === "token"),
    ...lexicals,
  ];
  const name = oneOf("start symbol", start, [
    ...new Set([...entries, ...symbols].map(({ name }) => name)),
  ]);
  return { name, symbol: symbols.find((symbol) => symbol.name === name)! };
}

/** Bison builds no parser for a start symbol that derives no sentence. */
function refuseBarren(grammar: Grammar, { symbol }: Entry): void {
  if (productiveProductions(grammar).some(({ lhs }) => lhs === symbol)) return;
  const message = `the start symbol ${quoted(symbol.name)} derives no sentence`;
  const note = "each of its productions needs a symbol that never comes to an end";
  throw new GrammarError([diagnostic("error", symbol.span, message, [note])]);
}

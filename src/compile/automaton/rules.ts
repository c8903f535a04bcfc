/**
 * The grammar as the automaton sees it.
 *
 * A *class* is some of a nonterminal's nodes, and has a column of gotos. A *rule* is a production
 * that yields one class, and allows a set of columns at each position. Without priorities each
 * nonterminal is one class and each production one rule.
 */

import { leastFixpoint } from "../../grammar/derives.js";
import type {
  Entry,
  Grammar,
  GrammarSymbol,
  Nonterminal,
  Production,
} from "../../grammar/grammar.js";
import { END_OF_INPUT, unread, type Column, type RuleId } from "../../runtime/tables.js";
import type { Cause } from "../../semantics/semantics.js";
import { BitRows } from "./bitset.js";

export type ItemId = number & { readonly indexes?: "item" };

export interface Rule {
  /** Missing from the start rule of an entry point, `$accept: symbol $end`. */
  readonly production?: Production;
  readonly lhs: Column;
  readonly rhs: readonly (readonly Column[])[];
  /** The tokens on which it is not to be reduced. */
  readonly barredBefore?: ReadonlyMap<Column, Cause>;
}

export interface NodeClass {
  readonly symbol: Nonterminal;
  /** The productions at the top of its nodes. */
  readonly productions: readonly Production[];
}

const NO_COLUMNS: readonly Column[] = [];

export class RuleSet {
  /** The start rules, one for each entry point, and then the others in the order of the grammar. */
  readonly rules: readonly Rule[];
  readonly terminals: number;
  readonly width: number;
  /** The rules that yield each column. */
  readonly rulesOf: readonly RuleId[][];
  /** An item is a rule with a dot. Moving the dot adds one to the item. */
  readonly firstItem: ItemId[] = [];
  readonly ruleOf: RuleId[] = [];
  /** What may come after each item's dot. */
  readonly after: (readonly Column[])[] = [];
  /** A number for each item's `after`. Items that share that array share the number. */
  readonly positionOf: number[] = [];
  readonly positions: (readonly Column[])[] = [];
  readonly nullable: Uint8Array;
  readonly #nullablePositions: Set<readonly Column[]>;

  constructor(
    readonly grammar: Grammar,
    readonly entries: readonly Entry[],
    readonly classes: readonly NodeClass[],
    rules: readonly Rule[],
    /**
     * For a position, classes that it does not allow but that lookaheads keep away in any case. Its
     * item may move over these too, which spares each of them a state of its own.
     */
    readonly tolerated: ReadonlyMap<readonly Column[], readonly Column[]> = new Map(),
  ) {
    this.terminals = grammar.terminals.length;
    this.width = classColumn(grammar, classes.length);
    this.rules = [...entries.map((entry) => this.#startRule(entry)), ...rules];
    this.rulesOf = Array.from({ length: this.width }, () => []);
    const numbers = new Map<readonly Column[], number>();
    for (const [id, { production, lhs, rhs }] of this.rules.entries()) {
      if (production) this.rulesOf[lhs].push(id);
      this.firstItem.push(this.after.length);
      for (const columns of [...rhs, NO_COLUMNS]) {
        this.ruleOf.push(id);
        this.after.push(columns);
        if (!numbers.has(columns)) numbers.set(columns, this.positions.push(columns) - 1);
        this.positionOf.push(numbers.get(columns)!);
      }
    }
    this.nullable = new Uint8Array(this.width);
    for (const column of nullableColumns(rules, this.terminals)) this.nullable[column] = 1;
    const mayBeEmpty = (columns: readonly Column[]): boolean =>
      columns.some((it) => this.nullable[it]);
    this.#nullablePositions = new Set(this.positions.filter(mayBeEmpty));
  }

  #startRule({ symbol, partial }: Entry): Rule {
    const error = this.grammar.terminals.find(({ role }) => role === "error");
    const columns = [...Array(this.width).keys()].filter(
      (column) => this.symbolOf(column) === symbol,
    );
    return { lhs: -1, rhs: [columns, [partial && error ? error.index : END_OF_INPUT]] };
  }

  /** Sets of terminals, with one bit to spare. */
  lookaheadRows(count: number): BitRows {
    return new BitRows(count, this.terminals + 1);
  }

  /** Then lookaheads decide which trees there are, and not only how soon a wrong one is dropped. */
  get barsLookaheads(): boolean {
    return this.rules.some(({ barredBefore }) => barredBefore);
  }

  isTerminal(column: Column): boolean {
    return column < this.terminals;
  }

  classOf(column: Column): NodeClass | undefined {
    return this.classes[column - classColumn(this.grammar, 0)];
  }

  symbolOf(column: Column): GrammarSymbol | undefined {
    return this.grammar.terminals[column] ?? this.classOf(column)?.symbol;
  }

  mayBeEmpty(position: readonly Column[]): boolean {
    return this.#nullablePositions.has(position);
  }

  dotOf(item: ItemId): number {
    return item - this.firstItem[this.ruleOf[item]];
  }

  isComplete(item: ItemId): boolean {
    return this.after[item] === NO_COLUMNS;
  }
}

/** A rule needs all its positions to be empty, and a position needs any one of its columns to be. */
function nullableColumns(rules: readonly Rule[], terminals: number): Column[] {
  type Empty = Column | readonly Column[];
  const possible = rules.filter(({ rhs }) => rhs.every(([first]) => first >= terminals));
  const positions = [...new Set(possible.flatMap(({ rhs }) => rhs))];
  const steps = [
    ...possible,
    ...positions.flatMap((position) =>
      position.map((column) => ({ lhs: position, rhs: [column] })),
    ),
  ];
  const found = leastFixpoint<Empty, (typeof steps)[number]>(
    steps,
    ({ lhs }) => lhs,
    ({ rhs }) => rhs,
  );
  return [...found].filter((it) => typeof it === "number");
}

export function classColumn({ terminals }: Grammar, index: number): Column {
  return unread(terminals.length) + 1 + index;
}

export function plainRules(
  grammar: Grammar,
  entries: readonly Entry[],
  productions: readonly Production[],
): RuleSet {
  const ofTerminals = grammar.terminals.map(({ index }) => [index]);
  const ofNonterminals = grammar.nonterminals.map(({ index }) => [classColumn(grammar, index)]);
  const rules = productions.map((production) => ({
    production,
    lhs: classColumn(grammar, production.lhs.index),
    rhs: production.rhs.map(
      ({ symbol }) => (symbol.kind === "terminal" ? ofTerminals : ofNonterminals)[symbol.index],
    ),
  }));
  const classes = grammar.nonterminals.map((symbol) => ({
    symbol,
    productions: symbol.productions,
  }));
  return new RuleSet(grammar, entries, classes, rules);
}

/**
 * Compiles barred nestings into rules, after Visser (1997).
 *
 * Nodes are in one class when the same parents bar them. A position then allows only some classes,
 * so closures leave out what it bars and gotos drop the items that bar what was reduced.
 *
 * Under `deep` a node's class also depends on its operands', so a production has a rule for each
 * outcome. These differ in the classes of their children, and so never compete in a reduction.
 */

import {
  isNonterminal,
  operandsOf,
  opposite,
  reachableSymbols,
  SIDES,
  symbolsOf,
  type Side,
} from "../../grammar/derives.js";
import type {
  Entry,
  Grammar,
  GrammarSymbol,
  Nonterminal,
  Production,
} from "../../grammar/grammar.js";
import type { Column } from "../../runtime/tables.js";
import type { Nesting } from "../../semantics/nesting.js";
import type { Budget } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import { classColumn, RuleSet, type Rule } from "../automaton/rules.js";

/** For each side, a bit for each of the nonterminal's productions that bars a node as its operand. */
type Bars = Readonly<Record<Side, bigint>>;

interface Traits {
  readonly bars: Bars;
  /** Only where some `!label` names it. */
  readonly label?: string;
  /** Only where `deep` has to know. */
  readonly empty?: boolean;
}

interface ClassDraft extends Traits {
  readonly column: Column;
  readonly symbol: Nonterminal;
  readonly productions: Production[];
}

/** For each part: must it be empty, must it not be, or is it all the same? */
type Emptiness = readonly (boolean | undefined)[];

/** With its cause. Every pair of a nonterminal's operators may have one. */
const BYTES_PER_BAR = 500;

const NO_BARS: Bars = { left: 0n, right: 0n };
const keyOf = ({ left, right }: Bars): string => `${left.toString(32)} ${right.toString(32)}`;
const either = (a: Bars, b: Bars): Bars => ({ left: a.left | b.left, right: a.right | b.right });

export function refinedRules(
  grammar: Grammar,
  entries: readonly Entry[],
  nesting: Nesting,
  budget: Budget,
): RuleSet {
  const { classes, rules } = new Refinement(grammar, entries, nesting, budget);
  return new RuleSet(grammar, entries, classes, rules);
}

class Refinement {
  readonly classes: ClassDraft[] = [];
  readonly rules: Rule[];
  readonly #classesOf: Map<string, ClassDraft>[];
  readonly #barredBy = new Map<Production, Bars>();
  readonly #bit = new Map<Production, bigint>();
  readonly #exceptedLabels = new Map<GrammarSymbol, Set<string>>();
  /** The productions whose outermost operands depend on which parts are empty. */
  readonly #hiding: Set<Production>;
  /** The symbols whose classes tell empty nodes from others. */
  readonly #tracked: Set<GrammarSymbol>;
  #barCount = 0;

  constructor(
    private readonly grammar: Grammar,
    entries: readonly Entry[],
    private readonly nesting: Nesting,
    private readonly budget: Budget,
  ) {
    const reachable = reachableSymbols(entries.map(({ symbol }) => symbol));
    const productions = grammar.productions.filter(({ lhs }) => reachable.has(lhs));
    this.#classesOf = grammar.nonterminals.map(() => new Map<string, ClassDraft>());
    for (const production of productions) this.#noteBars(production);
    const ordered = new Set([...this.#barredBy.keys()].map(({ lhs }) => lhs));
    this.#hiding = new Set(
      productions.filter((it) => ordered.has(it.lhs) && this.#hidesOperand(it)),
    );
    const behind = [...this.#hiding]
      .flatMap(symbolsOf)
      .filter((symbol) => nesting.transparent.has(symbol));
    this.#tracked = reachableSymbols(behind, (production) => this.#mayBeEmpty(production));
    this.rules = this.#settle(productions);
  }

  #noteBars(parent: Production): void {
    const bit = 1n << BigInt(parent.lhs.productions.indexOf(parent));
    this.#bit.set(parent, bit);
    for (const side of SIDES) {
      const barred = this.nesting.barred(parent, side);
      const bars = { ...NO_BARS, [side]: bit };
      for (const child of barred.keys()) {
        this.#barredBy.set(child, either(this.#barredBy.get(child) ?? NO_BARS, bars));
      }
      this.#barCount += barred.size;
    }
    const megabytes = (this.#barCount * BYTES_PER_BAR) / 2 ** 20;
    this.budget.check("memory", megabytes, "MB of barred nestings", parent.span);
    this.budget.poll();
    for (const { symbol, excepts = [] } of parent.rhs) {
      for (const { label } of excepts) {
        const labels = this.#exceptedLabels.get(symbol) ?? new Set<string>();
        this.#exceptedLabels.set(symbol, labels.add(label));
      }
    }
  }

  #hidesOperand(production: Production): boolean {
    return SIDES.some(
      (side) =>
        this.nesting.possibleOperands(production, side).length >
        operandsOf(production, side).length,
    );
  }

  #mayBeEmpty({ rhs }: Production): boolean {
    return rhs.every(({ symbol }) => this.nesting.transparent.has(symbol));
  }

  /** Each new class may give the productions that use its nonterminal new rules, and so new classes. */
  #settle(productions: readonly Production[]): Rule[] {
    const users = this.grammar.nonterminals.map((): Production[] => []);
    for (const production of productions) {
      for (const { index } of symbolsOf(production).filter(isNonterminal))
        users[index].push(production);
    }
    const rules = new Map<Production, Rule[]>();
    const todo = new Set(productions);
    for (const production of todo) {
      todo.delete(production);
      const known = this.classes.length;
      const cases = this.#emptinesses(production);
      rules.set(
        production,
        cases.flatMap((it) => this.#rulesOf(production, it)),
      );
      if (this.classes.length > known)
        for (const user of users[production.lhs.index]) todo.add(user);
      this.budget.poll();
    }
    return productions.flatMap((production) => rules.get(production)!);
  }

  /** The cases to tell apart: by the first and last parts that are not empty, or that all are. */
  #emptinesses(production: Production): Emptiness[] {
    const { lhs, rhs } = production;
    const mayBeEmpty = this.#mayBeEmpty(production);
    if (!this.#hiding.has(production) && !(this.#tracked.has(lhs) && mayBeEmpty))
      return [rhs.map(() => undefined)];
    const solid = rhs.map(({ symbol }) => !this.nesting.transparent.has(symbol));
    const cases: Emptiness[] = mayBeEmpty ? [rhs.map(() => true)] : [];
    for (let first = 0; first < rhs.length && !solid[first - 1]; first++) {
      for (let last = rhs.length - 1; last >= first && !solid[last + 1]; last--) {
        cases.push(rhs.map((_, i) => (i > first && i < last ? undefined : i < first || i > last)));
        // Each case is a rule, with a state after each of its parts.
        this.#checkStates(cases.length * rhs.length, production.span);
      }
    }
    return cases;
  }

  #rulesOf(production: Production, emptiness: Emptiness): Rule[] {
    const isEmpty = (position: number): boolean => emptiness[position] === true;
    const operands = {
      left: operandsOf(production, "left", isEmpty),
      right: operandsOf(production, "right", isEmpty),
    };
    const barredBy = this.#barredBy.get(production) ?? NO_BARS;
    const own = (side: Side): bigint => (operands[opposite(side)].length > 0 ? barredBy[side] : 0n);
    let drafts = [{ bars: { left: own("left"), right: own("right") }, rhs: [] as Column[][] }];
    for (const position of production.rhs.keys()) {
      const sides = SIDES.filter((side) => operands[side].includes(position));
      drafts = drafts.flatMap(({ bars, rhs }) =>
        this.#choices(production, position, sides, emptiness[position], bars).map((choice) => ({
          bars: choice.bars,
          rhs: [...rhs, choice.columns],
        })),
      );
    }
    const { lhs, label } = production;
    const traits = {
      label: label !== undefined && this.#exceptedLabels.get(lhs)?.has(label) ? label : undefined,
      empty: this.#tracked.has(lhs) && emptiness.every(Boolean),
    };
    return drafts.map(({ bars, rhs }) => ({
      production,
      lhs: this.#columnOf(production, { ...traits, bars }),
      rhs,
    }));
  }

  /** The columns that a position allows, grouped by the bars that the parent has with each. */
  #choices(
    parent: Production,
    position: number,
    sides: readonly Side[],
    empty: boolean | undefined,
    barsSoFar: Bars,
  ): { bars: Bars; columns: Column[] }[] {
    const part = parent.rhs[position];
    if (part.symbol.kind === "terminal") return [{ bars: barsSoFar, columns: [part.symbol.index] }];
    const choices = new Map<string, { bars: Bars; columns: Column[] }>();
    for (const child of this.#classesOf[part.symbol.index].values()) {
      if (empty !== undefined && empty !== child.empty) continue;
      if (this.nesting.excepted(part, child.label)) continue;
      if (sides.some((side) => child.bars[side] & this.#bit.get(parent)!)) continue;
      // A right-most operand is on the right spine, which is the one that faces a parent on the right.
      const passed = (side: Side): bigint =>
        sides.includes(opposite(side)) ? child.bars[side] : 0n;
      const inherits = this.nesting.deep && sides.length > 0;
      const bars = inherits
        ? either(barsSoFar, { left: passed("left"), right: passed("right") })
        : barsSoFar;
      const key = inherits ? keyOf(bars) : "";
      if (!choices.has(key)) choices.set(key, { bars, columns: [] });
      choices.get(key)!.columns.push(child.column);
    }
    return [...choices.values()];
  }

  #columnOf(production: Production, traits: Traits): Column {
    const symbol = production.lhs;
    const key = `${keyOf(traits.bars)} ${traits.empty} ${traits.label ?? ""}`;
    let found = this.#classesOf[symbol.index].get(key);
    if (!found) {
      found = {
        ...traits,
        symbol,
        productions: [],
        column: classColumn(this.grammar, this.classes.length),
      };
      this.#classesOf[symbol.index].set(key, found);
      // Each class is entered by a state of its own, and each of those has a column for every class.
      const classes = this.#classesOf[symbol.index].size;
      this.#checkStates((classes * classes) / 10, symbol.span);
      this.classes.push(found);
    }
    if (!found.productions.includes(production)) found.productions.push(production);
    return found.column;
  }

  #checkStates(estimate: number, span: Span): void {
    this.budget.check("states", estimate, "states in the LR automaton", span);
  }
}

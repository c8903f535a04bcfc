/**
 * Compiles barred nestings into rules, after Visser (1997).
 *
 * Nodes are in one class when they have the same marks. A position then allows only some classes,
 * so closures leave out what it bars and gotos drop the items that bar what was reduced.
 *
 * Unlike Visser's, a node's class may depend on its children's, so a production has a rule for each
 * outcome. These differ in the classes of their children, and so never compete in a reduction.
 */

import { isNonterminal } from "../../grammar/derives.js";
import type { Entry, Grammar, GrammarSymbol } from "../../grammar/grammar.js";
import type { Nonterminal, Part, Production } from "../../grammar/grammar.js";
import type { Column } from "../../runtime/tables.js";
import { quoted } from "../../text/excerpt.js";
import type { Budget } from "../../text/limits.js";
import { classColumn, RuleSet, type NodeClass, type Rule } from "../automaton/rules.js";
import { Foreseen } from "./foreseen.js";
import type { Marking, Marks } from "./marks.js";
import { slotOf, type Slot } from "./slots.js";
import { Relevance, type Emptiness } from "./relevance.js";

export interface MarkedClass extends NodeClass {
  readonly marks: Marks;
  /** Only where that matters. */
  readonly isEmpty: boolean;
  /** It stands for all the labels that the same parts have a `!` for. */
  readonly label: string | undefined;
  readonly productions: Production[];
  /** The foreseen marks that all its nodes make. */
  foreseen: Marks;
}

/** A production, with the parts that are empty as far as that matters. */
interface Case {
  readonly production: Production;
  readonly emptiness: Emptiness;
  readonly positions: (Position | undefined)[];
  outcomes: Outcome[];
}

/** The classes that one part of a case allows, by the marks that they give the parent. */
interface Position {
  readonly of: Case;
  readonly slot: Slot;
  readonly barred: Marks;
  readonly barredAsOperand: Marks;
  readonly asked: Marks;
  readonly groups: Map<Marks, MarkedClass[]>;
  /** The group for each combination of the marks that are asked about. */
  readonly known: Map<Marks, MarkedClass[]>;
  /** The classes that lookaheads keep out, for all that is known of them so far. */
  readonly absent: Set<MarkedClass>;
}

/** A rule, before its classes have columns. A token's position has no classes. */
interface Outcome {
  readonly lhs: MarkedClass;
  /** The marks that it makes but its class does not carry. */
  readonly foreseen: Marks;
  readonly rhs: readonly (readonly MarkedClass[] | undefined)[];
}

export function refinedRules(
  grammar: Grammar,
  entries: readonly Entry[],
  marking: Marking,
  budget: Budget,
): RuleSet {
  const foreseen = marking.nesting.tails && new Foreseen(grammar, entries, marking, budget);
  const { classes, cases } = new Refinement(marking, foreseen?.marks ?? 0n, budget);
  const used = usedClasses(entries, classes, cases);
  const kept = classes.filter((it) => used.has(it));
  const columnOf = new Map(kept.map((it, index) => [it, classColumn(grammar, index)]));
  const inOrder = (some: Iterable<MarkedClass>): Column[] =>
    [...some].flatMap((it) => columnOf.get(it) ?? []).sort((a, b) => a - b);
  // Equal positions share one array, which lets the automaton treat them as one.
  const shared = new Map<string, Column[]>();
  const columnsOf = new Map<readonly MarkedClass[], Column[]>();
  const tolerated = new Map<Column[], Column[]>();
  for (const { groups, absent } of cases.flatMap(({ positions }) =>
    positions.flatMap((it) => it ?? []),
  )) {
    const [largest] = [...groups.values()].sort((a, b) => b.length - a.length);
    for (const group of groups.values()) {
      const [columns, others] = [inOrder(group), inOrder(group === largest ? absent : [])];
      const key = `${columns.join()} ${others.join()}`;
      if (!shared.has(key)) shared.set(key, columns);
      columnsOf.set(group, shared.get(key)!);
      if (others.length > 0) tolerated.set(shared.get(key)!, others);
    }
  }
  const tokens = grammar.terminals.map(({ index }) => [index]);
  const rules = cases.flatMap(({ production, outcomes }) =>
    outcomes
      .filter(({ lhs }) => used.has(lhs))
      .map(({ lhs, rhs, foreseen: marks }): Rule => ({
        production,
        lhs: columnOf.get(lhs)!,
        barredBefore: marks ? foreseen!.lookaheadsBarring(production, marks) : undefined,
        rhs: rhs.map((group, i) =>
          group ? columnsOf.get(group)! : tokens[production.rhs[i].symbol.index],
        ),
      })),
  );
  return new RuleSet(grammar, entries, kept, rules, tolerated);
}

/** A helper sort may have classes that all its parents bar. */
function usedClasses(
  entries: readonly Entry[],
  classes: readonly MarkedClass[],
  cases: readonly Case[],
): Set<MarkedClass> {
  const needs = new Map(classes.map((it) => [it, [] as Outcome["rhs"][number][]]));
  for (const { outcomes } of cases)
    for (const { lhs, rhs } of outcomes) needs.get(lhs)!.push(...rhs);
  const used = new Set(classes.filter((it) => entries.some(({ symbol }) => symbol === it.symbol)));
  const seen = new Set<unknown>();
  for (const parent of used) {
    for (const group of needs.get(parent)!) {
      if (!seen.has(group)) for (const child of group ?? []) used.add(child);
      seen.add(group);
    }
  }
  return used;
}

class Refinement {
  readonly classes: MarkedClass[] = [];
  readonly cases: Case[];
  readonly #relevance: Relevance;
  readonly #classesOf = new Map<Nonterminal, Map<string, MarkedClass>>();
  readonly #uses = new Map<GrammarSymbol, Position[]>();
  readonly #labels: Map<Production, string>;
  /** The cases with a group that their outcomes do not yet cover. */
  readonly #todo: Set<Case>;

  constructor(
    private readonly marking: Marking,
    private readonly foreseen: Marks,
    private readonly budget: Budget,
  ) {
    this.#relevance = new Relevance(marking, foreseen, budget);
    this.#labels = exceptedLabels(marking);
    this.cases = marking.productions.flatMap((production) =>
      this.#relevance.casesOf(production).map((emptiness) => this.#caseOf(production, emptiness)),
    );
    this.#todo = new Set(this.cases);
    for (const each of this.#todo) {
      this.#todo.delete(each);
      each.outcomes = this.#outcomesOf(each);
      budget.poll();
    }
  }

  #caseOf(production: Production, emptiness: Emptiness): Case {
    const { marking } = this;
    const of: Case = { production, emptiness, positions: [], outcomes: [] };
    for (const [i, { symbol }] of production.rhs.entries()) {
      if (!isNonterminal(symbol)) {
        of.positions.push(undefined);
        continue;
      }
      const slot = slotOf(marking.nesting, production, i, (at) => emptiness[at] === true);
      const barred = marking.down(slot, 0n);
      const asked = this.#relevance.askedOf(slot);
      const barredAsOperand = marking.down({ ...slot, tails: [] }, 0n);
      const position = {
        of,
        slot,
        barred,
        barredAsOperand,
        asked,
        groups: new Map(),
        known: new Map(),
        absent: new Set<MarkedClass>(),
      };
      of.positions.push(position);
      if (!this.#uses.get(symbol)?.push(position)) this.#uses.set(symbol, [position]);
    }
    return of;
  }

  /** One for each choice of a group at every position. */
  #outcomesOf({ production, emptiness, positions }: Case): Outcome[] {
    const relevant = this.#relevance.marksOf(production.lhs);
    const isEmpty = this.#relevance.tracksEmptiness(production.lhs) && emptiness.every(Boolean);
    let drafts = [{ marks: this.marking.own(production, isEmpty), rhs: [] as Outcome["rhs"] }];
    for (const position of positions) {
      const groups = position ? [...position.groups] : [[0n, undefined] as const];
      drafts = drafts.flatMap(({ marks, rhs }) =>
        groups.map(([given, group]) => ({ marks: marks | given, rhs: [...rhs, group] })),
      );
      // Each rule ends in a state of its own.
      this.budget.check("states", drafts.length, "states in the LR automaton", production.span);
    }
    return drafts.map(({ marks, rhs }) => ({
      lhs: this.#classOf(production, marks & relevant, isEmpty, marks & this.foreseen),
      foreseen: marks & this.foreseen,
      rhs,
    }));
  }

  #classOf(production: Production, marks: Marks, isEmpty: boolean, foreseen: Marks): MarkedClass {
    const symbol = production.lhs;
    const label = this.#labels.get(production);
    const known = this.#classesOf.get(symbol) ?? new Map<string, MarkedClass>();
    const key = `${marks.toString(32)} ${isEmpty} ${label ?? ""}`;
    let found = known.get(key);
    if (!found) {
      found = { symbol, marks, isEmpty, label, productions: [], foreseen };
      this.#classesOf.set(symbol, known.set(key, found));
      this.classes.push(found);
      // Each class is entered by a state of its own, and each of those has a column for every class.
      const what = `states in the LR automaton, which by the table route tell apart the classes of ${quoted(symbol.name)}`;
      this.budget.check("states", known.size ** 2 / 10, what, symbol.span);
      for (const position of this.#uses.get(symbol) ?? []) this.#offer(found, position);
    } else if (found.foreseen & ~foreseen) {
      found.foreseen &= foreseen;
      for (const position of this.#uses.get(symbol) ?? [])
        if (position.absent.delete(found)) this.#offer(found, position);
    }
    if (!found.productions.includes(production)) found.productions.push(production);
    return found;
  }

  #offer(
    child: MarkedClass,
    { of, slot, barred, barredAsOperand, asked, groups, known, absent }: Position,
  ): void {
    const { production, position } = slot;
    if (child.marks & barred || child.isEmpty !== (of.emptiness[position] ?? child.isEmpty)) return;
    if (this.marking.nesting.excepted(production.rhs[position], child.label)) return;
    if (child.foreseen & barredAsOperand) return void absent.add(child);
    const marks = child.marks & asked;
    let group = known.get(marks);
    if (!group) {
      const relevant = this.#relevance.marksOf(production.lhs) | this.foreseen;
      const given = this.marking.up(slot, marks) & relevant;
      group = groups.get(given) ?? [];
      if (group.length === 0) this.#todo.add(of);
      groups.set(given, group);
      known.set(marks, group);
    }
    group.push(child);
  }
}

/** For each production that some `!label` bars, the first label of its sort that is barred alike. */
function exceptedLabels({ nesting, productions }: Marking): Map<Production, string> {
  const parts = productions.flatMap(({ rhs }) => rhs.filter(({ excepts }) => excepts?.length));
  const first = new Map<string, string>();
  const labels = new Map<Production, string>();
  for (const production of productions) {
    const { lhs, label } = production;
    const bars = (part: Part): unknown => part.symbol === lhs && nesting.excepted(part, label);
    const key = label && parts.flatMap((part, i) => (bars(part) ? i : [])).join();
    if (key) labels.set(production, first.get(key) ?? first.set(key, label).get(key)!);
  }
  return labels;
}

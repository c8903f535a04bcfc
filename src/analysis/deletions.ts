/**
 * The actions that a semantics deletes from a table, each with its cause.
 *
 * A semantics that decides conflicts has them on record. Under one that bars nestings the
 * actions were never made, so they are found by walking the table in step with the whole one.
 */

import type { Engine } from "../compile/engine.js";
import { closureOf, targetOf } from "../compile/automaton/lr0.js";
import { classColumn, type ItemId, type RuleSet } from "../compile/automaton/rules.js";
import { Exclusions } from "../compile/priorities/exclusions.js";
import { markingOf } from "../compile/priorities/marks.js";
import { Table } from "../compile/table.js";
import type { Production, Terminal } from "../grammar/grammar.js";
import { actionOf, kindOf, operandOf, REDUCE } from "../runtime/tables.js";
import type { Column, RuleId, StateId } from "../runtime/tables.js";
import type { Move } from "../semantics/conflict.js";
import type { Nesting } from "../semantics/nesting.js";
import type { Cause } from "../semantics/semantics.js";

export interface Deletion {
  readonly terminal: Terminal;
  readonly move: Move;
  readonly cause: Cause;
}

/** For each state of `engine.table`, its deletions in the order of their terminals. */
export function deletionsOf({ table, spec }: Engine): Deletion[][] {
  if (spec.nesting) return new Walk(table, spec.nesting).deletions();
  return table.states.map(({ contested }) =>
    contested.flatMap(({ terminal, deleted }) =>
      [...deleted].map(([move, cause]) => ({ terminal, move, cause })),
    ),
  );
}

/** A state of each table, both reached by the same symbols. */
interface Pair {
  readonly state: StateId;
  readonly whole: StateId;
  /** The whole state's kernel items that the other lacks. */
  readonly lost: ReadonlyMap<ItemId, Cause>;
}

/** A state's items, by the whole table's item with the same production and dot. */
type Kept = ReadonlyMap<ItemId, readonly ItemId[]>;

/** A reduction that a state makes, but not on these terminals. */
interface Narrowing {
  readonly state: StateId;
  readonly rule: RuleId;
  readonly columns: Set<Column>;
}

const NO_SINGLE_CAUSE: Cause = { reason: "the declarations together leave no parse for it" };

class Walk {
  readonly #whole: Table;
  readonly #exclusions: Exclusions;
  /** For each item of the table, the whole table's item with the same production and dot. */
  readonly #plain: ItemId[];
  readonly #found: Map<Column, Map<Move, Cause>>[];
  readonly #narrowings = new Map<string, Narrowing>();
  /** The plain item at whose dot each bar was met. */
  readonly #barredAt = new Map<Cause, ItemId>();

  constructor(
    private readonly table: Table,
    nesting: Nesting,
  ) {
    this.#exclusions = new Exclusions(table.rules, markingOf(nesting, table.spec));
    this.#whole = new Table({ ...table.spec, semantics: "none", nesting: undefined });
    this.#plain = plainItems(table.rules, this.#whole.rules);
    this.#found = table.states.map(() => new Map<Column, Map<Move, Cause>>());
  }

  deletions(): Deletion[][] {
    const { entries, grammar, budget } = this.table.spec;
    const pairs: Pair[] = entries.map((_, state) => ({ state, whole: state, lost: new Map() }));
    const seen = new Set<number>();
    for (const pair of pairs) {
      budget.poll();
      const kept = this.#keptItems(pair.state);
      const lost = this.#lostItems(pair, kept);
      this.#compareRows(pair, lost);
      const { columns, targets } = this.table.states[pair.state];
      for (const [i, column] of columns.entries()) {
        const whole = targetOf(this.#whole.states[pair.whole], this.#plainColumn(column));
        const key = targets[i] * this.#whole.states.length + whole;
        if (!seen.has(key)) pairs.push(this.#advance(targets[i], whole, column, lost, kept));
        seen.add(key);
      }
    }
    this.#explainNarrowings();
    return this.#found.map((cells) =>
      [...cells]
        .sort(([a], [b]) => a - b)
        .flatMap(([column, moves]) =>
          [...moves].map(([move, cause]) => ({ terminal: grammar.terminals[column], move, cause })),
        ),
    );
  }

  #plainColumn(column: Column): Column {
    const symbol = this.table.rules.classOf(column)?.symbol;
    return symbol ? classColumn(this.table.spec.grammar, symbol.index) : column;
  }

  #keptItems(state: StateId): Kept {
    const kept = new Map<ItemId, ItemId[]>();
    for (const item of closureOf(this.table.rules, this.table.states[state].kernel))
      if (!kept.get(this.#plain[item])?.push(item)) kept.set(this.#plain[item], [item]);
    return kept;
  }

  /** An item is lost on entering a class that it bars, and stays lost. */
  #advance(
    state: StateId,
    whole: StateId,
    entered: Column,
    before: Pair["lost"],
    keptBefore: Kept,
  ): Pair {
    const kept = new Set(this.table.states[state].kernel.map((item) => this.#plain[item]));
    const causeOf = (item: ItemId): Cause =>
      before.get(item - 1) ??
      this.#againstClass(item - 1, entered, keptBefore.get(item - 1)) ??
      NO_SINGLE_CAUSE;
    const lost = this.#whole.states[whole].kernel.filter((item) => !kept.has(item));
    return { state, whole, lost: new Map(lost.map((item) => [item, causeOf(item)])) };
  }

  /** A closure loses the productions that its items bar, and what only lost items lead to. */
  #lostItems(pair: Pair, kept: Kept): Map<ItemId, Cause> {
    const { rules, states } = this.#whole;
    const items = closureOf(rules, states[pair.whole].kernel);
    const lost = new Map(pair.lost);
    for (const item of items) {
      if (kept.has(item) || lost.has(item)) continue;
      const { production, lhs } = rules.rules[rules.ruleOf[item]];
      let cause: Cause | undefined;
      for (const parent of items) {
        if (rules.after[parent][0] === lhs)
          cause ??=
            lost.get(parent) ??
            this.#againstProduction(parent, production!, kept.get(parent) ?? []);
      }
      lost.set(item, cause ?? NO_SINGLE_CAUSE);
    }
    return lost;
  }

  #placeOf(item: ItemId): [Production | undefined, number] {
    const { rules } = this.#whole;
    return [rules.rules[rules.ruleOf[item]].production, rules.dotOf(item)];
  }

  /** Why a plain item bars a class after its dot. `kept` are those of its items that the state has. */
  #againstClass(item: ItemId, column: Column, kept?: readonly ItemId[]): Cause | undefined {
    const [parent, position] = this.#placeOf(item);
    const cause = parent && this.#exclusions.ofClass(parent, position, column, kept);
    if (cause) this.#barredAt.set(cause, item);
    return cause;
  }

  #againstProduction(item: ItemId, child: Production, kept: readonly ItemId[]): Cause | undefined {
    const [parent, position] = this.#placeOf(item);
    const cause = parent && this.#exclusions.ofProduction(parent, position, child, kept);
    if (cause) this.#barredAt.set(cause, item);
    return cause;
  }

  #compareRows({ state, whole }: Pair, lost: Pair["lost"]): void {
    const { rules } = this.#whole;
    const shifted = new Set(this.table.states[state].columns);
    for (const [item, cause] of lost) {
      const [next] = rules.after[item];
      if (rules.isTerminal(next) && !shifted.has(next)) this.#note(state, next, "shift", cause);
    }
    if (this.#whole.states[whole].reductions.length === 0) return;
    for (let column = 0; column < rules.terminals; column++) {
      for (const action of this.#whole.actionsAt(whole, column)) {
        if (kindOf(action) !== REDUCE) continue;
        const { production, rhs } = rules.rules[operandOf(action)];
        const cause = lost.get(rules.firstItem[operandOf(action)] + rhs.length);
        if (cause) this.#note(state, column, production!, cause);
        else this.#checkLookahead(state, column, production!);
      }
    }
  }

  #checkLookahead(state: StateId, column: Column, production: Production): void {
    const { rules, states } = this.table;
    const own = states[state].reductions.filter((id) => rules.rules[id].production === production);
    const actions = this.table.actionsAt(state, column);
    if (own.some((rule) => actions.includes(actionOf(REDUCE, rule)))) return;
    for (const rule of own) {
      const cause = rules.rules[rule].barredBefore?.get(column);
      if (cause) return this.#note(state, column, production, cause);
      const key = `${state} ${rule}`;
      if (!this.#narrowings.has(key))
        this.#narrowings.set(key, { state, rule, columns: new Set() });
      this.#narrowings.get(key)!.columns.add(column);
    }
  }

  /**
   * A reduction loses a lookahead for the cause that deletes it where the reduction leads. Where
   * there is none, nothing was deleted: the classes have only made the lookaheads more exact.
   */
  #explainNarrowings(): void {
    const sources = predecessors(this.table);
    const open = [...this.#narrowings.values()].map((narrowing) => ({
      ...narrowing,
      targets: this.#targetsOf(narrowing, sources),
    }));
    for (let changed = true; changed;) {
      changed = false;
      for (const { state, rule, columns, targets } of open) {
        for (const column of columns) {
          const cell = targets.map((target) => this.#found[target].get(column)).find(Boolean);
          if (!cell) continue;
          const [cause] = cell.values();
          const { production, lhs } = this.table.rules.rules[rule];
          this.#note(state, column, production!, this.#against(lhs, cause));
          changed = columns.delete(column);
        }
      }
    }
  }

  /** Several classes may lead to one state, so its cause may speak of another than this one. */
  #against(reduced: Column, cause: Cause): Cause {
    const item = this.#barredAt.get(cause);
    if (item === undefined) return cause;
    return this.#againstClass(item, reduced) ?? cause;
  }

  /** The states in which a reduction may end. */
  #targetsOf({ state, rule }: Narrowing, sources: readonly StateId[][]): StateId[] {
    const { lhs, rhs } = this.table.rules.rules[rule];
    let starts = [state];
    for (let i = 0; i < rhs.length; i++) starts = [...new Set(starts.flatMap((it) => sources[it]))];
    return [...new Set(starts.map((start) => targetOf(this.table.states[start], lhs)))];
  }

  #note(state: StateId, column: Column, move: Move, cause: Cause): void {
    const moves = this.#found[state].get(column) ?? new Map<Move, Cause>();
    if (!moves.get(move)?.declaration) moves.set(move, cause);
    this.#found[state].set(column, moves);
  }
}

function plainItems(refined: RuleSet, plain: RuleSet): ItemId[] {
  const ruleOf = new Map(plain.rules.map(({ production }, id) => [production, id]));
  return refined.ruleOf.map((rule, item) => {
    const { production } = refined.rules[rule];
    return plain.firstItem[production ? ruleOf.get(production)! : rule] + refined.dotOf(item);
  });
}

function predecessors({ states }: Table): StateId[][] {
  const sources = states.map((): StateId[] => []);
  for (const [state, { targets }] of states.entries())
    for (const target of new Set(targets)) sources[target].push(state);
  return sources;
}

/** The LR table of a grammar under a semantics, with every conflict and deletion on record. */

import { productiveProductions } from "../grammar/derives.js";
import type { Entry, Grammar } from "../grammar/grammar.js";
import { actionOf, FAIL, FORK, kindOf, NO_ACTION, operandOf, SHIFT } from "../runtime/tables.js";
import type { Action, Column, StateId } from "../runtime/tables.js";
import type { Cell, Decide, Decision } from "../semantics/conflict.js";
import { decideAsHappy } from "../semantics/happy.js";
import type { Nesting } from "../semantics/nesting.js";
import type { PriorityOrder } from "../semantics/priorities.js";
import type { Cause, Semantics } from "../semantics/semantics.js";
import { decideAsYacc, decideByPrecedence, decideNothing } from "../semantics/yacc.js";
import type { Budget } from "../text/limits.js";
import { decided, fillRow, inadequaciesOf, survivorsOf, type ContestedCell } from "./cells.js";
import { refinedRules } from "./priorities/classes.js";
import { markingOf } from "./priorities/marks.js";
import { withoutBarredLookaheads } from "./automaton/barred.js";
import { buildIelr } from "./automaton/ielr.js";
import { Gotos, lalrOf, slrOf } from "./automaton/lalr.js";
import { buildLr0, type Automaton, type State } from "./automaton/lr0.js";
import { buildLr1 } from "./automaton/lr1.js";
import { propagateLookaheads } from "./automaton/propagate.js";
import { plainRules, type RuleSet } from "./automaton/rules.js";

export const TABLE_KINDS = ["slr", "lalr", "ielr", "lr1"] as const;
export type TableKind = (typeof TABLE_KINDS)[number];

export interface TableSpec {
  readonly grammar: Grammar;
  readonly entries: readonly Entry[];
  readonly semantics: Semantics;
  readonly kind: TableKind;
  readonly order: PriorityOrder;
  /** Under `priority`, `deep` and `greedy`. */
  readonly nesting: Nesting | undefined;
  readonly budget: Budget;
}

export interface TableState extends State {
  /** Those of deleted shifts too. A target is -1 if that state was dropped as unreachable. */
  readonly targets: readonly StateId[];
  readonly contested: readonly ContestedCell[];
}

const DECIDERS: Record<Semantics, Decide> = {
  none: decideNothing,
  priority: decideNothing,
  deep: decideNothing,
  greedy: decideNothing,
  precedence: decideByPrecedence,
  yacc: decideAsYacc,
  happy: decideAsHappy,
};

export class Table {
  readonly rules: RuleSet;
  /** The first are those of the entry points. */
  readonly states: readonly TableState[];
  /** A row of `rules.width` actions for each state. */
  readonly actions: Int32Array;
  readonly forks: Action[] = [];
  readonly failures: Cause[] = [];

  constructor(readonly spec: TableSpec) {
    const { grammar, entries, semantics, order, nesting, budget } = spec;
    // Happy alone keeps the productions that derive nothing, and has conflicts over them.
    const productions =
      semantics === "happy" ? grammar.productions : productiveProductions(grammar);
    const rules = (this.rules = nesting
      ? refinedRules(grammar, entries, markingOf(nesting, spec), budget)
      : plainRules(grammar, entries, productions));

    const decide = (cell: Cell): Decision => DECIDERS[semantics](cell, order);
    let automaton = buildAutomaton(rules, spec, decide);
    if (rules.barsLookaheads) automaton = withoutBarredLookaheads(rules, automaton);
    this.actions = new Int32Array(automaton.states.length * rules.width);
    const states = automaton.states.map((state, id) => {
      if (id % 64 === 0) budget.poll();
      const cells = fillRow(rules, automaton, id, this.row(id));
      return { ...state, contested: cells.map((cell) => decided(rules, cell, decide)) };
    });
    this.states = this.#dropUnreachable(states);
    this.actions = this.actions.subarray(0, this.states.length * rules.width);
    for (const [id, { contested }] of this.states.entries()) {
      for (const cell of contested) this.row(id)[cell.terminal.index] = this.#encode(cell);
    }
  }

  row(state: StateId): Int32Array {
    return this.actions.subarray(state * this.rules.width, (state + 1) * this.rules.width);
  }

  /** The actions that survive in a cell. */
  actionsAt(state: StateId, column: Column): Action[] {
    const action = this.actions[state * this.rules.width + column];
    if (kindOf(action) !== FORK) return action === NO_ACTION ? [] : [action];
    return this.forks.slice(operandOf(action), this.forks.indexOf(NO_ACTION, operandOf(action)));
  }

  /** As the semantics' own tool counts them. */
  get conflicts(): { shiftReduce: number; reduceReduce: number } {
    const all = this.states.flatMap(({ contested }) =>
      contested.flatMap((it) => it.conflict ?? []),
    );
    return {
      shiftReduce: all.reduce((sum, it) => sum + it.shiftReduce, 0),
      reduceReduce: all.reduce((sum, it) => sum + it.reduceReduce, 0),
    };
  }

  #encode(cell: ContestedCell): Action {
    if (cell.failure) return actionOf(FAIL, this.failures.push(cell.failure) - 1);
    const survivors = survivorsOf(cell);
    if (survivors.length === 1) return survivors[0];
    return actionOf(FORK, this.forks.push(...survivors, NO_ACTION) - survivors.length - 1);
  }

  /** Bison drops the states that deleted shifts cut off. Happy keeps those, but has no final state. */
  #dropUnreachable(states: readonly TableState[]): readonly TableState[] {
    const { grammar, semantics, nesting } = this.spec;
    if (nesting) return states;
    const order: StateId[] = [...Array(startStates(this.spec)).keys()];
    const isKept = new Uint8Array(states.length).fill(1, 0, order.length);
    const keepsAll = semantics === "happy" || grammar.settings.keepUnreachableStates;
    for (const id of order) {
      const { columns, targets, contested } = states[id];
      const cut = keepsAll ? [] : contested.filter(({ deleted }) => deleted.has("shift"));
      for (let i = 0; i < columns.length; i++) {
        if (isKept[targets[i]]) continue;
        const column = columns[i];
        if (cut.some(({ terminal }) => terminal.index === column)) continue;
        if (semantics === "happy" && kindOf(this.row(id)[column]) !== SHIFT) continue;
        isKept[targets[i]] = 1;
        order.push(targets[i]);
      }
    }
    if (order.length === states.length) return states;
    order.sort((a, b) => a - b);
    const renumbered = new Int32Array(states.length).fill(-1);
    for (const [id, old] of order.entries()) renumbered[old] = id;
    return order.map((old, id) => this.#move(states[old], old, id, renumbered));
  }

  #move(state: TableState, old: StateId, id: StateId, renumbered: Int32Array): TableState {
    const retarget = (action: Action): Action =>
      kindOf(action) === SHIFT ? actionOf(SHIFT, renumbered[operandOf(action)]) : action;
    const row = this.row(id);
    if (id !== old) row.set(this.row(old));
    for (const column of state.columns) row[column] = retarget(row[column]);
    const contested = state.contested.map((cell) => ({
      ...cell,
      actions: new Map([...cell.actions].map(([move, action]) => [move, retarget(action)])),
    }));
    return { ...state, targets: state.targets.map((target) => renumbered[target]), contested };
  }
}

function buildAutomaton(
  rules: RuleSet,
  spec: TableSpec,
  decide: (cell: Cell) => Decision,
): Automaton {
  const { kind, semantics, budget } = spec;
  const states = buildLr0(rules, startStates(spec), budget);
  if (kind === "lr1") return buildLr1(rules, states, budget);
  if (kind === "ielr")
    return buildIelr(rules, states, (lalr) => inadequaciesOf(rules, lalr, decide), budget);
  if (kind === "lalr" && semantics === "happy") return propagateLookaheads(rules, states, budget);
  return (kind === "slr" ? slrOf : lalrOf)(new Gotos(rules, states, budget));
}

/**
 * Happy 1.20 also starts a state from the first production. No parse gets there, but its lookaheads
 * flow into other states and its conflicts count. A grammar with `catch` needs a later Happy.
 */
function startStates({ grammar, entries, semantics, kind }: TableSpec): number {
  const isOldHappy =
    grammar.dialect === "happy" && !grammar.terminals.some(({ role }) => role === "catch");
  return entries.length + (isOldHappy && semantics === "happy" && kind === "lalr" ? 1 : 0);
}

/**
 * LALR(1) lookaheads by DeRemer and Pennello's relations (1982), and SLR ones from the same follow
 * sets. Unlike theirs, *reads* is closed over states, and a rule's position may allow several gotos.
 */

import type { Column, StateId } from "../../runtime/tables.js";
import type { Budget } from "../../text/limits.js";
import { lastAtMost } from "../../text/source.js";
import type { BitRows } from "./bitset.js";
import { targetOf, type Automaton, type State } from "./lr0.js";
import type { RuleSet } from "./rules.js";

/** A transition on a class. */
interface Goto {
  readonly from: StateId;
  readonly column: Column;
  readonly to: StateId;
}

export function slrOf({ rules, states, all, follows }: Gotos): Automaton {
  const ofClass = rules.lookaheadRows(rules.width);
  for (const [index, { column }] of all.entries()) ofClass.addRow(column, index, follows);
  return {
    states,
    lookaheads: (state, i) => ofClass.bits(rules.rules[states[state].reductions[i]].lhs),
  };
}

export function lalrOf({ rules, states, follows, lookbacks }: Gotos): Automaton {
  const sum = rules.lookaheadRows(1);
  const lookaheads = (state: StateId, reduction: number): Column[] => {
    sum.clear(0);
    for (const index of lookbacks[state][reduction]) sum.addRow(0, index, follows);
    return sum.bits(0);
  };
  return { states, lookaheads };
}

export class Gotos {
  readonly all: Goto[] = [];
  /** A row for each goto: the terminals that can be shifted after it, with only empty nodes between. */
  readonly reads: BitRows;
  /** A row for each goto: the terminals that can come after it at all. */
  readonly follows: BitRows;
  /** For each reduction of each state, the gotos that it can lead to. */
  readonly lookbacks: number[][][];
  /** For each state, what to add to the index of one of its transitions to get that of the goto. */
  readonly #offsets: number[] = [];

  constructor(
    readonly rules: RuleSet,
    readonly states: readonly State[],
    budget: Budget,
  ) {
    for (const [from, { columns, targets }] of states.entries()) {
      const first = lastAtMost(columns, rules.terminals) + 1;
      this.#offsets.push(this.all.length - first);
      for (let i = first; i < columns.length; i++)
        this.all.push({ from, column: columns[i], to: targets[i] });
    }
    const { includes, lookbacks } = this.#walkRules(budget);
    this.lookbacks = lookbacks;
    this.reads = this.#reads();
    this.follows = this.reads.copy();
    this.follows.close(includes);
  }

  indexOf(state: StateId, column: Column): number {
    return this.#offsets[state] + lastAtMost(this.states[state].columns, column);
  }

  #reads(): BitRows {
    const { rules, states } = this;
    const ofState = rules.lookaheadRows(states.length);
    const overEmpty = states.map(({ columns, targets }) =>
      targets.filter((_, i) => rules.nullable[columns[i]]),
    );
    for (const [state, { columns }] of states.entries()) {
      for (const column of columns) if (rules.isTerminal(column)) ofState.add(state, column);
    }
    ofState.close(overEmpty);
    const reads = rules.lookaheadRows(this.all.length);
    for (const [index, { to }] of this.all.entries()) reads.addRow(index, to, ofState);
    return reads;
  }

  /**
   * Follows each rule from each goto on its class. The gotos that can end the rule *include* that
   * goto, and the reduction at the end *looks back* to it.
   */
  #walkRules(budget: Budget): { includes: number[][]; lookbacks: number[][][] } {
    const { rules, states } = this;
    const includes = this.all.map((): number[] => []);
    const lookbacks = states.map(({ reductions }) => reductions.map((): number[] => []));
    const lastNonNullable = rules.rules.map(({ rhs }) =>
      rhs.findLastIndex((columns) => !rules.mayBeEmpty(columns)),
    );
    const reachedIn = new Int32Array(states.length);
    let step = 0;
    for (const [index, { from, column: lhs }] of this.all.entries()) {
      if (index % 256 === 0) budget.poll();
      for (const rule of rules.rulesOf[lhs]) {
        const { rhs } = rules.rules[rule];
        // A position may allow several classes, so the walk is in several states at once.
        let frontier = [from];
        for (let position = 0; position < rhs.length; position++) {
          const next: StateId[] = [];
          step++;
          for (const state of frontier) {
            for (const column of rhs[position]) {
              if (position >= lastNonNullable[rule] && !rules.isTerminal(column)) {
                const included = includes[this.indexOf(state, column)];
                if (included.at(-1) !== index) included.push(index);
              }
              const target = targetOf(states[state], column);
              if (reachedIn[target] !== step) next.push(target);
              reachedIn[target] = step;
            }
          }
          frontier = next;
        }
        for (const state of frontier)
          lookbacks[state][states[state].reductions.indexOf(rule)].push(index);
      }
    }
    return { includes, lookbacks };
  }
}

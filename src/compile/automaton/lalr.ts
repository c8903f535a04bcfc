/**
 * LALR(1) lookaheads by DeRemer and Pennello's relations (1982), and SLR ones from the same follow
 * sets. Unlike theirs, *reads* is closed over states, and a rule's position may allow several gotos.
 *
 * Nor are *includes* and *lookback* found by following each rule from each goto, which takes a step
 * for every class at every position. An item instead looks back to the set of states in which its
 * rule began. Few of those sets differ, and each unites its gotos' follow sets just once.
 */

import type { Column, StateId } from "../../runtime/tables.js";
import type { Budget } from "../../text/limits.js";
import { lastAtMost } from "../../text/source.js";
import { BitRows } from "./bitset.js";
import { predictedBy, sameItems, type Automaton, type State } from "./lr0.js";
import type { ItemId, RuleSet } from "./rules.js";

export function slrOf(gotos: Gotos): Automaton {
  const { rules, states, follows } = gotos;
  const ofClass = rules.lookaheadRows(rules.width);
  for (const [state, { columns }] of states.entries()) {
    for (const column of columns)
      if (!rules.isTerminal(column)) ofClass.addRow(column, gotos.indexOf(state, column), follows);
  }
  return {
    states,
    lookaheads: (state, i) => ofClass.bits(rules.rules[states[state].reductions[i]].lhs),
  };
}

export function lalrOf({ states, follows, lookbacks }: Gotos): Automaton {
  return { states, lookaheads: (state, reduction) => follows.bits(lookbacks[state][reduction]) };
}

/** The states from which some number of transitions lead to one state. */
interface Origins {
  readonly states: Int32Array;
  /** One transition further back. */
  earlier?: Origins;
  /** For a class, the row that unites the follow sets of their gotos on it. */
  readonly rows: Map<Column, number>;
}

/** The transitions on classes. */
export class Gotos {
  readonly count: number = 0;
  /** A row for each goto: the terminals that can be shifted after it, with only empty nodes between. */
  readonly reads: BitRows;
  /** A row for each goto: the terminals that can come after it at all. Then rows that unite those. */
  readonly follows: BitRows;
  /** For each reduction of each state, its row of `follows`. */
  readonly lookbacks: number[][];
  /** For each state, what to add to the index of one of its transitions to get that of the goto. */
  readonly #offsets: number[] = [];
  /** For each row of `follows`, the rows that it includes. */
  readonly #includes: (readonly number[])[];
  /** For each state, in order. */
  readonly predecessors: readonly Int32Array[];
  readonly #origins = new Map<number, Origins[]>();

  constructor(
    readonly rules: RuleSet,
    readonly states: readonly State[],
    budget: Budget,
  ) {
    this.predecessors = predecessorsOf(states);
    for (const { columns } of states) {
      const first = lastAtMost(columns, rules.terminals) + 1;
      this.#offsets.push(this.count - first);
      this.count += columns.length - first;
    }
    this.#includes = Array<readonly number[]>(this.count).fill([]);
    const mayEnd = itemsThatMayEnd(rules);
    const ending = new Map<readonly ItemId[], ItemId[]>();
    this.lookbacks = states.map(({ kernel }, state) => {
      if (state % 64 === 0) budget.poll();
      const predicted = predictedBy(rules, kernel);
      if (!ending.has(predicted))
        ending.set(
          predicted,
          predicted.filter((item) => mayEnd[item]),
        );
      return this.#relate(
        state,
        kernel.filter((item) => mayEnd[item]).concat(ending.get(predicted)!),
      );
    });
    this.reads = this.#reads();
    this.follows = this.reads.copy();
    this.follows.close(this.#includes);
  }

  indexOf(state: StateId, column: Column): number {
    return this.#offsets[state] + lastAtMost(this.states[state].columns, column);
  }

  #reads(): BitRows {
    const { rules, states } = this;
    const ofState = rules.lookaheadRows(states.length);
    const overEmpty = states.map(({ columns, targets }, state) => {
      const reached = [];
      for (let i = 0; i < columns.length; i++) {
        if (rules.isTerminal(columns[i])) ofState.add(state, columns[i]);
        else if (rules.nullable[columns[i]]) reached.push(targets[i]);
      }
      return reached;
    });
    ofState.close(overEmpty);
    const reads = rules.lookaheadRows(this.#includes.length);
    for (const [state, { columns, targets }] of states.entries()) {
      for (let i = columns.length - 1; i >= 0 && !rules.isTerminal(columns[i]); i--)
        reads.addRow(this.#offsets[state] + i, targets[i], ofState);
    }
    return reads;
  }

  /**
   * The gotos by which `items` can end their rules *include* the gotos where those rules began.
   * Gives the rows that the state's reductions *look back* to.
   */
  #relate(state: StateId, items: readonly ItemId[]): number[] {
    const { rules } = this;
    const back = [this.#originsOf(Int32Array.of(state))];
    const rowOf = (rule: number, dot: number): number => {
      while (back.length <= dot) back.push(this.#before(back.at(-1)!));
      return this.#rowOf(back[dot], rules.rules[rule].lhs);
    };
    const byPosition = new Map<readonly Column[], number[]>();
    for (const item of items) {
      const [position, row] = [rules.after[item], rowOf(rules.ruleOf[item], rules.dotOf(item))];
      if (!byPosition.get(position)?.push(row)) byPosition.set(position, [row]);
    }
    for (const [position, rows] of byPosition) {
      const included = [this.#uniting(rows)];
      for (const column of position) {
        const goto = this.indexOf(state, column);
        const others = this.#includes[goto];
        this.#includes[goto] = others.length === 0 ? included : others.concat(included);
      }
    }
    return this.states[state].reductions.map((rule) => rowOf(rule, rules.rules[rule].rhs.length));
  }

  #originsOf(states: Int32Array): Origins {
    let hash = 0;
    for (let i = 0; i < states.length; i++) hash = (Math.imul(hash, 8191) + states[i]) & 0x3fffffff;
    const bucket = this.#origins.get(hash) ?? [];
    const known = bucket.find((it) => sameItems(it.states, states));
    if (known) return known;
    this.#origins.set(hash, bucket);
    return bucket[bucket.push({ states, rows: new Map() }) - 1];
  }

  #before(origins: Origins): Origins {
    if (origins.earlier) return origins.earlier;
    const { states } = origins;
    if (states.length === 1)
      return (origins.earlier = this.#originsOf(this.predecessors[states[0]]));
    const all = new BitRows(1, this.states.length);
    for (const state of states) for (const from of this.predecessors[state]) all.add(0, from);
    return (origins.earlier = this.#originsOf(Int32Array.from(all.bits(0))));
  }

  #rowOf({ states, rows }: Origins, column: Column): number {
    if (states.length === 1) return this.indexOf(states[0], column);
    if (!rows.has(column))
      rows.set(column, this.#uniting(Array.from(states, (it) => this.indexOf(it, column))));
    return rows.get(column)!;
  }

  #uniting(rows: number[]): number {
    return rows.length === 1 ? rows[0] : this.#includes.push(rows) - 1;
  }
}

/** A large grammar has half a million transitions, so the lists share one buffer. */
function predecessorsOf(states: readonly State[]): Int32Array[] {
  const starts = new Int32Array(states.length + 1);
  for (const { targets } of states) for (const to of targets) starts[to + 1]++;
  for (let state = 0; state < states.length; state++) starts[state + 1] += starts[state];
  const all = new Int32Array(starts[states.length]);
  const ends = starts.slice();
  states.forEach(({ targets }, from) => {
    for (const to of targets)
      if (ends[to] === starts[to] || all[ends[to] - 1] !== from) all[ends[to]++] = from;
  });
  return states.map((_, state) => all.subarray(starts[state], ends[state]));
}

/** The items with a class after the dot, and after that nothing that cannot be empty. */
function itemsThatMayEnd(rules: RuleSet): Uint8Array {
  const mayEnd = new Uint8Array(rules.after.length);
  for (const [id, { production, rhs }] of rules.rules.entries()) {
    for (let i = rhs.length - 1; production && i >= 0 && !rules.isTerminal(rhs[i][0]); i--) {
      mayEnd[rules.firstItem[id] + i] = 1;
      if (!rules.mayBeEmpty(rhs[i])) break;
    }
  }
  return mayEnd;
}

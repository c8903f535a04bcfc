/**
 * Tries tokens on LR stacks, one or several, without building a node or changing a parse.
 *
 * This is a GLR recogniser whose graph of stacks is persistent: a step gives new tops and leaves
 * the old ones as they were, so a search can branch from any of them. Empty rules are handled as
 * by Nozohoor-Farshi (1991), by doing again the reductions that a new edge may have lengthened.
 */

import { ACCEPT, FORK, kindOf, NO_ACTION, operandOf, realTerminals } from "./tables.js";
import { REDUCE, RULE_CHECKS, RULE_COLUMN, RULE_LENGTH, RULE_PRODUCTION } from "./tables.js";
import { CONDITIONS, RULE_WIDTH, SHIFT } from "./tables.js";
import type { Action, Column, StateId, Tables } from "./tables.js";

/** The state of the top that a step gives when it accepts the input. */
export const ACCEPTED: StateId = -1;

/** Counts the steps of all steppers, and so tells what the current one has made from what is older. */
let steps = 0;

/** A state on top of some stacks, with its first edge down. Its other edges are its siblings. */
export class Top {
  sibling: Top | undefined = undefined;
  /** Of the stack along first edges, as far as it is the stepper's own. */
  readonly depth: number;
  readonly hash: number;
  /** Scratch for one step: the edges that it has made down to here, chained by `beside`. */
  step = 0;
  above: Top | undefined = undefined;
  beside: Top | undefined = undefined;

  constructor(
    readonly state: StateId,
    /** A function stands for the stacks of a real parse, which are copied only as far as needed. */
    private under: Top | (() => Top) | undefined,
    /** The span of the symbol on the edge. An offset is -1 where a token is not in the input. */
    readonly start = 0,
    readonly end = start,
  ) {
    const isOwn = typeof under === "object";
    this.depth = isOwn ? under.depth + 1 : 0;
    this.hash = Math.imul((isOwn ? under.hash : 0) + state + 1, 0x2c1b3c6d) >> 2;
  }

  /** There is none under a start state. */
  get below(): Top {
    return (typeof this.under === "function" ? (this.under = this.under()) : this.under)!;
  }
}

/** The conditions of a Rascal grammar, which look at the text around a production's symbols. */
export interface Conditions {
  admitsEmpty(production: number, at: number): boolean;
  admitsSpan(production: number, position: number, start: number, end: number): boolean;
}

export class Stepper {
  #step = 0;
  /** The edges whose actions are to be taken. From `#firstMade` on, this step has made them. */
  readonly #edges: Top[] = [];
  #size = 0;
  #firstMade = 0;
  /** For each state, the index of the top that this step has made, unless the entry is stale. */
  readonly #indices: Int32Array;
  #mustRepeat = false;
  /** Where an empty symbol stands in this step. */
  #at = 0;
  /** Did some stack of the last step meet an error? If none did and none went on, they loop. */
  metError = false;
  /** The first explicit error in the table that it met. */
  error: Action = NO_ACTION;
  /** Edges crossed so far, for callers that bound their work. */
  work = 0;

  constructor(
    readonly tables: Tables,
    private readonly conditions?: Conditions,
  ) {
    this.#indices = new Int32Array(tables.defaults.length);
  }

  /** The tops after the reductions that the token calls for, and its shift. None, if it is refused. */
  step(tops: readonly Top[], terminal: Column, start = 0, end = start): Top[] {
    const { actions, width, forks } = this.tables;
    const edges = this.#edges;
    const shifted: Top[] = [];
    this.#size = 0;
    for (const top of tops)
      for (let edge: Top | undefined = top; edge; edge = edge.sibling) edges[this.#size++] = edge;
    this.#firstMade = this.#size;
    this.#step = ++steps;
    this.#at = start;
    this.metError = false;
    this.error = NO_ACTION;
    do {
      this.#mustRepeat = false;
      if (shifted.length > 0) shifted.length = 0;
      for (let index = 0; index < this.#size; index++) {
        const edge = edges[index];
        const action = actions[edge.state * width + terminal];
        if (kindOf(action) !== FORK) this.#act(action, edge, tops, shifted, end);
        else
          for (let i = operandOf(action); forks[i] !== NO_ACTION; i++)
            this.#act(forks[i], edge, tops, shifted, end);
      }
    } while (this.#mustRepeat);
    return shifted;
  }

  /** Would the terminal be shifted or accepted? */
  takes(tops: readonly Top[], terminal: Column, at = 0): boolean {
    return this.step(tops, terminal, at).length > 0;
  }

  accepts(tops: readonly Top[], terminal: Column, at = 0): boolean {
    return this.step(tops, terminal, at).some(({ state }) => state === ACCEPTED);
  }

  expected(tops: readonly Top[], at = 0): Column[] {
    return realTerminals(this.tables).filter((terminal) => this.takes(tops, terminal, at));
  }

  #act(action: Action, edge: Top, tops: readonly Top[], shifted: Top[], end: number): void {
    const kind = kindOf(action);
    if (kind === REDUCE) return this.#reduce(operandOf(action) * RULE_WIDTH, edge, tops);
    if (kind !== SHIFT && kind !== ACCEPT) {
      this.metError = true;
      this.error ||= action;
      return;
    }
    if (!this.#isFirst(edge, tops)) return;
    const top = new Top(kind === SHIFT ? operandOf(action) : ACCEPTED, edge, this.#at, end);
    const same = shifted.find(({ state }) => state === top.state);
    if (same) link(same, top);
    else shifted.push(top);
  }

  /** What pops nothing is done once for a top, and not for each of its edges. */
  #isFirst(edge: Top, tops: readonly Top[]): boolean {
    return this.#made(edge.state) === edge || tops.includes(edge);
  }

  #made(state: StateId): Top | undefined {
    const index = this.#indices[state];
    const isFresh = index >= this.#firstMade && index < this.#size;
    return isFresh && this.#edges[index].state === state ? this.#edges[index] : undefined;
  }

  #reduce(rule: number, edge: Top, tops: readonly Top[]): void {
    const { rules } = this.tables;
    const production = rules[rule + RULE_PRODUCTION];
    const isChecked = (rules[rule + RULE_CHECKS] & CONDITIONS) !== 0 && this.#at >= 0;
    const conditions = isChecked ? this.conditions : undefined;
    let left = rules[rule + RULE_LENGTH];
    this.work += 1 + left;
    if (left === 0) {
      if (this.#isFirst(edge, tops) && conditions?.admitsEmpty(production, this.#at) !== false)
        this.#goto(rule, edge, this.#at, this.#at);
      return;
    }
    const { end } = edge;
    while (left > 1 && !conditions && !edge.below.sibling) {
      edge = edge.below;
      left--;
    }
    if (left === 1 && !conditions) return this.#goto(rule, edge.below, edge.start, end);
    // Paths part here. They are followed abreast, so that those that meet again are followed once.
    for (let crossing = [edge]; left-- > 0;) {
      const reached = new Set<Top>();
      for (const { below, start, end: partEnd } of crossing) {
        const isInText = start >= 0 && partEnd >= 0;
        if (isInText && conditions?.admitsSpan(production, left, start, partEnd) === false)
          continue;
        if (left === 0) this.#goto(rule, below, start, end);
        else if (!reached.has(below))
          for (let next: Top | undefined = below; next; next = next.sibling) reached.add(next);
      }
      this.work += reached.size;
      crossing = [...reached];
    }
  }

  #goto(rule: number, below: Top, start: number, end: number): void {
    const { actions, width, rules } = this.tables;
    const state = operandOf(actions[below.state * width + rules[rule + RULE_COLUMN]]);
    if (below.step !== this.#step) below.above = undefined;
    for (let made = below.above; made; made = made.beside)
      if (made.state === state && made.start === start && made.end === end) return;
    const edge = new Top(state, below, start, end);
    edge.beside = below.above;
    below.above = edge;
    below.step = this.#step;
    const top = this.#made(state);
    this.#edges[this.#size++] = edge;
    if (!top) return void (this.#indices[state] = this.#size - 1);
    link(top, edge);
    // Only an empty symbol can stand on a top of this step, and reductions have come down from it.
    if (top.step === this.#step) this.#mustRepeat = true;
  }
}

function link(top: Top, edge: Top): void {
  edge.sibling = top.sibling;
  top.sibling = edge;
}

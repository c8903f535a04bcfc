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

/** A state on top of some stacks, with its first edge down. Its other edges are its siblings. */
export class Top {
  sibling: Top | undefined = undefined;
  /** Scratch for one step: the edges that it has made down to here, chained by `beside`. */
  step = 0;
  above: Top | undefined = undefined;
  beside: Top | undefined = undefined;

  constructor(
    readonly state: StateId,
    /** A function stands for the stacks of a real parse, which are copied only as far as needed. */
    private under: Top | (() => Top) | undefined,
    /** The span of the symbol on the edge. */
    readonly start = 0,
    readonly end = start,
  ) {}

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
  /** Counts steps, and so tells what the current one has made from what is older. */
  #step = 0;
  /** The edges whose actions are to be taken, and for each state the top that this step has made. */
  #edges: Top[] = [];
  readonly #opened = new Map<StateId, Top>();
  #mustRepeat = false;
  /** Where an empty symbol stands in this step. */
  #at = 0;
  /** Did some stack of the last step meet an error? If none did and none went on, they loop. */
  metError = false;
  /** Edges crossed so far, for callers that bound their work. */
  work = 0;

  constructor(
    readonly tables: Tables,
    private readonly conditions?: Conditions,
  ) {}

  /** The tops after the reductions that the token calls for, and its shift. None, if it is refused. */
  step(tops: readonly Top[], terminal: Column, start = 0, end = start): Top[] {
    const { actions, width, forks } = this.tables;
    const edges: Top[] = (this.#edges = []);
    const shifted: Top[] = [];
    for (const top of tops)
      for (let edge: Top | undefined = top; edge; edge = edge.sibling) edges.push(edge);
    this.#step++;
    this.#at = start;
    if (this.#opened.size > 0) this.#opened.clear();
    this.metError = false;
    do {
      this.#mustRepeat = false;
      shifted.length = 0;
      for (const edge of edges) {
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
    if (kind !== SHIFT && kind !== ACCEPT) return void (this.metError = true);
    if (!this.#isFirst(edge, tops)) return;
    const top = new Top(kind === SHIFT ? operandOf(action) : ACCEPTED, edge, this.#at, end);
    const same = shifted.find(({ state }) => state === top.state);
    if (same) link(same, top);
    else shifted.push(top);
  }

  /** What pops nothing is done once for a top, and not for each of its edges. */
  #isFirst(edge: Top, tops: readonly Top[]): boolean {
    return this.#opened.get(edge.state) === edge || tops.includes(edge);
  }

  #reduce(rule: number, edge: Top, tops: readonly Top[]): void {
    const { rules } = this.tables;
    const production = rules[rule + RULE_PRODUCTION];
    const conditions = rules[rule + RULE_CHECKS] & CONDITIONS ? this.conditions : undefined;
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
        if (conditions?.admitsSpan(production, left, start, partEnd) === false) continue;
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
    this.#edges.push(edge);
    const top = this.#opened.get(state);
    if (!top) return void this.#opened.set(state, edge);
    link(top, edge);
    // Only an empty symbol can stand on a top of this step, and reductions have come down from it.
    if (top.step === this.#step) this.#mustRepeat = true;
  }
}

function link(top: Top, edge: Top): void {
  edge.sibling = top.sibling;
  top.sibling = edge;
}

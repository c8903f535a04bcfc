/** The tokens of one round of GLR, which all start together: what they call for, and their shifts. */

import { IntList } from "../../forest/store/int-list.js";
import { NO_NODE, type NodeId, type Store } from "../../forest/store/store.js";
import { CANDIDATE_WIDTH, type Scanner } from "../scanning/scanner.js";
import { FORK, kindOf, NO_ACTION, operandOf, REDUCE } from "../tables.js";
import type { Action, StateId } from "../tables.js";
import type { Vertex } from "./graph.js";
import { scratchOf, type Scratch } from "./scratch.js";

/** A shift that is yet to be made: `[end of the token, next state, vertex, token]`. */
export const SHIFT_WIDTH = 4;

export class Lookahead {
  readonly shifts: IntList;
  /** The index of the first token among the candidates. Mostly it is the only one. */
  first = 0;
  isSingle = true;
  /** Where an empty node stands in this round. */
  emptyAt = 0;
  /** What `listActions` has found: pairs of an action and the candidate that calls for it. */
  readonly listed: number[] = [];
  #candidates: readonly number[] = [];
  #to = 0;
  #terminal = 0;
  readonly #tokens: NodeId[] = [];
  readonly #scratch: Scratch;

  constructor(
    private readonly scanner: Scanner,
    private readonly store: Store,
  ) {
    this.shifts = new IntList(store.meter);
    this.#scratch = scratchOf(scanner.tables);
  }

  /** Starts a round, for the candidates from `from` to `to`. */
  set(candidates: readonly number[], from: number, to: number, emptyAt: number): void {
    this.#candidates = candidates;
    this.first = from;
    this.#to = to;
    this.#terminal = candidates[from];
    this.isSingle = to - from === CANDIDATE_WIDTH;
    this.emptyAt = emptyAt;
    for (let at = from; at < to; at += CANDIDATE_WIDTH)
      this.#tokens[(at - from) / CANDIDATE_WIDTH] = NO_NODE;
  }

  /** The state's action. Where tokens call for different ones it is a `FORK`, with no operand. */
  actionIn(state: StateId): Action {
    const { actions, width } = this.scanner.tables;
    const action = actions[state * width + this.#terminal];
    return this.isSingle ? action : this.#commonAction(state, action);
  }

  #commonAction(state: StateId, action: Action): Action {
    const { actions, width } = this.scanner.tables;
    for (let at = this.first + CANDIDATE_WIDTH; at < this.#to; at += CANDIDATE_WIDTH) {
      const other = actions[state * width + this.#candidates[at]];
      if (other !== NO_ACTION && other !== action) action = action === NO_ACTION ? other : FORK;
    }
    return action;
  }

  /** Fills `listed`, and gives its length. Tokens share the reductions that they have in common. */
  listActions(state: StateId): number {
    const { actions, width, forks } = this.scanner.tables;
    const { reducedIn } = this.#scratch;
    const visit = ++this.#scratch.visits;
    let length = 0;
    for (let at = this.first; at < this.#to; at += CANDIDATE_WIDTH) {
      let action = actions[state * width + this.#candidates[at]];
      let fork = kindOf(action) === FORK ? operandOf(action) : -1;
      if (fork >= 0) action = forks[fork];
      for (; action !== NO_ACTION; action = fork < 0 ? NO_ACTION : forks[++fork]) {
        if (kindOf(action) === REDUCE) {
          if (reducedIn[operandOf(action)] === visit) continue;
          reducedIn[operandOf(action)] = visit;
        }
        this.listed[length++] = action;
        this.listed[length++] = at;
      }
    }
    return length;
  }

  queueShift(state: StateId, vertex: Vertex, candidate: number): void {
    const { store } = this;
    const candidates = this.#candidates;
    const start = candidates[candidate + 1];
    const end = candidates[candidate + 2];
    const index = (candidate - this.first) / CANDIDATE_WIDTH;
    const terminal = candidates[candidate] | this.scanner.missingBit;
    this.#tokens[index] ||= store.addToken(terminal, start, end);
    const at = this.shifts.extend(SHIFT_WIDTH);
    const shifts = this.shifts.data;
    shifts[at] = end;
    shifts[at + 1] = state;
    shifts[at + 2] = vertex;
    shifts[at + 3] = this.#tokens[index];
    store.meter.spend(1, this.emptyAt);
  }
}

/**
 * Scans for the tokens that some states want, where many tokens overlap.
 *
 * There most steps of the DFA end tokens that nobody wants, or lead on only to those. To ask the
 * table about each label for each state would cost more than the scan, so the answers are kept.
 */

import { actionAt, NO_ACTION, type ScannerlessTables } from "../tables.js";
import type { Column, StateId, Tables } from "../tables.js";
import { STRIDE } from "./dead-ends.js";
import { DEAD, END_GROUP, type Dfa, type DfaState } from "./dfa.js";
import type { RegularMatcher } from "./matcher.js";

/** Who asks, and takes the tokens that one of `states[from]` to `states[to - 1]` wants. */
export interface Request {
  readonly matcher: RegularMatcher;
  readonly states: Int32Array;
  readonly from: number;
  readonly to: number;
  add(terminal: Column, end: number): void;
}

/** An answer has a bit for each of the step's `accepts` that is wanted, and above those: */
const MOST_ACCEPTS = 27;
const GOES_ON = 1 << 27;
const HAS_CONDITION = 1 << 28;
const NEEDS_MATCHER = 1 << 29;

/** The cache is direct-mapped. An entry is `[cell of the step, state, answer, next DFA state]`. */
const ENTRY_BITS = 15;
const ENTRY_WIDTH = 4;

export class StepCache {
  readonly #dfa: Dfa;
  readonly #entries = new Int32Array(ENTRY_WIDTH << ENTRY_BITS);

  constructor(private readonly tables: Tables) {
    this.#dfa = (tables.scanning as ScannerlessTables).dfa;
  }

  /** As the matcher's `scan`, if that is short, in ASCII and calls no routine. Else it gives false. */
  scan(cell: DfaState, at: number, request: Request): boolean {
    const { matcher, states, from, to } = request;
    const { text } = matcher;
    const { ascii, cells, steps } = this.#dfa;
    const entries = this.#entries;
    for (const limit = at + STRIDE; at < limit; at++) {
      const unit = at < text.length ? text.charCodeAt(at) : -1;
      if (unit >= 128) return false;
      cell = cells[cell + (unit < 0 ? END_GROUP : ascii[unit])];
      while (cell < DEAD) {
        let answer = 0;
        let entry = 0;
        for (let i = from; i < to; i++) {
          entry = this.#entryFor(cell, states[i]);
          answer |= entries[entry + 2];
        }
        if (answer & NEEDS_MATCHER) return false;
        if (answer & HAS_CONDITION) {
          cell = matcher.decided(cell, at);
          continue;
        }
        for (let ending = answer & ~GOES_ON; ending !== 0; ending &= ending - 1)
          request.add(steps[~cell].accepts[31 - Math.clz32(ending & -ending)], at);
        cell = answer & GOES_ON ? entries[entry + 3] : DEAD;
      }
      if (cell === DEAD) return true;
    }
    return false;
  }

  #entryFor(cell: number, state: StateId): number {
    const hash = Math.imul((cell << 12) ^ state, 0x9e3779b1) >>> (32 - ENTRY_BITS);
    const entry = hash * ENTRY_WIDTH;
    if (this.#entries[entry] !== cell || this.#entries[entry + 1] !== state)
      this.#fill(entry, cell, state);
    return entry;
  }

  #fill(entry: number, cell: number, state: StateId): void {
    const { condition, accepts, calls, next, alive } = this.#dfa.steps[~cell];
    let answer = condition ? HAS_CONDITION : 0;
    if (calls.length > 0 || accepts.length > MOST_ACCEPTS) answer = NEEDS_MATCHER;
    const wants = (label: Column): boolean => actionAt(this.tables, state, label) !== NO_ACTION;
    if (alive.length === 0 || alive.some(wants)) answer |= GOES_ON;
    for (let i = 0; i < accepts.length; i++) if (wants(accepts[i])) answer |= 1 << i;
    const entries = this.#entries;
    entries[entry] = cell;
    entries[entry + 1] = state;
    entries[entry + 2] = answer;
    entries[entry + 3] = next;
  }
}

const caches = new WeakMap<Tables, StepCache>();

export function stepCacheOf(tables: Tables): StepCache {
  if (!caches.has(tables)) caches.set(tables, new StepCache(tables));
  return caches.get(tables)!;
}

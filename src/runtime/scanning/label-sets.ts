/**
 * Scans for the tokens that some states want, where many tokens overlap.
 *
 * There most steps of the DFA end tokens that nobody wants, or lead on only to those. To ask the
 * table about each label misses the cache each time, so the steps and the terminals of each state
 * are packed here, as small sets of bits.
 */

import { NO_ACTION, type Column, type ScannerlessTables, type Tables } from "../tables.js";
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

const END_OF_LIST = -1;
/** In place of a step's next state. */
const HAS_CONDITION = -1;
const HAS_CALLS = -2;

export class LabelSets {
  readonly #dfa: Dfa;
  /** For each state, so many words with a bit for each terminal that it has an action for. */
  readonly #words: number;
  readonly #wanted: Int32Array;
  /** A step is its next state, a list of the labels that end, and one of `[word, bits]` for `alive`. */
  readonly #steps: Int32Array;
  readonly #offsets: Int32Array;

  constructor({ actions, width, defaults, displayNames, scanning }: Tables) {
    const { dfa, layoutsBefore } = scanning as ScannerlessTables;
    this.#dfa = dfa;
    const words = (this.#words = (displayNames.length + 31) >> 5);
    const wanted = (this.#wanted = new Int32Array(defaults.length * words));
    for (let state = 0; state < defaults.length; state++)
      for (let terminal = 0; terminal < displayNames.length; terminal++)
        if (actions[state * width + terminal] !== NO_ACTION)
          wanted[state * words + (terminal >> 5)] |= 1 << terminal;

    const steps: number[] = [];
    const bits = new Int32Array(words);
    this.#offsets = Int32Array.from(dfa.steps, ({ condition, calls, next, accepts, alive }) => {
      const offset = steps.length;
      steps.push(condition ? HAS_CONDITION : calls.length > 0 ? HAS_CALLS : next);
      // A lexical that is only a part of others never comes after layout.
      for (const label of accepts) if (layoutsBefore[label]) steps.push(label);
      steps.push(END_OF_LIST);
      bits.fill(alive.length > 0 ? 0 : ~0);
      for (const label of alive) if (layoutsBefore[label]) bits[label >> 5] |= 1 << label;
      for (let word = 0; word < words && next !== DEAD; word++)
        if (bits[word] !== 0) steps.push(word, bits[word]);
      steps.push(END_OF_LIST);
      return offset;
    });
    this.#steps = Int32Array.from(steps);
  }

  /** As the matcher's `scan`, if that is short, in ASCII and calls no routine. Else it gives false. */
  scan(cell: DfaState, at: number, request: Request): boolean {
    const { matcher } = request;
    const { text } = matcher;
    const { ascii, cells } = this.#dfa;
    const steps = this.#steps;
    for (const limit = at + STRIDE; at < limit; at++) {
      const unit = at < text.length ? text.charCodeAt(at) : -1;
      if (unit >= 128) return false;
      cell = cells[cell + (unit < 0 ? END_GROUP : ascii[unit])];
      while (cell < DEAD) {
        let field = this.#offsets[~cell];
        const next = steps[field];
        if (next === HAS_CALLS) return false;
        if (next === HAS_CONDITION) {
          cell = matcher.decided(cell, at);
          continue;
        }
        for (let label; (label = steps[++field]) !== END_OF_LIST;)
          if (this.#wants(request, label >> 5, 1 << label)) request.add(label, at);
        for (field++; steps[field] !== END_OF_LIST; field += 2)
          if (this.#wants(request, steps[field], steps[field + 1])) break;
        cell = steps[field] === END_OF_LIST ? DEAD : next;
      }
      if (cell === DEAD) return true;
    }
    return false;
  }

  #wants({ states, from, to }: Request, word: number, bits: number): boolean {
    for (let i = from; i < to; i++)
      if ((this.#wanted[states[i] * this.#words + word] & bits) !== 0) return true;
    return false;
  }
}

const made = new WeakMap<Tables, LabelSets>();

export function labelSetsOf(tables: Tables): LabelSets {
  if (!made.has(tables)) made.set(tables, new LabelSets(tables));
  return made.get(tables)!;
}

/** Numbers lists of integers, so that equal lists get one number. */

import { IntList } from "../store/int-list.js";
import type { Meter } from "../store/meter.js";

/** That of a node with one family. */
const USUAL_LENGTH = 5;

export class Tuples {
  count = 0;
  /** Tuple `n` is `#items` from `#bounds[n]` to `#bounds[n + 1]`. */
  readonly #items: IntList;
  readonly #bounds: IntList;
  /** A slot holds one more than a tuple's number. The first tuple with each hint has one here. */
  readonly #byHint: Int32Array;
  /** The others are hashed, with open addressing. */
  #byHash = new Int32Array(64);
  #hashed = 0;

  /** `expected` is about how many tuples there will be. */
  constructor(meter: Meter, expected: number) {
    this.#byHint = new Int32Array(2 * expected + 1);
    this.#items = new IntList(meter);
    this.#bounds = new IntList(meter);
    this.#items.reserve(USUAL_LENGTH * expected);
    this.#bounds.push(0);
  }

  /**
   * Numbers count from 0, in the order in which tuples are first seen. Equal tuples must have equal
   * hints. Hints that seldom repeat and change slowly spare the cache miss that each hash costs.
   */
  numberOf(tuple: readonly number[], hint = 0): number {
    let slots = this.#byHint;
    let slot = hint % slots.length;
    if (this.#holdsOther(slots[slot], tuple)) {
      if (2 * this.#hashed > this.#byHash.length) this.#grow();
      slots = this.#byHash;
      slot = hash(tuple) & (slots.length - 1);
      while (this.#holdsOther(slots[slot], tuple)) slot = (slot + 1) & (slots.length - 1);
      if (slots[slot] === 0) this.#hashed++;
    }
    return (slots[slot] ||= this.#add(tuple)) - 1;
  }

  get(number: number): number[] {
    const bounds = this.#bounds.data;
    const tuple = [];
    for (let at = bounds[number]; at < bounds[number + 1]; at++) tuple.push(this.#items.data[at]);
    return tuple;
  }

  #add(tuple: readonly number[]): number {
    const at = this.#items.extend(tuple.length);
    for (let i = 0; i < tuple.length; i++) this.#items.data[at + i] = tuple[i];
    this.#bounds.push(this.#items.size);
    return ++this.count;
  }

  #holdsOther(entry: number, tuple: readonly number[]): boolean {
    if (entry === 0) return false;
    const from = this.#bounds.data[entry - 1];
    if (this.#bounds.data[entry] - from !== tuple.length) return true;
    for (let i = 0; i < tuple.length; i++) if (this.#items.data[from + i] !== tuple[i]) return true;
    return false;
  }

  #grow(): void {
    const old = this.#byHash;
    const slots = (this.#byHash = new Int32Array(4 * old.length));
    for (const entry of old) {
      if (entry === 0) continue;
      let slot = hash(this.get(entry - 1)) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = entry;
    }
  }
}

function hash(tuple: readonly number[]): number {
  let mixed = 1;
  for (const item of tuple) {
    mixed = Math.imul(mixed ^ item, 0x9e3779b1);
    mixed ^= mixed >>> 15;
  }
  return mixed;
}

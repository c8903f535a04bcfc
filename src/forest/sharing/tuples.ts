/** Numbers lists of integers, so that equal lists get one number. */

import { IntList } from "../int-list.js";
import type { Meter } from "../meter.js";

export class Tuples {
  count = 0;
  /** Tuple `n` is `#items` from `#bounds[n]` to `#bounds[n + 1]`. */
  readonly #items: IntList;
  readonly #bounds: IntList;
  /** Open addressing. A slot holds one more than a tuple's number. */
  #slots: Int32Array;

  constructor(meter: Meter, expected: number) {
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * expected + 64)));
    this.#items = new IntList(meter);
    this.#bounds = new IntList(meter);
    this.#bounds.push(0);
  }

  /** Numbers count from 0, in the order in which tuples are first seen. */
  numberOf(tuple: readonly number[]): number {
    const mask = this.#slots.length - 1;
    let slot = hash(tuple, 0, tuple.length) & mask;
    for (; this.#slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (this.#equals(this.#slots[slot] - 1, tuple)) return this.#slots[slot] - 1;
    }
    const at = this.#items.extend(tuple.length);
    for (let i = 0; i < tuple.length; i++) this.#items.data[at + i] = tuple[i];
    this.#bounds.push(this.#items.size);
    this.#slots[slot] = ++this.count;
    if (2 * this.count > mask) this.#grow();
    return this.count - 1;
  }

  get(number: number): number[] {
    const bounds = this.#bounds.data;
    const tuple = [];
    for (let at = bounds[number]; at < bounds[number + 1]; at++) tuple.push(this.#items.data[at]);
    return tuple;
  }

  #equals(number: number, tuple: readonly number[]): boolean {
    const from = this.#bounds.data[number];
    if (this.#bounds.data[number + 1] - from !== tuple.length) return false;
    for (let i = 0; i < tuple.length; i++)
      if (this.#items.data[from + i] !== tuple[i]) return false;
    return true;
  }

  #grow(): void {
    const slots = (this.#slots = new Int32Array(4 * this.#slots.length));
    const bounds = this.#bounds.data;
    for (let number = 0; number < this.count; number++) {
      let slot = hash(this.#items.data, bounds[number], bounds[number + 1]) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = number + 1;
    }
  }
}

function hash(items: ArrayLike<number>, from: number, to: number): number {
  let mixed = 1;
  for (let at = from; at < to; at++) {
    mixed = Math.imul(mixed ^ items[at], 0x9e3779b1);
    mixed ^= mixed >>> 15;
  }
  return mixed;
}

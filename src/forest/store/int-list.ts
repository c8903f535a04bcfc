/** A growable list of integers whose memory counts against the limit. */

import type { Meter } from "./meter.js";

export class IntList {
  size = 0;

  constructor(
    private readonly meter: Meter,
    // Sixteen integers fit inside the array's own object, which makes small parses cheap.
    public data: Int32Array = new Int32Array(16),
  ) {}

  /** Adds room for `count` integers and gives the index of the first. It may replace `data`. */
  extend(count: number): number {
    const at = this.size;
    this.size += count;
    if (this.size > this.data.length) this.#grow();
    return at;
  }

  /** Makes room for this many integers in all, so that they are never copied. */
  reserve(count: number): void {
    if (count > this.data.length) this.data = this.meter.grow(this.data, this.size, count);
  }

  /** Each new array has a fixed cost, so small lists grow fast. */
  #grow(): void {
    this.data = this.meter.grow(this.data, this.size, this.size * (this.size < 2 ** 16 ? 8 : 2));
  }

  push(value: number): void {
    const at = this.extend(1);
    this.data[at] = value;
  }

  pop(): number {
    return this.data[--this.size];
  }
}

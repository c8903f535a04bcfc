/** Skips layout: finds each offset at which a token may start after the one before. */

import type { ScannerlessTables } from "../tables.js";
import type { Listener, RegularMatcher } from "./matcher.js";

/** In a set of layouts: more than one slot may stand in the gap, around empty nodes. */
export const SEVERAL_SLOTS = 1 << 29;

export class Starts implements Listener {
  readonly offsets: number[] = [];
  /** For each offset, a bit for each layout that ends there. */
  readonly layouts: number[] = [];
  count = 0;
  furthest = -1;
  /** The end of the last gap that a guard has refused since `skip`, which may be an earlier one. */
  refused: number | undefined;
  /** Is told which layouts the guards must check from now on. */
  scanner = { checks: 0 };
  /** The bit that `match` sets. */
  protected bit = 0;

  constructor(
    protected readonly scanning: ScannerlessTables,
    protected readonly matcher: RegularMatcher,
  ) {}

  skip(from: number): void {
    const { layouts } = this.scanning;
    this.count = 0;
    this.furthest = -1;
    for (let i = 0; i < layouts.length; i++) {
      this.bit = 1 << i;
      this.matcher.scanLayout(layouts[i], from, this);
    }
  }

  /** Is shown the tokens that were found at these offsets. Gives how many of them it has left. */
  review(_candidates: number[], count: number): number {
    return count;
  }

  wants(): boolean {
    return true;
  }

  match(_: number, end: number): void {
    let index = this.count;
    if (end > this.furthest) this.furthest = end;
    else for (index = 0; index < this.count && this.offsets[index] !== end;) index++;
    if (index === this.count) {
      this.offsets[this.count] = end;
      this.layouts[this.count++] = this.bit;
    } else this.layouts[index] |= this.bit;
  }
}

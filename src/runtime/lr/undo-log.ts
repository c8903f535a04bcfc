/**
 * The states that a stack has overwritten since it last consumed input. An error needs the stack as
 * it was then, to say what could really have come next; and an endless loop shows in the record.
 */

import type { Meter } from "../../forest/store/meter.js";
import { giveBack, takeSpare } from "../../forest/store/spare.js";
import type { StateId } from "../tables.js";

/** A state acts in one way for each lookahead and phase of recovery, and these are fewer. */
const PHASES = 8;

export class UndoLog {
  /** `[slot, the state it held]` for each write. */
  #writes = takeSpare();
  #size = 0;
  /** The top slot when input was last consumed. */
  top = 0;
  loops = false;

  constructor(
    private readonly meter: Meter,
    private readonly stateCount: number,
  ) {}

  release(): void {
    this.#writes = giveBack(this.#writes);
  }

  clear(top: number): void {
    this.#size = 0;
    this.top = top;
    this.loops = false;
  }

  record(slot: number, state: StateId): void {
    if (this.#size + 2 > this.#writes.length) this.#grow();
    this.#writes[this.#size++] = slot;
    this.#writes[this.#size++] = state;
  }

  /** The lowest slot that has been written, and the slot after the highest. */
  range(): [from: number, to: number] {
    let from = this.top + 1;
    let to = from;
    for (const [slot] of this.backwards()) {
      from = Math.min(from, slot);
      to = Math.max(to, slot + 1);
    }
    return [from, to];
  }

  /** The writes, last first. */
  *backwards(): Generator<[slot: number, state: StateId]> {
    for (let at = this.#size - 2; at >= 0; at -= 2) yield [this.#writes[at], this.#writes[at + 1]];
  }

  #grow(): void {
    this.loops = this.#repeats();
    // A long run of reductions is mostly a deep stack coming down, at one for every two slots.
    const wanted = Math.max(
      2 * this.#size,
      this.#size > PHASES * this.stateCount ? this.top + 2 : 0,
    );
    this.#writes = this.meter.grow(this.#writes, this.#size + 2, wanted);
  }

  /**
   * By the pigeonhole principle: if one slot is written more often than there are states, while
   * those under it stand, or if more states than that pile up, then the parser is where it has been.
   */
  #repeats(): boolean {
    const most = PHASES * this.stateCount;
    const standing: { slot: number; writes: number }[] = [];
    for (let at = 0; at < this.#size; at += 2) {
      const slot = this.#writes[at];
      while (standing.length > 0 && standing.at(-1)!.slot > slot) standing.pop();
      if (standing.at(-1)?.slot !== slot) standing.push({ slot, writes: 0 });
      if (++standing.at(-1)!.writes > most || standing.length > most) return true;
    }
    return false;
  }
}

/**
 * Remembers where scans came to nothing, so that an unclosed comment or string is read to its end
 * once and not from every opening (Reps, 1998). Only checkpoints are remembered, which costs the
 * scanning loop nothing: it needs a bound anyway.
 */

import type { DfaState } from "./dfa.js";

export const STRIDE = 256;

/** The first checkpoint after an offset, or the end of the text. */
export function nextCheckpoint(offset: number, length: number): number {
  return Math.min((offset | (STRIDE - 1)) + 1, length);
}

export class DeadEnds {
  /** For each checkpoint, the states from which nothing more matches. */
  #dead: Map<number, DfaState[]> | undefined;
  /** `[offset, state]` for the checkpoints that the current scan has passed. */
  readonly #passed: number[] = [];

  /** Is there any point in scanning on from here? */
  pass(offset: number, state: DfaState): boolean {
    if (this.#dead?.get(offset)?.includes(state)) return false;
    this.#passed.push(offset, state);
    return true;
  }

  /** The scan is over, and found nothing at any offset after `lastFound`. */
  settle(lastFound: number): void {
    const passed = this.#passed;
    while (passed.length > 0) {
      const state = passed.pop()!;
      const offset = passed.pop()!;
      if (offset <= lastFound) continue;
      this.#dead ??= new Map();
      this.#dead.set(offset, [...(this.#dead.get(offset) ?? []), state]);
    }
  }
}

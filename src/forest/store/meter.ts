/** Keeps one parse, or one pass over a forest, within its limits of memory and work. */

import type { Budget, LimitError, LimitName } from "../../text/limits.js";
import type { Source } from "../../text/source.js";

const INTS_PER_MEGABYTE = 2 ** 18;
const MOST_INTS = 2 ** 31 - 1;
/** Local forks cost a few steps for each character. Only ambiguity that spreads outgrows this. */
const STEPS_PER_CHARACTER = 100;
/** In slots of the stack. */
const DEEP = 1 << 16;
const STEPS_PER_CHECK = 1 << 16;

const zeros = (length: number): Int32Array => new Int32Array(length);

export class Meter {
  #ints = 0;
  #steps = 0;
  #unchecked = 0;
  #furthest = 0;
  #widestStart = 0;
  #widestEnd = 0;

  constructor(
    readonly budget: Budget,
    readonly source: Source,
  ) {}

  /** A meter with the same limits and nothing spent, for another pass over the same input. */
  anew(): Meter {
    return new Meter(this.budget, this.source);
  }

  /** A longer copy: of `needed` elements at least, and of `wanted` if that leaves room for others. */
  grow(array: Int32Array, needed: number, wanted = 2 * needed, allocate = zeros): Int32Array {
    this.budget.poll();
    const limit = Math.min(this.budget.limits.memory * INTS_PER_MEGABYTE, MOST_INTS);
    const room = limit - this.#ints + array.length;
    if (needed > room) throw this.#refusal("memory", "MB of stack and forest");
    const length = Math.min(room, Math.max(needed * 1.25, Math.min(wanted, room / 2)));
    const grown = allocate(length);
    grown.set(array);
    this.#ints += grown.length - array.length;
    return grown;
  }

  /**
   * A guess at the final size of something that has this size at this offset, if it grows with that
   * power of the input. Fresh pages are the main cost of a large parse, so it pays to copy only once.
   */
  project(size: number, offset: number, power = 1): number {
    const factor = 1.25 * (this.source.text.length / (offset + 1)) ** power;
    return size * Math.min(Math.max(factor, 2), 256);
  }

  /** The array, or a longer copy. A stack that has got deep is likely to go on with the input. */
  growStack(array: Int32Array, slots: number, offset: number): Int32Array {
    if (slots <= array.length) return array;
    return this.grow(array, slots, slots > DEEP ? this.project(slots, offset) : 8 * slots);
  }

  /** Is told of ambiguous spans, so that a refusal can show the widest. */
  noteAmbiguity(start: number, end: number): void {
    if (end - start <= this.#widestEnd - this.#widestStart) return;
    this.#widestStart = start;
    this.#widestEnd = end;
  }

  /** Counts work done for the input up to `offset`, and now and then checks the sum. */
  spend(steps: number, offset = this.source.text.length): void {
    this.#unchecked += steps;
    if (this.#unchecked < STEPS_PER_CHECK) return;
    this.#steps += this.#unchecked;
    this.#unchecked = 0;
    this.#furthest = Math.max(this.#furthest, offset);
    this.budget.poll();
    if (this.#steps - this.#furthest * STEPS_PER_CHARACTER > this.budget.limits.work) {
      throw this.#refusal("work", "steps");
    }
  }

  #refusal(limit: LimitName, what: string): LimitError {
    const span = this.source.span(this.#widestStart, this.#widestEnd);
    if (span.start === span.end) return this.budget.refusal(limit, `${what} for this input`, span);
    const { line, column } = this.source.position(span.end);
    const cause = `${what}, because the text from here to ${line}:${column} is so ambiguous`;
    return this.budget.refusal(limit, cause, span);
  }
}

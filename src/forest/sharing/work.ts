/** Counts the steps of one pass over an ambiguous forest against the `work` limit. */

import { Meter } from "../meter.js";

const STEPS_PER_CHECK = 1 << 14;

export class Work {
  readonly #meter: Meter;
  #steps = 0;
  #nextCheck = STEPS_PER_CHECK;

  constructor({ budget, source }: Meter) {
    this.#meter = new Meter(budget, source);
  }

  spend(steps: number): void {
    if ((this.#steps += steps) < this.#nextCheck) return;
    this.#nextCheck = this.#steps + STEPS_PER_CHECK;
    this.#meter.checkWork(this.#steps, this.#meter.source.text.length);
  }

  noteAmbiguity(start: number, end: number): void {
    this.#meter.noteAmbiguity(start, end);
  }
}

/** The time that a search may take. */

import { LimitError, type Budget } from "../../text/limits.js";

export class Clock {
  /** `deadline` is as `Date.now()` gives it. The budget's signal is heeded too. */
  constructor(
    readonly deadline: number,
    private readonly budget: Budget,
  ) {}

  /** A clock that runs out after this share of the time that is left. */
  share(fraction: number): Clock {
    const now = Date.now();
    return new Clock(Math.min(this.deadline, now + (this.deadline - now) * fraction), this.budget);
  }

  readonly poll = (): void => {
    this.budget.poll();
    if (Date.now() > this.deadline) throw new LimitError("deadline", "the deadline has passed");
  };

  /** Runs work that polls this clock. Gives false if the time ran out first. */
  allows(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (error instanceof LimitError && error.limit === "deadline") return false;
      throw error;
    }
  }
}

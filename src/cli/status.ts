/** The command's exit statuses. */

export const Status = {
  fine: 0,
  /** A syntax error, a finding, or an unmet `%expect`. The output is still printed. */
  finding: 1,
  /** A bad call or a bad grammar. */
  refused: 2,
  limit: 3,
} as const;

export type Status = (typeof Status)[keyof typeof Status];

/** A run ends with the gravest status that any part of it had. */
export class Outcome {
  status: Status = Status.fine;
  /** When the run began, by `performance.now()`. */
  readonly started = performance.now();

  raise(status: Status): void {
    if (status > this.status) this.status = status;
  }
}

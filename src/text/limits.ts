/** The limits past which Coppice refuses, and the ways to stop it early. */

import { CoppiceError, diagnostic, formatDiagnostic, type Diagnostic } from "./diagnostic.js";
import { printable } from "./excerpt.js";
import { oneOf } from "./options.js";
import type { Span } from "./source.js";

export const DEFAULT_LIMITS = {
  /** Characters in one grammar or lexer file. */
  grammar: 16_000_000,
  /** Characters in one input. */
  input: 256_000_000,
  /** Depth of nesting inside a rule or a pattern. */
  nesting: 200,
  /** Instances of parameterised rules. */
  instances: 10_000,
  /** States of the LR automaton. */
  states: 100_000,
  /** States of the scanner's DFAs. */
  dfa: 50_000,
  /** Megabytes of stack and forest. */
  memory: 1536,
  /** Steps spent on forks, beyond an allowance for each character read. */
  work: 25_000_000,
};

export type LimitName = keyof typeof DEFAULT_LIMITS;
export type Limits = Readonly<Record<LimitName, number>>;

export interface BudgetOptions {
  readonly limits?: Partial<Limits>;
  /** Once it is aborted, the call throws the signal's reason. */
  readonly signal?: { throwIfAborted(): void };
  /** A time, as `Date.now()` gives it, after which the call throws a `LimitError`. */
  readonly deadline?: number;
}

export class LimitError extends CoppiceError {
  override name = "LimitError";
  readonly diagnostic: Diagnostic | undefined;

  constructor(
    readonly limit: LimitName | "deadline",
    cause: string,
    span?: Span,
  ) {
    const raise = `raise the limit with \`--limit ${limit}=N\`, or \`limits: { ${limit}: N }\` in the library`;
    const notes = limit === "deadline" ? [] : [raise];
    const located = span && diagnostic("error", span, cause, notes);
    const lines = [`error: ${printable(cause)}`, ...notes.map((note) => `note: ${note}`)];
    super(located ? formatDiagnostic(located) : lines.join("\n"));
    this.diagnostic = located;
  }
}

/** What one call may spend. */
export class Budget {
  readonly limits: Limits;

  constructor(private options: BudgetOptions = {}) {
    this.limits = options.limits ? withDefaults(options.limits) : DEFAULT_LIMITS;
  }

  /** Refuses if `amount` is past the limit. `what` names the things counted, in the plural. */
  check(limit: LimitName, amount: number, what: string, span?: Span): void {
    if (amount > this.limits[limit]) throw this.refusal(limit, what, span);
  }

  refusal(limit: LimitName, what: string, span?: Span): LimitError {
    const most = this.limits[limit].toLocaleString("en");
    return new LimitError(limit, `more than ${most} ${what}: the \`${limit}\` limit`, span);
  }

  /** The call is over: what is built later, on demand, answers to the limits alone. */
  release(): void {
    this.options = {};
  }

  /** Another call begins, with a deadline and a signal of its own. */
  renew({ deadline, signal }: BudgetOptions): void {
    this.options = { deadline, signal };
  }

  /** Every long loop calls this now and then. */
  poll(): void {
    const { signal, deadline } = this.options;
    signal?.throwIfAborted();
    if (deadline !== undefined && Date.now() > deadline) {
      throw new LimitError("deadline", "the deadline has passed");
    }
  }
}

function withDefaults(given: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    oneOf("limit", name, Object.keys(limits));
    if (value === undefined) continue;
    if (!(value > 0)) throw new CoppiceError(`the \`${name}\` limit must be a positive number`);
    limits[name as LimitName] = value;
  }
  return limits;
}

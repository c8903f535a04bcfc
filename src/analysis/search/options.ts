/** The options of `check` and `compare`, and the limits on their searches that follow from them. */

import type { EngineOptions } from "../../compile/engine.js";
import type { Grammar } from "../../grammar/grammar.js";
import { CoppiceError } from "../../text/diagnostic.js";
import { Budget, LimitError } from "../../text/limits.js";
import { Clock } from "./clock.js";

export interface Progress {
  /** Searching from conflicts and deletions, or through every sentence of one length. */
  readonly stage: "directed" | "exhaustive";
  /** In the exhaustive stage, the length in tokens. */
  readonly length: number;
  /** The sentences tried so far, and how many this stage or length has, where that is known. */
  readonly done: number;
  readonly total: number | null;
}

export interface AnalysisOptions extends Omit<EngineOptions, "semantics" | "deadline"> {
  /** Try every sentence of up to this many tokens. By default 7, and more while that is quick. */
  readonly bound?: number;
  /** In seconds, 30 by default. The answer then holds what was done in the time. */
  readonly timeout?: number;
  readonly onProgress?: (progress: Progress) => void;
}

export const DEFAULT_TIMEOUT = 30;
/** The rest of the time is for explaining what was found. */
const SHARE_OF_SEARCHES = 0.8;
const STRINGS_PER_SECOND = 100_000;
const STRINGS_PER_MEGABYTE = 8_000;

export interface SearchSettings {
  readonly bound: number | undefined;
  /** The most strings to build. More could not be parsed in the time, or held in memory. */
  readonly maxStrings: number;
  readonly clock: Clock;
  readonly onProgress: (progress: Progress) => void;
  /** For engines, which must be built within the whole time. */
  readonly engineOptions: EngineOptions;
}

export function withSearchSettings<T>(
  grammar: Grammar,
  options: AnalysisOptions,
  work: (settings: SearchSettings) => T,
): T {
  requireGrammar(grammar);
  const { bound, timeout = DEFAULT_TIMEOUT, onProgress = () => {} } = options;
  if (bound !== undefined && !(Number.isInteger(bound) && bound >= 0))
    throw new CoppiceError("`bound` must be a whole number of tokens");
  if (!(typeof timeout === "number" && timeout > 0))
    throw new CoppiceError("`timeout` must be a positive number of seconds");
  const { tables, start, limits, signal } = options;
  const budget = new Budget({ limits, signal });
  const deadline = Date.now() + 1000 * timeout;
  const seconds = Math.max(timeout, 1);
  try {
    return work({
      bound,
      maxStrings: Math.min(
        seconds * STRINGS_PER_SECOND,
        budget.limits.memory * STRINGS_PER_MEGABYTE,
      ),
      clock: new Clock(deadline, budget).share(SHARE_OF_SEARCHES),
      onProgress,
      engineOptions: { tables, start, limits, signal, deadline },
    });
  } catch (error) {
    if (!(error instanceof LimitError && error.limit === "deadline")) throw error;
    const advice = "give it longer with `--timeout`, or `timeout` in the library";
    throw new LimitError("deadline", `the time ran out before the tables were built: ${advice}`);
  }
}

export function isGrammar(value: unknown): value is Grammar {
  return Array.isArray((value as Partial<Grammar> | undefined)?.productions);
}

export function requireGrammar(value: unknown): asserts value is Grammar {
  if (!isGrammar(value))
    throw new CoppiceError("this needs a grammar, from `readGrammar` or `loadGrammar`");
}

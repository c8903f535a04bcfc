/** What `check` and `compare` share: the flags that bound their search, and their line of progress. */

import { InvalidArgumentError, type Command } from "commander";
import type { AnalysisOptions, Progress } from "../analysis/search/options.js";
import type { Grammar } from "../grammar/grammar.js";
import { quoted } from "../text/excerpt.js";
import { listed } from "../text/options.js";
import { wholeNumber, type GrammarFlags } from "./options.js";
import { isTerminal, printError, streams } from "./output.js";
import type { Outcome } from "./status.js";

export interface SearchFlags extends GrammarFlags {
  readonly bound?: number;
  readonly timeout: number;
  readonly format: string;
}

/** In milliseconds. */
const FIRST_PROGRESS = 500;
const NEXT_PROGRESS = 100;
const CLEAR_LINE = "\r\x1b[K";

export function addSearchOptions(command: Command): Command {
  return command
    .option(
      "--bound <tokens>",
      "try every sentence up to this length (default: 7, or more if quick)",
      wholeNumber,
    )
    .option(
      "--timeout <seconds>",
      "answer within this time, with what was done by then",
      seconds,
      30,
    );
}

function seconds(value: string): number {
  if (!/^\d*\.?\d+$/.test(value) || Number(value) === 0)
    throw new InvalidArgumentError("It must be a positive number of seconds.");
  return Number(value);
}

/** A verdict covers one entry point, and must not pass for one on the whole grammar. */
export function warnOfOtherEntries({ entries }: Grammar, { start }: SearchFlags): void {
  if (start !== undefined || entries.length < 2) return;
  const [first, ...others] = entries.map(({ name }) => quoted(name));
  printError(
    `warning: this covers only the first entry point, ${first}\n` +
      `note: \`--start\` chooses another: ${listed(others, "or", 6)}\n`,
  );
}

/** Runs an analysis in what is left of the time, and shows its progress on a terminal. */
export function withProgress<T>(
  flags: SearchFlags,
  { started }: Outcome,
  analyse: (options: AnalysisOptions) => T,
): T {
  const spent = (performance.now() - started) / 1000;
  const timeout = Math.max(flags.timeout - spent, flags.timeout / 4);
  if (!isTerminal(streams.error)) return analyse({ ...flags, timeout });
  let due = Date.now() + FIRST_PROGRESS;
  let shown = false;
  const onProgress = (progress: Progress): void => {
    if (Date.now() < due) return;
    due = Date.now() + NEXT_PROGRESS;
    shown = true;
    printError(CLEAR_LINE + describeProgress(progress));
  };
  try {
    return analyse({ ...flags, timeout, onProgress });
  } finally {
    if (shown) printError(CLEAR_LINE);
  }
}

function describeProgress({ stage, length, done, total }: Progress): string {
  if (stage === "directed")
    return `trying sentences aimed at the conflicts and the declarations: ${done} tried`;
  return `trying the sentences of ${length} tokens: ${done} of ${total}`;
}

/** `-o` for the subcommands that print results. */

import { closeSync, fstatSync } from "node:fs";
import { Option } from "commander";
import { shownPath } from "../node/failures.js";
import { sourcesOf } from "../node/sources.js";
import { chunksOf, openSpool, refuseToOverwrite, writeAtomically } from "../node/writing.js";
import type { LexerFlags } from "./lexer.js";
import type { GrammarFlags } from "./options.js";
import { discard, flush, printError, streams } from "./output.js";
import { Status, type Outcome } from "./status.js";

export interface OutputFlags extends GrammarFlags, LexerFlags {
  readonly output?: string;
}

export function outputOption(): Option {
  return new Option("-o, --output <file>", "the file to write (default: standard output)");
}

/**
 * Sends what `run` prints to the file of `-o`, which must not be the grammar or another file that
 * is read. A run that is refused, or fails and prints nothing, leaves the file as it was.
 */
export async function redirected(
  [grammar, ...others]: readonly string[],
  flags: OutputFlags,
  outcome: Outcome,
  run: () => Promise<void> | void,
): Promise<void> {
  const { output } = flags;
  if (output === undefined || output === "-") return run();
  const read = [...sourcesOf(grammar, flags), ...others, flags.lexer ?? [], streams.input];
  refuseToOverwrite(output, read.flat());
  const standard = streams.output;
  const spool = (streams.output = openSpool(output));
  try {
    await run();
    flush();
    const hasFindings = outcome.status === Status.finding && fstatSync(spool).size > 0;
    if (outcome.status === Status.fine || hasFindings) writeAtomically([[output, chunksOf(spool)]]);
    else printError(`note: ${shownPath(output)} was not written\n`);
  } finally {
    discard();
    streams.output = standard;
    closeSync(spool);
  }
}

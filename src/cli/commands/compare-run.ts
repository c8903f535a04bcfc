/** Compares two semantics on each input, or searches for where they differ. */

import { compare } from "../../analysis/compare.js";
import { compareOn } from "../../analysis/input-comparison.js";
import { GrammarParser, type Route } from "../../compile/parser.js";
import type { Grammar } from "../../grammar/grammar.js";
import {
  describeComparison,
  describeInputComparison,
  writeInputComparisonJson,
} from "../../render/compare.js";
import { json } from "../../render/json.js";
import type { Semantics } from "../../semantics/semantics.js";
import { LimitError } from "../../text/limits.js";
import { warnOfOtherEntries, withProgress, type EffortFlags } from "../effort.js";
import { namesInput, placed, readInputs, type Input, type InputFlags } from "../inputs.js";
import { openGrammar } from "../options.js";
import { flush, print, refuse, write } from "../output.js";
import { Status, type Outcome } from "../status.js";

export interface CompareFlags extends EffortFlags, InputFlags {
  readonly semantics: readonly [Semantics, Semantics];
  readonly via: Route;
  readonly maxTrees: number;
}

export function runComparison(
  path: string,
  files: readonly string[],
  flags: CompareFlags,
  outcome: Outcome,
): void {
  const grammar = openGrammar(path, flags);
  if (!namesInput(files, flags) && !flags.lines) return outcome.raise(search(grammar, flags));
  const parsers = flags.semantics.map(
    (semantics) => new GrammarParser(grammar, { ...flags, semantics }),
  );
  for (const input of readInputs(files, flags)) {
    try {
      outcome.raise(
        "failure" in input ? refuse(input.failure) : compareInput(parsers, input, flags),
      );
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      outcome.raise(refuse(error));
    }
  }
  flush();
}

function search(grammar: Grammar, flags: CompareFlags): Status {
  warnOfOtherEntries(grammar, flags);
  const comparison = withProgress(flags, (options) =>
    compare(grammar, { ...options, semantics: flags.semantics }),
  );
  print(flags.format === "json" ? `${json(comparison)}\n` : describeComparison(comparison));
  return comparison.difference.verdict === "found" ? Status.finding : Status.fine;
}

function compareInput(
  parsers: readonly GrammarParser[],
  input: Input,
  flags: CompareFlags,
): Status {
  const comparison = compareOn(parsers, input.text, input.file);
  const { verdict, results } = comparison;
  if (flags.format === "json") {
    const inFile = results.map((it) => ({
      ...it,
      errors: it.errors.map((error) => placed(error, input)),
    }));
    writeInputComparisonJson({ ...comparison, results: inFile }, input.name, flags.maxTrees, write);
  } else write(describeInputComparison(comparison, input));
  if (verdict === "undecided") return Status.limit;
  return verdict === "same" && results[0].errors.length === 0 ? Status.fine : Status.finding;
}

/** `coppice compare`: compares two semantics on each input, or searches for where they differ. */

import type { Command } from "commander";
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
import { SEMANTICS, type Semantics } from "../../semantics/semantics.js";
import { CoppiceError } from "../../text/diagnostic.js";
import { LimitError } from "../../text/limits.js";
import { listed } from "../../text/options.js";
import {
  addInputOptions,
  namesInput,
  placed,
  readInputs,
  type Input,
  type InputFlags,
} from "../inputs.js";
import {
  addGrammarOptions,
  formatOption,
  openGrammar,
  twoSemantics,
  viaOption,
  wholeNumber,
} from "../options.js";
import { LEXER_OPTION, loadLexer, type LexerFlags, type LexerOptions } from "../lexer.js";
import { flush, print, refuse, write } from "../output.js";
import { addSearchOptions, warnOfOtherEntries, withProgress, type SearchFlags } from "../search.js";
import { Status, type Outcome } from "../status.js";

interface CompareFlags extends SearchFlags, InputFlags, LexerFlags {
  readonly semantics: readonly [Semantics, Semantics];
  readonly via: Route;
  readonly maxTrees: number;
}

const EXAMPLES = `
Examples:
  coppice compare calc.y --semantics yacc,priority
  coppice compare calc.y --semantics yacc,happy -e "1 - 2 - 3"
  coppice compare Syntax.rsc --semantics priority,deep a.txt b.txt

With no file and no -e, it looks for the shortest sentences on which the two
differ. The status is 1 if they differ.`;

export function define(command: Command, outcome: Outcome): void {
  command
    .summary("show where two semantics differ")
    .description("Parse inputs under two semantics, or find sentences on which the two differ.")
    .argument("<grammar>", "a yacc, Happy or Rascal grammar")
    .requiredOption("--semantics <A,B>", `two of ${listed(SEMANTICS, "and")}`, twoSemantics);
  addSearchOptions(addInputOptions(command))
    .option(...LEXER_OPTION)
    .addOption(formatOption())
    .option("--max-trees <n>", "how many trees of an input to print as JSON", wholeNumber, 10)
    .addOption(viaOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action((grammar: string, files: string[], flags: CompareFlags) =>
      run(grammar, files, flags, outcome),
    );
}

async function run(
  path: string,
  files: readonly string[],
  flags: CompareFlags,
  outcome: Outcome,
): Promise<void> {
  const searches = !namesInput(files, flags) && !flags.lines;
  if (searches && flags.lexer !== undefined)
    throw new CoppiceError(
      "a search cannot write texts for `--lexer`: give files or `-e`, or leave it out",
    );
  const grammar = openGrammar(path, flags);
  if (searches) return search(grammar, flags, outcome);
  const lexer = await loadLexer(grammar, flags);
  const parsers = flags.semantics.map(
    (semantics) => new GrammarParser(grammar, { ...flags, semantics }),
  );
  for (const input of readInputs(files, flags)) {
    try {
      outcome.raise(
        "failure" in input ? refuse(input.failure) : compareInput(parsers, input, lexer, flags),
      );
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      outcome.raise(refuse(error));
    }
  }
  flush();
}

function search(grammar: Grammar, flags: CompareFlags, outcome: Outcome): void {
  warnOfOtherEntries(grammar, flags);
  const comparison = withProgress(flags, outcome, (options) =>
    compare(grammar, { ...options, semantics: flags.semantics }),
  );
  print(flags.format === "json" ? `${json(comparison)}\n` : describeComparison(comparison));
  if (comparison.difference.verdict === "found") outcome.raise(Status.finding);
}

function compareInput(
  parsers: readonly GrammarParser[],
  input: Input,
  lexer: LexerOptions,
  flags: CompareFlags,
): Status {
  const comparison = compareOn(parsers, input.text, input.file, lexer);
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

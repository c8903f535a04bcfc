/** `coppice compare`: its options and its help. */

import type { Command } from "commander";
import { SEMANTICS } from "../../semantics/semantics.js";
import { listed } from "../../text/options.js";
import type { CompareFlags } from "./compare-run.js";
import { addEffortOptions } from "../effort.js";
import { addInputOptions } from "../inputs.js";
import {
  addGrammarOptions,
  formatOption,
  twoSemantics,
  viaOption,
  wholeNumber,
} from "../options.js";
import type { Outcome } from "../status.js";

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
  addEffortOptions(addInputOptions(command))
    .addOption(formatOption())
    .option("--max-trees <n>", "how many trees of an input to print as JSON", wholeNumber, 10)
    .addOption(viaOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (grammar: string, files: string[], flags: CompareFlags) => {
      const { runComparison } = await import("./compare-run.js");
      runComparison(grammar, files, flags, outcome);
    });
}

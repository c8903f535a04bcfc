/** `coppice table`: its options and its help. */

import type { Command } from "commander";
import { addGrammarOptions, formatOption, semanticsOption } from "../options.js";
import { PICTURE_FORMATS } from "../pictures.js";
import type { Outcome } from "../status.js";
import type { TableFlags } from "./table-run.js";

const EXAMPLES = `
Examples:
  coppice table parse.y
  coppice table parse.y --examples
  coppice table parse.y --tables lr1
  coppice table parse.y --format svg > automaton.svg
  coppice table Syntax.rsc --states > report.txt`;

export function define(command: Command, outcome: Outcome): void {
  command
    .summary("summarise the LR table, and list its conflicts")
    .description("Summarise a grammar's LR table, and list the conflicts that nothing resolves.")
    .argument("<grammar>", "a yacc, Happy or Rascal grammar")
    .option("--states", "show every state, with each deleted action and its cause")
    .option("--examples", "show a sentence that meets each conflict")
    .addOption(formatOption(...PICTURE_FORMATS))
    .addOption(semanticsOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (grammar: string, flags: TableFlags) => {
      const { reportTable } = await import("./table-run.js");
      await reportTable(grammar, flags, outcome);
    });
}

/** `coppice parse`: its options and its help. */

import type { Command } from "commander";
import { FORMATS } from "../formats.js";
import { addInputOptions } from "../inputs.js";
import {
  addGrammarOptions,
  formatOption,
  semanticsOption,
  viaOption,
  wholeNumber,
} from "../options.js";
import type { ParseFlags } from "./parse-run.js";
import type { Outcome } from "../status.js";

const EXAMPLES = `
Examples:
  coppice parse calc.y -e "1 + 2 * 3"
  coppice parse calc.y -e "1 + 2 * 3" --semantics none --format brackets
  coppice parse calc.y -e "1 + 2 * 3" --format svg --removed > forest.svg
  coppice parse parse.y --lex scan.l --format json a.txt b.txt
  coppice parse Syntax.rsc --start Exp --lines --unique --max-trees 0 cases.txt

With no file and no -e, standard input is parsed. A yacc or Happy grammar needs
no lexer to be tried: a named token matches its name, as in -e "NUM + NUM".`;

export function define(command: Command, outcome: Outcome): void {
  command
    .summary("parse files or texts, and print their trees")
    .description("Parse files, texts or standard input, and print their trees.")
    .argument("<grammar>", "a yacc, Happy or Rascal grammar");
  addInputOptions(command)
    .addOption(formatOption().choices([...FORMATS.keys()]))
    .option("--max-trees <n>", "how many trees to print; the count is whole", wholeNumber, 10)
    .option("--removed", "in a picture, also show in grey what the semantics removed")
    .option("--unique", "fail if an input is ambiguous")
    .addOption(semanticsOption())
    .addOption(viaOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (grammar: string, files: string[], flags: ParseFlags) => {
      const { parseInputs } = await import("./parse-run.js");
      await parseInputs(grammar, files, flags, outcome);
    });
}

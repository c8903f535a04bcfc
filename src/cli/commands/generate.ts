/** `coppice generate`: its options and its help. */

import type { Command } from "commander";
import type { GenerateFlags } from "./generate-run.js";
import { addGrammarOptions, semanticsOption } from "../options.js";

const EXAMPLES = `
Examples:
  coppice generate calc.y -o calc.ts
  coppice generate Syntax.rsc --semantics deep -o syntax.ts --watch`;

export function define(command: Command): void {
  command
    .summary("write a typed TypeScript module with the tables built in")
    .description(
      "Write a TypeScript module that holds the grammar's parser, and imports only coppice/runtime.",
    )
    .argument("<grammar>", "a yacc, Happy or Rascal grammar")
    .option("-o, --output <file>", "the module to write (default: standard output)")
    .option("--watch", "write it again whenever the grammar, its lexer or its imports change")
    .addOption(semanticsOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (grammar: string, flags: GenerateFlags) => {
      const { generate } = await import("./generate-run.js");
      await generate(grammar, flags);
    });
}

/** `coppice playground`: its options and its help. */

import type { Command } from "commander";
import { addGrammarOptions, twoSemantics } from "../options.js";
import type { PlaygroundFlags } from "./playground-run.js";

const EXAMPLES = `
Examples:
  coppice playground -o playground.html
  coppice playground calc.y -e "1 + 2 * 3" --semantics none,yacc -o calc.html

Open the page in a browser. It needs no server and no network.`;

export function define(command: Command): void {
  command
    .summary("write a page for trying grammars in a browser")
    .description("Write one self-contained page for trying grammars in a browser.")
    .argument("[grammar]", "a grammar for the page to start with")
    .requiredOption("-o, --output <file>", "the page to write")
    .option("-e, --text <text>", "an input for the page to start with")
    .option(
      "--semantics <A,B>",
      "the two to show (default: none, and the grammar's own)",
      twoSemantics,
    );
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (grammar: string | undefined, flags: PlaygroundFlags) => {
      (await import("./playground-run.js")).writePlayground(grammar, flags);
    });
}

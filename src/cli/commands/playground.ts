/** `coppice playground`: writes the playground's page, with a grammar in it if one is given. */

import { basename } from "node:path";
import type { Command } from "commander";
import { Engine } from "../../compile/engine.js";
import { loadWithSources } from "../../node/load.js";
import { refuseToOverwrite, writeAtomically } from "../../node/writing.js";
import { GIVEN, sideOf, type State } from "../../playground/state.js";
import { json } from "../../render/json.js";
import type { Semantics } from "../../semantics/semantics.js";
import { CoppiceError } from "../../text/diagnostic.js";
import { addGrammarOptions, twoSemantics, type GrammarFlags } from "../options.js";
import { print, warn } from "../output.js";
import { readPackageFile } from "../package-files.js";

interface PlaygroundFlags extends GrammarFlags {
  readonly output: string;
  readonly text?: string;
  readonly semantics?: readonly [Semantics, Semantics];
}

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
    .action((grammar: string | undefined, flags: PlaygroundFlags) => run(grammar, flags));
}

function run(path: string | undefined, flags: PlaygroundFlags): void {
  const { output, ...aboutGrammar } = flags;
  if (path === undefined && Object.keys(aboutGrammar).length > 0)
    throw new CoppiceError("every option but `-o` is about a grammar: name one, or leave them out");
  const state = path === undefined ? null : stateOf(path, flags);
  // Without `<`, no text can end the element that holds it.
  const given = GIVEN + json(state).replaceAll("<", "\\u003c");
  const page = readPackageFile("dist/playground/page.html").replace(`${GIVEN}null`, () => given);
  if (output === "-") print(page);
  else writeAtomically([[output, page]]);
}

/** It holds no path, since the page may be given to others. */
function stateOf(path: string, flags: PlaygroundFlags): State {
  const { start, tables, limits, text = "" } = flags;
  const { grammar, lexer, modules } = loadWithSources(path, flags);
  warn(grammar.warnings);
  refuseToOverwrite(
    flags.output,
    [grammar.source, lexer, ...modules.values()].flatMap((file) => file?.name ?? []),
  );
  // An engine builds nothing until it is asked, but it does refuse an unknown start symbol.
  const own = new Engine(grammar, { start }).spec.semantics;
  const [first, second] = flags.semantics ?? ["none", own];
  const sources = {
    grammar: grammar.source.text,
    lexer: lexer?.text ?? "",
    modules: [...modules].map(([name, file]): [string, string] => [name, file.text]),
    dialect: grammar.dialect,
    start,
    tables,
    limits,
  };
  return { title: basename(path), sources, input: text, sides: [sideOf(first), sideOf(second)] };
}

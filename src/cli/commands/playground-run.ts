/** Writes the playground's page, with a grammar in it if one is given. */

import { basename } from "node:path";
import { Engine } from "../../compile/engine.js";
import { refuseToOverwrite, writeAtomically } from "../../node/files.js";
import { loadWithSources } from "../../node/load.js";
import { GIVEN, sideOf, type State } from "../../playground/state.js";
import { json } from "../../render/json.js";
import type { Semantics } from "../../semantics/semantics.js";
import { CoppiceError } from "../../text/diagnostic.js";
import type { GrammarFlags } from "../options.js";
import { print, warn } from "../output.js";
import { readPackageFile } from "../package-files.js";

export interface PlaygroundFlags extends GrammarFlags {
  readonly output: string;
  readonly text?: string;
  readonly semantics?: readonly [Semantics, Semantics];
}

export function writePlayground(path: string | undefined, flags: PlaygroundFlags): void {
  const { output, ...aboutGrammar } = flags;
  if (path === undefined && Object.keys(aboutGrammar).length > 0)
    throw new CoppiceError("every option but `-o` is about a grammar: name one, or leave them out");
  const state = path === undefined ? null : stateOf(path, flags);
  // Without `<`, no text can end the element that holds it.
  const given = GIVEN + json(state).replaceAll("<", "\\u003c");
  const page = readPackageFile("dist/playground/page.html").replace(`${GIVEN}null`, () => given);
  if (output === "-") print(page);
  else writeAtomically(output, page);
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

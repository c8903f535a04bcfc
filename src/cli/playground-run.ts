/** Writes the playground's page, with a grammar in it if one is given. */

import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { Engine } from "../compile/engine.js";
import type { Grammar } from "../grammar/grammar.js";
import { shownPath } from "../node/failures.js";
import { readText, statOf, writeAtomically, type DecodedText } from "../node/files.js";
import { findModule, rootFolder } from "../node/modules.js";
import { GIVEN, sideOf, type State } from "../playground/state.js";
import { readGrammar, type ModuleResolver } from "../readers/index.js";
import { json } from "../render/json.js";
import type { Semantics } from "../semantics/semantics.js";
import { CoppiceError } from "../text/diagnostic.js";
import { Budget } from "../text/limits.js";
import { openGrammar, type GrammarFlags } from "./options.js";

export interface PlaygroundFlags extends GrammarFlags {
  readonly output: string;
  readonly text?: string;
  readonly semantics?: readonly [Semantics, Semantics];
}

type Read = (path: string) => DecodedText;

export function writePlayground(path: string | undefined, flags: PlaygroundFlags): void {
  const { output, ...aboutGrammar } = flags;
  if (path === undefined && Object.keys(aboutGrammar).length > 0)
    throw new CoppiceError("every option but `-o` is about a grammar: name one, or leave them out");
  const state = path === undefined ? null : stateOf(path, flags);
  // Without `<`, no text can end the element that holds it.
  const given = GIVEN + json(state).replaceAll("<", "\\u003c");
  writeAtomically(
    output,
    builtPage().replace(`${GIVEN}null`, () => given),
  );
}

function builtPage(): string {
  const root = dirname(createRequire(import.meta.url).resolve("coppice/package.json"));
  return readText(join(root, "dist/playground/page.html")).text;
}

/** It holds no path, since the page may be given to others. */
function stateOf(path: string, flags: PlaygroundFlags): State {
  const { start, tables, limits, encoding, text = "" } = flags;
  refuseToOverwrite(path, flags.output);
  const grammar = openGrammar(path, flags);
  // An engine builds nothing until it is asked, but it does refuse an unknown start symbol.
  const own = new Engine(grammar, { start }).spec.semantics;
  const [first, second] = flags.semantics ?? ["none", own];
  const read: Read = (file) => {
    refuseToOverwrite(file, flags.output);
    return readText(file, { encoding, budget: new Budget({ limits }), limit: "grammar" });
  };
  const sources = {
    grammar: grammar.source.text,
    lexer: grammar.lexer ? read(flags.lex ?? lexerBeside(path)).text : "",
    modules: grammar.dialect === "rascal" ? modulesOf(grammar, flags, read) : [],
    dialect: grammar.dialect,
    start,
    tables,
    limits,
  };
  return { title: basename(path), sources, input: text, sides: [sideOf(first), sideOf(second)] };
}

function lexerBeside(grammar: string): string {
  const stem = grammar.slice(0, -1);
  return statOf(`${stem}l`)?.isFile() ? `${stem}l` : `${stem}L`;
}

/** Reads the grammar again, to hear which modules it asks for. */
function modulesOf({ source }: Grammar, flags: GrammarFlags, read: Read): [string, string][] {
  const modules: [string, string][] = [];
  const resolve: ModuleResolver = (module, root) => {
    const file = findModule(module, [rootFolder(source.name, root), ...(flags.path ?? [])]);
    const found = file === undefined ? undefined : read(file);
    if (found) modules.push([module, found.text]);
    return found;
  };
  readGrammar(source.text, { dialect: "rascal", limits: flags.limits, resolve });
  return modules;
}

function refuseToOverwrite(file: string, output: string): void {
  const [source, target] = [statOf(file), statOf(output)];
  if (source?.isFile() && source.ino === target?.ino && source.dev === target.dev)
    throw new CoppiceError(`the page would overwrite ${shownPath(file)}: give \`-o\` another file`);
}

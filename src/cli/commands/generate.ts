/** `coppice generate`: writes a module that holds the parser, once or whenever the grammar changes. */

import { setTimeout } from "node:timers/promises";
import type { Command } from "commander";
import { statOf } from "../../node/files.js";
import { filesFor, moduleFor, outputsFor } from "../../node/generate.js";
import { sourcesOf } from "../../node/sources.js";
import { refuseToOverwrite, writeAtomically } from "../../node/writing.js";
import type { Semantics } from "../../semantics/semantics.js";
import { CoppiceError } from "../../text/diagnostic.js";
import { printable } from "../../text/excerpt.js";
import { addGrammarOptions, openGrammar, semanticsOption, type GrammarFlags } from "../options.js";
import { print, printError, refuse, warn } from "../output.js";

interface GenerateFlags extends GrammarFlags {
  readonly semantics?: Semantics;
  readonly output?: string;
  readonly repair: boolean;
  readonly watch?: boolean;
}

/** Polling also sees a file that an editor replaces, or that does not exist yet. */
const POLL_MS = 200;

const EXAMPLES = `
Examples:
  coppice generate calc.y -o calc.ts
  coppice generate calc.y -o calc.mjs
  coppice generate Syntax.rsc --semantics deep -o syntax.ts --watch

The extension chooses the language: .ts, .mts and .cts give TypeScript; .js, .mjs
and .cjs give JavaScript with its declarations beside it; .d.ts gives those alone.`;

export function define(command: Command): void {
  command
    .summary("write a typed module with the tables built in")
    .description(
      "Write a TypeScript or JavaScript module that holds the grammar's parser, and imports only coppice/runtime.",
    )
    .argument("<grammar>", "a yacc, Happy or Rascal grammar")
    .option("-o, --output <file>", "the module to write (default: standard output)")
    .option("--watch", "write it again whenever the grammar, its lexer or its imports change")
    .option("--no-repair", "leave out repair and completion, for a smaller bundle")
    .addOption(semanticsOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action((grammar: string, flags: GenerateFlags) => run(grammar, flags));
}

async function run(path: string, flags: GenerateFlags): Promise<void> {
  const { output, watch } = flags;
  if (output === undefined || output === "-") {
    if (watch) throw new CoppiceError("`--watch` needs a file to write: give one with `-o`");
    return print(moduleFor(openGrammar(path, flags), flags, warn));
  }
  let sources = sourcesOf(path, flags);
  for (const file of outputsFor(output)) refuseToOverwrite(file, sources);
  if (!watch) return writeModule(path, output, flags);
  for (let seen: string | undefined; ; await setTimeout(POLL_MS)) {
    if (stampOf(sources) === seen) continue;
    seen = stampOf((sources = sourcesOf(path, flags)));
    try {
      await writeModule(path, output, flags);
      printError(`wrote ${printable(outputsFor(output).join(" and "))}\n`);
    } catch (error) {
      refuse(error);
    }
  }
}

async function writeModule(path: string, output: string, flags: GenerateFlags): Promise<void> {
  const grammar = openGrammar(path, flags);
  writeAtomically(await filesFor(output, moduleFor(grammar, flags, warn), grammar));
}

function stampOf(files: readonly string[]): string {
  return files
    .map(statOf)
    .map((stats) => stats && `${stats.ino} ${stats.size} ${stats.ctimeMs}`)
    .join();
}

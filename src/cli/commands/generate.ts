/** `coppice generate`: writes a module that holds the parser, once or whenever the grammar changes. */

import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Command } from "commander";
import { tableWarnings, unmetExpectations } from "../../analysis/warnings/table.js";
import type { Engine } from "../../compile/engine.js";
import { GrammarParser } from "../../compile/parser.js";
import { readText, refuseToOverwrite, statOf, writeAtomically } from "../../node/files.js";
import { lexersBeside } from "../../node/load.js";
import { rootFolder } from "../../node/modules.js";
import { generateModule } from "../../render/module/index.js";
import type { Semantics } from "../../semantics/semantics.js";
import { CoppiceError, diagnostic, GrammarError, type Diagnostic } from "../../text/diagnostic.js";
import { printable } from "../../text/excerpt.js";
import { addGrammarOptions, openGrammar, semanticsOption, type GrammarFlags } from "../options.js";
import { print, printError, refuse, warn } from "../output.js";

interface GenerateFlags extends GrammarFlags {
  readonly semantics?: Semantics;
  readonly output?: string;
  readonly watch?: boolean;
}

/** Polling also sees a file that an editor replaces, or that does not exist yet. */
const POLL_MS = 200;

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
    .action((grammar: string, flags: GenerateFlags) => run(grammar, flags));
}

async function run(path: string, flags: GenerateFlags): Promise<void> {
  const { output, watch } = flags;
  if (output === undefined || output === "-") {
    if (watch) throw new CoppiceError("`--watch` needs a file to write: give one with `-o`");
    return print(moduleFor(path, flags));
  }
  let sources = sourcesOf(path, flags);
  refuseToOverwrite(output, sources);
  if (/\.[cm]?js$/i.test(output))
    printError("warning: the module is TypeScript, whatever its name: end `-o` in `.ts`\n");
  if (!watch) return writeAtomically(output, moduleFor(path, flags));
  for (let seen: string | undefined; ; await setTimeout(POLL_MS)) {
    if (stampOf(sources) === seen) continue;
    seen = stampOf((sources = sourcesOf(path, flags)));
    try {
      writeAtomically(output, moduleFor(path, flags));
      printError(`wrote ${printable(output)}\n`);
    } catch (error) {
      refuse(error);
    }
  }
}

function moduleFor(path: string, flags: GenerateFlags): string {
  const { engine, warnings } = new GrammarParser(openGrammar(path, flags), flags);
  const unmet = unmetExpectations(engine.table);
  warn([...warnings, ...tableWarnings(engine.table)]);
  // Bison writes no parser either.
  if (unmet.some(({ severity }) => severity === "error")) throw new GrammarError(unmet);
  warn([...unmet, ...conflictWarnings(engine)]);
  return generateModule(engine);
}

/** A deterministic parser settles conflicts in silence, so its author should hear of them here. */
function conflictWarnings({ table, tables, entry, spec }: Engine): Diagnostic[] {
  const { shiftReduce, reduceReduce } = table.conflicts;
  const { expectShiftReduce, expectReduceReduce } = spec.grammar.settings;
  const isExpected = shiftReduce + reduceReduce === 0 || expectShiftReduce || expectReduceReduce;
  if (!tables.deterministic || isExpected) return [];
  const message = `conflicts settled by default: ${shiftReduce} shift/reduce, ${reduceReduce} reduce/reduce`;
  return [diagnostic("warning", entry.symbol.span, message, ["`coppice table` lists them"])];
}

/** Every file that the grammar might be read from, even while it has errors or lacks an import. */
function sourcesOf(path: string, flags: GenerateFlags): string[] {
  const lexers = flags.lex ? [flags.lex] : lexersBeside(path);
  if (!/\.rsc$/i.test(path) && flags.dialect !== "rascal") return [path, ...lexers];
  const homes = [undefined, ...namesIn(path, "module")].map((name) => rootFolder(path, name));
  const roots = new Set([...homes, ...(flags.path ?? [])]);
  const files = new Set([path]);
  for (const file of files) {
    for (const module of namesIn(file, "import|extend")) {
      for (const root of roots) {
        const stem = join(root, ...module.split("::"));
        files.add(`${stem}.rsc`).add(`${stem}.RSC`);
      }
    }
  }
  return [...files];
}

/** The module names after these keywords. One in a comment only makes a file be watched in vain. */
function namesIn(file: string, keywords: string): string[] {
  if (!statOf(file)?.isFile()) return [];
  try {
    const found = readText(file).text.matchAll(
      new RegExp(`\\b(?:${keywords})\\s+([\\w:\\\\]+)`, "g"),
    );
    return [...found].map(([, name]) => name.replaceAll("\\", ""));
  } catch (error) {
    // Loading the grammar reports it.
    if (error instanceof CoppiceError) return [];
    throw error;
  }
}

function stampOf(files: readonly string[]): string {
  return files
    .map(statOf)
    .map((stats) => stats && `${stats.ino} ${stats.size} ${stats.ctimeMs}`)
    .join();
}

/** From a grammar to the files of its module, for `coppice generate` and for the Vite plugin. */

import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ambiguityWarnings } from "../analysis/warnings/ambiguity.js";
import { unmetExpectations } from "../analysis/warnings/expectations.js";
import { tableWarnings } from "../analysis/warnings/table.js";
import type { Engine } from "../compile/engine.js";
import { GrammarParser, type ParserOptions } from "../compile/parser.js";
import type { Grammar } from "../grammar/grammar.js";
import { generateModule } from "../render/module/index.js";
import { CoppiceError, diagnostic, GrammarError, type Diagnostic } from "../text/diagnostic.js";
import { shownPath } from "./failures.js";
import { statOf } from "./files.js";
import type { ModuleSystem } from "./javascript.js";

/** The module, as TypeScript. */
export function moduleFor(
  grammar: Grammar,
  options: ParserOptions & { readonly repair?: boolean },
  warn: (warnings: readonly Diagnostic[]) => void,
): string {
  const { engine, warnings } = new GrammarParser(grammar, options);
  const unmet = unmetExpectations(engine.table);
  warn([...warnings, ...tableWarnings(engine.table)]);
  // Bison writes no parser either.
  if (unmet.some(({ severity }) => severity === "error")) throw new GrammarError(unmet);
  warn([...unmet, ...conflictWarnings(engine), ...ambiguityWarnings(engine)]);
  return generateModule(engine, options.repair);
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

const JAVASCRIPT = /\.([cm]?)js$/i;
const DECLARATIONS = /\.d\.[cm]?ts$/i;

/** The files that are written for this output: JavaScript has its declarations beside it. */
export function outputsFor(output: string): string[] {
  const [, system] = JAVASCRIPT.exec(output) ?? [];
  if (system === undefined) return [output];
  return [output, output.replace(JAVASCRIPT, `.d.${system.toLowerCase()}ts`)];
}

/** Each of `outputsFor(output)` with its text, in the language that its extension names. */
export async function filesFor(
  output: string,
  module: string,
  grammar: Grammar,
): Promise<[path: string, text: string][]> {
  const [, beside] = outputsFor(output);
  if (!beside && !DECLARATIONS.test(output)) return [[output, module]];
  // Only this case pays for loading the compiler.
  const { toJavaScript } = await import("./javascript.js");
  const system = beside ? systemOf(output) : "module";
  const { code, declarations } = toJavaScript(module, grammar, output, system);
  if (!beside) return [[output, declarations]];
  return [
    [output, code],
    [beside, declarations],
  ];
}

/** As Node decides: by the extension, or else by the nearest package.json. */
function systemOf(file: string): ModuleSystem {
  if (!/\.js$/i.test(file)) return /\.mjs$/i.test(file) ? "module" : "commonjs";
  for (let folder = dirname(resolve(file)); ; folder = dirname(folder)) {
    const manifest = join(folder, "package.json");
    if (statOf(manifest)?.isFile()) return typeIn(manifest) === "module" ? "module" : "commonjs";
    if (folder === dirname(folder)) return "commonjs";
  }
}

function typeIn(manifest: string): unknown {
  try {
    return (JSON.parse(readFileSync(manifest, "utf8").trim()) as { type?: unknown }).type;
  } catch (cause) {
    throw new CoppiceError(
      `${shownPath(manifest)} cannot be read as JSON, so the module system of \`.js\` is unknown\n` +
        "note: mend it, or end `-o` in `.mjs` or `.cjs`",
      { cause },
    );
  }
}

/** Reads a grammar from disk, with its lexer and the modules that it imports. */

import { fileURLToPath } from "node:url";
import type { Dialect, Grammar } from "../grammar/grammar.js";
import { readGrammar, type ModuleResolver } from "../readers/index.js";
import { CoppiceError, GrammarError, type Diagnostic } from "../text/diagnostic.js";
import { Budget, type BudgetOptions } from "../text/limits.js";
import type { DecodedText } from "./encodings.js";
import { shownPath } from "./failures.js";
import { readText, statOf } from "./files.js";
import { findModule, rootFolder } from "./modules.js";

export interface LoadOptions extends BudgetOptions {
  /** Without it, the extension and the text decide. */
  readonly dialect?: Dialect;
  /** A flex file, or `"none"`. The default is the `.l` of the same name beside a `.y`. */
  readonly lex?: string | URL;
  /** Folders to search for Rascal imports, after the root that the module's name implies. */
  readonly path?: readonly (string | URL)[];
  /** Of every file without a byte-order mark. */
  readonly encoding?: string;
}

/** A grammar, with the other files that it was read from. */
export interface Loaded {
  readonly grammar: Grammar;
  readonly lexer: DecodedText | undefined;
  /** By the names under which they are imported. */
  readonly modules: ReadonlyMap<string, DecodedText>;
}

export function loadGrammar(path: string | URL, options: LoadOptions = {}): Grammar {
  return loadWithSources(path, options).grammar;
}

export function loadWithSources(path: string | URL, options: LoadOptions): Loaded {
  const name = pathOf(path, "the grammar");
  const folders = [options.path ?? []].flat().map(searchFolder);
  const reading = { encoding: options.encoding, budget: new Budget(options) };
  const files = new Map<string, DecodedText>();
  const read = (file: string): DecodedText => {
    if (!files.has(file)) files.set(file, readText(file, { ...reading, limit: "grammar" }));
    return files.get(file)!;
  };
  const withGuesses = (found: readonly Diagnostic[]): Diagnostic[] => [
    ...[...files.values()].flatMap(({ warnings }) => warnings),
    ...found,
  ];
  const modules = new Map<string, DecodedText>();
  const resolve: ModuleResolver = (module, root) => {
    const file = findModule(module, [rootFolder(name, root), ...folders]);
    if (file === undefined) return undefined;
    modules.set(module, read(file));
    return withMark(read(file));
  };

  const { text } = withMark(read(name));
  const lexer = lexerPath(name, options);
  const lex = lexer === undefined ? undefined : read(lexer);
  try {
    const grammar = readGrammar(text, { ...options, name, lex, resolve });
    return {
      grammar: { ...grammar, warnings: withGuesses(grammar.warnings) },
      lexer: lex,
      modules,
    };
  } catch (error) {
    throw error instanceof GrammarError ? new GrammarError(withGuesses(error.diagnostics)) : error;
  }
}

/** The offsets of suggested edits count a byte-order mark, as `readFileSync` would. */
function withMark({ name, text, hasMark }: DecodedText): { name: string; text: string } {
  return { name, text: hasMark ? `\ufeff${text}` : text };
}

function lexerPath(grammar: string, { lex, dialect }: LoadOptions): string | undefined {
  if (lex !== undefined) return lex === "none" ? undefined : pathOf(lex, "`lex`");
  if (!/\.y$/i.test(grammar) || dialect === "rascal") return undefined;
  return lexersBeside(grammar).find((file) => statOf(file)?.isFile());
}

export function lexersBeside(grammar: string): string[] {
  return ["l", "L"].map((end) => grammar.slice(0, -1) + end);
}

function searchFolder(given: string | URL): string {
  const folder = pathOf(given, "each folder of `path`");
  if (statOf(folder)?.isDirectory()) return folder;
  throw new CoppiceError(`${shownPath(folder)} is not a folder: correct the search path`);
}

function pathOf(given: string | URL, what: string): string {
  if (typeof given === "string") return given;
  if (given instanceof URL && given.protocol === "file:") return fileURLToPath(given);
  throw new CoppiceError(`${what} must be a path or a \`file:\` URL`);
}

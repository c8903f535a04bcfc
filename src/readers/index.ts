/** From the text of a grammar, in any dialect, to the model. */

import { DIALECTS, type Dialect, type Grammar } from "../grammar/grammar.js";
import { CoppiceError, Diagnostics, GrammarError } from "../text/diagnostic.js";
import { Budget, type BudgetOptions } from "../text/limits.js";
import { oneOf } from "../text/options.js";
import type { Source } from "../text/source.js";
import type { ReadContext } from "./context.js";
import { detectDialect, refusal } from "./dialect.js";
import { RecordedFiles } from "./files.js";
import { readFlex } from "./flex/index.js";
import { foreignNotation } from "./foreign.js";
import { readHappy } from "./happy/index.js";
import { readRascal, type ModuleResolver } from "./rascal/index.js";
import { grammarSource } from "./source.js";
import { readYacc } from "./yacc/index.js";

export type { ModuleResolver };

export interface ReadOptions extends BudgetOptions {
  /** Without it, the name and the text decide. */
  readonly dialect?: Dialect;
  /** The file's name, for messages. */
  readonly name?: string;
  /** The text of a flex file, for a yacc or Happy grammar; or `"none"`, as in `loadGrammar`. */
  readonly lex?: string | { readonly name: string; readonly text: string };
  /** Finds the modules that a Rascal grammar imports. */
  readonly resolve?: ModuleResolver;
}

type Reader = (source: Source, context: ReadContext, resolve?: ModuleResolver) => Grammar;

const READERS: Record<Dialect, Reader> = { yacc: readYacc, happy: readHappy, rascal: readRascal };

/** Throws a `GrammarError` with every fault that the grammar and its lexer have. */
export function readGrammar(text: string, options: ReadOptions = {}): Grammar {
  checkOptions(options);
  const budget = new Budget(options);
  const { name = "grammar", resolve } = options;
  const lex = options.lex === "none" ? undefined : options.lex;
  const source = sourceOf("grammar", { name, text }, budget);
  const flexFile = typeof lex === "string" ? { name: "lexer", text: lex } : lex;
  const flexSource = flexFile && sourceOf("lexer", flexFile, budget);
  budget.poll();
  if (source.text.trim() === "") {
    const example = "`%% list: %empty | list 'a';` or `syntax List = \"a\"*;`";
    throw refusal(source, "the grammar is empty", `write at least one rule, such as ${example}`);
  }

  const files = new RecordedFiles({ name, text }, resolve, (edited, resolve) =>
    readGrammar(edited, { ...options, resolve, signal: undefined, deadline: undefined }),
  );
  const readAs = (dialect: Dialect): Attempt => {
    const diagnostics = new Diagnostics();
    return {
      grammar: READERS[dialect](source, { diagnostics, budget }, files.resolve),
      diagnostics,
    };
  };
  try {
    const { grammar, diagnostics } = options.dialect
      ? readAs(options.dialect)
      : byGuess(source, readAs);
    const withLexer = flexSource ? addLexer(grammar, flexSource, { diagnostics, budget }) : grammar;
    return { ...withLexer, files, warnings: diagnostics.finish() };
  } catch (error) {
    throw error instanceof GrammarError ? inOneMessage(error, [source, flexSource]) : error;
  }
}

interface Attempt {
  readonly grammar: Grammar;
  readonly diagnostics: Diagnostics;
}

/** yacc and Happy look much alike. If the guess fails and the other reads cleanly, it was the other. */
function byGuess(source: Source, readAs: (dialect: Dialect) => Attempt): Attempt {
  const guess = detectDialect(source);
  const first = readAs(guess);
  if (!first.diagnostics.failed || guess === "rascal") return first;
  const second = readAs(guess === "yacc" ? "happy" : "yacc");
  return second.diagnostics.failed ? first : second;
}

/** Replaces the errors of a file that turns out to be another tool's. */
function inOneMessage(error: GrammarError, sources: readonly (Source | undefined)[]): GrammarError {
  for (const source of sources) {
    const found = source && foreignNotation(source, error.diagnostics);
    if (found) return new GrammarError([found]);
  }
  return error;
}

function addLexer(grammar: Grammar, flex: Source, context: ReadContext): Grammar {
  if (grammar.dialect !== "rascal") return { ...grammar, lexer: readFlex(flex, grammar, context) };
  context.diagnostics.error(
    flex.span(0),
    "a Rascal grammar takes no flex file: it defines its own tokens",
    "leave out `--lex` (`lex` in the library), and write the tokens as `lexical` rules",
  );
  return grammar;
}

function sourceOf(what: string, file: { name: string; text: string }, budget: Budget): Source {
  const { name, text } = file;
  if (typeof text !== "string") {
    throw new CoppiceError(
      `the ${what} must be a string: to read a file, use \`loadGrammar\` from "coppice/node"`,
    );
  }
  if (typeof name !== "string") throw new CoppiceError(`the name of the ${what} must be a string`);
  const source = grammarSource(name, text);
  budget.check("grammar", source.text.length, `characters in ${name}`);
  return source;
}

function checkOptions(options: ReadOptions): void {
  if (typeof options !== "object" || options === null) {
    throw new CoppiceError('the options must be an object, such as `{ dialect: "yacc" }`');
  }
  if (options.dialect !== undefined) oneOf("dialect", options.dialect, DIALECTS);
  if (options.resolve !== undefined && typeof options.resolve !== "function") {
    throw new CoppiceError("`resolve` must be a function from a module's name to `{ name, text }`");
  }
}

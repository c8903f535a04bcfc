/** Reads the page's grammar, and keeps it with its parsers until it is edited. */

import type { GrammarParser } from "../../compile/parser.js";
import type { Dialect, Grammar } from "../../grammar/grammar.js";
import { detectDialect } from "../../readers/dialect.js";
import { readGrammar, type ModuleResolver } from "../../readers/index.js";
import type { Semantics } from "../../semantics/semantics.js";
import { CoppiceError, GrammarError } from "../../text/diagnostic.js";
import { Source } from "../../text/source.js";
import type { Read, Refused } from "../messages.js";
import type { Sources } from "../state.js";

export interface Reading {
  readonly read: Read;
  readonly grammar: Grammar | undefined;
  readonly options: Pick<Sources, "start" | "tables" | "limits">;
  readonly parsers: Map<Semantics, GrammarParser>;
}

let last: { key: string; reading: Reading } | undefined;

export function readingOf(sources: Sources): Reading {
  const key = JSON.stringify(sources);
  if (last?.key !== key) {
    const { start, tables, limits } = sources;
    const options = { start, tables, limits };
    last = { key, reading: { ...read(sources), options, parsers: new Map() } };
  }
  return last.reading;
}

/** For highlighting a grammar that has errors. Why there is no guess is for `readGrammar` to say. */
function guessed(text: string): Dialect | undefined {
  try {
    return detectDialect(new Source("grammar", text));
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    return undefined;
  }
}

function read(sources: Sources): Pick<Reading, "read" | "grammar"> {
  const modules = new Map(sources.modules);
  const resolve: ModuleResolver = (name) =>
    modules.has(name) ? { name, text: modules.get(name)! } : undefined;
  let dialect: Dialect | undefined = sources.dialect;
  try {
    const text = sources.grammar;
    dialect ??= guessed(text);
    const lex = dialect !== "rascal" && sources.lexer.trim() !== "" ? sources.lexer : undefined;
    const grammar = readGrammar(text, {
      dialect: sources.dialect,
      lex,
      resolve,
      limits: sources.limits,
    });
    return {
      grammar,
      read: { dialect: grammar.dialect, usable: true, diagnostics: grammar.warnings },
    };
  } catch (error) {
    const fault =
      error instanceof GrammarError
        ? { diagnostics: error.diagnostics }
        : { diagnostics: [], ...refusalOf(error) };
    return { grammar: undefined, read: { dialect, usable: false, ...fault } };
  }
}

export async function attempt<T>(work: () => T | Promise<T>): Promise<T | Refused> {
  try {
    return await work();
  } catch (error) {
    return refusalOf(error);
  }
}

function refusalOf(error: unknown): Refused {
  return {
    refusal: error instanceof CoppiceError ? error.message : `internal failure: ${String(error)}`,
  };
}

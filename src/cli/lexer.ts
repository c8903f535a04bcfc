/** `--lexer`: a JavaScript module in place of the grammar's own lexer. */

import { accessSync, constants } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Grammar } from "../grammar/grammar.js";
import { fileFailure, shownPath } from "../node/failures.js";
import type { ParseOptions } from "../runtime/api.js";
import { isIterable, isMoo, type Lexer, type LexerFunction } from "../runtime/tokens/lexers.js";
import { recorded } from "../runtime/tokens/replay.js";
import { CoppiceError } from "../text/diagnostic.js";
import { printable } from "../text/excerpt.js";

export interface LexerFlags {
  readonly lexer?: string;
}

export const LEXER_OPTION = [
  "--lexer <file>",
  "a JavaScript module whose default export is a lexer",
] as const;

/** Gives the options for one parse. Each has a `context` of its own, for the lexer's state. */
export type LexerOptions = () => Pick<ParseOptions, "lexer" | "skip" | "context">;

export async function loadLexer(
  grammar: Grammar,
  { lexer: path }: LexerFlags,
): Promise<LexerOptions> {
  if (path === undefined) return () => ({});
  if (grammar.dialect === "rascal")
    throw new CoppiceError("a Rascal grammar scans text by itself: leave out `--lexer`");
  const { default: given, skip } = await imported(path);
  if (typeof given !== "function" && (typeof given !== "object" || given === null)) {
    throw new CoppiceError(
      `${shownPath(path)} has no lexer as its default export: write \`export default ({ scan }) => …\``,
    );
  }
  let lexer = given as Lexer;
  if (typeof lexer === "function") lexer = guarded(lexer, path);
  else if (isIterable(lexer) && !isMoo(lexer)) lexer = recorded(lexer);
  return () => ({ lexer, skip, context: {} });
}

async function imported(path: string): Promise<{ default?: unknown; skip?: string[] }> {
  if (/\.(?:l|ll|lex|flex)$/i.test(path))
    throw new CoppiceError(`${shownPath(path)} is a flex file: give it with \`--lex\``);
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw fileFailure("read", path, error);
  }
  try {
    return (await import(pathToFileURL(resolve(path)).href)) as object;
  } catch (error) {
    throw failure("cannot load", path, error);
  }
}

/** What the module throws is its own fault, and must not pass for one of Coppice's. */
function guarded(lexer: LexerFunction, path: string): LexerFunction {
  return (request) => {
    try {
      return lexer(request);
    } catch (error) {
      if (error instanceof CoppiceError) throw error;
      throw failure(
        `at ${request.line}:${request.column} of the input, an exception came from`,
        path,
        error,
      );
    }
  };
}

function failure(what: string, path: string, error: unknown): CoppiceError {
  const file = pathToFileURL(resolve(path)).pathname.replace(/^.*\//, "");
  const line = /^:(\d+)/.exec((error as Error | undefined)?.stack?.split(file)[1] ?? "")?.[1];
  const place = line ? `${shownPath(path)}, line ${line}` : shownPath(path);
  return new CoppiceError(`${what} ${place}: ${printable(String(error))}`, { cause: error });
}

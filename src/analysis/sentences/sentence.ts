/** Strings of tokens, as the searches handle them by the million. */

import type { Terminal } from "../../grammar/grammar.js";
import type { Column } from "../../runtime/tables.js";

/** A code unit for each token: its terminal's index. Strings are cheap to join, compare and hash. */
export type Sentence = string;

export const tokenOf = (terminal: Column): Sentence => String.fromCharCode(terminal);

export const terminalsOf = (sentence: Sentence): Column[] =>
  sentence.split("").map((token) => token.charCodeAt(0));

/** What a terminal adds to a sentence. The end of input adds nothing; `error` and `catch` are in none. */
export function yieldOf({ role, index }: Terminal): Sentence | undefined {
  if (role === undefined) return tokenOf(index);
  return role === "end" ? "" : undefined;
}

/** The tokens on the two sides of a place in a sentence. */
export interface Context {
  readonly before: Sentence;
  readonly after: Sentence;
}

export const sizeOf = ({ before, after }: Context): number => before.length + after.length;

/** The first wins a tie. */
export function shorter(a: Sentence | undefined, b: Sentence | undefined): Sentence | undefined {
  return a === undefined || (b !== undefined && b.length < a.length) ? b : a;
}

export function joined(a: Sentence | undefined, b: Sentence | undefined): Sentence | undefined {
  return a === undefined || b === undefined ? undefined : a + b;
}

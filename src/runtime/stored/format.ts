/**
 * How a generated module carries its tables: a list of words, and a stream of numbers.
 *
 * The encoder (render/module/encode.ts) and the decoder go through the fields one by one, so the
 * tables in memory may change while the format stays. A change to what is stored needs a new
 * version, and the decoder must go on reading the old ones.
 */

export const FORMAT = 2;

export interface StoredTables {
  readonly format: number;
  /** Every text is stored as the words between its spaces, and each word is stored once. */
  readonly words: readonly string[];
  /** In lines. A number is in base 32, low digit first, and its last digit is from the first half. */
  readonly numbers: readonly string[];
}

export const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_";
export const BASE = 32;

/** A choice is stored as its place in one of these lists, which may only grow at the end. */
export const SHAPES = [
  "node",
  "list",
  "option",
  "sequence",
  "alternative",
  "inline",
  "token",
] as const;
export const AST_FORMS = ["node", "child", "array", "text", "plain"] as const;
export const RECOVERIES = ["none", "yacc", "happy"] as const;
export const EXITS = [undefined, "accept", "abort", "error"] as const;
export const CHANGES = [null, "begin", "push", "pop"] as const;
export const CONDITION_KINDS = ["follow", "precede", "lineStart", "lineEnd", "column"] as const;

/**
 * A row of actions, or of a DFA, is stored as groups of the columns that agree, and each set of
 * columns is spelled out only once. A group has one value, or this code: then its cells are those
 * of an earlier row, the row's *model*. Many states shift the same keywords to the same places.
 */
export const AS_IN_MODEL = 0;

/** From format 2, an ascending list of this length or more is stored once, and then by its number. */
export const LONG_LIST = 8;

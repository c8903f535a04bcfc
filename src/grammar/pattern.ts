/** Patterns say what text a token or layout may have. They have no inner structure in a tree. */

import { range, type CharSet } from "../text/charset.js";
import type { Condition, Word } from "../text/condition.js";

export type Pattern =
  | { readonly kind: "set"; readonly set: CharSet }
  | { readonly kind: "sequence" | "choice"; readonly items: readonly Pattern[] }
  /** Zero or more. */
  | { readonly kind: "repeat"; readonly item: Pattern }
  /** Matches no text, and only where the condition holds. */
  | { readonly kind: "condition"; readonly condition: Condition }
  /** What `item` matches, unless that is exactly one of the words. */
  | { readonly kind: "reject"; readonly item: Pattern; readonly words: readonly Word[] }
  | Lexical;

/** A named pattern. It is the only kind through which a pattern may contain itself. */
export interface Lexical {
  readonly kind: "lexical";
  readonly name: string;
  /** An alternative that is tagged `@category` is a lexical of its own, inside that of its sort. */
  readonly category?: string;
  body: Pattern;
}

export const sequence = (items: readonly Pattern[]): Pattern =>
  items.length === 1 ? items[0] : { kind: "sequence", items };
export const choice = (items: readonly Pattern[]): Pattern =>
  items.length === 1 ? items[0] : { kind: "choice", items };

export const EMPTY: Pattern = sequence([]);
export const NOTHING: Pattern = choice([]);

export const oneIn = (set: CharSet): Pattern => ({ kind: "set", set });
export const repeat = (item: Pattern): Pattern => ({ kind: "repeat", item });
export const oneOrMore = (item: Pattern): Pattern => sequence([item, repeat(item)]);
export const optional = (item: Pattern): Pattern => choice([item, EMPTY]);
export const literal = (text: string): Pattern => sequence(wordOf(text).map(oneIn));

export function wordOf(text: string): Word {
  return Array.from(text, (character) => range(character.codePointAt(0)!));
}

/** The patterns directly inside this one. */
export function innerPatterns(pattern: Pattern): readonly Pattern[] {
  if ("items" in pattern) return pattern.items;
  if ("item" in pattern) return [pattern.item];
  return pattern.kind === "lexical" ? [pattern.body] : [];
}

/** All that a forest knows of its grammar: the names to put on trees, and how to choose among them. */

import type { Shape, Steering } from "../text/shape.js";

export interface Vocabulary {
  readonly terminals: readonly string[];
  /** The grammar's productions, and last the one that stands above every root. */
  readonly productions: readonly ProductionInfo[];
  /** These two are by production, and are missing where no production has any. */
  readonly ranks?: Ranks;
  readonly steering?: readonly (Steering | undefined)[];
  /** Rascal's `@category` tags, by a token's name or by a production's `symbol: rule`. */
  readonly categories?: readonly (readonly [string, string])[];
}

/** Among the alternatives of a shared node, the highest win. One of rank 0 is not compared. */
export type Ranks = readonly number[];

export const isOutranked = (ranks: Ranks, production: number, by: number): boolean =>
  ranks[production] > 0 && ranks[production] < ranks[by];

export const hasPredicates = ({ productions }: Vocabulary): boolean =>
  productions.some(({ isPredicate }) => isPredicate);

export interface ProductionInfo {
  readonly symbol: string;
  readonly shape: Shape;
  readonly label: string | null;
  /** The names of its symbols, with a space between them: `e '+' e`. */
  readonly rule: string;
  /** The name that the grammar gives each child, if it names any. */
  readonly fields?: readonly (string | null)[];
  /** The positions of the parts that separate a list's elements. */
  readonly separators?: readonly number[];
  /** The name in its `%merge`. */
  readonly merge?: string;
  /** Its action is a `%?{ }`, which may remove trees from a fold. */
  readonly isPredicate?: boolean;
  /** Stored tables of format 1 lack it. */
  readonly ast?: AstInfo;
}

export interface AstInfo {
  /**
   * What the production is in the AST: a node over the children that it keeps; the one child that
   * it keeps; an array of them; its text; or, for a list or an option, its value in any fold.
   */
  readonly form: "node" | "child" | "array" | "text" | "plain";
  /** Positions among its children in a tree. */
  readonly kept: readonly number[];
}

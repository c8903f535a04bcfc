/** What a forest offers: every parse of one input. */

import type { Ambiguity } from "./ambiguity.js";
import type { Alternative, SharedNode } from "./sharing/shared.js";
import type { Token, Tree } from "./trees/tree.js";
import type { Visitor } from "./trees/walk.js";
import type { Actions, FoldOptions } from "./values/actions.js";

export interface Forest<T = Tree> {
  /** The number of trees, which is never zero. */
  count(): bigint | "infinite";
  /** Every tree, lazily and in a stable order. Each tree of an infinite forest comes in time. */
  trees(): IterableIterator<T>;
  /** The only tree. Throws an `AmbiguityError` if there are several. */
  tree(): T;
  /** The tree at this place in `trees()`, without building those before it. */
  treeAt(index: number | bigint): T | undefined;
  /** The spans where trees part, in the order of the input and the outer before the inner. */
  ambiguities(): Ambiguity[];
  /** What layout or the lexer skipped, other than white space: in order, around the first tree. */
  comments(): Token[];
  /** All the trees at once, as a graph in which they share their nodes. */
  shared(): SharedNode | Token;
  /** Visits the only tree without making objects. Throws an `AmbiguityError` if there are several. */
  walk(visitor: Visitor): void;
  /** Runs actions once for each alternative of each node. An ambiguous forest needs `merge`. */
  fold<C = undefined>(actions: Actions<C>, options?: FoldOptions<C>): unknown;
  /** The trees in which every alternative passes the test, or `undefined` if there are none. */
  filter(keep: (alternative: Alternative) => boolean): Forest<T> | undefined;
  /** The trees that use only what `choose` gives, for each node that has several alternatives. */
  pick(choose: Choose): Forest<T> | undefined;
}

export type Choose = (alternatives: readonly Alternative[]) => Alternative | readonly Alternative[];

/** A forest that has one tree. A deterministic parser needs no more, and so ships no more. */

import type { Ambiguity } from "./ambiguity.js";
import { select, type Select } from "./filters/filter.js";
import type { Choose, Forest } from "./api.js";
import { SharedForest, type Alternative, type SharedNode } from "./sharing/shared.js";
import { binarise, type BinaryForest } from "./sharing/binary.js";
import type { Counts } from "./store/count.js";
import { NO_NODE, type NodeId, type Store } from "./store/store.js";
import { commentsOf } from "./trees/comments.js";
import { Cursor } from "./trees/cursor.js";
import { buildTree, type Token, type Tree } from "./trees/tree.js";
import type { Actions, FoldOptions } from "./values/actions.js";
import { Evaluator } from "./values/evaluator.js";
import { foldStore } from "./values/fold.js";
import { resolveActions } from "./values/resolve.js";
import { walk, type Visitor } from "./trees/walk.js";

export class SingleForest implements Forest {
  #sharing: SharedForest | undefined;

  constructor(
    readonly store: Store,
    readonly root: NodeId,
  ) {}

  get sharing(): SharedForest {
    return (this.#sharing ??= new SharedForest(this.binary(), this.store.vocabulary));
  }

  /** Over the only tree; or with counts, over the tree that has this number. */
  cursor(counts?: Counts, index?: bigint): Cursor {
    return new Cursor(this.store.trimmed(), this.root, counts, index);
  }

  count(): bigint | "infinite" {
    return 1n;
  }

  *trees(): IterableIterator<Tree> {
    for (let index = 0n, tree; (tree = this.treeAt(index)); index++) yield tree;
  }

  tree(): Tree {
    return buildTree(this.cursor());
  }

  treeAt(index: number | bigint): Tree | undefined {
    return index === 0 || index === 0n ? this.tree() : undefined;
  }

  ambiguities(): Ambiguity[] {
    return [];
  }

  comments(): Token[] {
    return commentsOf(new Cursor(this.store.trimmed(), this.root));
  }

  shared(): SharedNode | Token {
    return this.sharing.root;
  }

  walk(visitor: Visitor): void {
    walk(this.cursor(), visitor);
  }

  fold<C>(actions: Actions<C>, options: FoldOptions<C> = {}): unknown {
    const { vocabulary, meter } = this.store;
    return this.foldWith(
      new Evaluator(resolveActions(vocabulary, actions), meter, options.context),
      options,
    );
  }

  foldWith(evaluator: Evaluator, options: FoldOptions): unknown;
  foldWith(evaluator: Evaluator): unknown {
    return foldStore(this.store, this.root, evaluator);
  }

  filter(keep: (alternative: Alternative) => boolean): this | undefined {
    return this.select((alternatives) => alternatives.filter((one) => keep(one)));
  }

  pick(choose: Choose): this | undefined;
  pick(): this | undefined {
    return this;
  }

  protected binary(): BinaryForest {
    return binarise(this.store, this.root);
  }

  protected select(keep: Select): this | undefined {
    const { store, root } = select(this.sharing, keep);
    const Same = this.constructor as new (store: Store, root: NodeId) => this;
    return root === NO_NODE ? undefined : new Same(store, root);
  }
}

/** Goes through one tree where it lies in the store, depth first and from left to right. */

import type { Counts } from "../store/count.js";
import { NO_NODE, type NodeId, type Store } from "../store/store.js";

export const DONE = 0;
export const TOKEN = 1;
export const ENTER = 2;
export const LEAVE = 3;
export type Step = typeof DONE | typeof TOKEN | typeof ENTER | typeof LEAVE;

/** It stops at what a tree shows: the children of a tail, or of an `inline` node, take its place. */
export class Cursor {
  /** A token, or the derivation of a node. */
  node = NO_NODE;
  start = 0;
  end = 0;
  /**
   * On a stack that gains an entry for each token and each node that is left, this node's entry
   * belongs in `slot`. When it is left, its children are those from there on, `length` in all.
   */
  slot = 0;
  length = 0;
  height = 0;
  /** An older node is not entered: the cursor stops at it as at a token. */
  firstToOpen = NO_NODE;

  /** An empty node stands after the token before it, but inside its nearest non-empty ancestor. */
  #place = 0;
  /** A node to visit; or the complement of a node to leave, over its slot. */
  readonly #todo: number[];
  #size = 1;
  /** With counts: which of its trees to take, for each node in `#todo` that is yet to be visited. */
  readonly #indices: bigint[];

  /** Tree number `index` of the root. Without counts it is the tree of first derivations. */
  constructor(
    readonly store: Store,
    root: NodeId,
    private readonly counts?: Counts,
    index = 0n,
  ) {
    this.#todo = [root];
    this.#indices = [index];
  }

  /** Begins again, at another root, over a stack that has this many entries. */
  restart(root: NodeId, height: number): this {
    this.#todo[0] = root;
    this.#size = 1;
    this.height = height;
    return this;
  }

  /** Whoever builds from the leaves up has no use for `ENTER`, and is faster without it. */
  next(stopsAtEntry = true): Step {
    const { store, counts } = this;
    const todo = this.#todo;
    while (this.#size > 0) {
      let node = todo[--this.#size];
      if (node < 0) return this.#moveTo(~node, todo[--this.#size], LEAVE);
      if (counts) node = this.#choose(node, counts);
      if (store.isToken(node) || node < this.firstToOpen)
        return this.#moveTo(node, this.height, TOKEN);
      const isShown =
        !store.isTail(node) &&
        store.vocabulary.productions[store.production(node)].shape !== "inline";
      let size = this.#size;
      if (isShown) {
        todo[size++] = this.height;
        todo[size++] = ~node;
      }
      for (let i = store.arity(node) - 1; i >= 0; i--) todo[size++] = store.child(node, i);
      this.#size = size;
      if (!isShown) continue;
      if (stopsAtEntry) return this.#moveTo(node, this.height, ENTER);
      if (!store.isEmpty(node)) this.#place = store.start(node);
    }
    return DONE;
  }

  /** Passes over the node that was just entered. It is not left. */
  skip(): void {
    this.#size -= this.store.arity(this.node) + 2;
    this.#place = this.end;
  }

  #moveTo(node: NodeId, slot: number, step: Step): Step {
    const start = this.store.start(node);
    const end = this.store.end(node);
    this.node = node;
    this.start = start < end ? start : this.#place;
    this.end = start < end ? end : this.#place;
    this.#place = step === ENTER ? this.start : this.end;
    this.slot = slot;
    this.length = this.height - slot;
    if (step !== ENTER) this.height = slot + 1;
    return step;
  }

  #choose(node: NodeId, counts: Counts): NodeId {
    const index = this.#indices.pop()!;
    if (this.store.isToken(node)) return node;
    const { derivation, indices } = counts.choose(node, index);
    this.#indices.push(...indices.reverse());
    return derivation;
  }
}

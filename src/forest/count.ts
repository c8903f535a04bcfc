/** Counts the trees of every node, and numbers them. */

import { postorder } from "./order.js";
import { NO_NODE, type NodeId, type Store } from "./store.js";

/** No node has no tree, so zero is free to mean this, and it absorbs in a product as it should. */
export const INFINITE = 0n;

export class Counts {
  readonly #rank: Int32Array;
  readonly #counts: bigint[];

  constructor(
    private readonly store: Store,
    root: NodeId,
  ) {
    const { nodes, rank } = postorder(store, root);
    this.#rank = rank;
    // A child that has not been counted before its parent is on a cycle.
    this.#counts = new Array<bigint>(nodes.length + 1).fill(INFINITE);
    this.#counts[0] = 1n;
    for (let i = 0; i < nodes.length; i++) this.#counts[i + 1] = this.#sum(nodes[i]);
  }

  of(node: NodeId): bigint {
    return this.#counts[this.#rank[node]];
  }

  #sum(node: NodeId): bigint {
    let sum = this.#product(node);
    for (let way = this.store.next(node); way !== NO_NODE; way = this.store.next(way)) {
      const product = this.#product(way);
      if (sum === INFINITE || product === INFINITE) return INFINITE;
      sum += product;
    }
    return sum;
  }

  #product(derivation: NodeId): bigint {
    let product = 1n;
    for (let i = this.store.arity(derivation) - 1; i >= 0; i--) {
      const count = this.of(this.store.child(derivation, i));
      // Every multiplication allocates, and most factors are one.
      if (count !== 1n) product = product === 1n ? count : product * count;
    }
    return product;
  }

  /**
   * The derivation of a node's tree number `index`, and the number of each child's tree.
   *
   * Finite derivations come first, and the infinite ones take turns. So the index shrinks on every
   * way round a cycle, and at zero the first derivation leads out of it.
   */
  choose(node: NodeId, index: bigint): { derivation: NodeId; indices: bigint[] } {
    const endless: NodeId[] = [];
    for (let way = node; way !== NO_NODE; way = this.store.next(way)) {
      const count = this.#product(way);
      if (count === INFINITE) endless.push(way);
      else if (index < count) return { derivation: way, indices: this.#share(way, index) };
      else index -= count;
    }
    const turns = BigInt(endless.length);
    const derivation = endless[Number(index % turns)];
    return { derivation, indices: this.#share(derivation, index / turns) };
  }

  /** Finite children take a digit each. The infinite ones are dealt the bits that remain. */
  #share(derivation: NodeId, index: bigint): bigint[] {
    const indices = new Array<bigint>(this.store.arity(derivation)).fill(0n);
    const endless: number[] = [];
    for (let i = indices.length - 1; i >= 0; i--) {
      const count = this.of(this.store.child(derivation, i));
      if (count === INFINITE) endless.push(i);
      else [indices[i], index] = [index % count, index / count];
    }
    for (let bit = 0; index > 0n; bit++, index >>= 1n) {
      const place = BigInt(Math.floor(bit / endless.length));
      indices[endless[bit % endless.length]] |= (index & 1n) << place;
    }
    return indices;
  }
}

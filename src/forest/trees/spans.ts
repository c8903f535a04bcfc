/** The spans that users see, which unlike raw spans leave out the layout next to empty children. */

import type { Order } from "../store/postorder.js";
import type { NodeId, Store } from "../store/store.js";

export class Spans {
  readonly #rank: Int32Array;
  readonly #starts: Int32Array;
  readonly #ends: Int32Array;

  constructor(
    private readonly store: Store,
    { nodes, rank }: Order,
  ) {
    this.#rank = rank;
    this.#starts = new Int32Array(nodes.length + 1);
    this.#ends = new Int32Array(nodes.length + 1);
    // By age, since a first derivation's children are older than it, even on a cycle.
    for (const node of nodes.toSorted()) {
      let start = -1;
      let end = store.start(node);
      for (let i = 0; i < store.arity(node); i++) {
        const child = store.child(node, i);
        if (this.start(child) === this.end(child)) continue;
        if (start < 0) start = this.start(child);
        end = this.end(child);
      }
      this.#starts[rank[node]] = start < 0 ? end : start;
      this.#ends[rank[node]] = end;
    }
  }

  start(node: NodeId): number {
    return this.store.isToken(node) ? this.store.start(node) : this.#starts[this.#rank[node]];
  }

  end(node: NodeId): number {
    return this.store.isToken(node) ? this.store.end(node) : this.#ends[this.#rank[node]];
  }
}

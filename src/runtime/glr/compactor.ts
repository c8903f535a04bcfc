/** Takes the nodes of the stacks that died in a fork out of the store, by marking and sliding. */

import { IntList } from "../../forest/store/int-list.js";
import { CHILDREN, START, type NodeId, type Store } from "../../forest/store/store.js";

/** Replaces each node that is in use by what the function gives for it. */
export type Roots = (replace: (node: NodeId) => NodeId) => void;

export class Compactor {
  readonly #todo: IntList;
  /** Where each live record has moved to. No record is narrower than two integers. */
  readonly #moved: IntList;

  constructor(private readonly store: Store) {
    const meter = store.meter.anew();
    this.#todo = new IntList(meter);
    this.#moved = new IntList(meter);
  }

  /**
   * Of the records from `from` on, none of which may be packed, keeps what the roots reach. They
   * keep their order, so children stay older than their parents.
   */
  compact(from: NodeId, roots: Roots): void {
    const { store } = this;
    const { data, size } = store;
    roots((root) => {
      if (root >= from) this.#mark(root, from);
      return root;
    });
    this.#moved.reserve(((size - from) >> 1) + 1);
    const moved = this.#moved.data;
    let to = from;
    for (let record = from, width; record < size; record += width) {
      width = store.width(record);
      if (data[record + START] >= 0) continue;
      data[record + START] = ~data[record + START];
      moved[(record - from) >> 1] = to;
      for (let i = 0; i < width; i++) {
        const field = data[record + i];
        data[to++] = i >= CHILDREN && field >= from ? moved[(field - from) >> 1] : field;
      }
    }
    store.truncate(to);
    roots((root) => (root >= from ? moved[(root - from) >> 1] : root));
  }

  /** A live record has its start complemented. */
  #mark(root: NodeId, from: NodeId): void {
    const { store } = this;
    const { data } = store;
    const todo = this.#todo;
    for (todo.push(root); todo.size > 0;) {
      const node = todo.pop();
      if (data[node + START] < 0) continue;
      data[node + START] = ~data[node + START];
      for (let at = node + store.width(node) - 1; at >= node + CHILDREN; at--)
        if (data[at] >= from) todo.push(data[at]);
    }
  }
}

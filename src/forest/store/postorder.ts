/** The nodes that a root reaches, children before parents. */

import { IntList } from "./int-list.js";
import { NO_NODE, type NodeId, type Store } from "./store.js";

const OPEN = -1;

export interface Order {
  /** Every node but the tokens. A child comes first, unless it is on a cycle with its parent. */
  readonly nodes: Int32Array;
  /** For each node, one more than its index in `nodes`. A token's rank is 0. */
  readonly rank: Int32Array;
}

export function postorder(store: Store, root: NodeId): Order {
  const meter = store.meter.anew();
  const rank = new Int32Array(store.size);
  const nodes = new IntList(meter);
  // A node is pushed to be opened, and its complement to be closed.
  const todo = new IntList(meter);
  todo.push(root);
  while (todo.size > 0) {
    const node = todo.pop();
    if (node < 0) {
      nodes.push(~node);
      rank[~node] = nodes.size;
    } else if (rank[node] === 0) {
      rank[node] = OPEN;
      todo.push(~node);
      for (let derivation = node; derivation !== NO_NODE; derivation = store.next(derivation)) {
        for (let i = store.arity(derivation) - 1; i >= 0; i--) {
          const child = store.child(derivation, i);
          if (rank[child] === 0 && !store.isToken(child)) todo.push(child);
        }
      }
    }
  }
  return { nodes: nodes.data.subarray(0, nodes.size), rank };
}

/** Does the root reach a node with several derivations? Nodes older than `from` are known not to. */
export function isAmbiguous(store: Store, root: NodeId, from = NO_NODE): boolean {
  if (!store.packed || store.isToken(root)) return false;
  const todo = [root];
  // Empty nodes may be shared within one tree, which makes the tree larger than its store.
  const empty = new Set<NodeId>();
  for (let node = todo.pop(); node !== undefined; node = todo.pop()) {
    if (store.next(node) !== NO_NODE) return true;
    for (let i = store.arity(node) - 1; i >= 0; i--) {
      const child = store.child(node, i);
      if (child < from || store.isToken(child)) continue;
      if (store.isEmpty(child) && store.arity(child) > 1) {
        if (empty.has(child)) continue;
        empty.add(child);
      }
      todo.push(child);
    }
  }
  return false;
}

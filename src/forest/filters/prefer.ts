/**
 * Preferences: of the alternatives of a shared node, those that another outranks are removed.
 *
 * Classes and stacks may split one shared node among several nodes of a store. Such a forest is
 * first made canonical, so that the result depends on its trees and not on how they were found.
 */

import { PackedForest } from "../forest.js";
import { unbinarise } from "../sharing/unbinarise.js";
import { postorder, type Order } from "../store/postorder.js";
import { CHILDREN, NO_NODE, Store, type NodeId } from "../store/store.js";
import { isOutranked, type Ranks } from "../vocabulary.js";

/** Hears of each derivation that loses, in a store of its own, and of the production that wins. */
export type OnOutranked = (store: Store, derivation: NodeId, winner: number) => void;

/** Every node keeps a tree, so the root does. */
export function prefer(
  forest: PackedForest,
  ranks: Ranks,
  onOutranked?: OnOutranked,
): PackedForest {
  if (!forest.ambiguous) return forest;
  let { store, root } = forest;
  let order = postorder(store.trimmed(), root);
  const { isCyclic, mayBeSplit } = shapeOf(store, order);
  if (isCyclic || mayBeSplit) {
    ({ store, root } = unbinarise(forest.sharing.binary, store.vocabulary));
    order = postorder(store.trimmed(), root);
  }
  const work = store.meter.anew();
  const out = new Store(store.vocabulary, work.anew());
  const copies = new Int32Array(store.size);

  /** Gives false, and copies nothing, if some child has no copy yet. */
  const copy = (node: NodeId, derivation: NodeId): boolean => {
    const arity = store.arity(derivation);
    for (let i = 0; i < arity; i++) {
      const child = store.child(derivation, i);
      if (store.isToken(child)) copies[child] ||= out.addCopy(store, child);
      else if (copies[child] === NO_NODE) return false;
    }
    const record = out.addCopy(store, derivation);
    for (let i = 0; i < arity; i++)
      out.data[record + CHILDREN + i] = copies[store.child(derivation, i)];
    if (copies[node] === NO_NODE) copies[node] = record;
    else out.pack(copies[node], record);
    return true;
  };

  /** The nodes of a cycle all have one length, so the search is short. */
  const leadsBack = (derivation: NodeId, node: NodeId): boolean => {
    const length = (it: NodeId): number => store.end(it) - store.start(it);
    const reached = new Set(childrenOf(store, derivation));
    for (const below of reached) {
      work.spend(1);
      if (store.isToken(below) || length(below) < length(node)) continue;
      for (let it = below; it !== NO_NODE; it = store.next(it))
        for (const child of childrenOf(store, it)) reached.add(child);
    }
    return reached.has(node);
  };

  let waiting: [NodeId, NodeId][] = [];
  for (const node of order.nodes) {
    let winner = -1;
    for (
      let it = node;
      it !== NO_NODE && store.next(node) !== NO_NODE && !store.isTail(it);
      it = store.next(it)
    ) {
      const isBest = ranks[store.production(it)] > (ranks[winner] ?? 0);
      // One that contains its own node wins nothing, or the node could be left without a tree.
      if (isBest && !(isCyclic && leadsBack(it, node))) winner = store.production(it);
    }
    for (let it = node; it !== NO_NODE; it = store.next(it)) {
      if (winner >= 0 && isOutranked(ranks, store.production(it), winner))
        onOutranked?.(store, it, winner);
      else if (!copy(node, it)) waiting.push([node, it]);
    }
  }
  while (waiting.length > 0) {
    work.spend(waiting.length);
    waiting = waiting.filter(([node, derivation]) => !copy(node, derivation));
  }
  return new PackedForest(out, copies[root]);
}

/** The parts of a split node meet above it, in two derivations of one production. */
function shapeOf(store: Store, { nodes, rank }: Order): { isCyclic: boolean; mayBeSplit: boolean } {
  let [isCyclic, mayBeSplit] = [false, false];
  const lastNodeOf = new Int32Array(store.vocabulary.productions.length);
  for (const node of nodes) {
    for (let it = node; it !== NO_NODE; it = store.next(it)) {
      mayBeSplit ||= lastNodeOf[store.production(it)] === node;
      lastNodeOf[store.production(it)] = node;
      for (let i = 0; i < store.arity(it); i++) isCyclic ||= rank[store.child(it, i)] >= rank[node];
    }
  }
  return { isCyclic, mayBeSplit };
}

function childrenOf(store: Store, derivation: NodeId): NodeId[] {
  return Array.from({ length: store.arity(derivation) }, (_, i) => store.child(derivation, i));
}

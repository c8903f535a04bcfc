/**
 * Preferences: of the alternatives of a shared node, those that another outranks are removed.
 * It works on the canonical forest, so the result does not depend on how a parser split the nodes.
 */

import { FAMILY_WIDTH, NIL, REST, type BinaryForest, type BinaryNode } from "../sharing/binary.js";
import type { SharedForest } from "../sharing/shared.js";
import { headOf, MOST_CHILDREN, NO_NODE, Store, type NodeId } from "../store/store.js";
import { isOutranked, type Ranks } from "../vocabulary.js";

/** Hears of each production that loses a node, and of the one that wins it. */
export type OnOutranked = (node: BinaryNode, loser: number, winner: number) => void;

/** Every node keeps a tree, so the root does. */
export function prefer(
  { binary, vocabulary }: SharedForest,
  ranks: Ranks,
  onOutranked?: OnOutranked,
): { store: Store; root: NodeId } {
  const copy = new Copy(binary, new Store(vocabulary, binary.meter.anew()));
  const work = binary.meter.anew();
  const keptOf = (node: BinaryNode, canWin: (family: number) => boolean): number[] => {
    const families: number[] = [];
    let winner = REST;
    for (let it = binary.firstFamily(node); it < binary.familiesEnd(node); it += FAMILY_WIDTH) {
      const head = binary.head(it);
      if (ranks[head] > (ranks[winner] ?? 0) && canWin(it)) winner = head;
      families.push(it);
    }
    return families.filter((family) => {
      const loses = isOutranked(ranks, binary.head(family), winner);
      if (loses) onOutranked?.(node, binary.head(family), winner);
      return !loses;
    });
  };

  const { finite, endless } = binary.order();
  for (const node of finite) {
    if (binary.familyCount(node) === 1) copy.add(node, binary.firstFamily(node));
    else for (const family of keptOf(node, () => true)) copy.add(node, family);
  }

  /** The nodes of a cycle all have one length, so the search is short. */
  const leadsBack = (family: number, node: BinaryNode): boolean => {
    const length = (it: BinaryNode): number => binary.end(it) - binary.start(it);
    const reached = new Set([binary.first(family), binary.rest(family)]);
    for (const below of reached) {
      if (below === NIL || length(below) < length(node)) continue;
      work.spend(binary.familyCount(below));
      for (const [, first, rest] of binary.familiesOf(below)) reached.add(first).add(rest);
    }
    return reached.has(node);
  };
  // An alternative that contains its own node wins nothing, or the node could be left without a tree.
  let waiting = endless.flatMap((node) =>
    keptOf(node, (it) => !leadsBack(it, node)).map((family) => ({ node, family })),
  );
  while (waiting.length > 0) {
    work.spend(waiting.length);
    waiting = waiting.filter(({ node, family }) => !copy.add(node, family));
  }
  return { store: copy.store, root: copy.records[binary.root] };
}

/** Writes families to a store. The rest of a family becomes a tail only where it has a choice. */
class Copy {
  readonly records: Int32Array;
  readonly #children = new Int32Array(MOST_CHILDREN);

  constructor(
    private readonly binary: BinaryForest,
    readonly store: Store,
  ) {
    this.records = new Int32Array(binary.size);
  }

  /** Gives false, and adds nothing, if some child has no tree yet. */
  add(node: BinaryNode, family: number): boolean {
    const { binary, store, records } = this;
    const head = binary.head(family);
    if (head === REST && binary.familyCount(node) === 1) return true;
    const children = this.#children;
    let arity = 0;
    for (let at = family; binary.first(at) !== NIL; at = binary.firstFamily(binary.rest(at))) {
      const rest = binary.rest(at);
      children[arity++] = records[binary.first(at)];
      if (rest !== NIL && binary.familyCount(rest) === 1) continue;
      if (rest !== NIL) children[arity++] = records[rest];
      break;
    }
    for (let i = 0; i < arity; i++) if (children[i] === NO_NODE) return false;

    const own = head === REST ? headOf(0, arity, true) : headOf(head, arity);
    let record;
    if (head < 0) record = store.addToken(~head, binary.start(node), binary.end(node));
    else if (arity === 0) record = store.addEmpty(own, binary.start(node));
    else record = store.addDerivation(own, children, 0, arity);
    if (records[node] === NO_NODE) records[node] = record;
    else store.pack(records[node], record);
    return true;
  }
}

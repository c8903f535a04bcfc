/** Writes a binary forest back to a store. The rest of a family is a tail only where it has a choice. */

import { headOf, MOST_CHILDREN, NO_NODE, Store, type NodeId } from "../store/store.js";
import type { Vocabulary } from "../vocabulary.js";
import { NIL, REST, type BinaryForest, type BinaryNode, type Family } from "./binary.js";

export function unbinarise(
  binary: BinaryForest,
  vocabulary: Vocabulary,
): { store: Store; root: NodeId } {
  const store = new Store(vocabulary, binary.meter.anew());
  const records = new Int32Array(binary.size);
  const children = new Int32Array(MOST_CHILDREN);

  /** Gives false, and adds nothing, if some child has no record yet. */
  const add = (node: BinaryNode, [head, first, rest]: Family): boolean => {
    if (head === REST && binary.familyCount(node) === 1) return true;
    let arity = 0;
    if (first !== NIL) children[arity++] = records[first];
    for (
      ;
      rest !== NIL && binary.familyCount(rest) === 1;
      rest = binary.rest(binary.firstFamily(rest))
    )
      children[arity++] = records[binary.first(binary.firstFamily(rest))];
    if (rest !== NIL) children[arity++] = records[rest];
    for (let i = 0; i < arity; i++) if (children[i] === NO_NODE) return false;

    const own = head === REST ? headOf(0, arity, true) : headOf(head, arity);
    let record;
    if (head < 0) record = store.addToken(~head, binary.start(node), binary.end(node));
    else if (arity === 0) record = store.addEmpty(own, binary.start(node));
    else record = store.addDerivation(own, children, 0, arity);
    if (records[node] === NO_NODE) records[node] = record;
    else store.pack(records[node], record);
    return true;
  };

  const { finite, endless } = binary.order();
  for (const node of finite) for (const family of binary.familiesOf(node)) add(node, family);
  const work = binary.meter.anew();
  let waiting = endless.flatMap((node) => binary.familiesOf(node).map((it) => [node, it] as const));
  while (waiting.length > 0) {
    work.spend(waiting.length);
    waiting = waiting.filter(([node, family]) => !add(node, family));
  }
  return { store, root: records[binary.root] };
}

/** A caller's own filters: a new forest, with only some alternatives of each shared node. */

import type { Alternative, SharedForest } from "../sharing/shared.js";
import type { BinaryNode } from "../sharing/binary.js";
import { headOf, MOST_CHILDREN, NO_NODE, Store, type NodeId } from "../store/store.js";

/** Is given the alternatives of one node, and gives those that stay. */
export type Select = (alternatives: readonly Alternative[]) => readonly Alternative[];

interface Derivation {
  readonly node: BinaryNode;
  readonly production: number;
  readonly children: readonly BinaryNode[];
}

/** Each alternative is held as an object until its node has been decided. */
const STEPS_PER_ALTERNATIVE = 16;

/** Works from the leaves up. The root is `NO_NODE` if no tree is left. */
export function select(forest: SharedForest, keep: Select): { store: Store; root: NodeId } {
  const { binary, top, vocabulary } = forest;
  const work = binary.meter.anew();
  const copy = new Copy(forest);
  const keptOf = (node: BinaryNode, isOpen: (child: BinaryNode) => boolean): Derivation[] => {
    const all: Derivation[] = [];
    forest.expand(node, work, (production, children) => {
      work.spend(STEPS_PER_ALTERNATIVE);
      if (children.every(isOpen)) all.push({ node, production, children: [...children] });
    });
    if (forest.isToken(node)) return all;
    const shown = all.map((it) => forest.alternative(node, it.production, it.children));
    const kept = new Set(keep(shown));
    return all.filter((_, i) => kept.has(shown[i]));
  };

  const { finite, endless } = binary.order();
  for (const node of finite) {
    if (forest.headOf(node) < 0) copy.addToken(node);
    else if (!forest.isHidden(node)) for (const it of keptOf(node, copy.has)) copy.add(it);
  }
  // Above a cycle a derivation waits until its children have a tree, which they may never have.
  let waiting = endless.flatMap((node) => (forest.isHidden(node) ? [] : keptOf(node, () => true)));
  for (let before = Infinity; waiting.length < before;) {
    work.spend((before = waiting.length));
    waiting = waiting.filter((it) => !copy.add(it));
  }
  if (top !== binary.root) {
    copy.add({ node: binary.root, production: vocabulary.productions.length - 1, children: [top] });
  }
  return { store: copy.store, root: copy.records[binary.root] };
}

class Copy {
  readonly store: Store;
  readonly records: Int32Array;
  readonly #children = new Int32Array(MOST_CHILDREN);

  constructor(private readonly forest: SharedForest) {
    this.store = new Store(forest.vocabulary, forest.binary.meter.anew());
    this.records = new Int32Array(forest.binary.size);
  }

  readonly has = (node: BinaryNode): boolean => this.records[node] !== NO_NODE;

  addToken(node: BinaryNode): void {
    const { binary } = this.forest;
    this.records[node] = this.store.addToken(
      ~this.forest.headOf(node),
      binary.start(node),
      binary.end(node),
    );
  }

  /** Gives false, and adds nothing, if some child has no tree. */
  add({ node, production, children }: Derivation): boolean {
    if (!children.every(this.has)) return false;
    const { store, records } = this;
    let record =
      children.length > 0
        ? NO_NODE
        : store.addEmpty(headOf(production, 0), this.forest.binary.start(node));
    // A list may have more children than a record can hold, and then it goes on in tails.
    for (let to = children.length, from; to > 0; to = from) {
      from = Math.max(to - MOST_CHILDREN + 1, 0);
      let arity = 0;
      for (let i = from; i < to; i++) this.#children[arity++] = records[children[i]];
      if (record !== NO_NODE) this.#children[arity++] = record;
      record = store.addDerivation(headOf(production, arity, from > 0), this.#children, 0, arity);
    }
    if (this.has(node)) store.pack(records[node], record);
    else records[node] = record;
    return true;
  }
}

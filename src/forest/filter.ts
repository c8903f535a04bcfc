/** A caller's own filters: a new forest, with only some alternatives of each shared node. */

import { Meter } from "./meter.js";
import type { Alternative, SharedForest } from "./shared.js";
import type { BinaryNode } from "./sharing/binary.js";
import { Work } from "./sharing/work.js";
import { sift, type Sieve, type Sifted } from "./sift.js";
import { CHILDREN, headOf, MOST_CHILDREN, NO_NODE, Store, type NodeId } from "./store.js";

/** Is given the alternatives of one node, and gives those that stay. */
export type Select = (alternatives: readonly Alternative[]) => readonly Alternative[];

/** Sifting drops whatever has no tree left, even if the sieve itself removes nothing. */
function keepAll(store: Store): Sieve<never> {
  return {
    rootContext: 0,
    visit(derivation, context, contexts) {
      for (let i = 0; i < store.arity(derivation); i++) contexts[i] = context;
      return undefined;
    },
  };
}

const AWAITED = -1;

/** Each alternative is held as an object until its node has been decided. */
const STEPS_PER_ALTERNATIVE = 16;

export function select(forest: SharedForest, keep: Select): Sifted<never> {
  const { binary, top, vocabulary } = forest;
  const draft = new Draft(forest);
  const work = new Work(binary.meter);
  for (const node of draft.reached) {
    const found: { production: number; children: BinaryNode[] }[] = [];
    forest.expand(node, work, (production, children) => {
      work.spend(STEPS_PER_ALTERNATIVE);
      found.push({ production, children: [...children] });
    });
    const shown = found.map((way) => forest.alternative(node, way.production, way.children));
    const kept = new Set("token" in forest.view(node) ? shown : keep(shown));
    found.forEach(({ production, children }, i) => {
      if (kept.has(shown[i])) draft.add(node, production, children);
    });
  }
  if (top !== binary.root) draft.add(binary.root, vocabulary.productions.length - 1, [top]);
  const root = draft.recordOf(binary.root);
  const store = draft.finish();
  return sift(store, root, keepAll(store));
}

/** A store that is written from the root down, so that children are filled in last. */
class Draft {
  /** The nodes that the alternatives so far have reached. It grows as they are added. */
  readonly reached: BinaryNode[] = [];
  readonly #store: Store;
  /** For each node its record, or `AWAITED` if it has been reached and has none yet. */
  readonly #records: Int32Array;
  /** The places in the store that hold a binary node, for want of its record. */
  readonly #blanks: number[] = [];
  readonly #spare = new Int32Array(MOST_CHILDREN);

  constructor(private readonly forest: SharedForest) {
    const { budget, source } = forest.binary.meter;
    this.#store = new Store(forest.vocabulary, new Meter(budget, source));
    this.#records = new Int32Array(forest.binary.size);
    this.#reach(forest.top);
  }

  add(node: BinaryNode, production: number, children: readonly BinaryNode[]): void {
    for (const child of children) this.#reach(child);
    // A list may have more children than a record can hold, and then goes on in tails.
    const most = MOST_CHILDREN - 1;
    let record = NO_NODE;
    for (let from = children.length - 1 - ((children.length - 1) % most); ; from -= most) {
      const some = children.slice(from, from + most);
      record = this.#write(
        node,
        headOf(production, some.length + Math.sign(record), from > 0),
        some,
        record,
      );
      if (from <= 0) break;
    }
    if (this.#records[node] > 0) this.#store.pack(this.#records[node], record);
    else this.#records[node] = record;
  }

  /** A node with no alternative left becomes its own only child, which gives it no tree. */
  recordOf(node: BinaryNode): NodeId {
    if (this.#records[node] <= 0) this.add(node, 0, [node]);
    return this.#records[node];
  }

  finish(): Store {
    for (const at of this.#blanks) {
      const record = this.recordOf(this.#store.data[at]);
      this.#store.data[at] = record;
    }
    return this.#store;
  }

  #reach(node: BinaryNode): void {
    if (this.#records[node] !== NO_NODE) return;
    const { binary } = this.forest;
    const head = this.forest.headOf(node);
    if (head >= 0) this.reached.push(node);
    this.#records[node] =
      head < 0 ? this.#store.addToken(~head, binary.start(node), binary.end(node)) : AWAITED;
  }

  #write(node: BinaryNode, head: number, children: readonly BinaryNode[], tail: NodeId): NodeId {
    const store = this.#store;
    const { binary } = this.forest;
    const arity = children.length + Math.sign(tail);
    if (arity === 0) return store.addEmpty(head, binary.start(node));
    // A record takes its span from its children, so until they are known this token stands in.
    const stand = store.addToken(0, binary.start(node), binary.end(node));
    const record = store.addDerivation(head, this.#spare.fill(stand, 0, arity), 0, arity);
    children.forEach((child, i) => {
      store.data[record + CHILDREN + i] = child;
      this.#blanks.push(record + CHILDREN + i);
    });
    if (tail !== NO_NODE) store.data[record + CHILDREN + children.length] = tail;
    return record;
  }
}

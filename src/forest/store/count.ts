/** Counts the trees of every node, and numbers them. */

import { NO_NODE, type NodeId, type Store } from "./store.js";

/** No node has no tree, so zero is free to mean this, and it absorbs in a product as it should. */
export const INFINITE = 0n;

/** What is known of a node. From `ONE` on it is the index of its count. */
const UNSEEN = 0;
/** While a node is being counted, too: if a child needs it then, both are on a cycle. */
const ENDLESS = 1;
const ONE = 2;

/** No derivation is narrower than four integers, so this tells them all apart. */
const slotOf = (record: NodeId): number => record >> 2;

/** Past this, a count takes far more memory than its node. */
export const LARGE = 1n << 1024n;

export class Counts {
  readonly #known: Int32Array;
  readonly #counts: bigint[] = [INFINITE, INFINITE, 1n];
  /** From the first count above the ceiling on: for each node, the uses of it yet to be counted. */
  #uses: Int32Array | undefined;

  /**
   * Counts dead nodes too, in the order of the store. A node's derivations lie near one another
   * there, while a walk from the root would miss the cache on each.
   *
   * The counts along an ambiguous list would together take quadratic memory. So, the root's apart,
   * a count is cut down to the ceiling after its last use. Trees below that are numbered the same.
   */
  constructor(
    private readonly store: Store,
    private readonly root: NodeId = NO_NODE,
    readonly ceiling: bigint = LARGE,
  ) {
    this.#known = new Int32Array(slotOf(store.size) + 1);
    const open: number[] = [];
    for (let record = 1, done = 0; record < store.size; record += store.width(record)) {
      if (++done % 65536 === 0) store.meter.budget.poll();
      if (this.#knownOf(record) === UNSEEN) this.#count(record, open);
    }
  }

  of(node: NodeId): bigint {
    return this.#counts[this.#knownOf(node)];
  }

  #knownOf(node: NodeId): number {
    return this.store.isToken(node) ? ONE : this.#known[slotOf(node)];
  }

  /** `open` has each node that waits for a child, with the derivation that it has got to. */
  #count(top: NodeId, open: number[]): void {
    const { store } = this;
    this.#known[slotOf(top)] = ENDLESS;
    for (open.push(top, top); open.length > 0;) {
      let derivation = open.pop()!;
      let child = NO_NODE;
      while (derivation !== NO_NODE && (child = this.#childThatIs(UNSEEN, derivation)) === NO_NODE)
        derivation = store.next(derivation);
      if (child === NO_NODE) this.#close(open.pop()!);
      else {
        this.#known[slotOf(child)] = ENDLESS;
        open.push(derivation, child, child);
      }
    }
  }

  #childThatIs(known: number, derivation: NodeId): NodeId {
    for (let i = this.store.arity(derivation) - 1; i >= 0; i--) {
      const child = this.store.child(derivation, i);
      if (this.#knownOf(child) === known) return child;
    }
    return NO_NODE;
  }

  /** Comparing bigints is slow, so that is done once for the node and not for each derivation. */
  #close(node: NodeId): void {
    let sum = this.#product(node);
    let endless = this.#childThatIs(ENDLESS, node) !== NO_NODE;
    for (
      let derivation = this.store.next(node);
      derivation !== NO_NODE;
      derivation = this.store.next(derivation)
    ) {
      endless ||= this.#childThatIs(ENDLESS, derivation) !== NO_NODE;
      if (!endless) sum += this.#product(derivation);
      // It is no node of its own, so the sweep must pass it by.
      this.#known[slotOf(derivation)] = ONE;
    }
    if (!endless) this.#known[slotOf(node)] = sum === 1n ? ONE : this.#counts.push(sum) - 1;
    if (this.#uses) {
      for (let derivation = node; derivation !== NO_NODE; derivation = this.store.next(derivation))
        this.#useChildren(derivation, -1);
      this.#use(node, 0);
    } else if (sum > this.ceiling) this.#findUses();
  }

  #findUses(): void {
    const { store } = this;
    this.#uses = new Int32Array(this.#known.length);
    for (let record = 1; record < store.size; record += store.width(record)) {
      if (this.#knownOf(record) < ONE) this.#useChildren(record, 1);
    }
  }

  #useChildren(derivation: NodeId, change: number): void {
    for (let i = this.store.arity(derivation) - 1; i >= 0; i--) {
      this.#use(this.store.child(derivation, i), change);
    }
  }

  #use(node: NodeId, change: number): void {
    const known = this.#knownOf(node);
    if (known === ONE || (this.#uses![slotOf(node)] += change) > 0 || node === this.root) return;
    if (this.#counts[known] > this.ceiling) this.#counts[known] = this.ceiling;
  }

  #product(derivation: NodeId): bigint {
    let product: bigint | undefined;
    for (let i = this.store.arity(derivation) - 1; i >= 0; i--) {
      const known = this.#knownOf(this.store.child(derivation, i));
      // Every multiplication allocates, and most factors are one.
      if (known !== ONE)
        product = product === undefined ? this.#counts[known] : product * this.#counts[known];
    }
    return product ?? 1n;
  }

  /**
   * The derivation of a node's tree number `index`, and the number of each child's tree.
   *
   * Finite derivations come first, and the infinite ones take turns. So the index shrinks on every
   * way round a cycle, and at zero the first derivation leads out of it.
   */
  choose(node: NodeId, index: bigint): { derivation: NodeId; indices: bigint[] } {
    const endless: NodeId[] = [];
    for (let derivation = node; derivation !== NO_NODE; derivation = this.store.next(derivation)) {
      const count = this.#product(derivation);
      if (count === INFINITE) endless.push(derivation);
      else if (index < count) return { derivation, indices: this.#share(derivation, index) };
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

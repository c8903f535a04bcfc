/**
 * Filters a forest into a new one, in time linear in the nodes and the contexts they are seen in.
 *
 * A shared node may be allowed whole under one parent and only in part under another. So nothing
 * is removed in place: a node is copied for each context, and the copies left with a tree are kept.
 */

import { IntList } from "../store/int-list.js";
import { CHILDREN, NO_NODE, Store, type NodeId } from "../store/store.js";

/** What a filter needs to know of a node's surroundings, as a number of its own choosing. */
export type Context = number;

/** The derivation is not removed, but belongs to another of its parent's cases. */
export const OTHER_CASE = Symbol();
export type Verdict<Reason> = Reason | typeof OTHER_CASE | undefined;

export interface Filter<Reason> {
  readonly rootContext: Context;
  /** Into how many cases a derivation's trees must be parted, each with contexts of its own. By default 1. */
  cases?(derivation: NodeId, context: Context): number;
  /** Gives the reason to remove one case of the derivation, or else fills in the context of each child. */
  visit(derivation: NodeId, context: Context, contexts: Context[], index: number): Verdict<Reason>;
}

export interface Sifted<Reason> {
  readonly store: Store;
  /** `NO_NODE` if no tree is left. */
  readonly root: NodeId;
  /** There may be millions, so they become objects only on demand. */
  readonly removals: () => Removal<Reason>[];
}

export interface Removal<Reason> {
  /** In the forest that was sifted. */
  readonly derivation: NodeId;
  readonly reason: Reason;
  /** No tree was left for its node, nor for any node on some path from there to the root. */
  readonly fatal: boolean;
}

/** A node in a context: `[node, context, its node's next copy, first use, result]`. */
const COPY = { node: 0, context: 1, sibling: 2, use: 3, result: 4, width: 5 };
/** A derivation that the filter kept: `[derivation, copy, children awaited, child, …]`. */
const KEPT = { derivation: 0, copy: 1, awaited: 2, children: 3 };
/** A kept derivation that has a copy as its child: `[kept, the copy's next use]`. */
const USE = { kept: 0, next: 1, width: 2 };
const NONE = -1;

export const sift = <Reason>(store: Store, root: NodeId, filter: Filter<Reason>): Sifted<Reason> =>
  new Sifter(store, filter).run(root);

class Sifter<Reason> {
  readonly #out: Store;
  readonly #copies: IntList;
  readonly #kept: IntList;
  readonly #uses: IntList;
  /** Kept derivations whose children all have a tree. */
  readonly #ready: IntList;
  /** For a node, one more than its first copy. For a token, its index in the new store. */
  readonly #first: Int32Array;
  /** `[copy, derivation]` for each of the reasons. */
  readonly #removed: IntList;
  readonly #reasons: Reason[] = [];

  constructor(
    private readonly store: Store,
    private readonly filter: Filter<Reason>,
  ) {
    const meter = store.meter.anew();
    this.#out = new Store(store.vocabulary, meter);
    this.#copies = new IntList(meter);
    this.#kept = new IntList(meter);
    this.#uses = new IntList(meter);
    this.#ready = new IntList(meter);
    this.#removed = new IntList(meter);
    this.#first = new Int32Array(store.size);
  }

  run(root: NodeId): Sifted<Reason> {
    const top = this.#copyOf(root, this.filter.rootContext);
    for (let copy = 0; copy < this.#copies.size; copy += COPY.width) {
      if (copy % (1024 * COPY.width) === 0) this.store.meter.budget.poll();
      this.#expand(copy);
    }
    for (let i = 0; i < this.#ready.size; i++) this.#emit(this.#ready.data[i]);
    return { store: this.#out, root: this.#resultOf(top), removals: () => this.#removals(top) };
  }

  #removals(top: number): Removal<Reason>[] {
    const doomed = this.#doomed(top);
    const removed = this.#removed.data;
    return this.#reasons.map((reason, i) => ({
      derivation: removed[2 * i + 1],
      reason,
      fatal: doomed[removed[2 * i] / COPY.width] === 1,
    }));
  }

  #resultOf(copy: number): NodeId {
    return this.#copies.data[copy + COPY.result];
  }

  #copyOf(node: NodeId, context: Context): number {
    const copies = this.#copies;
    const first = this.#first[node] - 1;
    for (let copy = first; copy !== NONE; copy = copies.data[copy + COPY.sibling]) {
      if (copies.data[copy + COPY.context] === context) return copy;
    }
    const copy = copies.extend(COPY.width);
    copies.data.set([node, context, first, NONE, NO_NODE], copy);
    this.#first[node] = copy + 1;
    return copy;
  }

  #expand(copy: number): void {
    const { store, filter } = this;
    const context = this.#copies.data[copy + COPY.context];
    const contexts: Context[] = [];
    let derivation = this.#copies.data[copy + COPY.node];
    for (; derivation !== NO_NODE; derivation = store.next(derivation)) {
      const cases = filter.cases?.(derivation, context) ?? 1;
      for (let index = 0; index < cases; index++) {
        const reason = filter.visit(derivation, context, contexts, index);
        if (reason === undefined) this.#keep(copy, derivation, contexts);
        else if (reason !== OTHER_CASE) {
          this.#removed.push(copy);
          this.#removed.push(derivation);
          this.#reasons.push(reason);
        }
      }
    }
  }

  #keep(copy: number, derivation: NodeId, contexts: readonly Context[]): void {
    const arity = this.store.arity(derivation);
    const kept = this.#kept.extend(KEPT.children + arity);
    const data = this.#kept.data;
    data[kept + KEPT.derivation] = derivation;
    data[kept + KEPT.copy] = copy;
    for (let i = 0; i < arity; i++) {
      const child = this.store.child(derivation, i);
      if (this.store.isToken(child)) continue;
      const childCopy = this.#copyOf(child, contexts[i]);
      const use = this.#uses.extend(USE.width);
      this.#uses.data[use + USE.kept] = kept;
      this.#uses.data[use + USE.next] = this.#copies.data[childCopy + COPY.use];
      this.#copies.data[childCopy + COPY.use] = use;
      data[kept + KEPT.children + i] = childCopy;
      data[kept + KEPT.awaited]++;
    }
    if (data[kept + KEPT.awaited] === 0) this.#ready.push(kept);
  }

  /** Writes a kept derivation to the new store. Its copy's first makes the copy's users ready. */
  #emit(kept: number): void {
    const { store } = this;
    const out = this.#out;
    const data = this.#kept.data;
    const derivation = data[kept + KEPT.derivation];
    const record = out.addCopy(store, derivation);
    for (let i = 0; i < store.arity(derivation); i++) {
      const child = store.child(derivation, i);
      const copied = store.isToken(child)
        ? (this.#first[child] ||= out.addCopy(store, child))
        : this.#resultOf(data[kept + KEPT.children + i]);
      out.data[record + CHILDREN + i] = copied;
    }
    const copy = data[kept + KEPT.copy];
    if (this.#resultOf(copy) !== NO_NODE) return out.pack(this.#resultOf(copy), record);
    this.#copies.data[copy + COPY.result] = record;
    for (const user of this.#usersOf(copy)) {
      if (--data[user + KEPT.awaited] === 0) this.#ready.push(user);
    }
  }

  #usersOf(copy: number): number[] {
    const uses = this.#uses.data;
    const users = [];
    for (let use = this.#copies.data[copy + COPY.use]; use !== NONE; use = uses[use + USE.next]) {
      users.push(uses[use + USE.kept]);
    }
    return users;
  }

  /** Marks the copies without a tree that the root reaches through such copies alone. */
  #doomed(top: number): Uint8Array {
    const doomed = new Uint8Array(this.#copies.size / COPY.width);
    if (this.#resultOf(top) !== NO_NODE) return doomed;
    doomed[top / COPY.width] = 1;
    // Copies are numbered breadth first, so one sweep meets a parent before nearly every child.
    for (let copy = 0; copy < this.#copies.size; copy += COPY.width) {
      if (this.#resultOf(copy) !== NO_NODE) continue;
      const parents = this.#usersOf(copy).map((kept) => this.#kept.data[kept + KEPT.copy]);
      if (parents.some((parent) => doomed[parent / COPY.width])) doomed[copy / COPY.width] = 1;
    }
    return doomed;
  }
}

/**
 * A forest's storage: records laid end to end in one array of integers.
 *
 *     token       [~terminal, start, end]
 *     derivation  [head, start, end, next, child, child, …]
 *
 * A node is the index of its first record, and `next` leads to its other derivations. The first
 * derivation is older than any that refers to the node, so following first derivations always ends.
 *
 * A derivation's last child may be a *tail*: a node that stands for all its remaining children.
 * Tails binarise the forest, but only where stacks merge. Elsewhere a record holds every child.
 *
 * While a parse runs, a derivation reaches from its first child to its last even if those are empty,
 * since that is where conditions look. `trimmed` takes off the layout that this lets in.
 */

import type { Meter } from "./meter.js";
import { giveBackWorkspace, NO_INTS, takeSpare, takeWorkspace } from "./spare.js";
import type { Vocabulary } from "../vocabulary.js";

export type NodeId = number & { readonly indexes?: "node" };
export const NO_NODE: NodeId = 0;

export const START = 1;
export const END = 2;
const NEXT = 3;
export const CHILDREN = 4;
export const TOKEN_WIDTH = 3;

/** Added to a terminal, it marks a token that repair inserted. Such a token has an empty span. */
export const MISSING = 1 << 29;

/** A head is `[production: 19 bits, arity: 11 bits, is a tail: 1 bit]`. */
export const MOST_PRODUCTIONS = 2 ** 19;
export const MOST_CHILDREN = 2 ** 11 - 1;

export function headOf(production: number, arity: number, isTail = false): number {
  return (production << 12) | (arity << 1) | (isTail ? 1 : 0);
}

/** Enough for most grammars. Memory that is never written costs little, and a copy costs much. */
const INTS_PER_CHARACTER = 12;
const MOST_AT_FIRST = 2 ** 20;
/** A smaller array is cheaper to allocate than to borrow and copy. */
const LEAST_TO_BORROW = 2 ** 10;
const MOST_TO_COPY = 2 ** 22;

export class Store {
  data: Int32Array;
  size = 1;
  /** Has any node, live or dead, more than one derivation? */
  packed = false;
  /** About how much the reductions still to come on a deep stack will add. */
  promised = 0;
  /** The records before this one have been trimmed. */
  #untrimmed = 1;
  #isBorrowed: boolean;

  constructor(
    readonly vocabulary: Vocabulary,
    readonly meter: Meter,
    guess = Math.min(INTS_PER_CHARACTER * meter.source.text.length, MOST_AT_FIRST),
  ) {
    this.#isBorrowed = guess >= LEAST_TO_BORROW;
    const allocate = this.#isBorrowed ? takeWorkspace : undefined;
    this.data = guess === 0 ? takeSpare() : meter.grow(NO_INTS, 96, guess, allocate);
  }

  /** The store is complete. It leaves the workspace, or an array that is mostly empty. */
  finish(): void {
    const { data, size } = this;
    const isWasteful = data.length > Math.max(2 * size, LEAST_TO_BORROW) && size <= MOST_TO_COPY;
    if (this.#isBorrowed || isWasteful) this.#moveTo(data.slice(0, size));
  }

  #moveTo(data: Int32Array): void {
    if (this.#isBorrowed) giveBackWorkspace(this.data);
    this.#isBorrowed = false;
    this.data = data;
  }

  addToken(terminal: number, start: number, end: number): NodeId {
    return this.#add(TOKEN_WIDTH, ~terminal, start, end);
  }

  /** A node with one derivation, whose children are `arity` elements of an array. */
  addDerivation(head: number, children: Int32Array, from: number, arity: number): NodeId {
    const start = this.data[children[from] + START];
    const end = this.data[children[from + arity - 1] + END];
    const node = this.#addNode(CHILDREN + arity, head, start, end);
    const data = this.data;
    for (let i = 0; i < arity; i++) data[node + CHILDREN + i] = children[from + i];
    return node;
  }

  addEmpty(head: number, at: number): NodeId {
    return this.#addNode(CHILDREN, head, at, at);
  }

  /** A copy of another store's record. The caller fills in the children. */
  addCopy(other: Store, record: NodeId): NodeId {
    const [head, start, end] = [other.data[record], other.start(record), other.end(record)];
    return other.isToken(record)
      ? this.#add(TOKEN_WIDTH, head, start, end)
      : this.#addNode(other.width(record), head, start, end);
  }

  /** Makes a new derivation an alternative of `node`. */
  pack(node: NodeId, derivation: NodeId): void {
    this.data[derivation + NEXT] = this.data[node + NEXT];
    this.data[node + NEXT] = derivation;
    this.packed = true;
  }

  /** Makes each derivation reach from its first non-empty token to its last, as users see it. */
  trimmed(): this {
    const { data, size } = this;
    // Children are older than their parents, so one sweep does it.
    for (let record = this.#untrimmed; record < size; record += this.width(record)) {
      if (this.isToken(record) || this.isEmpty(record)) continue;
      let first = record + CHILDREN;
      let last = first + this.arity(record) - 1;
      while (last > first && this.isEmpty(data[last])) last--;
      while (first < last && this.isEmpty(data[first])) first++;
      data[record + START] = this.start(data[first]);
      data[record + END] = this.end(data[last]);
    }
    this.#untrimmed = size;
    return this;
  }

  /** Drops the records from this one on. */
  truncate(record: NodeId): void {
    this.size = record;
  }

  #addNode(width: number, head: number, start: number, end: number): NodeId {
    const node = this.#add(width, head, start, end);
    this.data[node + NEXT] = NO_NODE;
    return node;
  }

  #add(width: number, head: number, start: number, end: number): NodeId {
    const record = this.size;
    this.size = record + width;
    if (this.size > this.data.length) this.#grow(end);
    const data = this.data;
    data[record] = head;
    data[record + START] = start;
    data[record + END] = end;
    return record;
  }

  #grow(offset: number): void {
    // A forest that is this dense is ambiguous throughout, and grows with the cube.
    const power = this.packed && this.size > 8 * INTS_PER_CHARACTER * offset ? 3 : 1;
    const wanted = this.meter.project(this.size + this.promised, offset, power);
    this.#moveTo(this.meter.grow(this.data, this.size, wanted));
  }

  width(record: NodeId): number {
    return this.isToken(record) ? TOKEN_WIDTH : CHILDREN + this.arity(record);
  }

  isToken(node: NodeId): boolean {
    return this.data[node] < 0;
  }

  isTail(node: NodeId): boolean {
    return this.data[node] > 0 && (this.data[node] & 1) === 1;
  }

  isEmpty(node: NodeId): boolean {
    return this.data[node + START] === this.data[node + END];
  }

  start(node: NodeId): number {
    return this.data[node + START];
  }

  end(node: NodeId): number {
    return this.data[node + END];
  }

  terminal(token: NodeId): number {
    return ~this.data[token] & ~MISSING;
  }

  /** With `MISSING` added if it is, as `addToken` took it. */
  markedTerminal(token: NodeId): number {
    return ~this.data[token];
  }

  /** Is it an inserted token, or a derivation of nothing but one? */
  isMissing(node: NodeId): boolean {
    const token = !this.isToken(node) && this.arity(node) === 1 ? this.child(node, 0) : node;
    return this.isToken(token) && this.markedTerminal(token) >= MISSING;
  }

  production(derivation: NodeId): number {
    return this.data[derivation] >> 12;
  }

  arity(derivation: NodeId): number {
    return (this.data[derivation] >> 1) & MOST_CHILDREN;
  }

  child(derivation: NodeId, index: number): NodeId {
    return this.data[derivation + CHILDREN + index];
  }

  next(derivation: NodeId): NodeId {
    return this.data[derivation + NEXT];
  }
}

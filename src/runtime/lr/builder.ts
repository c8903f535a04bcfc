/** What the LR loop builds as it goes. A builder keeps its own entry for each slot of the stack. */

import { giveBack, takeSpare } from "../../forest/store/spare.js";
import { CHILDREN, headOf, type NodeId, type Store } from "../../forest/store/store.js";
import type { Guards } from "../scanning/guards.js";
import type { Scanner } from "../scanning/scanner.js";
import type { Column } from "../tables.js";

export interface Builder {
  /** The stack now has room for this many slots. */
  reserve(slots: number): void;
  shift(slot: number, terminal: Column, start: number, end: number): void;
  /** Replaces `length` entries from `slot` on by one. */
  reduce(slot: number, production: number, length: number): void;
  /** Asked before a reduction that has a guard. */
  admits(slot: number, production: number, length: number): boolean;
  /** Asked before the entry in this slot is accepted as the whole input. */
  admitsRoot(slot: number): boolean;
  /** The parse is over, and its arrays may go to the next. */
  release?(): void;
}

export class ForestBuilder implements Builder {
  nodes = takeSpare();

  constructor(
    readonly store: Store,
    protected readonly scanner: Scanner,
    readonly guards: Guards | undefined,
  ) {}

  reserve(slots: number): void {
    this.store.promised = CHILDREN * slots;
    this.nodes = this.store.meter.growStack(this.nodes, slots, this.scanner.end);
  }

  release(): void {
    this.nodes = giveBack(this.nodes);
  }

  shift(slot: number, terminal: Column, start: number, end: number): void {
    this.nodes[slot] = this.store.addToken(terminal, start, end);
  }

  reduce(slot: number, production: number, length: number): void {
    const nodes = this.nodes;
    const head = headOf(production, length);
    nodes[slot] =
      length === 0
        ? this.store.addEmpty(head, this.scanner.emptyAt)
        : this.store.addDerivation(head, nodes, slot, length);
  }

  admits(slot: number, production: number, length: number): boolean {
    if (length === 0) return this.guards!.admitsEmpty(production, this.scanner.emptyAt);
    const nodes = this.nodes;
    for (let i = length - 1; i >= 0; i--) {
      if (!this.guards!.admitsPart(production, i, nodes, slot + i, slot + length)) return false;
    }
    return true;
  }

  admitsRoot(slot: number): boolean {
    return this.guards?.admitsRoot(this.nodes[slot]) ?? true;
  }

  /** A root that stands above each of these parses of the whole input. */
  root(parses: readonly NodeId[]): NodeId {
    const { store } = this;
    const head = headOf(store.vocabulary.productions.length - 1, 1);
    const children = Int32Array.from(parses);
    const root = store.addDerivation(head, children, 0, 1);
    for (let i = 1; i < parses.length; i++)
      store.pack(root, store.addDerivation(head, children, i, 1));
    store.finish();
    return root;
  }
}

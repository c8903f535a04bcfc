/** The checks on a reduction that no table can make: conditions, rejects, and kinds of layout. */

import { NO_NODE, type NodeId, type Store } from "../forest/store.js";
import { holds, spells, type Condition } from "../text/condition.js";
import { DEAD } from "./dfa.js";
import type { ScannerlessScanner } from "./scannerless.js";
import type { ScannerlessTables } from "./tables.js";

export class Guards {
  readonly #text: string;

  constructor(
    private readonly scanning: ScannerlessTables,
    private readonly scanner: ScannerlessScanner,
    private readonly store: Store,
  ) {
    this.#text = scanner.source.text;
  }

  admitsEmpty(production: number, at: number): boolean {
    const { where } = this.scanning.guards[production]!;
    return where === undefined || this.scanner.matcher.matches(where, at, at);
  }

  /** May `node` be the part at this position, before `following` (or `NO_NODE`)? */
  admitsPart(production: number, position: number, node: NodeId, following: NodeId): boolean {
    const { parts } = this.scanning.guards[production]!;
    const { before, after, rejects } = parts[position];
    const start = this.store.start(node);
    const end = this.store.end(node);
    if (before && !this.#allHold(before, start)) return false;
    if (after && !this.#allHold(after, end)) return false;
    if (rejects && spells(rejects, this.#text, start, end)) return false;
    return following === NO_NODE || this.#fits(parts[position + 1].layout, node, following);
  }

  admitsRoot(node: NodeId): boolean {
    const { outerLayout } = this.scanning;
    return this.#fits(outerLayout, NO_NODE, node) && this.#fits(outerLayout, node, NO_NODE);
  }

  #allHold(conditions: readonly Condition[], at: number): boolean {
    for (const condition of conditions) if (!holds(condition, this.#text, at)) return false;
    return true;
  }

  /** Is the gap between two nodes this layout? `NO_NODE` stands for either end of the input. */
  #fits(layout: number, left: NodeId, right: NodeId): boolean {
    if ((this.scanner.doubts & (1 << layout)) === 0) return true;
    const from = left === NO_NODE ? 0 : this.store.end(left);
    const to = right === NO_NODE ? this.#text.length : this.store.start(right);
    const start = this.scanning.layouts[layout];
    if (start === DEAD ? from === to : this.scanner.matcher.matches(start, from, to)) return true;
    // Around an empty node there are two gaps and one stretch of text, which may belong to either.
    return from === to ? this.#hasEmptyEdge(left, "last") : this.#hasEmptyEdge(right, "first");
  }

  #hasEmptyEdge(node: NodeId, edge: "first" | "last"): boolean {
    const { store } = this;
    while (node !== NO_NODE && !store.isToken(node)) {
      if (store.isEmpty(node)) return true;
      node = store.child(node, edge === "first" ? 0 : store.arity(node) - 1);
    }
    return false;
  }
}

/** The checks on a reduction that no table can make: conditions and rejects. */

import type { NodeId, Store } from "../../forest/store/store.js";
import { holds, spells, type Condition } from "../../text/condition.js";
import type { ScannerlessTables } from "../tables.js";
import type { RegularMatcher } from "./matcher.js";

/** Where there is one layout, a gap is one match of it, and the scanner has checked that. */
export class Guards {
  readonly #text: string;

  constructor(
    protected readonly scanning: ScannerlessTables,
    private readonly matcher: RegularMatcher,
    protected readonly store: Store,
  ) {
    this.#text = store.meter.source.text;
  }

  admitsEmpty(production: number, at: number): boolean {
    const { where } = this.scanning.guards[production]!;
    return where === undefined || this.matcher.matches(where, at, at);
  }

  /**
   * May `nodes[at]` be the part at this position, with the nodes before `to` as the parts after it?
   * Those must have been asked about first.
   */
  admitsPart(
    production: number,
    position: number,
    nodes: Int32Array,
    at: number,
    to: number,
  ): boolean;
  admitsPart(production: number, position: number, nodes: Int32Array, at: number): boolean {
    const node = nodes[at];
    return this.admitsSpan(production, position, this.store.start(node), this.store.end(node));
  }

  /** Do the conditions on the part at this position hold, if it has this span? */
  admitsSpan(production: number, position: number, start: number, end: number): boolean {
    const { before, after, rejects } = this.scanning.guards[production]!.parts[position];
    if (!this.hold(before, start) || !this.hold(after, end)) return false;
    return !rejects || !spells(rejects, this.#text, start, end);
  }

  admitsRoot(node: NodeId): boolean;
  admitsRoot(): boolean {
    return true;
  }

  /** Would all guards treat two derivations of one span alike? For tails, `position` is their first part's. */
  agree(a: NodeId, b: NodeId, position: number): boolean;
  agree(): boolean {
    return true;
  }

  /** The nodes from this one on are about to move. */
  forget(from: NodeId): void;
  forget(): void {}

  protected hold(conditions: readonly Condition[] | undefined, at: number): boolean {
    if (conditions)
      for (const condition of conditions) if (!holds(condition, this.#text, at)) return false;
    return true;
  }
}

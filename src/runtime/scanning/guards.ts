/** The checks on a reduction that no table can make: conditions, rejects, and kinds of layout. */

import type { NodeId, Store } from "../../forest/store/store.js";
import { holds, spells, type Condition } from "../../text/condition.js";
import type { Gaps } from "./gaps.js";
import type { ScannerlessScanner } from "./scannerless.js";
import type { ScannerlessTables } from "../tables.js";

export class Guards {
  readonly #text: string;

  constructor(
    private readonly scanning: ScannerlessTables,
    private readonly scanner: ScannerlessScanner,
    private readonly store: Store,
    /** With only one layout, no gap needs a check. */
    private readonly gaps: Gaps | undefined,
  ) {
    this.#text = scanner.source.text;
  }

  admitsEmpty(production: number, at: number): boolean {
    const { where } = this.scanning.guards[production]!;
    return where === undefined || this.scanner.matcher.matches(where, at, at);
  }

  /** May `nodes[at]` be the part at this position, with the nodes before `to` as the parts after it? */
  admitsPart(
    production: number,
    position: number,
    nodes: Int32Array,
    at: number,
    to: number,
  ): boolean {
    const { parts } = this.scanning.guards[production]!;
    const node = nodes[at];
    if (!this.admitsSpan(production, position, this.store.start(node), this.store.end(node)))
      return false;
    if (at + 1 === to || !this.#mustCheck(parts[position + 1].layout)) return true;
    return this.gaps!.fitsAfter(production, position, [...nodes.subarray(at, to)]);
  }

  /** Do the conditions on the part at this position hold, if it has this span? */
  admitsSpan(production: number, position: number, start: number, end: number): boolean {
    const { before, after, rejects } = this.scanning.guards[production]!.parts[position];
    if (before && !this.#allHold(before, start)) return false;
    if (after && !this.#allHold(after, end)) return false;
    return !rejects || !spells(rejects, this.#text, start, end);
  }

  admitsRoot(node: NodeId): boolean {
    return !this.#mustCheck(this.scanning.outerLayout) || this.gaps!.fitsAround(node);
  }

  #mustCheck(layout: number): boolean {
    return (this.scanner.checks & (1 << layout)) !== 0;
  }

  #allHold(conditions: readonly Condition[], at: number): boolean {
    for (const condition of conditions) if (!holds(condition, this.#text, at)) return false;
    return true;
  }
}

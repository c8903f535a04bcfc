/**
 * The text between two tokens, and the paths that layouts take through it.
 *
 * A production has a *slot* for layout between each two parts. Empty nodes put several slots in one
 * gap, and the text must match them in turn. What some slots and conditions allow is a relation
 * between the offsets of the gap. There are finitely many of those, whatever the number of slots.
 */

import type { Meter } from "../../../forest/store/meter.js";
import type { NodeId } from "../../../forest/store/store.js";

/** For each point of a gap, a bit for each point that can be reached from it. */
export type Relation = readonly bigint[];

export type Side = "left" | "right";

/** The offsets at which a layout can end, if it starts at `from`. */
export type EndsOf = (layout: number, from: number) => readonly number[];

/** What has been worked out for a gap's origins as they are. */
interface Known {
  /** The index of each offset that some sequence of layouts reaches. */
  readonly points: Map<number, number>;
  readonly layouts: Relation[];
  /** What the nodes with this gap on their left, or their right, have in it. */
  readonly edges: Record<Side, Map<NodeId, Relation>>;
}

export class Gap {
  /** A bit for each layout of which one slot is enough for a match, until a condition is met here. */
  sufficient = -1;
  /** Where the token before may end. Tokens of several lengths can lead to one `end`. */
  readonly #origins: number[] = [];
  #known: Known | undefined;

  constructor(
    readonly end: number,
    readonly endsOf: EndsOf,
    private readonly layoutCount: number,
    private readonly meter: Meter,
  ) {}

  addOrigin(from: number): void {
    if (this.#origins.includes(from)) return;
    if (this.#origins.push(from) > 1) this.sufficient = 0;
    this.#known = undefined;
  }

  get known(): Known {
    if (this.#known) return this.#known;
    const all = (1 << this.layoutCount) - 1;
    const offsets = reachable(this.#origins, all, this.end, this.endsOf);
    const points = new Map(Array.from(offsets, (offset, index) => [offset, index]));
    return (this.#known = { points, layouts: [], edges: { left: new Map(), right: new Map() } });
  }

  /** Takes no text, at the offsets that pass the test. */
  where(test: (offset: number) => boolean): Relation {
    return Array.from(this.known.points, ([offset, index]) => (test(offset) ? bit(index) : 0n));
  }

  at(offset: number): Relation {
    return this.where((each) => each === offset);
  }

  layout(layout: number): Relation {
    const { points, layouts } = this.known;
    return (layouts[layout] ??= Array.from(points.keys(), (from) =>
      this.endsOf(layout, from)
        .filter((end) => end <= this.end)
        .reduce((row, end) => row | bit(points.get(end)!), 0n),
    ));
  }

  compose(first: Relation, second: Relation): Relation {
    return first.map((row) => {
      let reached = 0n;
      this.#each(row, (index) => (reached |= second[index]));
      return reached;
    });
  }

  filter(relation: Relation, keeps: (from: number, to: number) => boolean): Relation {
    const offsets = [...this.known.points.keys()];
    return relation.map((row, from) => {
      this.#each(row, (to) => keeps(offsets[from], offsets[to]) || (row ^= bit(to)));
      return row;
    });
  }

  #each(row: bigint, visit: (index: number) => unknown): void {
    const digits = row.toString(2);
    this.meter.spend(1 + (digits.length >> 3), this.end);
    for (let i = 0; i < digits.length; i++) if (digits[i] === "1") visit(digits.length - 1 - i);
  }
}

const bit = (index: number): bigint => 1n << BigInt(index);

export const isPassable = (relation: Relation): boolean => relation.some((row) => row !== 0n);

/** The origins, and the offsets up to `limit` that any sequence of these layouts leads to. */
export function reachable(
  origins: readonly number[],
  layouts: number,
  limit: number,
  endsOf: EndsOf,
): Set<number> {
  const offsets = new Set(origins);
  for (const from of offsets) {
    for (let layout = 0; layouts >> layout !== 0; layout++) {
      if ((layouts >> layout) & 1)
        for (const end of endsOf(layout, from)) if (end <= limit) offsets.add(end);
    }
  }
  return offsets;
}

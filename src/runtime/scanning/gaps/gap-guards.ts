/**
 * The guards of a grammar with several layouts: each gap must match the slots that stand in it.
 *
 * The check is compositional. A node has a relation (see `gap.ts`) for each of its edges: the slots
 * and conditions before its first token, and those after its last. The production that holds both
 * tokens of a gap joins them. Derivations share a node only if their relations agree, so the first
 * derivation speaks for all. Relations are worked out on demand, and most gaps never ask.
 */

import { CHILDREN, type NodeId, type Store } from "../../../forest/store/store.js";
import { spells } from "../../../text/condition.js";
import type { PartGuard, ScannerlessTables } from "../../tables.js";
import { Guards } from "../guards.js";
import type { RegularMatcher } from "../matcher.js";
import { isPassable, type Gap, type Relation, type Side } from "./gap.js";
import type { Gaps } from "./gaps.js";

/** A node as a part of a production. A tail stands for the parts from its position on. */
interface Child {
  readonly node: NodeId;
  readonly position: number;
  readonly part: PartGuard;
}

const SIDES = ["left", "right"] as const;

export class GapGuards extends Guards {
  /** Where a relation has been kept for a node, since the last `forget`. */
  readonly #learnt: { known: Map<NodeId, Relation>; node: NodeId }[] = [];

  constructor(
    scanning: ScannerlessTables,
    matcher: RegularMatcher,
    store: Store,
    private readonly gaps: Gaps,
  ) {
    super(scanning, matcher, store);
  }

  override admitsEmpty(production: number, at: number): boolean {
    const gap = this.gaps.endingAt(at);
    if (!gap) return super.admitsEmpty(production, at);
    this.gaps.narrow(gap, 0);
    return isPassable(this.#ofEmpty(gap, production));
  }

  override admitsPart(
    production: number,
    position: number,
    nodes: Int32Array,
    at: number,
    to: number,
  ): boolean {
    const { parts } = this.scanning.guards[production]!;
    const { before, after, rejects } = parts[position];
    if ((before || after || rejects) && !this.#meetsConditions(production, position, nodes[at]))
      return false;
    const gap = at + 1 < to && this.gaps.endingAt(this.store.start(nodes[at + 1]));
    if (!gap) return true;
    const { layout } = parts[position + 1];
    if ((gap.sufficient >> layout) & 1) return true;
    const [first, ...rest] = this.#children(production, position, nodes.subarray(at, to));
    const reached = gap.compose(this.#ofRow(gap, "right", [first]), gap.layout(layout));
    return this.#passes(gap, gap.compose(reached, this.#ofRow(gap, "left", rest)));
  }

  #passes(gap: Gap, relation: Relation): boolean {
    const passes = isPassable(relation);
    if (!passes) this.gaps.refused = gap.end;
    return passes;
  }

  /** A condition in a gap need only hold somewhere in it for now. Its slots will tell where. */
  #meetsConditions(production: number, position: number, node: NodeId): boolean {
    const [start, end] = [this.store.start(node), this.store.end(node)];
    const part = this.scanning.guards[production]!.parts[position];
    const left = (part.before ?? part.rejects) && this.gaps.endingAt(start);
    const right = (part.after ?? part.rejects) && this.gaps.endingAt(end);
    if (this.store.isToken(node) || !(left ?? right))
      return this.admitsSpan(production, position, start, end);
    const mayHold = (gap: Gap, side: Side): boolean => {
      this.gaps.narrow(gap, 0);
      return isPassable(this.#ofChild(gap, side, { node, position, part }));
    };
    return (
      (left ? mayHold(left, "left") : this.hold(part.before, start)) &&
      (right ? mayHold(right, "right") : this.hold(part.after, end))
    );
  }

  override admitsRoot(node: NodeId): boolean {
    const { outerLayout } = this.scanning;
    const { length } = this.store.meter.source.text;
    const fits = (side: Side, gap: Gap | undefined): boolean => {
      if (!gap) return true;
      const isEmpty = this.store.isEmpty(node);
      const row = [this.#ofNode(gap, side, node, 0)];
      if (side === "left" || isEmpty) row.unshift(gap.at(0), gap.layout(outerLayout));
      if (side === "right" || isEmpty) row.push(gap.layout(outerLayout), gap.at(length));
      return this.#passes(
        gap,
        row.reduce((sofar, next) => gap.compose(sofar, next)),
      );
    };
    const { gaps } = this;
    return (
      fits("left", gaps.endingAt(this.store.start(node))) && fits("right", gaps.endingAt(length))
    );
  }

  override agree(a: NodeId, b: NodeId, position: number): boolean {
    return SIDES.every((side) => {
      const gap = this.gaps.endingAt(side === "left" ? this.store.start(a) : this.store.end(a));
      if (!gap) return true;
      const other = this.#ofNode(gap, side, b, position);
      return this.#ofNode(gap, side, a, position).every((row, i) => row === other[i]);
    });
  }

  override forget(from: NodeId): void {
    const learnt = this.#learnt;
    for (let last; (last = learnt.pop());) if (last.node >= from) last.known.delete(last.node);
  }

  /** What a node has in the gap on one side of it. An empty node has all of itself there. */
  #ofNode(gap: Gap, side: Side, root: NodeId, rootPosition: number): Relation {
    const { store } = this;
    const known = gap.known.edges[side];
    const todo = [{ node: root, position: rootPosition }];
    while (!known.has(root)) {
      const { node, position } = todo.at(-1)!;
      if (store.isToken(node)) {
        known.set(node, gap.at(side === "left" ? store.start(node) : store.end(node)));
      } else if (store.arity(node) === 0) {
        known.set(node, this.#ofEmpty(gap, store.production(node)));
      } else {
        const nodes = store.data.subarray(node + CHILDREN, node + CHILDREN + store.arity(node));
        const row = this.#children(
          store.production(node),
          store.isTail(node) ? position : 0,
          nodes,
        );
        const unknown = this.#inGap(side, row).filter((child) => !known.has(child.node));
        if (unknown.length > 0) todo.push(...unknown);
        else known.set(node, this.#ofRow(gap, side, row));
      }
      if (!known.has(node)) continue;
      todo.pop();
      this.#learnt.push({ known, node });
    }
    return known.get(root)!;
  }

  #ofEmpty(gap: Gap, production: number): Relation {
    return gap.where((offset) => super.admitsEmpty(production, offset));
  }

  /** The same for some neighbouring parts, with the slots between them. */
  #ofRow(gap: Gap, side: Side, row: readonly Child[]): Relation {
    const [first, ...rest] = this.#inGap(side, row);
    return rest.reduce(
      (sofar, child) =>
        gap.compose(
          gap.compose(sofar, gap.layout(child.part.layout)),
          this.#ofChild(gap, side, child),
        ),
      this.#ofChild(gap, side, first),
    );
  }

  /** The same for one part, with those of its conditions that are tested in this gap. */
  #ofChild(gap: Gap, side: Side, { node, position, part }: Child): Relation {
    const { store } = this;
    const inner = this.#ofNode(gap, side, node, position);
    const { before, after, rejects } = part;
    if (store.isTail(node) || !(before || after || rejects)) return inner;
    const [start, end] = [store.start(node), store.end(node)];
    const [opens, closes] = SIDES.map((each) => each === side || start === end);
    // A reject reads both ends of the text, but can follow only one of two gaps.
    const rejectsHere = this.gaps.endingAt(end) ? closes : opens;
    const { text } = store.meter.source;
    return gap.filter(inner, (from, to) => {
      if ((opens && !this.hold(before, from)) || (closes && !this.hold(after, to))) return false;
      return !(
        rejectsHere &&
        rejects &&
        spells(rejects, text, opens ? from : start, closes ? to : end)
      );
    });
  }

  /** The empty parts at one end of a row, and the nearest that is not. */
  #inGap(side: Side, row: readonly Child[]): Child[] {
    const hasText = ({ node }: Child): boolean => !this.store.isEmpty(node);
    if (side === "right") return row.slice(Math.max(0, row.findLastIndex(hasText)));
    return row.slice(0, row.findIndex(hasText) + 1 || row.length);
  }

  #children(production: number, from: number, nodes: Int32Array): Child[] {
    const { parts } = this.scanning.guards[production]!;
    const row: Child[] = [];
    for (const node of nodes) row.push({ node, position: from, part: parts[from++] });
    return row;
  }
}

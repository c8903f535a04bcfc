/**
 * Checks the text between two tokens, in a grammar with several layouts or with parts that touch.
 *
 * Empty nodes between the tokens make several slots for layout there, in several productions. The
 * text must match them in turn. It is checked in the production that holds both tokens.
 */

import { NO_NODE, type NodeId, type Store } from "../../forest/store/store.js";
import { DEAD } from "./dfa.js";
import type { RegularMatcher } from "./matcher.js";
import type { ScannerlessTables } from "../tables.js";

const NO_SLOT = -1;

/** A child, and the layout of the slot before it. */
interface Placed {
  readonly node: NodeId;
  readonly layout: number;
}

export class Gaps {
  constructor(
    private readonly scanning: ScannerlessTables,
    private readonly matcher: RegularMatcher,
    private readonly store: Store,
  ) {}

  /** The gap after `nodes[0]`, which with the others is the rest of a production from `position`. */
  fitsAfter(production: number, position: number, nodes: readonly NodeId[]): boolean {
    const [left, ...following] = this.#place(production, position, nodes);
    const after = this.#nearestToken(following, "first");
    if (this.store.isEmpty(left.node))
      return this.#mayEndAt(after.slots, this.store.start(left.node));
    const before = this.#nearestToken([{ node: left.node, layout: NO_SLOT }], "last");
    const slots = [...before.slots, ...after.slots];
    const from = this.store.end(before.token);
    if (after.token !== NO_NODE) return this.#matches(slots, from, this.store.start(after.token));
    // The next token is outside this production, so these slots need only match a part of the gap.
    return this.#endsOf(slots, from, this.store.start(following[0].node)).size > 0;
  }

  /** The gaps at both ends of the input. */
  fitsAround(node: NodeId): boolean {
    const { store } = this;
    const { outerLayout } = this.scanning;
    const { length } = store.meter.source.text;
    const first = this.#nearestToken([{ node, layout: outerLayout }], "first");
    if (first.token === NO_NODE) return this.#matches([...first.slots, outerLayout], 0, length);
    const last = this.#nearestToken([{ node, layout: NO_SLOT }], "last");
    return (
      this.#matches(first.slots, 0, store.start(first.token)) &&
      this.#matches([...last.slots, outerLayout], store.end(last.token), length)
    );
  }

  /** Where the gap starts is not known here. But greedy layout cannot end where it could go on. */
  #mayEndAt(slots: readonly number[], at: number): boolean {
    const { text } = this.store.meter.source;
    const last = slots.findLast((layout) => (this.scanning.layouts[layout] ?? DEAD) !== DEAD);
    if (last === undefined) return true;
    const ends = this.#endsOf([last], at, text.length);
    return ends.size === 0 || ends.has(at);
  }

  #matches(slots: readonly number[], from: number, to: number): boolean {
    return this.#endsOf(slots, from, to).has(to);
  }

  #endsOf(slots: readonly number[], from: number, to: number): Set<number> {
    let reached = new Set([from]);
    for (const start of slots.map((layout) => this.scanning.layouts[layout] ?? DEAD)) {
      if (start === DEAD) continue;
      const ends = new Set<number>();
      const match = (_: number, end: number): void => void (end <= to && ends.add(end));
      for (const at of reached) this.matcher.scan(start, at, { wants: () => true, match });
      reached = ends;
    }
    return reached;
  }

  /** The first or last token under some nodes, and the slots beyond it in the order of the text. */
  #nearestToken(
    nodes: readonly Placed[],
    edge: "first" | "last",
  ): { token: NodeId; slots: number[] } {
    const { store } = this;
    const slots: number[] = [];
    let token = NO_NODE;
    const todo: (Placed | number)[] = [];
    const enqueue = (children: readonly Placed[]): void => {
      const inOrder = children.flatMap((child) => [child.layout, child]);
      todo.push(...(edge === "first" ? inOrder.reverse() : inOrder));
    };
    enqueue(nodes);
    for (let next = todo.pop(); next !== undefined && token === NO_NODE; next = todo.pop()) {
      if (typeof next === "number") slots.push(next);
      else if (store.isToken(next.node)) token = next.node;
      else enqueue(this.#place(store.production(next.node), 0, this.#childrenOf(next.node)));
    }
    return { token, slots: edge === "first" ? slots : slots.reverse() };
  }

  #place(production: number, position: number, nodes: readonly NodeId[]): Placed[] {
    const { parts } = this.scanning.guards[production]!;
    const all = [...nodes];
    while (all.length > 0 && this.store.isTail(all.at(-1)!))
      all.push(...this.#childrenOf(all.pop()!));
    return all.map((node, i) => ({
      node,
      layout: position + i > 0 ? parts[position + i].layout : NO_SLOT,
    }));
  }

  #childrenOf(node: NodeId): NodeId[] {
    return Array.from({ length: this.store.arity(node) }, (_, i) => this.store.child(node, i));
  }
}

/**
 * Checks the text between two tokens, in a grammar with several layouts or with parts that touch.
 *
 * Empty nodes between the tokens make several slots for layout there, in several productions. The
 * text must match one of them. It is checked in the production that holds both tokens.
 */

import { NO_NODE, type NodeId, type Store } from "../forest/store.js";
import { DEAD } from "./dfa.js";
import type { Matcher } from "./matcher.js";
import type { ScannerlessTables } from "./tables.js";

/** A child, and the layout of the slot before it. A first child's is -1. */
interface Placed {
  readonly node: NodeId;
  readonly layout: number;
}

export class Gaps {
  constructor(
    private readonly scanning: ScannerlessTables,
    private readonly matcher: Matcher,
    private readonly store: Store,
  ) {}

  /** The gap after `nodes[0]`, which with the others is the rest of a production from `position`. */
  fitsAfter(production: number, position: number, nodes: readonly NodeId[]): boolean {
    const [left, ...following] = this.#place(production, position, nodes);
    const isEmpty = ({ node }: Placed): boolean => this.store.isEmpty(node);
    if (isEmpty(left) || following.every(isEmpty)) return true;
    const slots = new Set<number>();
    const before = this.#nearestToken([{ node: left.node, layout: -1 }], "last", slots);
    const after = this.#nearestToken(following, "first", slots);
    return this.#matches(slots, this.store.end(before), this.store.start(after));
  }

  /** The gaps at both ends of the input. */
  fitsAround(node: NodeId): boolean {
    const { store } = this;
    const { length } = store.meter.source.text;
    return (["first", "last"] as const).every((edge) => {
      const slots = new Set([this.scanning.outerLayout]);
      const token = this.#nearestToken([{ node, layout: -1 }], edge, slots);
      if (token === NO_NODE) return this.#matches(slots, 0, length);
      return edge === "first"
        ? this.#matches(slots, 0, store.start(token))
        : this.#matches(slots, store.end(token), length);
    });
  }

  #matches(slots: ReadonlySet<number>, from: number, to: number): boolean {
    return this.scanning.layouts.some(
      (start, layout) =>
        slots.has(layout) && (start === DEAD ? from === to : this.matcher.matches(start, from, to)),
    );
  }

  /** The first or last token under some nodes. The slots passed on the way there are collected. */
  #nearestToken(nodes: readonly Placed[], edge: "first" | "last", slots: Set<number>): NodeId {
    const { store } = this;
    const todo: (Placed | number)[] = [];
    const enqueue = (children: readonly Placed[]): void => {
      const inOrder = children.flatMap((child) => [child.layout, child]);
      todo.push(...(edge === "first" ? inOrder.reverse() : inOrder));
    };
    enqueue(nodes);
    for (let next = todo.pop(); next !== undefined; next = todo.pop()) {
      if (typeof next === "number") slots.add(next);
      else if (store.isToken(next.node)) return next.node;
      else enqueue(this.#place(store.production(next.node), 0, this.#childrenOf(next.node)));
    }
    return NO_NODE;
  }

  #place(production: number, position: number, nodes: readonly NodeId[]): Placed[] {
    const { parts } = this.scanning.guards[production]!;
    const all = [...nodes];
    while (all.length > 0 && this.store.isTail(all.at(-1)!))
      all.push(...this.#childrenOf(all.pop()!));
    return all.map((node, i) => ({
      node,
      layout: position + i > 0 ? parts[position + i].layout : -1,
    }));
  }

  #childrenOf(node: NodeId): NodeId[] {
    return Array.from({ length: this.store.arity(node) }, (_, i) => this.store.child(node, i));
  }
}

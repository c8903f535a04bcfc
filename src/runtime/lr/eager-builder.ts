/**
 * Runs actions during a parse that may fork. With one stack it acts at each reduction. While there
 * are several they build nodes as ever, and at the join the nodes of the one that is left are folded.
 * A tree has one sequence of LR actions, so the order is that of a fold over the finished forest.
 *
 * Forks and guards look at the nodes of the plain stack, but most need only their spans. So each
 * slot has a fixed record, shaped as a token, and the rest of the store is used again at each fork.
 */

import { isAmbiguous } from "../../forest/store/postorder.js";
import { giveBack, takeSpare } from "../../forest/store/spare.js";
import { END, START, TOKEN_WIDTH, type NodeId, type Store } from "../../forest/store/store.js";
import { Cursor, DONE } from "../../forest/trees/cursor.js";
import { textOf, type Evaluator } from "../../forest/values/evaluator.js";
import { INLINE } from "../../forest/values/resolve.js";
import type { Glr, Outcome } from "../glr/glr.js";
import type { Guards } from "../scanning/guards.js";
import type { Scanner } from "../scanning/scanner.js";
import type { Column } from "../tables.js";
import { ForestBuilder } from "./builder.js";
import type { Stack } from "./stack.js";

const recordOf = (slot: number): NodeId => 1 + slot * TOKEN_WIDTH;

export class EagerBuilder extends ForestBuilder {
  /** For each slot, where its values end in the evaluator. The spine of a list has many values. */
  #heights = takeSpare();
  #slots = 0;
  /** While forked: the nodes before this one have their values already. */
  #firstNew = 0;
  #cursor: Cursor | undefined;
  /** The check of a gap between tokens looks inside the nodes on both sides. */
  readonly #keepsTrees: boolean;

  constructor(
    store: Store,
    scanner: Scanner,
    guards: Guards | undefined,
    readonly evaluator: Evaluator,
  ) {
    super(store, scanner, guards);
    const { scanning } = scanner.tables;
    this.#keepsTrees = scanning.kind === "scannerless" && scanning.layouts.length > 1;
    this.#heights[0] = 1;
  }

  override reserve(slots: number): void {
    super.reserve(slots);
    this.#heights = this.store.meter.growStack(this.#heights, slots, this.scanner.end);
    this.#slots = slots;
    if (!this.#keepsTrees && this.#firstNew === 0) this.#addRecords();
  }

  override release(): void {
    super.release();
    this.store.data = giveBack(this.store.data);
    this.#heights = giveBack(this.#heights);
  }

  #addRecords(): void {
    const { store } = this;
    for (let slot = (store.size - 1) / TOKEN_WIDTH; slot < this.#slots; slot++)
      this.nodes[slot] = store.addToken(0, 0, 0);
  }

  #setSpan(slot: number, start: number, end: number): void {
    const { data } = this.store;
    data[recordOf(slot) + START] = start;
    data[recordOf(slot) + END] = end;
  }

  override shift(slot: number, terminal: Column, start: number, end: number): void {
    if (this.#keepsTrees) super.shift(slot, terminal, start, end);
    else this.#setSpan(slot, start, end);
    const { evaluator } = this;
    const at = this.#heights[slot - 1];
    this.#heights[slot] = at + 1;
    evaluator.reserve(at + 1);
    evaluator.shift(at, terminal, start, end, textOf(evaluator.source.text, start, end));
  }

  override reduce(slot: number, production: number, length: number): void {
    const { evaluator } = this;
    const { emptyAt } = this.scanner;
    const last = slot + length - 1;
    if (this.#keepsTrees) super.reduce(slot, production, length);
    else if (length === 0) this.#setSpan(slot, emptyAt, emptyAt);
    else if (length > 1) {
      const { data } = this.store;
      data[recordOf(slot) + END] = data[recordOf(last) + END];
    }
    const heights = this.#heights;
    const from = heights[slot - 1];
    const to = heights[last];
    if (evaluator.kinds[production] === INLINE) heights[slot] = to;
    else {
      heights[slot] = from + 1;
      if (from === to) evaluator.reserve(from + 1);
      evaluator.reduce(from, production, to - from, emptyAt);
    }
  }

  /** Runs a fork to its end, and then its actions. An ambiguity counts as `died`: it has no one value. */
  runForked(glr: Glr, stack: Stack): Outcome {
    const { store } = this;
    const firstNew = (this.#firstNew = store.size);
    const outcome = glr.run();
    if (outcome === "died" || glr.accepted.length > 1) return "died";
    const { nodes } = this;
    if (outcome === "accepted") nodes[(stack.top = 1)] = glr.accepted[0];
    const { top } = stack;
    let base = top;
    for (; base > 0 && nodes[base] >= firstNew; base--)
      if (isAmbiguous(store, nodes[base], firstNew)) return "died";
    store.packed = false;
    this.#fold(base, top);
    this.#firstNew = 0;
    if (!this.#keepsTrees) this.#reclaim(base, top, firstNew);
    return outcome;
  }

  /** The slots that the fork popped are the first leaves of its first node, and keep their values. */
  #fold(base: number, top: number): void {
    const heights = this.#heights;
    const cursor = (this.#cursor ??= new Cursor(this.store, 0));
    cursor.firstToOpen = this.#firstNew;
    for (let slot = base + 1, popped = slot; slot <= top; slot++) {
      cursor.restart(this.nodes[slot], heights[slot - 1]);
      for (let step; (step = cursor.next(false)) !== DONE;) {
        if (cursor.node < cursor.firstToOpen) cursor.height = heights[popped++];
        else this.evaluator.follow(cursor, step);
      }
      heights[slot] = cursor.height;
    }
  }

  #reclaim(base: number, top: number, firstNew: NodeId): void {
    const { store, nodes } = this;
    const spans: number[] = [];
    for (let slot = top; slot > base; slot--)
      spans.push(store.end(nodes[slot]), store.start(nodes[slot]));
    store.truncate(firstNew);
    this.#addRecords();
    for (let slot = base + 1; slot <= top; slot++) {
      nodes[slot] = recordOf(slot);
      this.#setSpan(slot, spans.pop()!, spans.pop()!);
    }
  }
}

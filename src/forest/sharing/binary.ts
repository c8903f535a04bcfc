/**
 * A forest in one uniform shape, in which equal sets of trees can be recognised.
 *
 * A node has a visible span and some *ways*. A way is `[head, first child, rest]`, where the rest
 * is a node for the remaining children. The head is a production, `REST`, or the complement of a
 * terminal. The store has tails only where stacks merged, and so one tree has many shapes there.
 */

import { IntList } from "../store/int-list.js";
import type { Meter } from "../store/meter.js";
import { postorder } from "../store/postorder.js";
import { Spans } from "../trees/spans.js";
import { MOST_PRODUCTIONS, NO_NODE, type NodeId, type Store } from "../store/store.js";

export type BinaryNode = number & { readonly indexes?: "binary node" };
/** No child, or no more children. */
export const NIL: BinaryNode = 0;
export const REST = MOST_PRODUCTIONS;

export type Way = [head: number, first: BinaryNode, rest: BinaryNode];

/** A node is `[start, end, its first way, the way after its last]`. */
const NODE_WIDTH = 4;
export const WAY_WIDTH = 3;

export class BinaryForest {
  root = NIL;
  readonly meter: Meter;
  readonly #nodes: IntList;
  readonly #ways: IntList;

  /** `expected` is about how many nodes there will be. Most have one way. */
  constructor(meter: Meter, expected: number) {
    this.meter = meter.anew();
    this.#nodes = new IntList(this.meter);
    this.#ways = new IntList(this.meter);
    this.#nodes.reserve(expected * NODE_WIDTH);
    this.#ways.reserve(expected * WAY_WIDTH);
    this.addNode(0, 0);
  }

  get size(): number {
    return this.#nodes.size / NODE_WIDTH;
  }

  addNode(start: number, end: number): BinaryNode {
    const at = this.#nodes.extend(NODE_WIDTH);
    this.#nodes.data[at] = start;
    this.#nodes.data[at + 1] = end;
    return at / NODE_WIDTH;
  }

  /** All the ways of one node must be added together. */
  addWay(node: BinaryNode, head: number, first: BinaryNode, rest: BinaryNode): void {
    const way = this.#ways.extend(WAY_WIDTH);
    const ways = this.#ways.data;
    ways[way] = head;
    ways[way + 1] = first;
    ways[way + 2] = rest;
    if (this.waysEnd(node) === 0) this.#nodes.data[node * NODE_WIDTH + 2] = way;
    this.#nodes.data[node * NODE_WIDTH + 3] = way + WAY_WIDTH;
  }

  start(node: BinaryNode): number {
    return this.#nodes.data[node * NODE_WIDTH];
  }

  end(node: BinaryNode): number {
    return this.#nodes.data[node * NODE_WIDTH + 1];
  }

  firstWay(node: BinaryNode): number {
    return this.#nodes.data[node * NODE_WIDTH + 2];
  }

  waysEnd(node: BinaryNode): number {
    return this.#nodes.data[node * NODE_WIDTH + 3];
  }

  head(way: number): number {
    return this.#ways.data[way];
  }

  first(way: number): BinaryNode {
    return this.#ways.data[way + 1];
  }

  rest(way: number): BinaryNode {
    return this.#ways.data[way + 2];
  }

  wayCount(node: BinaryNode): number {
    return (this.waysEnd(node) - this.firstWay(node)) / WAY_WIDTH;
  }

  waysOf(node: BinaryNode): Way[] {
    const ways: Way[] = [];
    for (let way = this.firstWay(node); way < this.waysEnd(node); way += WAY_WIDTH) {
      ways.push([this.head(way), this.first(way), this.rest(way)]);
    }
    return ways;
  }

  /** The nodes that the root reaches, children first; and apart, those that also reach a cycle. */
  order(): { finite: Int32Array; endless: number[] } {
    const [UNSEEN, ENDLESS, FINITE] = [0, 1, 2];
    const marks = new Uint8Array(this.size);
    marks[NIL] = FINITE;
    const finite = new Int32Array(this.size);
    let count = 0;
    const endless = [];
    // A node is pushed to be opened, and its complement to be closed.
    const todo = new IntList(this.meter.anew());
    todo.reserve(this.size);
    for (todo.push(this.root); todo.size > 0;) {
      const item = todo.pop();
      const node = item < 0 ? ~item : item;
      const from = this.firstWay(node);
      if (item < 0) {
        let mark = FINITE;
        for (let way = from; way < this.waysEnd(node); way += WAY_WIDTH) {
          mark = Math.min(mark, marks[this.first(way)], marks[this.rest(way)]);
        }
        if ((marks[node] = mark) === FINITE) finite[count++] = node;
        else endless.push(node);
      } else if (marks[node] === UNSEEN) {
        marks[node] = ENDLESS;
        todo.push(~node);
        for (let way = this.waysEnd(node) - WAY_WIDTH; way >= from; way -= WAY_WIDTH) {
          if (marks[this.rest(way)] === UNSEEN) todo.push(this.rest(way));
          todo.push(this.first(way));
        }
      }
    }
    return { finite: finite.subarray(0, count), endless };
  }
}

export function binarise(store: Store, root: NodeId): BinaryForest {
  const order = postorder(store, root);
  // Tokens and rests are nodes too. The store may be mostly dead, so its size only sets a bound.
  const out = new BinaryForest(store.meter, Math.min(store.size / 2, 5 * order.nodes.length));
  const spans = new Spans(store, order);
  for (const node of order.nodes) out.addNode(spans.start(node), spans.end(node));
  // Only an empty node can be in one tree twice. Whether the store shares it is a matter of chance.
  const empties = new Map<string, BinaryNode>();
  const shared = (node: BinaryNode): BinaryNode => {
    if (out.start(node) < out.end(node)) return node;
    const key = `${out.start(node)} ${out.waysOf(node).join()}`;
    if (!empties.has(key)) empties.set(key, node);
    return empties.get(key)!;
  };
  // From here on tokens have a rank too, so that every record's rank is its new node.
  const { rank } = order;
  const nodeOf = (record: NodeId): BinaryNode => {
    if (rank[record] === 0) {
      rank[record] = out.addNode(store.start(record), store.end(record));
      out.addWay(rank[record], ~store.terminal(record), NIL, NIL);
    }
    return rank[record];
  };
  const restOf = (derivation: NodeId): BinaryNode => {
    let rest = NIL;
    for (let i = store.arity(derivation) - 1; i > 0; i--) {
      const child = store.child(derivation, i);
      rest = store.isTail(child) ? nodeOf(child) : shared(prepend(out, nodeOf(child), rest));
    }
    return rest;
  };

  for (const node of order.nodes) {
    const ways: Way[] = [];
    for (let way = node; way !== NO_NODE; way = store.next(way)) {
      const first = store.arity(way) > 0 ? nodeOf(store.child(way, 0)) : NIL;
      ways.push([store.isTail(node) ? REST : store.production(way), first, restOf(way)]);
    }
    for (const [head, first, rest] of ways) out.addWay(rank[node], head, first, rest);
    rank[node] = shared(rank[node]);
  }
  out.root = rank[root];
  return out;
}

function prepend(out: BinaryForest, first: BinaryNode, rest: BinaryNode): BinaryNode {
  const last = out.start(rest) < out.end(rest) ? rest : first;
  const node = out.addNode(
    out.start(out.start(first) < out.end(first) ? first : last),
    out.end(last),
  );
  out.addWay(node, REST, first, rest);
  return node;
}

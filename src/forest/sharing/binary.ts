/**
 * A binarised shared packed parse forest, in which equal sets of trees can be recognised. The store
 * has tails only where stacks merged, and so one tree has many shapes there.
 *
 * A node has a span and, in Scott's word, some families of children. Here a family is `[head, first
 * child, node for the rest]`, whose head is a production, `REST`, or the complement of a terminal.
 */

import { IntList } from "../store/int-list.js";
import type { Meter } from "../store/meter.js";
import { postorder } from "../store/postorder.js";
import { MOST_PRODUCTIONS, NO_NODE, type NodeId, type Store } from "../store/store.js";

export type BinaryNode = number & { readonly indexes?: "binary node" };
/** No child, or no more children. */
export const NIL: BinaryNode = 0;
export const REST = MOST_PRODUCTIONS;

export type Family = [head: number, first: BinaryNode, rest: BinaryNode];

/** A node is `[start, end, its first family, the family after its last]`. */
const NODE_WIDTH = 4;
export const FAMILY_WIDTH = 3;

export class BinaryForest {
  root = NIL;
  readonly meter: Meter;
  readonly #nodes: IntList;
  readonly #families: IntList;

  /** `expected` is about how many nodes there will be. Most have one family. */
  constructor(meter: Meter, expected: number) {
    this.meter = meter.anew();
    this.#nodes = new IntList(this.meter);
    this.#families = new IntList(this.meter);
    this.#nodes.reserve(expected * NODE_WIDTH);
    this.#families.reserve(expected * FAMILY_WIDTH);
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

  /** All the families of one node must be added together. */
  addFamily(node: BinaryNode, head: number, first: BinaryNode, rest: BinaryNode): void {
    const family = this.#families.extend(FAMILY_WIDTH);
    const families = this.#families.data;
    families[family] = head;
    families[family + 1] = first;
    families[family + 2] = rest;
    if (this.familiesEnd(node) === 0) this.#nodes.data[node * NODE_WIDTH + 2] = family;
    this.#nodes.data[node * NODE_WIDTH + 3] = family + FAMILY_WIDTH;
  }

  start(node: BinaryNode): number {
    return this.#nodes.data[node * NODE_WIDTH];
  }

  end(node: BinaryNode): number {
    return this.#nodes.data[node * NODE_WIDTH + 1];
  }

  firstFamily(node: BinaryNode): number {
    return this.#nodes.data[node * NODE_WIDTH + 2];
  }

  familiesEnd(node: BinaryNode): number {
    return this.#nodes.data[node * NODE_WIDTH + 3];
  }

  head(family: number): number {
    return this.#families.data[family];
  }

  first(family: number): BinaryNode {
    return this.#families.data[family + 1];
  }

  rest(family: number): BinaryNode {
    return this.#families.data[family + 2];
  }

  familyCount(node: BinaryNode): number {
    return (this.familiesEnd(node) - this.firstFamily(node)) / FAMILY_WIDTH;
  }

  familiesOf(node: BinaryNode): Family[] {
    const families: Family[] = [];
    for (
      let family = this.firstFamily(node);
      family < this.familiesEnd(node);
      family += FAMILY_WIDTH
    ) {
      families.push([this.head(family), this.first(family), this.rest(family)]);
    }
    return families;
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
      const from = this.firstFamily(node);
      if (item < 0) {
        let mark = FINITE;
        for (let family = from; family < this.familiesEnd(node); family += FAMILY_WIDTH) {
          mark = Math.min(mark, marks[this.first(family)], marks[this.rest(family)]);
        }
        if ((marks[node] = mark) === FINITE) finite[count++] = node;
        else endless.push(node);
      } else if (marks[node] === UNSEEN) {
        marks[node] = ENDLESS;
        todo.push(~node);
        for (
          let family = this.familiesEnd(node) - FAMILY_WIDTH;
          family >= from;
          family -= FAMILY_WIDTH
        ) {
          if (marks[this.rest(family)] === UNSEEN) todo.push(this.rest(family));
          todo.push(this.first(family));
        }
      }
    }
    return { finite: finite.subarray(0, count), endless };
  }
}

export function binarise(store: Store, root: NodeId): BinaryForest {
  const order = postorder(store.trimmed(), root);
  // Tokens and rests are nodes too. The store may be mostly dead, so its size only sets a bound.
  const out = new BinaryForest(store.meter, Math.min(store.size / 2, 5 * order.nodes.length));
  for (const node of order.nodes) out.addNode(store.start(node), store.end(node));
  // Only an empty node can be in one tree twice. Whether the store shares it is a matter of chance.
  const empties = new Map<string, BinaryNode>();
  const shared = (node: BinaryNode): BinaryNode => {
    if (out.start(node) < out.end(node)) return node;
    const key = `${out.start(node)} ${out.familiesOf(node).join()}`;
    if (!empties.has(key)) empties.set(key, node);
    return empties.get(key)!;
  };
  // From here on tokens have a rank too, so that every record's rank is its new node.
  const { rank } = order;
  const nodeOf = (record: NodeId): BinaryNode => {
    if (rank[record] === 0) {
      rank[record] = out.addNode(store.start(record), store.end(record));
      out.addFamily(rank[record], ~store.markedTerminal(record), NIL, NIL);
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
    const families: Family[] = [];
    for (let derivation = node; derivation !== NO_NODE; derivation = store.next(derivation)) {
      const first = store.arity(derivation) > 0 ? nodeOf(store.child(derivation, 0)) : NIL;
      families.push([
        store.isTail(node) ? REST : store.production(derivation),
        first,
        restOf(derivation),
      ]);
    }
    for (const [head, first, rest] of families) out.addFamily(rank[node], head, first, rest);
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
  out.addFamily(node, REST, first, rest);
  return node;
}

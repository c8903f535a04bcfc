/**
 * A large tree for printing. It is kept as integers, and a node is an object only while a renderer
 * holds it: as objects it would take ten times the memory, and most of the time in collection.
 */

import type { Counts } from "../../forest/store/count.js";
import { IntList } from "../../forest/store/int-list.js";
import { Meter } from "../../forest/store/meter.js";
import type { NodeId, Store } from "../../forest/store/store.js";
import { byName, type Tree, type TreeNode } from "../../forest/trees/tree.js";
import type { ProductionInfo } from "../../forest/vocabulary.js";

/** In preorder: `[production or ~terminal, start, end, the record after its last descendant]`. */
const START = 1;
const END = 2;
const AFTER = 3;
const WIDTH = 4;

interface Flat {
  readonly store: Store;
  readonly records: Int32Array;
}

/** The tree that `buildTree` gives for the same arguments. */
export function flatTree(store: Store, root: NodeId, counts?: Counts, index = 0n): Tree {
  const records = flatten(store, root, counts, index);
  return view({ store, records }, 0, records[START]);
}

function flatten(
  store: Store,
  root: NodeId,
  counts: Counts | undefined,
  index: bigint,
): Int32Array {
  const { productions } = store.vocabulary;
  const records = new IntList(new Meter(store.meter.budget, store.meter.source));
  const add = (head: number, start: number, end: number): void => {
    records.push(head);
    records.push(start);
    records.push(end);
    records.push(records.size + 1);
  };
  // A node to visit, or the complement of a record to close.
  const todo: number[] = [root];
  const indices = [index];
  for (let node = todo.pop(); node !== undefined; node = todo.pop()) {
    if (node < 0) {
      close(records.data, ~node, records.size);
      continue;
    }
    const number = counts && indices.pop()!;
    if (store.isToken(node)) {
      add(~store.terminal(node), store.start(node), store.end(node));
      continue;
    }
    const choice = counts?.choose(node, number!);
    const derivation = choice?.derivation ?? node;
    const production = store.production(derivation);
    if (!store.isTail(node) && productions[production].shape !== "inline") {
      todo.push(~records.size);
      add(production, 0, 0);
    }
    for (let i = store.arity(derivation) - 1; i >= 0; i--) {
      todo.push(store.child(derivation, i));
      if (choice) indices.push(choice.indices[i]);
    }
  }
  return records.data;
}

/** A node spans from its first to its last non-empty child. */
function close(records: Int32Array, node: number, after: number): void {
  records[node + AFTER] = after;
  for (let child = node + WIDTH; child < after; child = records[child + AFTER]) {
    if (records[child + START] === records[child + END]) continue;
    if (records[node + END] === 0) records[node + START] = records[child + START];
    records[node + END] = records[child + END];
  }
}

/** An empty record has no place of its own, and takes `place`. */
function view(flat: Flat, record: number, place: number): Tree {
  const { store, records } = flat;
  const head = records[record];
  const empty = records[record + START] === records[record + END];
  const start = empty ? place : records[record + START];
  const end = empty ? place : records[record + END];
  const production = head < 0 ? undefined : store.vocabulary.productions[head];
  if (production && production.shape !== "token")
    return new NodeView(flat, record, production, start, end);
  const text = store.meter.source.text.slice(start, end);
  if (!production) return { token: store.vocabulary.terminals[~head], text, start, end };
  const token = { token: production.symbol, text, start, end };
  const held = childrenOf(flat, record, start, true) as TreeNode[];
  return held.length > 0 ? { ...token, children: held } : token;
}

/** A lexical keeps only the nodes among its children. */
function childrenOf(flat: Flat, node: number, start: number, nodesOnly = false): Tree[] {
  const { records, store } = flat;
  const isNode = (head: number): boolean =>
    head >= 0 && store.vocabulary.productions[head].shape !== "token";
  const children: Tree[] = [];
  let place = start;
  for (let child = node + WIDTH; child < records[node + AFTER]; child = records[child + AFTER]) {
    if (!nodesOnly || isNode(records[child])) children.push(view(flat, child, place));
    if (records[child + START] < records[child + END]) place = records[child + END];
  }
  return children;
}

class NodeView implements TreeNode {
  readonly symbol: string;
  readonly label: string | null;

  constructor(
    private readonly flat: Flat,
    private readonly record: number,
    private readonly production: ProductionInfo,
    readonly start: number,
    readonly end: number,
  ) {
    this.symbol = production.symbol;
    this.label = production.label;
  }

  /** Made anew each time, so that nothing that has been printed stays in memory. */
  get children(): Tree[] {
    return childrenOf(this.flat, this.record, this.start);
  }

  get rule(): string {
    return this.production.rule;
  }

  get fields(): Record<string, Tree> {
    return byName(this.production, this.children);
  }
}

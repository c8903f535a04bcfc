/**
 * A large tree for printing. It is kept as integers, and a node is an object only while a renderer
 * holds it: as objects it would take ten times the memory, and most of the time in collection.
 */

import type { Counts } from "../../forest/store/count.js";
import { IntList } from "../../forest/store/int-list.js";
import type { NodeId, Store } from "../../forest/store/store.js";
import { Cursor, DONE, ENTER, LEAVE } from "../../forest/trees/cursor.js";
import { byName, lexicalOf, tokenOf } from "../../forest/trees/tree.js";
import type { Origin, Tree, TreeNode } from "../../forest/trees/tree.js";
import type { ProductionInfo } from "../../forest/vocabulary.js";

/** In preorder: `[production or ~terminal, start, end, the record after its last descendant]`. */
const START = 1;
const END = 2;
const AFTER = 3;
const WIDTH = 4;

interface Flat extends Origin {
  readonly records: Int32Array;
}

/** The tree that `buildTree` would give. Without counts it is the tree of first derivations. */
export function flatTree(store: Store, root: NodeId, counts?: Counts, index = 0n): Tree {
  const cursor = new Cursor(store.trimmed(), root, counts, index);
  const records = new IntList(store.meter.anew());
  const open: number[] = [];
  for (let step; (step = cursor.next()) !== DONE;) {
    if (step === LEAVE) {
      records.data[open.pop()! + AFTER] = records.size;
      continue;
    }
    if (step === ENTER) open.push(records.size);
    records.push(
      step === ENTER ? store.production(cursor.node) : ~store.markedTerminal(cursor.node),
    );
    records.push(cursor.start);
    records.push(cursor.end);
    records.push(records.size + 1);
  }
  return view(
    { vocabulary: store.vocabulary, source: store.meter.source, records: records.data },
    0,
  );
}

function view(flat: Flat, record: number): Tree {
  const { records } = flat;
  const [head, start, end] = [records[record], records[record + START], records[record + END]];
  if (head < 0) return tokenOf(flat, ~head, start, end);
  const production = flat.vocabulary.productions[head];
  return production.shape === "token"
    ? lexicalOf(flat, production, start, end, childrenOf(flat, record))
    : new NodeView(flat, record, production, start, end);
}

function childrenOf(flat: Flat, node: number): Tree[] {
  const { records } = flat;
  const children: Tree[] = [];
  for (let child = node + WIDTH; child < records[node + AFTER]; child = records[child + AFTER])
    children.push(view(flat, child));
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
    return childrenOf(this.flat, this.record);
  }

  get rule(): string {
    return this.production.rule;
  }

  get fields(): Record<string, Tree> {
    return byName(this.production, this.children);
  }
}

/** Finds where the trees of a forest part. */

import { postorder } from "./store/postorder.js";
import { Spans } from "./trees/spans.js";
import { NO_NODE, type NodeId, type Store } from "./store/store.js";
import type { ProductionInfo } from "./vocabulary.js";

/** A span that one symbol derives in several ways. */
export interface Ambiguity {
  readonly symbol: string;
  readonly start: number;
  readonly end: number;
  /** Each once. A single production competes with itself, over where its children meet. */
  readonly productions: readonly { readonly label: string | null; readonly rule: string }[];
}

/** In the order of the input, and the outer before the inner. */
export function findAmbiguities(store: Store, root: NodeId): Ambiguity[] {
  const order = postorder(store, root);
  const spans = new Spans(store, order);
  const { productions } = store.vocabulary;
  const found: Ambiguity[] = [];
  // Filters and table classes split a node in several, so nodes are compared by symbol and span.
  for (const nodes of sameSpans(order.nodes, spans)) {
    if (nodes.length === 1 && hasOneSplit(store, nodes[0])) continue;
    const bySymbol = new Map<string, NodeId[]>();
    for (const node of nodes) {
      if (store.isTail(node) || node === root) continue;
      const { symbol } = productions[store.production(node)];
      bySymbol.set(symbol, [...(bySymbol.get(symbol) ?? []), node]);
    }
    for (const [symbol, alike] of bySymbol) {
      const competing = competitors(store, spans, alike);
      if (competing.length === 0) continue;
      const [start, end] = [spans.start(alike[0]), spans.end(alike[0])];
      found.push({
        symbol,
        start,
        end,
        productions: competing.map(({ label, rule }) => ({ label, rule })),
      });
    }
  }
  return found;
}

function hasOneSplit(store: Store, node: NodeId): boolean {
  const last = store.arity(node) - 1;
  return store.next(node) === NO_NODE && (last < 0 || !store.isTail(store.child(node, last)));
}

function* sameSpans(nodes: Int32Array, spans: Spans): Generator<Int32Array> {
  const compare = (a: NodeId, b: NodeId): number =>
    spans.start(a) - spans.start(b) || spans.end(b) - spans.end(a);
  const sorted = nodes.toReversed().sort(compare);
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    while (to < sorted.length && compare(sorted[from], sorted[to]) === 0) to++;
    yield sorted.subarray(from, to);
  }
}

/** The productions of these nodes, or none if the nodes all have one and the same alternative. */
function competitors(store: Store, spans: Spans, nodes: readonly NodeId[]): ProductionInfo[] {
  const derivations = nodes.flatMap((node) => derivationsOf(store, node));
  const used = [...new Set(derivations.map((way) => store.production(way)))].sort((a, b) => a - b);
  if (used.length === 1 && !splitsDiffer(store, spans, derivations)) return [];
  return used.map((production) => store.vocabulary.productions[production]);
}

/** Do these derivations of one production, with their tails, give some child two spans? */
function splitsDiffer(store: Store, spans: Spans, derivations: readonly NodeId[]): boolean {
  const seen: string[] = [];
  const tails = new Set<NodeId>();
  const todo = derivations.map((derivation) => ({ derivation, position: 0 }));
  for (const { derivation, position } of todo) {
    for (let i = 0; i < store.arity(derivation); i++) {
      const child = store.child(derivation, i);
      if (!store.isTail(child)) {
        const span = store.isEmpty(child) ? "" : `${spans.start(child)}-${spans.end(child)}`;
        if ((seen[position + i] ??= span) !== span) return true;
      } else if (!tails.has(child)) {
        tails.add(child);
        for (const way of derivationsOf(store, child))
          todo.push({ derivation: way, position: position + i });
      }
    }
  }
  return false;
}

function derivationsOf(store: Store, node: NodeId): NodeId[] {
  const derivations = [];
  for (let way = node; way !== NO_NODE; way = store.next(way)) derivations.push(way);
  return derivations;
}

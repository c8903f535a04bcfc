/** Finds where the trees of a forest part. */

import { postorder } from "./store/postorder.js";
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
  const order = postorder(store.trimmed(), root);
  const { productions } = store.vocabulary;
  const found = atRoot(store, root);
  // Filters and table classes split a node in several, so nodes are compared by symbol and span.
  for (const nodes of sameSpans(store, order.nodes)) {
    if (nodes.length === 1 && hasOneSplit(store, nodes[0])) continue;
    const bySymbol = new Map<string, NodeId[]>();
    for (const node of nodes) {
      if (store.isTail(node) || node === root) continue;
      const { symbol } = productions[store.production(node)];
      bySymbol.set(symbol, [...(bySymbol.get(symbol) ?? []), node]);
    }
    for (const [symbol, copies] of bySymbol) {
      const competing = competitors(store, copies);
      if (competing.length === 0) continue;
      const [start, end] = [store.start(copies[0]), store.end(copies[0])];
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

/** The trees may differ in where they start or end, as when a comment can also be read as tokens. */
function atRoot(store: Store, root: NodeId): Ambiguity[] {
  const parses = derivationsOf(store, root);
  if (!splitsDiffer(store, parses)) return [];
  const tops = parses.map((parse) => store.child(parse, 0));
  const { productions, terminals } = store.vocabulary;
  const nodes = tops
    .filter((top) => !store.isToken(top))
    .flatMap((top) => derivationsOf(store, top));
  const used = [...new Set(nodes.map((it) => store.production(it)))].sort((a, b) => a - b);
  const symbol = productions[used[0]]?.symbol ?? terminals[store.terminal(tops[0])];
  const rules =
    used.length > 0 ? used.map((it) => productions[it]) : [{ label: null, rule: symbol }];
  const solid = tops.filter((top) => !store.isEmpty(top));
  return [
    {
      symbol,
      start: solid.reduce((least, top) => Math.min(least, store.start(top)), Infinity),
      end: solid.reduce((most, top) => Math.max(most, store.end(top)), 0),
      productions: rules.map(({ label, rule }) => ({ label, rule })),
    },
  ];
}

function hasOneSplit(store: Store, node: NodeId): boolean {
  const last = store.arity(node) - 1;
  return store.next(node) === NO_NODE && (last < 0 || !store.isTail(store.child(node, last)));
}

function* sameSpans(store: Store, nodes: Int32Array): Generator<Int32Array> {
  const compare = (a: NodeId, b: NodeId): number =>
    store.start(a) - store.start(b) || store.end(b) - store.end(a);
  const sorted = nodes.toReversed().sort(compare);
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    while (to < sorted.length && compare(sorted[from], sorted[to]) === 0) to++;
    yield sorted.subarray(from, to);
  }
}

/** The productions of these nodes, or none if the nodes all have one and the same alternative. */
function competitors(store: Store, nodes: readonly NodeId[]): ProductionInfo[] {
  const derivations = nodes.flatMap((node) => derivationsOf(store, node));
  const used = [...new Set(derivations.map((it) => store.production(it)))].sort((a, b) => a - b);
  if (used.length === 1 && !splitsDiffer(store, derivations)) return [];
  return used.map((production) => store.vocabulary.productions[production]);
}

/** Do these derivations of one production, with their tails, give some child two spans? */
function splitsDiffer(store: Store, derivations: readonly NodeId[]): boolean {
  const seen: string[] = [];
  const tails = new Set<NodeId>();
  const todo = derivations.map((derivation) => ({ derivation, position: 0 }));
  for (const { derivation, position } of todo) {
    for (let i = 0; i < store.arity(derivation); i++) {
      const child = store.child(derivation, i);
      if (!store.isTail(child)) {
        const span = store.isEmpty(child) ? "" : `${store.start(child)}-${store.end(child)}`;
        if ((seen[position + i] ??= span) !== span) return true;
      } else if (!tails.has(child)) {
        tails.add(child);
        for (const rest of derivationsOf(store, child))
          todo.push({ derivation: rest, position: position + i });
      }
    }
  }
  return false;
}

function derivationsOf(store: Store, node: NodeId): NodeId[] {
  const derivations = [];
  for (let at = node; at !== NO_NODE; at = store.next(at)) derivations.push(at);
  return derivations;
}

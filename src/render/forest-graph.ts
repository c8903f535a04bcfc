/** A shared forest as a graphology graph. */

import { MultiDirectedGraph } from "graphology";
import type { Forest } from "../forest/forest.js";
import type { SharedNode } from "../forest/sharing/shared.js";
import type { Token } from "../forest/trees/tree.js";

export type ForestGraphNode = { start: number; end: number } & (
  | { kind: "node"; symbol: string }
  | { kind: "alternative"; symbol: string; label: string | null; rule: string }
  | { kind: "token"; token: string; text: string }
);

/** An edge's `index` is the place of its target among the alternatives or children of its source. */
export type ForestGraph = MultiDirectedGraph<ForestGraphNode, { index: number }, { root: string }>;

/** Edges lead from a node to its alternatives, and from an alternative to its children. */
export function forestGraph(forest: Pick<Forest, "shared">): ForestGraph {
  const graph: ForestGraph = new MultiDirectedGraph();
  const keys = new Map<SharedNode | Token, string>();
  const add = (attributes: ForestGraphNode): string => graph.addNode(graph.order, attributes);
  const keyOf = (node: SharedNode | Token): string =>
    keys.get(node) ?? keys.set(node, add(attributesOf(node))).get(node)!;

  graph.setAttribute("root", keyOf(forest.shared()));
  // A map's iterator also meets the entries that are added on the way.
  for (const [node, key] of keys) {
    if ("token" in node) continue;
    for (const [index, choice] of node.alternatives.entries()) {
      const { symbol, label, rule, start, end, children } = choice;
      const alternative = add({ kind: "alternative", symbol, label, rule, start, end });
      graph.addEdgeWithKey(graph.size, key, alternative, { index });
      for (const [index, child] of children.entries())
        graph.addEdgeWithKey(graph.size, alternative, keyOf(child), { index });
    }
  }
  return graph;
}

function attributesOf(node: SharedNode | Token): ForestGraphNode {
  const { start, end } = node;
  return "token" in node
    ? { kind: "token", token: node.token, text: node.text, start, end }
    : { kind: "node", symbol: node.symbol, start, end };
}

/** Makes steps one where they do the same and go on alike, and so drops tests that change nothing. */

import { nodesFrom, type Action, type Node } from "../graph.js";

export function merge({ entry }: Action): void {
  const nodes = nodesFrom(entry);
  const numbers = new Map(nodes.map((node, i) => [node, i]));
  const byContent = new Map<string, Node>();
  const replacements = new Map<Node, Node>();
  const current = (node: Node): Node => {
    while (replacements.has(node)) node = replacements.get(node)!;
    return node;
  };
  for (const node of nodes) {
    if (node === entry) continue;
    const { kind, variable, value, message } = node;
    const next = node.next.map(current);
    const isIdle = (kind === "go" || kind === "test") && next.every((it) => it === next[0]);
    const content = JSON.stringify([
      kind,
      variable,
      value,
      message,
      next.map((it) => numbers.get(it)),
    ]);
    const same = isIdle ? next[0] : (byContent.get(content) ?? node);
    if (same === node) byContent.set(content, node);
    else replacements.set(node, same);
  }
  for (const node of nodes) node.next = node.next.map(current);
}

/** Small grammars, and the ways to compare a fold or a walk with plain trees. */

import { createParser, readGrammar } from "../../src/index.js";

export const parserOf = (source: string, options = {}, lex?: string) =>
  createParser(readGrammar(source, { lex }), options);

export const SUM = "%%\ne : e '+' e | 'a' ;";

export const sumOf = (operands: number) => Array(operands).fill("a").join("+");

/** Every node of the shared view, in the order in which a breadth-first search meets them. */
export function nodesOf(forest) {
  const nodes = new Set([forest.shared()]);
  for (const node of nodes) {
    for (const { children } of node.alternatives ?? [])
      children.forEach((child) => nodes.add(child));
  }
  return [...nodes];
}

/** A line for each shared node, with its children by number. */
export function drawing(forest): string[] {
  const nodes = nodesOf(forest);
  const way = ({ rule, children }) => `${rule}: ${children.map((child) => nodes.indexOf(child))}`;
  return nodes.map((node) =>
    `${node.symbol ?? node.token} ${node.start}-${node.end} ${node.alternatives?.map(way).join(" | ") ?? ""}`.trim(),
  );
}

/** The tree that a walk sees, as plain data. */
export function walked(forest) {
  const open = [{ children: [] }];
  forest.walk({
    enter: ({ symbol, label, start, end }) =>
      void open.push({ symbol, label, start, end, children: [] }),
    leave({ symbol, start, end }) {
      const node = open.pop();
      open.at(-1).children.push({ ...node, symbol, start, end });
    },
    token: (token) => open.at(-1).children.push({ ...token, text: token.text }),
  });
  return open[0].children[0];
}

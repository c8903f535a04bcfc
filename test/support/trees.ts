/** Ways to look at trees in tests. */

import type { Forest, Tree } from "../../src/index.js";

/** `(Symbol child …)`, with a token as its text. */
export function sexp(tree: Tree): string {
  if ("symbol" in tree) return `(${[tree.symbol, ...tree.children.map(sexp)].join(" ")})`;
  return tree.text === "" && ["error", "catch"].includes(tree.token) ? tree.token : tree.text;
}

export function firstTrees(forest: Forest | undefined, most: number): Tree[] {
  const trees: Tree[] = [];
  for (const tree of forest?.trees() ?? []) if (trees.push(tree) === most) break;
  return trees;
}

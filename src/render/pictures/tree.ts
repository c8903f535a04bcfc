/** One tree, in DOT. */

import type { Tree } from "../../forest/trees/tree.js";
import { sketchDot } from "./sketch-dot.js";
import { sketchTop, type Subject } from "./sketch.js";

const TREES: Subject<Tree> = {
  describe: (tree) => ({
    name: "symbol" in tree ? tree.symbol : tree.token,
    start: tree.start,
    end: tree.end,
    isToken: tree.children === undefined,
  }),
  alternativesOf: (tree) =>
    "symbol" in tree
      ? [{ label: tree.label, rule: tree.rule, children: tree.children }]
      : [{ label: null, rule: "", children: tree.children ?? [] }],
};

/** `text` is the input that the tree is of. */
export function treeDot(tree: Tree, text: string): string {
  return sketchDot(sketchTop(TREES, tree, text));
}

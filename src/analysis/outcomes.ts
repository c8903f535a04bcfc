/** How the forests that two semantics give for one input differ, and where. */

import type { PackedForest } from "../forest/forest.js";
import type { Tree } from "../forest/trees/tree.js";
import { UNDECIDED } from "./search/search.js";
import { firstTrees } from "./search/traces.js";

/** `rejected` and `ambiguous` say what one side alone does. */
export type DifferenceKind = "rejected" | "ambiguous" | "trees";

export interface Disagreement {
  readonly kind: DifferenceKind;
  /** The side that rejects the input, or finds it ambiguous. */
  readonly side?: 0 | 1;
}

/** Equally many trees are compared one by one, if their number times the input's length is below this. */
const MOST_COMPARED = 500_000;
const MOST_SEARCHED = 16;

export function disagreementOf(
  a: PackedForest | undefined,
  b: PackedForest | undefined,
): Disagreement | typeof UNDECIDED | undefined {
  if (!a || !b) return a || b ? { kind: "rejected", side: a ? 1 : 0 } : undefined;
  const [m, n] = [a.count(), b.count()];
  if (m !== n && (m === 1n || n === 1n)) return { kind: "ambiguous", side: m === 1n ? 1 : 0 };
  if (m !== n) return { kind: "trees" };
  if (m === 1n) return firstDifference(a.tree(), b.tree()) && { kind: "trees" };
  if (m === "infinite" || Number(m) * a.store.meter.source.text.length > MOST_COMPARED)
    return UNDECIDED;
  const [ours, theirs] = [a, b].map((forest) => Array.from(forest.trees(), keyOf).sort());
  return ours.every((key, i) => key === theirs[i]) ? undefined : { kind: "trees" };
}

/** The smallest subtrees, one of each forest, that cover the first difference between two trees. */
export function differingSubtrees(a: PackedForest, b: PackedForest): [Tree, Tree] | undefined {
  const [ours, theirs] = [a, b].map((forest) => firstTrees(forest, MOST_SEARCHED));
  const alone = (trees: Tree[], others: Tree[]): Tree =>
    trees.find((tree) => others.every((other) => firstDifference(tree, other))) ?? trees[0];
  return firstDifference(alone(ours, theirs), alone(theirs, ours));
}

const headOf = (tree: Tree): string =>
  `${"token" in tree ? tree.token : `${tree.symbol}:${tree.label}`} ${tree.start}-${tree.end}`;

function firstDifference(left: Tree, right: Tree): [Tree, Tree] | undefined {
  const todo: [Tree, Tree][] = [[left, right]];
  const haveSameSpan = (a: Tree, b: Tree): boolean =>
    a.start === b.start && a.end === b.end && "token" in a === "token" in b;
  for (let pair = todo.pop(); pair; pair = todo.pop()) {
    const [ours, theirs]: (readonly Tree[])[] = pair.map(({ children = [] }) => children);
    if (headOf(pair[0]) !== headOf(pair[1]) || ours.length !== theirs.length) return pair;
    if (!ours.every((child, i) => haveSameSpan(child, theirs[i]))) return pair;
    for (let i = ours.length - 1; i >= 0; i--) todo.push([ours[i], theirs[i]]);
  }
  return undefined;
}

function keyOf(root: Tree): string {
  const nodes = [root];
  for (const { children = [] } of nodes) for (const child of children) nodes.push(child);
  return nodes.map((tree) => `${headOf(tree)} ${tree.children?.length}`).join("\n");
}

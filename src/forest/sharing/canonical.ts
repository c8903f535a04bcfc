/**
 * Undoes the splitting of nodes by stack context and by class, so that a forest's shape depends on
 * its trees and not on how they were found. Two passes take turns: one makes equal nodes one, and
 * the other joins families that differ only in which part of a split child they use.
 */

import type { Meter } from "../store/meter.js";
import { BinaryForest, NIL, type BinaryNode, type Family } from "./binary.js";
import { Tuples } from "./tuples.js";

export function canonical(forest: BinaryForest): BinaryForest {
  const work = forest.meter.anew();
  for (;;) {
    forest = mergeEqual(forest, work);
    const united = hasLookAlikes(forest) && uniteLookAlikes(forest, work);
    if (!united) return forest;
    forest = united;
  }
}

function newTuples({ meter }: BinaryForest, expected = 0): Tuples {
  const tuples = new Tuples(meter.anew(), expected);
  // The empty tuple stands for `NIL`.
  tuples.numberOf([]);
  return tuples;
}

/** By production, then by where the children meet. Families that look alike compare as equal. */
function compareLooks(forest: BinaryForest, a: Family, b: Family): number {
  return (
    a[0] - b[0] ||
    forest.end(a[1]) - forest.end(b[1]) ||
    forest.start(a[1]) - forest.start(b[1]) ||
    forest.start(a[2]) - forest.start(b[2]) ||
    forest.end(a[2]) - forest.end(b[2])
  );
}

/** Hash-consing from the leaves up, and above a cycle partition refinement. It sorts the families. */
function mergeEqual(forest: BinaryForest, work: Meter): BinaryForest {
  const { finite, endless } = forest.order();
  const classes = new Int32Array(forest.size);
  const signature = (node: BinaryNode): number[] => {
    work.spend(forest.familyCount(node));
    if (forest.familyCount(node) === 1) {
      // Nearly every node of a long input is like this.
      const family = forest.firstFamily(node);
      const [first, rest] = [classes[forest.first(family)], classes[forest.rest(family)]];
      return [forest.start(node), forest.end(node), forest.head(family), first, rest];
    }
    const families = forest
      .familiesOf(node)
      .sort(
        (a, b) =>
          compareLooks(forest, a, b) ||
          classes[a[1]] - classes[b[1]] ||
          classes[a[2]] - classes[b[2]],
      );
    const tuple = [forest.start(node), forest.end(node)];
    for (const [head, first, rest] of families) {
      const repeats =
        tuple.at(-3) === head && tuple.at(-2) === classes[first] && tuple.at(-1) === classes[rest];
      if (!repeats) tuple.push(head, classes[first], classes[rest]);
    }
    return tuple;
  };

  const out = new BinaryForest(forest.meter, forest.size);
  const add = (tuple: readonly number[]): void => {
    const node = out.addNode(tuple[0], tuple[1]);
    for (let at = 2; at < tuple.length; at += 3)
      out.addFamily(node, tuple[at], tuple[at + 1], tuple[at + 2]);
  };
  const known = newTuples(forest, finite.length);
  for (const node of finite) {
    const tuple = signature(node);
    if ((classes[node] = known.numberOf(tuple, hintFor(tuple))) === out.size) add(tuple);
  }

  const base = out.size - 1;
  for (const node of endless) classes[node] = base + 1;
  for (let count = 0; endless.length > 0;) {
    const finer = newTuples(forest);
    const refined = endless.map(
      (node) => base + finer.numberOf([classes[node], ...signature(node)]),
    );
    endless.forEach((node, i) => (classes[node] = refined[i]));
    if (finer.count === count) break;
    count = finer.count;
  }
  for (const node of endless) if (classes[node] === out.size) add(signature(node));
  out.root = classes[forest.root];
  return out;
}

/** Most nodes have one parent, so a signature's newest child nearly names it. A leaf has its start. */
function hintFor(signature: readonly number[]): number {
  return 2 * Math.max(signature[3], signature[4]) || 2 * signature[0] + 1;
}

function hasLookAlikes(forest: BinaryForest): boolean {
  for (let node = 1; node < forest.size; node++) {
    if (forest.familyCount(node) === 1) continue;
    const families = forest.familiesOf(node);
    if (families.some((family, i) => i > 0 && compareLooks(forest, families[i - 1], family) === 0))
      return true;
  }
  return false;
}

/** A subset construction from the root down. Gives nothing if no two families could be joined. */
function uniteLookAlikes(forest: BinaryForest, work: Meter): BinaryForest | undefined {
  const out = new BinaryForest(forest.meter, forest.size);
  const sets = newTuples(forest, forest.size);
  const nodeFor = (members: BinaryNode[]): BinaryNode => {
    if (members[0] === NIL) return NIL;
    const node = sets.numberOf(members, members[0]);
    return node < out.size ? node : out.addNode(forest.start(members[0]), forest.end(members[0]));
  };
  let united = false;
  out.root = nodeFor([forest.root]);
  for (let node = out.root; node < out.size; node++) {
    const families = sets.get(node).flatMap((member) => forest.familiesOf(member));
    work.spend(families.length);
    families.sort((a, b) => compareLooks(forest, a, b));
    for (let from = 0, to = 1; from < families.length; from = to++) {
      while (to < families.length && compareLooks(forest, families[from], families[to]) === 0) to++;
      const [head, first, rest] = families[from];
      const products = to - from > 1 ? productsOf(families.slice(from, to)) : [[[first], [rest]]];
      united ||= products.length < to - from;
      for (const [firsts, rests] of products)
        out.addFamily(node, head, nodeFor(firsts), nodeFor(rests));
    }
  }
  return united ? out : undefined;
}

/** The same pairs, as products of a set of first children and a set of rests. */
function productsOf(families: readonly Family[]): [BinaryNode[], BinaryNode[]][] {
  const restsOf = new Map<BinaryNode, Set<BinaryNode>>();
  for (const [, first, rest] of families.toSorted((a, b) => a[1] - b[1] || a[2] - b[2])) {
    restsOf.set(first, (restsOf.get(first) ?? new Set<BinaryNode>()).add(rest));
  }
  const products = new Map<string, [BinaryNode[], BinaryNode[]]>();
  for (const [first, [...rests]] of restsOf) {
    const key = rests.join();
    if (!products.has(key)) products.set(key, [[], rests]);
    products.get(key)![0].push(first);
  }
  return [...products.values()];
}

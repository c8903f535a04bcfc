/** Runs properties, and puts the engine's results in a form that brute force can be compared with. */

import fc from "fast-check";
import { createParser, readGrammar } from "../../src/index.js";
import { BruteForce, show } from "../reference/enumerate.js";
import { PRINTERS, tokensOf } from "../reference/grammar.js";
import { sentencesOf, sequencesOf } from "../reference/language.js";

export const ROUTES = ["table", "forest"] as const;
export const KINDS = ["slr", "lalr", "ielr", "lr1"] as const;

/** COPPICE_RUNS multiplies the runs of every property, and COPPICE_SEED picks other ones. */
export function holds<T>(runs: number, arbitrary: fc.Arbitrary<T>, check: (value: T) => void) {
  const numRuns = Math.ceil(runs * Number(process.env.COPPICE_RUNS ?? 1));
  const seed = Number(process.env.COPPICE_SEED ?? 1965);
  const property = fc.property(arbitrary, (value) => void check(value));
  fc.assert(property, { numRuns, seed, includeErrorInReport: true });
}

export function parserFor(grammar, dialect, options = {}) {
  return createParser(readGrammar(PRINTERS[dialect](grammar), { dialect }), options);
}

/** At most `most` of the items, evenly spread. */
export function spread<T>(items: readonly T[], most: number): T[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

/** Some of the grammar's sentences, and some sequences that may be none. */
export function inputsFor(grammar, longest = 5, separator = " "): string[] {
  const rows = [
    ...spread(sentencesOf(grammar, longest), 12),
    ...spread(sequencesOf(tokensOf(grammar), 3), 4),
  ];
  return [...new Set(rows.map((row) => row.join(separator)))];
}

/** As `show` does for a plain tree. */
export function shown(tree): string {
  if (!("symbol" in tree)) return tree.text;
  const head = tree.label ? `${tree.symbol}.${tree.label}` : tree.symbol;
  return `(${[head, ...tree.children.map(shown)].join(" ")})`;
}

export const allShown = (forest): string[] => [...(forest?.trees() ?? [])].map(shown).sort();

/** Past this many trees, only the smallest are compared. */
export const MOST_TREES = 300;

export const isSmall = (count) => count !== "infinite" && count <= MOST_TREES;

/** All the trees if they are few, and otherwise all those of up to `size` nodes. */
export function bruteForce(grammar, text) {
  const all = new BruteForce(grammar, text);
  const count = all.count();
  if (isSmall(count)) return { count, size: Infinity, trees: all.trees() };
  const trees = [];
  let size = 0;
  while (size < 12 && trees.length < 40) trees.push(...all.treesOfSize(++size));
  return { count, size, trees };
}

export const sortedShows = (trees, dialect): string[] =>
  trees.map((tree) => show(tree, dialect === "rascal")).sort();

/** A forest's trees of up to `size` nodes. It reads the store, as `trees()` is in no order of size. */
export function shownUpTo(forest, size: number): string[] {
  if (!forest || size === Infinity) return allShown(forest);
  const { store, root } = forest;
  const known = new Map<string, string[]>();
  const rows = (way, from: number, size: number): string[] => {
    if (from === store.arity(way)) return size === 0 ? [""] : [];
    return Array.from({ length: size + 1 }, (_, share) => {
      if (from + 1 === store.arity(way) && share < size) return [];
      const heads = sized(store.child(way, from), share);
      const tails = heads.length > 0 ? rows(way, from + 1, size - share) : [];
      return heads.flatMap((head) => tails.map((tail) => head + tail));
    }).flat();
  };
  const sized = (node, size: number): string[] => {
    if (store.isToken(node))
      return size === 0
        ? [" " + store.meter.source.text.slice(store.start(node), store.end(node))]
        : [];
    const key = `${node} ${size}`;
    if (known.has(key)) return known.get(key)!;
    let trees: string[] = [];
    for (let way = node; way !== 0; way = store.next(way)) {
      const { symbol, label, shape } = store.vocabulary.productions[store.production(way)];
      const head = label ? `${symbol}.${label}` : symbol;
      if (store.isTail(node) || shape === "inline") trees = trees.concat(rows(way, 0, size));
      else if (size > 0)
        trees = trees.concat(rows(way, 0, size - 1).map((row) => ` (${head}${row})`));
    }
    known.set(key, trees);
    return trees;
  };
  return Array.from({ length: size }, (_, i) => sized(root, i + 1))
    .flat()
    .map((it) => it.trim())
    .sort();
}

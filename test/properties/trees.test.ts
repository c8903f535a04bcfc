import fc from "fast-check";
import { expect, test } from "vitest";
import {
  anyGrammars,
  oneOf,
  operatorGrammars,
  SHAPES,
  withDirectives,
  withPriorities,
} from "../reference/arbitraries.js";
import { BruteForce } from "../reference/enumerate.js";
import { PRINTERS } from "../reference/grammar.js";
import { filterFor } from "../reference/nesting.js";
import { firstTrees } from "../support/trees.js";
import {
  bruteForce,
  holds,
  inputsFor,
  isSmall,
  parserFor,
  ROUTES,
  shown,
  sortedShows,
} from "./support.js";

const grammars = fc.oneof(
  anyGrammars(),
  operatorGrammars({ shapes: Object.values(SHAPES).flat() }),
);

const setups = fc.tuple(
  fc.oneof(
    withDirectives(grammars).map((grammar) => ({ grammar, dialect: "yacc" })),
    withPriorities(grammars).map((grammar) => ({ grammar, dialect: "rascal" })),
  ),
  fc.record({ semantics: oneOf(["none", "priority", "deep"] as const), via: oneOf(ROUTES) }),
);

/** Checks the forest of each input that has one. The inputs have spaces at both ends. */
function forEachForest(runs: number, check) {
  holds(runs, setups, ([{ grammar, dialect }, options]) => {
    const parser = parserFor(grammar, dialect, options);
    for (const text of inputsFor(grammar, 5, "  ").map((it) => ` ${it} `)) {
      const { forest } = parser.parse(text);
      const where = `${PRINTERS[dialect](grammar)}${JSON.stringify(text)}`;
      if (forest) check({ forest, text, grammar, dialect, where, ...options });
    }
  });
}

const nodesOf = (tree) => [tree, ...(tree.children ?? []).flatMap(nodesOf)];
const leavesOf = (tree) => nodesOf(tree).filter((node) => "token" in node);

test("the leaves of every tree spell the input", () => {
  forEachForest(50, ({ forest, text, where }) => {
    const tokens = [...text.matchAll(/\S/g)].map((it) => [it[0], it.index, it.index + 1]);
    for (const tree of firstTrees(forest, 10))
      expect(
        leavesOf(tree).map(({ text, start, end }) => [text, start, end]),
        where,
      ).toEqual(tokens);
  });
});

test("spans nest, and reach from the first token to the last", () => {
  forEachForest(50, ({ forest, where }) => {
    const misplaced = firstTrees(forest, 10)
      .flatMap(nodesOf)
      .filter((node) => {
        const leaves = leavesOf(node);
        const edges = [
          node.start,
          ...(node.children ?? []).flatMap(({ start, end }) => [start, end]),
          node.end,
        ];
        if (edges.some((edge, i) => edge < edges[i - 1])) return true;
        if (leaves.length === 0) return node.start !== node.end;
        return node.start !== leaves[0].start || node.end !== leaves.at(-1).end;
      });
    expect(misplaced, where).toEqual([]);
  });
});

test("treeAt(n) is the n-th of trees(), which are as many as count() says", () => {
  forEachForest(50, ({ forest, where }) => {
    const count = forest.count();
    const trees = firstTrees(forest, 20).map(shown);
    expect(trees.length, where).toBe(count === "infinite" || count > 20 ? 20 : Number(count));
    const backwards = [...trees.keys()].reverse().map((n) => shown(forest.treeAt(n)));
    expect(backwards.reverse(), where).toEqual(trees);
    if (count !== "infinite") expect(forest.treeAt(count), where).toBeUndefined();
  });
});

test("an infinite enumeration has no repeats, and only trees that survive", () => {
  forEachForest(60, ({ forest, text, grammar, dialect, semantics, where }) => {
    if (forest.count() !== "infinite" || dialect !== "rascal") return;
    const trees = firstTrees(forest, 60);
    expect(new Set(trees.map(shown)).size, where).toBe(60);
    const plain = (tree) => ({
      ...tree,
      symbol: tree.symbol ?? tree.text,
      rule: tree.label ? Number(tree.label.slice(1)) : undefined,
      children: (tree.children ?? []).map(plain),
    });
    const isDerived = ({ rule, children }) =>
      rule === undefined ||
      grammar.rules[rule].rhs.join() === children.map(({ symbol }) => symbol).join();
    expect(trees.map(plain).flatMap(nodesOf).every(isDerived), where).toBe(true);
    expect(trees.map(plain).every(filterFor(grammar, semantics)), where + text).toBe(true);
  });
});

test("an infinite enumeration reaches every small tree", () => {
  holds(60, anyGrammars(), (grammar) => {
    const parser = parserFor(grammar, "rascal", { semantics: "none" });
    for (const text of inputsFor(grammar, 2)) {
      const all = new BruteForce(grammar, text);
      if (all.count() !== "infinite") continue;
      const missing = new Set(
        sortedShows(
          [1, 2, 3].flatMap((size) => all.treesOfSize(size)),
          "rascal",
        ),
      );
      const { forest } = parser.parse(text);
      for (let n = 0; n < 20_000 && missing.size > 0; n++) missing.delete(shown(forest.treeAt(n)));
      expect([...missing], `${PRINTERS.rascal(grammar)}${JSON.stringify(text)}`).toEqual([]);
    }
  });
});

/** From whole trees: each symbol and span that has two rules, or two ways to split one. */
function ambiguitiesAmong(trees, text: string) {
  const spanOf = ({ start, end }) =>
    start === end ? "" : `${start}-${text.slice(0, end).trimEnd().length}`;
  const ways = new Map<string, Map<string, number>>();
  for (const node of trees.flatMap(nodesOf).filter(({ rule }) => rule !== undefined)) {
    const key = `${node.symbol} ${spanOf(node) || `empty before ${text.slice(node.start).replaceAll(" ", "")}`}`;
    ways.set(
      key,
      (ways.get(key) ?? new Map()).set(`${node.rule} ${node.children.map(spanOf)}`, node.rule),
    );
  }
  return [...ways]
    .filter(([, all]) => all.size > 1)
    .map(([key, all]) => `${key} by ${new Set(all.values()).size}`);
}

test("ambiguities() has the spans where the trees part, in order", () => {
  forEachForest(150, ({ forest, text, grammar, semantics, where }) => {
    const found = forest.ambiguities();
    expect(found.length > 0, where).toBe(forest.count() !== 1n);
    expect(found, where).toEqual(found.toSorted((a, b) => a.start - b.start || b.end - a.end));
    if (!isSmall(new BruteForce(grammar, text).count())) return;
    const trees = bruteForce(grammar, text).trees.filter(filterFor(grammar, semantics));
    const described = found.map(({ symbol, start, end, productions }) => {
      const span =
        start < end ? `${start}-${end}` : `empty before ${text.slice(start).replaceAll(" ", "")}`;
      return `${symbol} ${span} by ${productions.length}`;
    });
    expect(described.sort(), where).toEqual(
      trees.length > 1 ? ambiguitiesAmong(trees, text).sort() : [],
    );
  });
});

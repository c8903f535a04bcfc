import { hasCycle } from "graphology-dag";
import { expect, test } from "vitest";
import { brackets, createParser, readGrammar } from "../../src/index.js";
import { forestGraph } from "../../src/render/forest-graph.js";

const forestOf = (grammar, text) =>
  createParser(readGrammar(grammar), { semantics: "none" }).parse(text).forest!;

/** Every tree under a node, in brackets, from the graph alone. */
function treesIn(graph, key): string[] {
  const { kind, text } = graph.getNodeAttributes(key);
  if (kind === "token") return [text];
  const below = [...graph.outEdgeEntries(key)]
    .sort((a, b) => a.attributes.index - b.attributes.index)
    .map(({ target }) => treesIn(graph, target));
  if (kind === "node") return below.flat();
  const rows = below.reduce((heads, ends) => heads.flatMap((a) => ends.map((b) => `${a} ${b}`)));
  return below.length > 1 ? rows.map((row) => `(${row})`) : rows;
}

test("holds every tree, and each node once", () => {
  const forest = forestOf("%%\n__proto__ : __proto__ '+' __proto__ | 'a' ;", "a+a+a+a+a");
  const graph = forestGraph(forest);
  const root = graph.getAttribute("root");
  expect(treesIn(graph, root).sort()).toEqual([...forest.trees()].map(brackets).sort());
  expect(graph.getNodeAttributes(root)).toEqual({
    kind: "node",
    symbol: "__proto__",
    start: 0,
    end: 9,
  });
  expect(graph.filterNodes((_, { kind }) => kind === "node")).toHaveLength(15);
  expect(graph.filterNodes((_, { kind }) => kind === "token")).toHaveLength(9);
});

test("has a cycle where the trees are infinitely many", () => {
  expect(hasCycle(forestGraph(forestOf("%%\ne : e | 'a' ;", "a")))).toBe(true);
});

test("has an edge for each place that a child takes", () => {
  const graph = forestGraph(forestOf("%%\ns : o o 'a' ;\no : %empty ;", "a"));
  expect(graph.outDegree(graph.outNeighbors(graph.getAttribute("root"))[0])).toBe(3);
});

test("does not recurse on depth", () => {
  const graph = forestGraph(forestOf("%%\ne : '-' e | 'a' ;", `${"-".repeat(50_000)}a`));
  expect(graph.order).toBe(3 * 50_001);
});

import { expect, test } from "vitest";
import { Counts, LARGE } from "../../../src/forest/store/count.js";
import { postorder } from "../../../src/forest/store/postorder.js";
import { Cursor } from "../../../src/forest/trees/cursor.js";
import { buildTree } from "../../../src/forest/trees/tree.js";
import { parserOf, SUM, sumOf } from "../support.js";

const ITEMS = "s : a | b ; a : 'x' ; b : 'x' ;";
const forestOf = (grammar: string, text: string) =>
  parserOf(grammar, { semantics: "none" }).parse(text).forest;

test.each(["l : l s | s ;", "l : s l | s ;"])("only the root keeps a large count: %s", (list) => {
  const forest = forestOf(`%%\n${list} ${ITEMS}`, "x".repeat(3000));
  const { store, root } = forest;
  const counts = new Counts(store, root);
  expect(counts.of(root)).toBe(2n ** 3000n);
  const large = postorder(store, root).nodes.filter((node) => counts.of(node) > LARGE);
  expect([...large]).toEqual([root]);
});

test("trees are numbered alike on both sides of the ceiling", () => {
  const forest = forestOf(`%%\nl : l s | s ; ${ITEMS}`, "x".repeat(1500));
  const exact = new Counts(forest.store, forest.root, 2n ** 1500n);
  for (const index of [0n, 5n, LARGE - 1n, LARGE, 3n * LARGE + 1n, 2n ** 1500n - 1n, 5n]) {
    const expected = buildTree(new Cursor(forest.store, forest.root, exact, index));
    expect(JSON.stringify(forest.treeAt(index))).toBe(JSON.stringify(expected));
  }
});

test.each([
  [SUM, sumOf(9), 1430n],
  ["%%\ne : e e e | o 'a' o ; o : %empty | p ; p : %empty ;", "aaaaa", 3n * 4n ** 5n],
])("no ceiling changes the count, where nodes have many uses", (grammar, text, count) => {
  const { store, root } = forestOf(grammar, text);
  for (const ceiling of [1n, 2n, 7n, 100n]) {
    expect(new Counts(store, root, ceiling).of(root)).toBe(count);
  }
});

test("a message gives only the magnitude of a count that would fill the screen", () => {
  const forest = forestOf(`%%\nl : l s | s ; ${ITEMS}`, "x".repeat(1000));
  expect(() => forest.tree()).toThrow("it has at least 10^301 trees");
});

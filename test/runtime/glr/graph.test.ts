import { afterEach, expect, test, vi } from "vitest";
import { brackets } from "../../../src/index.js";
import { Graph } from "../../../src/runtime/glr/graph.js";
import { parserOf } from "../../forest/support.js";

afterEach(() => vi.restoreAllMocks());

/** The result, and how often the graph was collected on the way. */
function collecting(parse) {
  const collect = vi.spyOn(Graph.prototype, "collect");
  return { ...parse(), collections: collect.mock.calls.length };
}

test("stacks that stay forked keep every tree through collections", () => {
  // Only the last token tells `x` from `y`, and each sum of three has two trees.
  const parser = parserOf(
    `%%
     s : x l '!' | y l '?' ;
     x : %empty ;
     y : %empty ;
     l : l e ';' | %empty ;
     e : e '+' e | 'a' ;`,
    { semantics: "none" },
  );
  const text = "a+a+a;".repeat(3000);
  const { forest, collections } = collecting(() => parser.parse(`${text}?`));
  expect(collections).toBeGreaterThan(2);
  expect(forest.count()).toBe(2n ** 3000n);
  expect(forest.treeAt(0).children.map((it) => it.symbol ?? it.text)).toEqual(["y", "l", "?"]);
  expect(parser.parse(`${text}+`).errors).toMatchObject([
    { offset: text.length, expected: ["'!'", "'?'", "'a'"] },
  ]);
});

test("a deep fork comes down whole after collections", () => {
  const parser = parserOf("%%\np : 'a' p 'a' | 'b' p 'b' | %empty ;", { semantics: "none" });
  const half = Array.from({ length: 20_000 }, (_, i) => (Math.sin(i * i) > 0 ? "a" : "b"));
  const { forest, collections } = collecting(() =>
    parser.parse([...half, ...half.toReversed()].join("")),
  );
  expect(collections).toBeGreaterThan(0);
  expect(brackets(forest.tree())).toBe(
    half.map((it) => `(${it} `).join("") + half.toReversed().join(") ") + ")",
  );
});

test("shifts that wait for a long token survive collections", () => {
  const parser = parserOf(
    `lexical Long = "\\<" [ab]* "\\>";
     start syntax S = Long "!" | "\\<" Item* "\\>" "!";
     syntax Item = one: "a" "b" | two: A "b" | "b";
     syntax A = "a";`,
  );
  const { forest, collections } = collecting(() => parser.parse(`<${"abb".repeat(4000)}>!`));
  expect(collections).toBeGreaterThan(0);
  expect(forest.count()).toBe(2n ** 4000n + 1n);
});

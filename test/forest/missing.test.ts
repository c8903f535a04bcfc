import { describe, expect, test } from "vitest";
import { PackedForest } from "../../src/forest/forest.js";
import { headOf, MISSING, Store } from "../../src/forest/store/store.js";
import { flatTree } from "../../src/render/trees/flat.js";
import { writeTreeJson } from "../../src/render/trees/json.js";
import { written } from "../../src/render/write.js";
import { foldTree } from "../../src/runtime/index.js";
import { parserOf, walked } from "./support.js";

/** The forest of `a b`, over the text `a `, as if repair had inserted the `b`. */
function repaired(grammar: string) {
  const { store, root } = parserOf(grammar).parse("a b").forest as PackedForest;
  const copy = new Store(store.vocabulary, store.meter.anew());
  const add = (node: number): number => {
    if (store.isToken(node)) {
      if (store.start(node) === 0) return copy.addToken(store.terminal(node), 0, 1);
      return copy.addToken(store.terminal(node) | MISSING, 2, 2);
    }
    const children = Int32Array.from({ length: store.arity(node) }, (_, i) =>
      add(store.child(node, i)),
    );
    const head = headOf(store.production(node), children.length);
    return copy.addDerivation(head, children, 0, children.length);
  };
  return new PackedForest(copy, add(root));
}

describe.each([
  ["a terminal", "[b]+"],
  ["a lexical that may be empty", "[b]*"],
])("an inserted token that is %s", (_, pattern) => {
  const forest = repaired(`layout L = [\\ ]*; start syntax S = "a" B; lexical B = ${pattern};`);
  const children = [
    { token: '"a"', text: "a", start: 0, end: 1 },
    { token: "B", text: "", start: 1, end: 1, missing: true },
  ];

  test("is marked in trees, walks and JSON, and no other token is", () => {
    expect(forest.tree().children).toStrictEqual(children);
    expect(forest.filter(() => true)!.tree().children).toStrictEqual(children);
    expect(walked(forest).children).toStrictEqual(children);
    const json = written((write) => writeTreeJson(flatTree(forest.store, forest.root), write));
    expect(JSON.parse(json).children).toStrictEqual(children);
    const shared = forest.shared().alternatives[0].children;
    expect(shared.map((token) => "missing" in token)).toEqual([false, true]);
  });

  test("has an action and a value, and actions can tell", () => {
    const actions = {
      B: (node, text) => [node.symbol, node.missing, text],
      S: ({ location, missing }, _, b) => [
        missing,
        "missing" in location(1),
        location(2).missing,
        b,
      ],
    };
    const value = [undefined, false, true, ["B", true, ""]];
    expect(forest.fold(actions)).toEqual(value);
    expect(foldTree(forest.tree(), actions)).toEqual(value);
  });
});

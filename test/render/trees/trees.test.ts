import { expect, test } from "vitest";
import { Engine } from "../../../src/compile/engine.js";
import { brackets } from "../../../src/forest/trees/brackets.js";
import { Counts } from "../../../src/forest/store/count.js";
import { readGrammar } from "../../../src/index.js";
import { flatTree } from "../../../src/render/trees/flat.js";
import { writeTreeBrackets } from "../../../src/render/trees/brackets.js";
import { writeTreeJson } from "../../../src/render/trees/json.js";
import { writeTreeText } from "../../../src/render/trees/text.js";
import { writeEscaped, written } from "../../../src/render/write.js";
import { grammarOf, optionsOf, readCases } from "../../support/cases.js";

const treeOf = (grammar, text) =>
  new Engine(readGrammar(grammar)).parseByTable(text).forest!.tree();

test.each(["all-parses", "recovery", "scannerless"])(
  "flat trees print as JSON.stringify prints the library's, on %s",
  (suite) => {
    let compared = 0;
    for (const found of readCases(suite)) {
      const engine = new Engine(grammarOf(found), optionsOf(found));
      for (const { text } of found.inputs ?? []) {
        const { forest } = engine.parseByTable(text);
        if (!forest) continue;
        const counts = new Counts(forest.store, forest.root);
        for (let index = 0n, tree; index < 3n && (tree = forest.treeAt(index)); index++) {
          const flat = flatTree(forest.store, forest.root, counts, index);
          const printed = written((write) => writeTreeJson(flat, write));
          expect(JSON.parse(printed)).toEqual(JSON.parse(JSON.stringify(tree)));
          compared++;
        }
      }
    }
    expect(compared).toBeGreaterThan(20);
  },
);

test("brackets in pieces are the brackets of the whole", () => {
  const grammar = "%% s: l; l: %empty | l o i; o: %empty; i: 'a' ';' | error ';';";
  const tree = treeOf(grammar, "a;a;a;;".repeat(2000));
  expect(written((write) => writeTreeBrackets(tree, String, write))).toBe(brackets(tree));
});

test("an outline shows labels, texts, only children and empty nodes", () => {
  const grammar = 'start syntax S = pair: W "\\<" W?; syntax W = word: Id; lexical Id = [a-z]+;';
  expect(written((write) => writeTreeText(treeOf(grammar, "ab<"), write))).toBe(`S (pair)
├─ W (word) › Id "ab"
├─ "\\<"
└─ W? › %empty
`);
});

test("a long text is never cut inside a surrogate pair", () => {
  const text = `a${"🌳".repeat(100_000)}`;
  const slices: string[] = [];
  writeEscaped(text, String, (slice) => slices.push(slice));
  expect(slices.length).toBeGreaterThan(1);
  expect(slices.map((slice) => Buffer.from(slice).toString()).join("") === text).toBe(true);
});

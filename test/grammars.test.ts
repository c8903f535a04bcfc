/** The example grammars that need no actions. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { brackets, createParser } from "../src/index.js";
import { loadGrammar } from "../src/node/index.js";
import { ROOT } from "./support/command.js";
import { firstTrees } from "./support/trees.js";

const path = (name) => join(ROOT, "grammars", name);
const read = (name) => readFileSync(path(name), "utf8");

function readings(grammar, text, options = {}) {
  const parser = createParser(loadGrammar(path(grammar), options), options);
  return firstTrees(parser.parse(text).forest, 10).map(brackets).sort();
}

test.each([
  ["calculator/calc.y", {}],
  ["calculator/calc.ly", { lex: path("calculator/calc.l") }],
  ["calculator/Calc.rsc", {}],
])("%s reads arithmetic as school does", (grammar, options) => {
  expect(readings(grammar, read("calculator/circle.txt"), options)).toEqual([
    "((area = (3.14 * (r ^ 2)) ;) (small = (((area - 1) - margin) < ((- limit) / (( (1 + 2) )))) ;))",
  ]);
  expect(readings(grammar, "x = -2 ^ 3 ^ -4;", options)).toEqual(["(x = (- (2 ^ (3 ^ (- 4)))) ;)"]);
  expect(readings(grammar, "x = 1 < 2 < 3;", options)).toEqual([]);
});

test.each([
  read("json/hazel.txt"),
  '"\\u00e9\\n"',
  "[]",
  "01",
  "[1,]",
  '"\\x"',
  '"\t"',
  "-",
  "{1:2}",
  "1e+5",
  "truefalse",
])("json.y agrees with JSON.parse on %j", (text) => {
  const accepted = readings("json/json.y", text).length === 1;
  if (accepted) expect(() => JSON.parse(text)).not.toThrow();
  else expect(() => JSON.parse(text)).toThrow();
});

test("a search that mixes `and` and `or` has two readings", () => {
  expect(readings("search/Search.rsc", read("search/trees.txt"))).toEqual([
    "((oak and ash) or (not elm))",
    "(oak and (ash or (not elm)))",
  ]);
  expect(readings("search/Search.rsc", "notes or order")).toEqual(["(notes or order)"]);
});

test("in the ML, only `deep` lets `if` reach as far right as it can", () => {
  const text = "1 + if c then 2 else 3 + 4";
  const right = "(1 + (if c then 2 else (3 + 4)))";
  expect(readings("ml/ML.rsc", text)).toEqual(["((1 + (if c then 2 else 3)) + 4)", right]);
  expect(readings("ml/ML.rsc", text, { semantics: "deep" })).toEqual([right]);
  expect(readings("ml/ML.rsc", read("ml/factorial.txt")).length).toBeGreaterThan(1);
  expect(readings("ml/ML.rsc", read("ml/factorial.txt"), { semantics: "deep" })).toHaveLength(1);
});

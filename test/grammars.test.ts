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

test("in the ML, `deep` lets `if` reach as far right as it can, and only `greedy` does all", () => {
  const under = (semantics, text) => readings("ml/ML.rsc", text, { semantics });
  const text = "1 + if c then 2 else 3 + 4";
  const right = "(1 + (if c then 2 else (3 + 4)))";
  expect(under("priority", text)).toEqual(["((1 + (if c then 2 else 3)) + 4)", right]);
  expect(under("deep", text)).toEqual([right]);
  for (const [text, tree] of [
    ["if a then if b then c else d", "(if a then (if b then c else d))"],
    ["function x -> f x", "(function (x -> (f x)))"],
    [
      "try a with A -> match b with B -> 1 | _ -> 2",
      "(try a with (A -> (match b with ((B -> 1) | (_ -> 2)))))",
    ],
  ]) {
    expect(under("deep", text).length).toBeGreaterThan(1);
    expect(under(undefined, text)).toEqual([tree]);
  }
  expect(under(undefined, read("ml/factorial.txt"))).toHaveLength(1);
});

import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { tableWarnings } from "../../../src/analysis/warnings/table.js";
import { Engine } from "../../../src/compile/engine.js";
import { readGrammar } from "../../../src/index.js";
import { folderWith } from "../../support/command.js";
import { findTool } from "../../support/tools.js";

const bison = findTool("bison");
const warnings = (source, options = {}) =>
  tableWarnings(new Engine(readGrammar(source), options).table).map(({ message }) => message);

test("useless nonterminals and rules are grouped by their fault", () => {
  expect(warnings("%% s: 'a' | loop; loop: 'b' loop; x: 'c' {} 'd'; y: x;")).toEqual([
    "a nonterminal derives no text: `loop`",
    "2 nonterminals are never used: `x` and `y`",
    "a rule is useless: `s: loop`",
  ]);
});

test("a rule that loses every conflict is never reduced, unless the parser forks", () => {
  const source = "%% s: x | y; x: 'a'; y: 'a';";
  expect(warnings(source)).toEqual(["a rule is never reduced: `y: 'a'`"]);
  expect(warnings(source, { semantics: "precedence" })).toEqual([]);
});

test("another start symbol does not make the rest useless", () => {
  expect(warnings("%% s: x 'b'; x: 'a';", { start: "x" })).toEqual([]);
});

const IDLE = `%left '+' ';'\n%right NEG POS\n%left '('\n%%
e: e '+' e | '-' e %prec NEG { } | '(' e ';' ')' | 'a';`;

test("precedence that settles no conflict is reported by token", () => {
  expect(warnings(IDLE)).toEqual([
    "3 tokens have a precedence that decides nothing: ';', POS and '('",
  ]);
});

test.skipIf(!bison)("Bison finds the same tokens", () => {
  const cwd = folderWith({ "g.y": IDLE });
  const { stderr } = spawnSync(bison!, ["-Wprecedence", "g.y"], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C" },
  });
  const tokens = [...stderr.matchAll(/useless precedence.* for (\S+)/g)].map(([, token]) => token);
  expect(tokens.sort()).toEqual(["'('", "';'", "POS"]);
});

test("a Rascal declaration that bars nothing is reported, but not a level of atoms", () => {
  const source = 'start syntax E = "a" > left neg: "-" E > left add: E "+" E;';
  expect(warnings(source)).toEqual(["a declaration rules out no tree: `left neg`"]);
  const joined =
    'start syntax E = "a" | neg: "-" E > left E "+" E; syntax E = right (:neg | "!" E);';
  expect(warnings(joined)).toEqual([]);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { edgeCount, linesOf, nodesOf, withRole } from "../render/pictures/support.js";
import { coppice, ROOT } from "../support/command.js";

const CALC = "grammars/calculator/calc.y";

/** What a picture says, and in which colours. Where it all stands is up to Graphviz. */
const contentOf = (svg: string) => ({
  nodes: nodesOf(svg)
    .map(({ roles, lines }) => [...roles, ...lines].join(" "))
    .sort(),
  edges: edgeCount(svg),
  colours: [...new Set(svg.match(/"#\w{6}"/g))].sort(),
});

test.each([
  ["ambiguity", ["parse", "grammars/search/Search.rsc", "-e", "oak and ash or elm"]],
  ["removed", ["parse", CALC, "-e", "x = 1 + 2 * 3;", "--removed"]],
])("docs/images/%s.svg is what the command draws", (name, args) => {
  const { status, stdout } = coppice([...args, "--format", "svg"]);
  expect(status).toBe(0);
  expect(nodesOf(stdout).length).toBeGreaterThan(10);
  const saved = readFileSync(join(ROOT, `docs/images/${name}.svg`), "utf8");
  expect(contentOf(saved)).toEqual(contentOf(stdout));
});

test("an input that a declaration rejects has a picture only with --removed", () => {
  const args = ["parse", CALC, "-e", "x = 1 < 2 < 3;", "--format", "svg"];
  expect(coppice(args)).toMatchObject({ status: 1, stdout: "" });
  const { status, stdout } = coppice([...args, "--removed"]);
  expect(status).toBe(1);
  expect(linesOf(stdout)).toContain("line 3: %nonassoc '<' '>'");
});

test("DOT takes several inputs, and SVG refuses them", () => {
  const args = ["parse", CALC, "-e", "x = 1;", "-e", "y = 2;", "--format"];
  expect(coppice([...args, "dot"]).stdout.match(/^digraph /gm)).toHaveLength(2);
  expect(coppice([...args, "svg"])).toMatchObject({ status: 2, stdout: "" });
});

test("--removed needs a picture", () => {
  const { status, stderr } = coppice(["parse", CALC, "-e", "x = 1;", "--removed"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("--format svg")]);
});

test("table draws the automaton", () => {
  const { stdout } = coppice(["table", CALC, "--semantics", "none", "--format", "svg"]);
  // One for each binary operator, and one for negation.
  expect(withRole(stdout, "conflict")).toHaveLength(8);
});

test("check draws the priority order, and still tells of what it finds", () => {
  const { status, stdout, stderr } = coppice([
    "check",
    "grammars/search/Search.rsc",
    "--format",
    "svg",
  ]);
  expect(linesOf(stdout)).toContain('Query: Query "and" Query   (and)');
  expect([status, stderr]).toEqual([1, expect.stringContaining("a sentence with 2 trees")]);
});

import { describe, expect, test } from "vitest";
import { check, compare } from "../../../src/analysis/index.js";
import { readGrammar } from "../../../src/index.js";
import { coppice, folderWith } from "../../support/command.js";

const FILES = {
  "calc.y": "%right '~'\n%left '*'\n%%\ne: 'a' | e '*' e | '~' e;\n",
  "lossy.y": "%%\ns: x 'b' | 'a' 'b' 'c';\nx: 'a';\n",
  "open.y": "%%\ne: 'a' | e '+' e | e '-' e | e '*' e | e '/' e | e '^' e;\n",
  "cycle.y": "%%\ns: s | 'a';\n",
  "two.y": "%name p S\n%name q E\n%token a { A }\n%%\nS : a { () }\nE : E E { () } | a { () }\n",
  "inputs.txt": "a * a\na * ~ a * a\na a\n",
};
const run = (line: string) => coppice(line.split(" "), { cwd: folderWith(FILES) });
const read = (name) => readGrammar(FILES[name], { name });

describe("check", () => {
  test("prints the library's report as JSON, and fails on a finding", () => {
    const { status, stdout } = run("check lossy.y --format json");
    expect(JSON.parse(stdout)).toStrictEqual(check(read("lossy.y")));
    expect(status).toBe(1);
  });

  test("puts warnings on standard error, and passes without a finding", () => {
    expect(run("check lossy.y").stderr).toContain("warning: a rule is never reduced");
    expect(run("check calc.y")).toMatchObject({ status: 0, stderr: "" });
  });

  test("asks one question with `--only`", () => {
    const { status, stdout } = run("check open.y --only safety");
    expect([status, stdout.match(/^\w+(?=:)/gm)]).toEqual([0, ["semantics", "safety"]]);
    expect(run("check open.y --only ambiguity").status).toBe(1);
    expect(run("check open.y --only both").status).toBe(2);
  });

  test("shows a few conflicts, and says how to get the rest", () => {
    const { stdout } = run("check open.y");
    expect(stdout.match(/^ {2}state /gm)).toHaveLength(3);
    expect(stdout).toContain("and 2 more states: `coppice table --examples`");
  });

  test("says which entry point its verdicts cover, and shows only its conflicts", () => {
    const first = run("check two.y");
    expect(first.stderr).toContain("only the first entry point, `p`");
    expect(first.stdout).not.toContain("conflicts:");
    expect(run("check two.y --start q").stderr).not.toContain("entry point");
  });

  test.each(["--bound x", "--timeout 0", "--timeout soon", "--start nothing"])(
    "refuses %s",
    (flags) => {
      expect(run(`check calc.y ${flags}`)).toMatchObject({ status: 2, stdout: "" });
    },
  );
});

describe("compare", () => {
  test("without input prints the library's comparison", () => {
    const { status, stdout } = run("compare calc.y --semantics yacc,priority --format json");
    expect(JSON.parse(stdout)).toStrictEqual(
      compare(read("calc.y"), { semantics: ["yacc", "priority"] }),
    );
    expect(status).toBe(1);
    expect(run("compare calc.y --semantics yacc,deep").status).toBe(0);
  });

  test("with input prints a line for each", () => {
    const { status, stdout } = run(
      "compare calc.y inputs.txt --lines --semantics yacc,priority --format json",
    );
    const rows = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(
      rows.map(({ verdict, span, results }) => [verdict, span, results.map((it) => it.count)]),
    ).toEqual([
      ["same", null, ["1", "1"]],
      ["ambiguous", { start: 0, end: 11 }, ["1", "2"]],
      ["same", null, ["0", "0"]],
    ]);
    expect(rows[2].results[0].errors[0].line).toBe(3);
    expect(status).toBe(1);
  });

  test("settles forests that are too large to compare tree by tree, by either route", () => {
    const sum = Array(30).fill("a").join("+");
    expect(run(`compare open.y -e ${sum} --semantics none,deep --via forest`).status).toBe(0);
    expect(run("compare cycle.y -e a --semantics none,deep").stdout).toContain("agree");
  });

  test("marks where an input is rejected by one side", () => {
    const { stdout } = run("compare lossy.y -e ab --semantics yacc,none");
    expect(stdout).toContain("input: only yacc rejects it\n  --> input:1:3");
  });

  test.each([
    "",
    " --semantics yacc",
    " --semantics yacc,bison",
    " --semantics yacc,none missing.txt",
  ])("refuses `compare calc.y%s`", (rest) =>
    expect(run(`compare calc.y${rest}`)).toMatchObject({ status: 2, stdout: "" }),
  );
});

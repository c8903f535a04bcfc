import { describe, expect, test } from "vitest";
import { check, compare } from "../../src/analysis/index.js";
import { readGrammar } from "../../src/index.js";
import { coppice, folderWith } from "../support/command.js";

const FILES = {
  "calc.y": "%right '~'\n%left '*'\n%%\ne: 'a' | e '*' e | '~' e;\n",
  "lossy.y": "%%\ns: x 'b' | 'a' 'b' 'c';\nx: 'a';\n",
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

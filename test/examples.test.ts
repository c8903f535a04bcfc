/** The worked examples in grammars/, used as a project that depends on the package would use them. */

import { transformSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coppice, ROOT } from "./support/command.js";
import { projectWith, typeErrors } from "./support/project.js";

const read = (file) => readFileSync(join(ROOT, "grammars", file), "utf8");

const GENERATED = { let: ["let.y", "let.ts"], tally: ["Tally.rsc", "parser.ts"] };

function copyOf(...names: string[]) {
  const folder = projectWith();
  for (const name of names) cpSync(join(ROOT, "grammars", name), folder, { recursive: true });
  for (const [grammar, module] of names.map((name) => GENERATED[name]).filter(Boolean)) {
    expect(coppice(["generate", grammar, "-o", module], { cwd: folder })).toMatchObject({
      status: 0,
      stderr: "",
    });
  }
  return folder;
}

/** Calls a function of an example once for each list of arguments. An exception gives its message. */
function results(name: string, exported: string, calls: unknown[][]) {
  const folder = copyOf(name);
  const { code } = transformSync(readFileSync(join(folder, `${name}.ts`), "utf8"), {
    loader: "ts",
  });
  writeFileSync(join(folder, "example.js"), code);
  const script = `
    import { ${exported} as run } from "./example.js";
    const attempt = (args) => { try { return run(...args); } catch (error) { return error.message; } };
    console.log(JSON.stringify(${JSON.stringify(calls)}.map(attempt)));`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("they pass `tsc --strict`", () => {
  const names = ["let", "typedef", "blocks", "statements", "orders", "tally"];
  expect(
    typeErrors(
      copyOf(...names),
      names.map((name) => `${name}.ts`),
    ),
  ).toBe("");
});

test("the calculator binds names in environments", () => {
  const texts = [
    read("let/area.txt"),
    "1 + 2 * -3",
    "let x = 1 in x + y",
    "(let x = 1 in x) + x",
    "let in",
  ];
  expect(
    results(
      "let",
      "calculate",
      texts.map((text) => [text]),
    ),
  ).toEqual([
    6,
    -5,
    "1:18: y is not bound",
    "1:20: x is not bound",
    expect.stringContaining("expected NAME"),
  ]);
});

test("actions tell the lexer about `typedef` names, block by block", () => {
  const [scopes, misused] = results("typedef", "classify", [
    [read("typedef/scopes.txt")],
    ["typedef int t;\n2 * t;"],
  ]);
  expect(scopes.value).toEqual([
    "expression a * b;",
    "type a",
    "variable b",
    "variable a",
    "expression a * b;",
    "variable c",
  ]);
  expect(misused.errors).toMatchObject([{ line: 2, column: 5, found: "TYPE_NAME" }]);
});

test("a block is closed by the `error` rule", () => {
  const texts = [
    read("blocks/unclosed.txt"),
    "let x = 1; y = (let z = 2 in z) in y",
    "let x = in x",
  ];
  const [unclosed, bare, faulty] = results(
    "blocks",
    "withBraces",
    texts.map((text) => [text]),
  );
  expect(unclosed).toMatchObject({
    value: "let { x = 1; y = let { z = 2 } in z } in x + y",
    errors: [],
  });
  expect(bare).toMatchObject({ value: "let { x = 1; y = (let { z = 2 } in z) } in y", errors: [] });
  expect(faulty).toMatchObject({ parsed: false, errors: [{ column: 9, found: "in" }] });
});

test("statements recover by `catch`, and every error is reported with its line", () => {
  const text = read("statements/faulty.txt");
  const [all, two] = results("statements", "check", [[text], [text, 2]]);
  expect(all.statements).toEqual(["a = 1 + 2", "b = a + ?", "c = ?", "d = a + c"]);
  expect(all.reports).toEqual([
    "line 2: unexpected ';'; expected name, number or '('",
    "line 3: unexpected ';'; expected '+' or ')'",
    "line 4: unexpected '='; expected name or end of input",
  ]);
  expect(two).toEqual({ statements: all.statements.slice(0, 2), reports: all.reports.slice(0, 2) });
});

test("the readings of an order are ranked", () => {
  const long = Array(12).fill("tea with milk").join(" and ");
  const [breakfast, sweet, many] = results("orders", "readings", [
    [read("orders/breakfast.txt")],
    ["tea with milk and sugar"],
    [long],
  ]);
  expect(breakfast.map(({ oddities }) => oddities)).toEqual([0, 1, 1, 2, 2]);
  expect(breakfast[0].text).toBe("((tea with milk) and (toast with jam))");
  expect(sweet.map(({ text }) => text)).toContain("(tea with (milk and sugar))");
  expect([many.length, many[0].oddities]).toEqual([5, 0]);
});

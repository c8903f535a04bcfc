import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coppice, folderWith, ROOT } from "../../support/command.js";

function write(args: string[], files = {}) {
  const cwd = folderWith({ "page.html": "old", ...files });
  const result = coppice(["playground", "-o", "page.html", ...args], { cwd });
  return { ...result, cwd, page: readFileSync(join(cwd, "page.html"), "utf8") };
}
const givenIn = (page: string) => JSON.parse(/id="given">(.*?)<\/script>/.exec(page)![1]);

test("embeds a grammar with the lexer beside it, and no path", () => {
  const folder = join(ROOT, "grammars/calculator");
  const { page } = write([join(folder, "calc.y"), "--semantics", "deep,happy", "--start", "exp"]);
  const read = (name) => readFileSync(join(folder, name), "utf8");
  expect(givenIn(page)).toMatchObject({
    title: "calc.y",
    sources: { grammar: read("calc.y"), lexer: read("calc.l"), start: "exp" },
    sides: [{ semantics: "deep" }, { semantics: "happy" }],
  });
  expect(page).not.toContain(ROOT);
});

test("embeds the modules that are imported, however far off", () => {
  const files = {
    "A.rsc": "module A\nextend B;\nstart syntax A = B;",
    "lib/B.rsc": "module B\nextend C;\nsyntax B = C;",
    "lib/C.rsc": 'module C\nsyntax C = "c";',
    "lib/Unused.rsc": "module Unused",
  };
  expect(givenIn(write(["A.rsc", "--path", "lib"], files).page).sources.modules).toEqual([
    ["B", files["lib/B.rsc"]],
    ["C", files["lib/C.rsc"]],
  ]);
});

test("keeps the licence notices of what it bundles", () => {
  const { page } = write([]);
  expect(givenIn(page)).toBeNull();
  for (const name of ["@codemirror/view", "@lezer/highlight", "@viz-js/viz"])
    expect(page).toMatch(new RegExp(`=== ${name} [^=]*===[^=]*Permission is hereby granted`));
});

test.each([
  [["bad.y"], /missing/],
  [["good.y", "--start", "nowhere"], /nowhere/],
  [["good.y", "--semantics", "yacc"], /two/],
  [["-e", "a"], /name one/],
])("refuses %j, and leaves the old page", (args, message) => {
  const files = { "bad.y": "%%\ns : missing ;", "good.y": "%%\ns : 'a' ;" };
  expect(write(args, files)).toMatchObject({
    status: 2,
    page: "old",
    stderr: expect.stringMatching(message),
  });
});

test.each(["g.y", "g.l"])("does not write over %s", (name) => {
  const files = { "g.y": "%%\ns : 'a' ;", "g.l": "%%\na return 'a';" };
  const { status, cwd } = write(["g.y", "-o", name], files);
  expect(status).toBe(2);
  expect(readFileSync(join(cwd, name), "utf8")).toBe(files[name]);
});

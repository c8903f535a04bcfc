/** The package as its users get it: installed in a project outside the checkout. */

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { coppice, folderWith, ROOT, writeFiles } from "./support/command.js";
import { typeErrors } from "./support/project.js";

const SUM = "%left '+'\n%%\ne : e '+' e | 'a' ;\n";
const TREE = "((a + a) + a)";

/** Compiles in either module system, if the types of all three entry points are found. */
const typed = (generated: string) => `
  import { check, createParser, GrammarError } from "coppice";
  import { loadGrammar } from "coppice/node";
  import { brackets, type Tree } from "coppice/runtime";
  import { parser } from "${generated}";
  const grammar = loadGrammar("sum.y");
  const tree: Tree = createParser(grammar).parse("a").forest!.tree();
  export const texts: string[] = [brackets(tree), check(grammar).safety.verdict];
  export const lines = (error: unknown) => error instanceof GrammarError && error.diagnostics[0].line;
  export const symbol: "e" = parser.parse("a").forest!.tree().symbol;
  // @ts-expect-error
  parser.parse("a", { start: "nothing" });`;

const PROJECT = {
  "package.json": '{ "private": true }',
  "sum.y": SUM,
  "use.mjs": `
    import { brackets, check, createParser } from "coppice";
    import { loadGrammar } from "coppice/node";
    import { parser } from "./sum.mjs";
    const grammar = loadGrammar("sum.y");
    for (const it of [createParser(grammar), parser]) console.log(brackets(it.parse("a+a+a").forest.tree()));
    console.log(check(grammar, { semantics: "priority" }).safety.verdict);`,
  "both.cjs": `
    const { deepEqual, equal, throws } = require("node:assert/strict");
    (async () => {
      for (const name of ["coppice", "coppice/node", "coppice/runtime"])
        deepEqual(Object.keys(require(name)).sort(), Object.keys(await import(name)));
      const copies = [require("coppice"), await import("coppice")];
      for (const [one, other] of [copies, copies.toReversed()]) {
        const parser = one.createParser(other.readGrammar("%%\\ne : e e | 'a' ;"), { semantics: "none" });
        const failures = {
          GrammarError: () => one.readGrammar("%%\\ns : t ;"),
          LimitError: () => parser.parse("aaa", { limits: { input: 1 } }),
          AmbiguityError: () => parser.parse("aaa").forest.tree(),
          ActionError: () => parser.parse("a").forest.fold({ e: (node) => node.fail("no") }),
        };
        for (const [name, fail] of Object.entries(failures)) {
          const kinds = (error) => Object.keys(other).filter((it) => /Error$/.test(it) && error instanceof other[it]);
          throws(fail, (error) => (deepEqual(kinds(error).sort(), [name, "CoppiceError"].sort()), true));
        }
        equal(new Error() instanceof other.CoppiceError, false);
      }
      console.log(copies[0].CoppiceError === copies[1].CoppiceError ? "one copy" : "two copies");
    })();`,
  "jest/sum.test.js": `
    const { brackets, createParser, CoppiceError } = require("coppice");
    const { loadGrammar } = require("coppice/node");
    const { parser } = require("../sum.js");
    test("library", () => {
      expect(brackets(createParser(loadGrammar("sum.y")).parse("a+a+a").forest.tree())).toBe("${TREE}");
      expect(() => loadGrammar("nothing.y")).toThrow("there is no such file");
    });
    test("generated module", () => {
      expect(brackets(parser.parse("a+a+a").forest.tree())).toBe("${TREE}");
      expect(() => parser.parse("a+a", { limits: { input: 1 } })).toThrow(CoppiceError);
    });`,
  "vite.config.mjs": `
    import coppice from "coppice/vite";
    export default { plugins: [coppice()], build: { lib: { entry: "main.ts", formats: ["es"], fileName: "main" } } };`,
  "main.ts": `
    import { brackets } from "coppice/runtime";
    import { parser } from "./sum.y";
    console.log(brackets(parser.parse("a+a+a").forest!.tree()));`,
  "vitest/sum.test.mts": `
    import fc from "fast-check";
    import { expect, test } from "vitest";
    import { createParser } from "coppice";
    import { sentences } from "coppice/fast-check";
    import { loadGrammar } from "coppice/node";
    import "coppice/vitest";
    import { parser } from "../sum.y";
    const grammar = loadGrammar("sum.y");
    test("matchers", () => {
      expect(createParser(grammar)).toParseAs("a+a+a", "${TREE}");
      expect(grammar).toAgreeUnder("yacc", "deep");
    });
    test("arbitrary", () => {
      fc.assert(fc.property(sentences(grammar), (text) => /^a( \\+ a)*$/.test(text)));
    });
    test("plugin", () => expect(parser).toParseAs("a+a+a", "${TREE}"));`,
  "typed/module.mts": typed("../sum.mjs"),
  "typed/commonjs.ts": typed("../sum.js"),
  "typed/source.ts": typed("../source.js"),
  "typed/bundled.ts": typed("../sum.y"),
};

/** Gives all that the program printed. */
function run(cwd: string, program: string, ...args: string[]): string {
  // What npm and vitest tell their children about this project must not reach the other one.
  const own = /^(npm_(package|lifecycle|config_local_prefix)|VITEST|NODE_ENV)/;
  const inherited = Object.entries(process.env).filter(([name]) => !own.test(name));
  const env = { ...Object.fromEntries(inherited), NO_COLOR: "1" };
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

const node = (cwd: string, ...args: string[]) => run(cwd, process.execPath, ...args);

function install(project: string, what: string): void {
  writeFiles(project, PROJECT);
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", what);
}

function expectCommandAndLibrary(project: string): void {
  const command = (...args) => run(project, join(project, "node_modules/.bin/coppice"), ...args);
  expect(command("parse", "sum.y", "-e", "a+a+a", "--format", "brackets")).toBe(`${TREE}\n`);
  expect(command("parse", "sum.y", "-e", "a+a", "--format", "svg")).toContain("<svg");
  command("playground", "sum.y", "-o", "sum.html");
  command("generate", "sum.y", "-o", "sum.mjs");
  expect(node(project, "use.mjs")).toBe(`${TREE}\n${TREE}\nproved\n`);
}

/** Packs the build that is there. npm would build anew, under the feet of the other tests. */
function pack(folder: string): string {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  writeFiles(folder, { "package.json": JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of manifest.files.filter((it) => !it.startsWith("!")))
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  run(folder, "npm", "pack", "--silent");
  return join(folder, `coppice-${manifest.version}.tgz`);
}

describe("from a tarball", () => {
  let home: string;
  let project: string;

  beforeAll(() => {
    home = realpathSync(mkdtempSync(join(tmpdir(), "coppice-")));
    install((project = join(home, "project")), pack(join(home, "package")));
    // The project's own tools need no second installation.
    mkdirSync(join(project, "node_modules/@types"), { recursive: true });
    for (const name of ["jest", "vite", "vitest", "fast-check", "@types/node"])
      symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name));
    for (const output of ["sum.js", "sum.mjs", "source.ts", "sum.y.d.ts"])
      expect(coppice(["generate", "sum.y", "-o", output], { cwd: project }).status).toBe(0);
  }, 600_000);

  afterAll(() => rmSync(home, { recursive: true, force: true }));

  test("the command, and the library from an ES module", () => expectCommandAndLibrary(project));

  test("`require` gives what `import` gives, and both know each other's errors", () => {
    // Where Node can require an ES module, it does, and there is one copy.
    const canRequire = process.features.require_module;
    if (canRequire) expect(node(project, "--no-warnings", "both.cjs")).toBe("one copy\n");
    const flags = canRequire ? ["--no-experimental-require-module"] : [];
    expect(node(project, ...flags, "both.cjs")).toBe("two copies\n");
  });

  test("jest, with its defaults", () => {
    expect(node(project, "node_modules/jest/bin/jest.js", "jest/")).toMatch(/Tests: +2 passed/);
  });

  test("a build by Vite", () => {
    node(project, "node_modules/vite/bin/vite.js", "build");
    expect(node(project, "dist/main.mjs")).toBe(`${TREE}\n`);
  });

  test("vitest: the matchers, the arbitrary and the plugin", () => {
    const output = node(project, "node_modules/vitest/vitest.mjs", "run", "vitest/");
    expect(output).toMatch(/Tests +3 passed/);
  });

  test.each([
    ["typescript5", "--module commonjs", ["commonjs.ts", "source.ts"]],
    ["typescript5", "--module node16", ["commonjs.ts", "source.ts", "module.mts"]],
    ["typescript", "--module nodenext", ["commonjs.ts", "source.ts", "module.mts"]],
    ["typescript", "--module preserve --skipLibCheck", ["bundled.ts", "../vitest/sum.test.mts"]],
  ])("the types compile under %s --strict %s", (compiler, flags, files) => {
    expect(typeErrors(join(project, "typed"), files, { compiler, flags })).toBe("");
  });
});

test("from a git URL: the command and the library", { timeout: 600_000 }, () => {
  const copy = folderWith();
  for (const name of readdirSync(ROOT)) {
    if (![".git", "dist", "node_modules"].includes(name))
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  // npm installs the development packages and then builds. This checkout's build has checked the
  // types, so the copy needs only the packages that go into its bundles.
  const read = (name) => JSON.parse(readFileSync(join(ROOT, name), "utf8"));
  const [manifest, tsconfig] = [read("package.json"), read("tsconfig.json")];
  for (const name of Object.keys(manifest.devDependencies))
    if (!/codemirror|@lezer\/highlight|esbuild/.test(name)) delete manifest.devDependencies[name];
  Object.assign(tsconfig.compilerOptions, { noCheck: true, types: [] });
  writeFiles(copy, {
    "package.json": JSON.stringify(manifest),
    "tsconfig.json": JSON.stringify(tsconfig),
  });
  const git = (...args) =>
    run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args);
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "Copy");
  const project = folderWith();
  install(project, `git+file://${copy}`);
  expectCommandAndLibrary(project);
});

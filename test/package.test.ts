/** The package as its users get it: installed in a project outside the checkout. */

import { execFileSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "./support/command.js";

const PROJECT = {
  "package.json": '{ "type": "module", "private": true }',
  "sum.y": "%left '+'\n%%\ne : e '+' e | 'a' ;\n",
  "use.js": `
    import { brackets, check, createParser } from "coppice";
    import { loadGrammar } from "coppice/node";
    const grammar = loadGrammar("sum.y");
    console.log(brackets(createParser(grammar).parse("a+a+a").forest.tree()));
    console.log(check(grammar, { semantics: "priority" }).safety.verdict);`,
  "sum.test.ts": `
    import fc from "fast-check";
    import { expect, test } from "vitest";
    import { createParser } from "coppice";
    import { sentences } from "coppice/fast-check";
    import { loadGrammar } from "coppice/node";
    import "coppice/vitest";
    const grammar = loadGrammar("sum.y");
    test("matchers", () => {
      expect(createParser(grammar)).toParseAs("a+a+a", "((a + a) + a)");
      expect(grammar).toAgreeUnder("yacc", "deep");
    });
    test("arbitrary", () => {
      fc.assert(fc.property(sentences(grammar), (text) => /^a( \\+ a)*$/.test(text)));
    });`,
};

function run(cwd: string, program: string, ...args: string[]): string {
  // What npm and vitest tell their children about this project must not reach the other one.
  const own = /^(npm_(package|lifecycle|config_local_prefix)|VITEST)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.test(name)));
  return execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** A copy to pack, since packing builds anew, and other tests are using this checkout's build. */
function copyOfCheckout(): string {
  const copy = folderWith();
  for (const name of readdirSync(ROOT)) {
    if (![".git", "dist", "node_modules"].includes(name))
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  return copy;
}

function install(...packages: string[]): string {
  const project = folderWith(PROJECT);
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
  const coppice = (...args) => run(project, join(project, "node_modules/.bin/coppice"), ...args);
  expect(coppice("parse", "sum.y", "-e", "a+a+a", "--format", "brackets")).toBe("((a + a) + a)\n");
  expect(coppice("parse", "sum.y", "-e", "a+a", "--format", "svg")).toContain("<svg");
  expect(run(project, process.execPath, "use.js")).toBe("((a + a) + a)\nproved\n");
  coppice("generate", "sum.y", "-o", "sum.ts");
  coppice("playground", "sum.y", "-o", "sum.html");
  return project;
}

test(
  "from a tarball: the command, the library, the types, the matchers and the arbitrary",
  { timeout: 600_000 },
  () => {
    const copy = copyOfCheckout();
    run(copy, "ln", "-s", join(ROOT, "node_modules"));
    const tarball = run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1)!;
    const project = install(join(copy, tarball), "vitest@4", "fast-check@4", "@types/node@20");
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    run(
      project,
      process.execPath,
      tsc,
      "--strict",
      "--noEmit",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "sum.test.ts",
      "sum.ts",
    );
    expect(run(project, process.execPath, "node_modules/vitest/vitest.mjs", "run")).toMatch(
      /2 passed/,
    );
  },
);

test("from a git URL: the command and the library", { timeout: 600_000 }, () => {
  const copy = copyOfCheckout();
  run(copy, "git", "init", "-q");
  run(copy, "git", "add", ".");
  run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-qm",
    "Copy",
  );
  install(`git+file://${copy}`);
});

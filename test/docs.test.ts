/**
 * Runs the examples of the README and the docs, each page in a folder of its own.
 * - A block whose info string has `file=NAME` is saved under that name. Vitest runs a `.test.ts`.
 *   A `diff` block edits that file instead.
 * - In a `console` block, each `$ command` must print the lines after it. A line `…` is any lines.
 * - Any other `ts` block is run, and each `console.log(x); // text` must print that text.
 */

import { transformSync } from "esbuild";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { coppice, folderWith, MAIN, ROOT } from "./support/command.js";

const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const read = (page) => readFileSync(join(ROOT, page), "utf8");

function blocksOf(page) {
  return [...read(page).matchAll(/^```(\w*)(?: file=(\S+))?\n([^]*?)^```$/gm)].map(
    ([, language, file, text]) => ({ language, file, text }),
  );
}

const proseOf = (page) => read(page).replace(/^```[^]*?^```$/gm, "");

function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function project() {
  const folder = folderWith({ "package.json": '{ "type": "module" }' });
  cpSync(join(ROOT, "grammars"), join(folder, "grammars"), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/coppice"));
  symlinkSync(MAIN, join(folder, "node_modules/.bin/coppice"));
  for (const name of ["vite", "vitest", "fast-check", "moo", "@lezer"])
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
  return folder;
}

function shell(command, cwd) {
  const PATH = [join(cwd, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(
    delimiter,
  );
  return spawnSync("sh", ["-c", `exec 2>&1; ${command}`], {
    cwd,
    env: { PATH },
    input: "",
    encoding: "utf8",
  });
}

/** A call of the command with only plain and quoted words needs neither a shell nor a process. */
function outputOf(command, cwd) {
  const word = / +(?:([\w./,=-]+)|"([^"$`\\]*)"|'([^']*)')/g;
  if (command.replace(word, "") !== "coppice") return shell(command, cwd).stdout;
  const args = [...command.matchAll(word)].map(([, plain, two, one]) => plain ?? two ?? one);
  return coppice(args, { cwd, merged: true }).stdout;
}

function expectLines(output, wanted, what) {
  const escape = (line) => line.trimEnd().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = wanted
    .map((line) => (line.trim() === "…" ? "(?:.*\n)*" : `${escape(line)} *\n`))
    .join("");
  if (!new RegExp(`^${pattern}\n*$`).test(output))
    expect(output, what).toBe(`${wanted.join("\n")}\n`);
}

function runConsole(text, folder) {
  for (const step of text.split(/^\$ /m).slice(1)) {
    const [command, ...wanted] = step.trimEnd().split("\n");
    expectLines(outputOf(command, folder), wanted, command);
  }
}

function applyDiff(diff, path) {
  const without = (sign) =>
    diff.replace(/^(.)(.*\n)/gm, (_, first, rest) => (first === sign ? "" : rest));
  const text = readFileSync(path, "utf8");
  expect(text).toContain(without("+"));
  writeFileSync(path, text.split(without("+")).join(without("-")));
}

function runModule(text, folder) {
  writeFileSync(join(folder, "example.ts"), text);
  // Node 20 runs no TypeScript, and the example may import some that an earlier step made.
  for (const name of readdirSync(folder, { recursive: true }) as string[]) {
    if (!name.endsWith(".ts") || name.startsWith("node_modules")) continue;
    const { code } = transformSync(readFileSync(join(folder, name), "utf8"), {
      loader: "ts",
      target: "node20",
    });
    writeFileSync(join(folder, name.replace(/ts$/, "js")), code);
  }
  const { status, stdout } = shell("node example.js", folder);
  expect(status, stdout).toBe(0);
  expectLines(
    stdout,
    [...text.matchAll(/console\.log\(.*; \/\/ (.*)/g)].map(([, printed]) => printed),
    text,
  );
}

describe.each(pages)("%s", (page) => {
  const blocks = blocksOf(page).filter(
    ({ language, file }) => file || language === "console" || language === "ts",
  );

  if (blocks.length > 0) {
    test("its examples do what it says", () => {
      const folder = project();
      for (const { language, file, text } of blocks) {
        if (language === "diff") applyDiff(text, join(folder, file));
        else if (file) {
          mkdirSync(dirname(join(folder, file)), { recursive: true });
          writeFileSync(join(folder, file), text);
        } else if (language === "console") runConsole(text, folder);
        else runModule(text, folder);
      }
      if (page === "docs/tutorial.md") {
        for (const name of readdirSync(join(ROOT, "grammars/tally")))
          expect(readFileSync(join(folder, name), "utf8")).toBe(read(`grammars/tally/${name}`));
      }
      if (blocks.some(({ file }) => file?.endsWith(".test.ts"))) {
        const vitest = "node node_modules/vitest/vitest.mjs run --no-isolate --maxWorkers=1";
        const { status, stdout } = shell(`${vitest} .test.ts`, folder);
        expect(status, stdout).toBe(0);
      }
    });
  }

  test("its links lead somewhere", () => {
    const links = [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)]+)\)/g),
    ].map(([, link]) => link);
    const isBroken = (link) => {
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    };
    expect(links.filter(isBroken)).toEqual([]);
  });
});

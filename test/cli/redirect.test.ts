import { spawnSync } from "node:child_process";
import { openSync, closeSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coppice, folderWith, MAIN } from "../support/command.js";

const FILES = {
  "bad.y": "%%\ns : missing ;",
  "g.l": "%%\n[a+] return yytext[0];",
  "g.y": "%%\ne : e '+' e | 'a' ;",
  in: "a+a",
  out: "old",
};

function run(call: string) {
  const cwd = folderWith(FILES);
  const result = coppice(call.split(" "), { cwd });
  const read = (name) => [name, readFileSync(join(cwd, name), "utf8")];
  return { ...result, files: Object.fromEntries(readdirSync(cwd).map(read)) };
}

test.each([
  ["parse g.y in", 0],
  ["parse g.y in --format dot", 0],
  ["parse g.y -e a+ --format json", 1],
  ["table g.y --states", 0],
  ["check g.y --bound 5", 1],
])("`%s -o` writes what it would have printed", (call, status) => {
  const { stdout, stderr } = run(`${call} -o -`);
  expect(stdout).not.toBe("");
  const files = { ...FILES, out: stdout };
  expect(run(`${call} -o out`)).toEqual({ status, stdout: "", stderr, files });
});

test.each([
  ["parse g.y -e a+ -o out", 1, "unexpected end of input"],
  ["parse g.y in missing.txt -o out", 2, "`out` was not written"],
  ["parse g.y in --limit input=2 -o out", 3, "--limit input=N"],
  ["table bad.y -o out", 2, "missing"],
  ["check g.y -o nowhere/out", 2, "its folder does not exist"],
  ["check g.y -o .", 2, "it is a folder"],
  ["parse g.y in -o ./in", 2, "would overwrite `in`"],
  ["table g.y -o g.y", 2, "would overwrite `g.y`"],
  ["check g.y -o g.l", 2, "would overwrite `g.l`"],
])("`%s` leaves every file as it was", (call, status, message) => {
  const stderr = expect.stringContaining(message);
  expect(run(call)).toEqual({ status, stdout: "", stderr, files: FILES });
});

test("the file behind standard input is not written over", () => {
  const cwd = folderWith(FILES);
  const input = openSync(join(cwd, "in"), "r");
  const args = [MAIN, "parse", "g.y", "-o", "in"];
  const { status } = spawnSync(process.execPath, args, { cwd, stdio: [input] });
  closeSync(input);
  expect([status, readFileSync(join(cwd, "in"), "utf8")]).toEqual([2, FILES.in]);
});

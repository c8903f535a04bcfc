import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { coppice, folderWith } from "../../support/command.js";

const FILES = { "g.y": "%%\ns: 'a';\n" };

test.each(["generate", "playground"])("%s takes `-o -` for standard output", (command) => {
  const cwd = folderWith(FILES);
  const { status, stdout } = coppice([command, "g.y", "-o", "-"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(command === "generate" ? /export const parser/ : /^<!doctype html>/i);
  expect(readdirSync(cwd)).toEqual(["g.y"]);
});

test("a module named as JavaScript draws a warning", () => {
  const { stderr } = coppice(["generate", "g.y", "-o", "g.mjs"], { cwd: folderWith(FILES) });
  expect(stderr).toContain("the module is TypeScript");
});

/** Reads Happy grammars with Coppice and with Happy itself. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Grammar } from "../../../src/grammar/grammar.js";
import { readHappy } from "../../../src/readers/happy/index.js";
import { Diagnostics } from "../../../src/text/diagnostic.js";
import { Budget } from "../../../src/text/limits.js";
import { Source } from "../../../src/text/source.js";

export function read(text: string, name = "g.y", limits = {}): Grammar {
  const context = { diagnostics: new Diagnostics(), budget: new Budget({ limits }) };
  const grammar = readHappy(new Source(name, text), context);
  return { ...grammar, warnings: context.diagnostics.finish() };
}

/** The productions as Happy's info file spells them. */
export function rulesOf({ productions }: Grammar): string[] {
  const mangle = (name: string) =>
    name.replace(/'(?:\\.|[^'])*'|"(?:\\.|[^"])*"|([(),])/g, (all, mark) => (mark ? "__" : all));
  return productions.map(({ lhs, rhs }) =>
    [mangle(lhs.name), "->", ...rhs.map(({ symbol }) => mangle(symbol.name))].join(" "),
  );
}

/** Happy's info file, or nothing if it refuses the grammar. */
export function infoOf(happy: string, text: string, name = "g.y"): string | undefined {
  const folder = mkdtempSync(join(tmpdir(), "coppice-"));
  try {
    writeFileSync(join(folder, name), text);
    const env = { ...process.env, LC_ALL: "C.UTF-8" };
    spawnSync(happy, ["-ig.info", "-o", "g.hs", name], { cwd: folder, env });
    return readFileSync(join(folder, "g.info"), "utf8");
  } catch {
    return undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function rulesIn(info: string): string[] {
  return [...info.matchAll(/^\t([^%\s].*? ->.*?) +\(\d+\)$/gm)].map((found) => found[1]);
}

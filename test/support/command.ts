/** Runs the built command. */

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");

export function coppice(args: string[], options: { cwd?: string; input?: string | Buffer } = {}) {
  const settings = {
    cwd: ROOT,
    input: "",
    ...options,
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], settings);
  return { status, stdout, stderr };
}

/** A folder with these files in it, which is removed when the test ends. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "coppice-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

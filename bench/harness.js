/** Starts measurements, and prints their tables. */

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "coppice-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

let saved = 0;
export function save(text) {
  const file = join(scratch, `input-${saved++}`);
  writeFileSync(file, text);
  return [file];
}

/** The figures of subjects that share one process. */
export function measureTogether(requests) {
  const settings = { input: JSON.stringify(requests), encoding: "utf8" };
  const output = execFileSync(process.execPath, ["--expose-gc", here("measure.js")], settings);
  return JSON.parse(output).map((it) => ({ ...it, speed: it.characters / 1000 / it.ms }));
}

export const measure = (request) => measureTogether([request])[0];

/** The best figures for each request. They take turns, since a machine has slow spells. */
export function measureInTurns(requests, turns = 3) {
  const all = Array.from({ length: turns }, () => requests.map(measure));
  return requests.map((_, i) => all.map((turn) => turn[i]).sort((a, b) => a.ms - b.ms)[0]);
}

/** The best time of each command, in ms. They take turns. One that is not installed has none. */
export function timeCommands(rounds, ...commands) {
  // Variables such as NODE_EXTRA_CA_CERTS slow the start of every Node, and would flatter the ratio.
  const env = { PATH: process.env.PATH, LANG: "C.UTF-8" };
  const best = commands.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [index, [program, ...args]] of commands.entries()) {
      const started = performance.now();
      const { error, status } = spawnSync(program, args, { cwd: scratch, env, stdio: "ignore" });
      if (!error && status !== 0)
        throw new Error(`${program} ${args.join(" ")} ended with status ${status}`);
      best[index] = error ? NaN : Math.min(best[index], performance.now() - started);
    }
  }
  return best;
}

export function printTable(title, header, rows) {
  const all = [header, ...rows];
  const widths = header.map((_, column) => Math.max(...all.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  console.log([`## ${title}\n`, ...[header, rule, ...rows].map(line), ""].join("\n"));
}

export const times = (ratio) =>
  Number.isNaN(ratio) ? "not installed" : `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

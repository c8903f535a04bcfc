/** Runs the built command. */

import { closeSync, mkdirSync, mkdtempSync, openSync } from "node:fs";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");

interface RunOptions {
  cwd?: string;
  input?: string | Buffer;
  /** As `2>&1`: both streams hold all that was printed. */
  merged?: boolean;
}

const RUNNING = -1;
const HANG_MS = 300_000;
const done = new Int32Array(new SharedArrayBuffer(4));
let thread: Worker | undefined;

/**
 * Runs the command in a thread that all calls share, which costs a tenth of a new process.
 * Where the process is the point (pipes, signals, `--watch`), spawn `MAIN`.
 */
export function coppice(args: string[], { cwd = ROOT, input = "", merged }: RunOptions = {}) {
  const folder = mkdtempSync(join(tmpdir(), "coppice-"));
  const [stdin, stdout, stderr] = ["in", "out", merged ? "out" : "err"].map((name) =>
    join(folder, name),
  );
  writeFileSync(stdin, input);
  const descriptors = {
    input: openSync(stdin, "r"),
    output: openSync(stdout, "a"),
    error: openSync(stderr, "a"),
  };
  const home = process.cwd();
  try {
    process.chdir(cwd);
    const status = runInThread(args, descriptors);
    return { status, stdout: readFileSync(stdout, "utf8"), stderr: readFileSync(stderr, "utf8") };
  } finally {
    process.chdir(home);
    Object.values(descriptors).forEach((descriptor) => closeSync(descriptor));
    rmSync(folder, { recursive: true });
  }
}

function runInThread(args, descriptors): number {
  thread ??= new Worker(join(ROOT, "test/support/command-thread.js"), {
    workerData: { done, program: join(ROOT, "dist/cli/program.js") },
    // A process has no more, so what overflows there overflows here.
    resourceLimits: { stackSizeMb: 1 },
    execArgv: [],
  });
  thread.unref();
  Atomics.store(done, 0, RUNNING);
  thread.postMessage({ args, descriptors });
  if (Atomics.wait(done, 0, RUNNING, HANG_MS) !== "timed-out") return done[0];
  void thread.terminate();
  thread = undefined;
  throw new Error(`coppice ${args.join(" ")} did not end`);
}

/** A folder with these files in it, which is removed when the test ends. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "coppice-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | Buffer>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

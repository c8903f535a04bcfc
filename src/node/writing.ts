/** Writes files so that a failure leaves them as they were. */

import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, sep } from "node:path";
import { CoppiceError } from "../text/diagnostic.js";
import { fileFailure, shownPath } from "./failures.js";
import { statOf } from "./files.js";

/** A text, or the chunks of one that may be too long for a string. */
type Content = string | Iterable<Uint8Array>;

/** Each file is written beside its place, and none is moved there until all are whole. */
export function writeAtomically(files: Iterable<readonly [path: string, Content]>): void {
  const staged: { path: string; temporary: string }[] = [];
  try {
    for (const [path, content] of files) {
      writing(path, () => {
        const old = existing(path);
        // A pipe or a device must be written to, not replaced.
        if (old && !old.isFile()) return fill(fs.openSync(path, "w"), content);
        const temporary = temporaryIn(folderOf(path));
        const file = fs.openSync(temporary, "wx", old?.mode);
        staged.push({ path, temporary });
        fill(file, content, () => {
          if (old) fs.fchmodSync(file, old.mode);
          fs.fsyncSync(file);
        });
      });
    }
    for (const { path, temporary } of staged)
      writing(path, () => fs.renameSync(temporary, behindLinks(path)));
  } finally {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
  }
}

/**
 * Opens a file in which to gather what is meant for `path`, or says now why that cannot be
 * written. The file has no name, so even a run that is killed leaves nothing behind.
 */
export function openSpool(path: string): number {
  return writing(path, () => {
    const old = existing(path);
    const temporary = temporaryIn(old && !old.isFile() ? tmpdir() : folderOf(path));
    const file = fs.openSync(temporary, "wx+", 0o600);
    fs.unlinkSync(temporary);
    return file;
  });
}

export function* chunksOf(spool: number): Generator<Uint8Array> {
  const chunk = new Uint8Array(1 << 20);
  for (let at = 0, count; (count = fs.readSync(spool, chunk, 0, chunk.length, at)); at += count)
    yield chunk.subarray(0, count);
}

function writing<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw fileFailure("write", path, error);
  }
}

/** What is at the path now. It throws if that may not be written. */
function existing(path: string): fs.Stats | undefined {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  const isFolder = old ? old.isDirectory() : path.endsWith("/") || path.endsWith(sep);
  if (isFolder) throw Object.assign(new Error(path), { code: "EISDIR" });
  if (old) fs.accessSync(path, fs.constants.W_OK);
  return old;
}

function fill(file: number, content: Content, finish?: () => void): void {
  try {
    for (const chunk of typeof content === "string" ? [content] : content)
      fs.writeFileSync(file, chunk);
    finish?.();
  } finally {
    fs.closeSync(file);
  }
}

function folderOf(path: string): string {
  return fs.realpathSync.native(dirname(behindLinks(path)));
}

function temporaryIn(folder: string): string {
  return join(folder, `.coppice-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

/** Unlike `realpath`, this follows a link to a file that does not exist yet. */
function behindLinks(path: string): string {
  while (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const target = fs.readlinkSync(path);
    path = isAbsolute(target) ? target : fs.realpathSync.native(dirname(path)) + sep + target;
  }
  return path;
}

/** An output must not replace a file that it is made from: a path, or standard input's descriptor. */
export function refuseToOverwrite(output: string, sources: readonly (string | number)[]): void {
  const target = statOf(output);
  if (!target?.isFile()) return;
  for (const source of sources) {
    const stats = typeof source === "string" ? statOf(source) : fs.fstatSync(source);
    if (stats?.ino !== target.ino || stats.dev !== target.dev) continue;
    const name = shownPath(typeof source === "string" ? source : output);
    throw new CoppiceError(`the output would overwrite ${name}: give \`-o\` another file`);
  }
}

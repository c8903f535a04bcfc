/** Reads and writes whole text files. */

import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import { CoppiceError } from "../text/diagnostic.js";
import { decodeText, mostCharacters, tooLarge } from "./encodings.js";
import type { DecodedText, TextOptions } from "./encodings.js";
import { codeOf, fileFailure, shownPath } from "./failures.js";

export { decodeText, type DecodedText, type TextOptions };

const CHUNK = 1 << 16;

export function readText(path: string, options: TextOptions = {}): DecodedText {
  let file: number | undefined;
  try {
    file = fs.openSync(path, "r");
    return readDescriptor(file, path, options);
  } catch (error) {
    throw fileFailure("read", path, error);
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

export function readDescriptor(file: number, name: string, options: TextOptions): DecodedText {
  // UTF-8 takes at most three bytes for a code unit, and three for its mark.
  const most = 3 * mostCharacters(options) + 3;
  const stats = fs.fstatSync(file);
  if (stats.isFile() && stats.size > most) throw tooLarge(name, options);
  const bytes = stats.isFile() ? fs.readFileSync(file) : readStream(file, most);
  if (!bytes) throw tooLarge(name, options);
  return decodeText(bytes, name, options);
}

/** A pipe has no size to ask for, and may have no end. Gives nothing past `most` bytes. */
function readStream(file: number, most: number): Buffer | undefined {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK);
  for (let total = 0; total <= most;) {
    try {
      const count = fs.readSync(file, chunk);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
      total += count;
    } catch (error) {
      // Windows ends a pipe with an error.
      if (codeOf(error) === "EOF") return Buffer.concat(chunks);
      if (codeOf(error) !== "EAGAIN") throw error;
      pause();
    }
  }
  return undefined;
}

/** Waits a moment for a descriptor that another process has made non-blocking. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

/** Nothing, where the path leads nowhere or cannot be looked at. */
export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

/** The file holds either all of the new text or, after a failure, what it held before. */
export function writeAtomically(path: string, text: string): void {
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    // A pipe or a device must be written to, not replaced.
    if (old && !old.isFile()) return fs.writeFileSync(path, text);
    if (old) fs.accessSync(path, fs.constants.W_OK);
    replace(behindLinks(path), text, old?.mode);
  } catch (error) {
    throw fileFailure("write", path, error);
  }
}

/** Unlike `realpath`, this follows a link to a file that does not exist yet. */
function behindLinks(path: string): string {
  while (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const target = fs.readlinkSync(path);
    path = isAbsolute(target) ? target : fs.realpathSync.native(dirname(path)) + sep + target;
  }
  return path;
}

function replace(path: string, text: string, mode: number | undefined): void {
  const name = `.coppice-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const temporary = join(fs.realpathSync.native(dirname(path)), name);
  const file = fs.openSync(temporary, "wx", mode);
  try {
    try {
      if (mode !== undefined) fs.fchmodSync(file, mode);
      fs.writeFileSync(file, text);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** An output must not take the place of a file that it is made from. */
export function refuseToOverwrite(output: string, sources: readonly string[]): void {
  const target = statOf(output);
  const source = sources.find((file) => {
    const stats = statOf(file);
    return stats?.isFile() && stats.ino === target?.ino && stats.dev === target.dev;
  });
  if (source)
    throw new CoppiceError(
      `the output would overwrite ${shownPath(source)}: give \`-o\` another file`,
    );
}

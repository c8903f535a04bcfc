/** Reads whole text files. */

import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { decodeText, mostCharacters, tooLarge } from "./encodings.js";
import type { DecodedText, TextOptions } from "./encodings.js";
import { codeOf, fileFailure } from "./failures.js";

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

/** Results go to standard output, and warnings and refusals to standard error. */

import { fstatSync, writeSync } from "node:fs";
import { pause } from "../node/files.js";
import { CoppiceError, formatDiagnostic, type Diagnostic } from "../text/diagnostic.js";
import { printable } from "../text/excerpt.js";
import { LimitError } from "../text/limits.js";
import { Status } from "./status.js";

/** The file descriptors of the current run. */
export const streams = { input: 0, output: 1, error: 2 };

/** Whoever read our output has gone, as `head` does. */
export class ClosedPipe extends Error {}

/** Blocks until all is written, so that a slow reader cannot make output pile up in memory. */
function writeTo(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET") throw new ClosedPipe();
      if (code !== "EAGAIN") throw new CoppiceError(`cannot write the output: ${message}`);
      pause();
    }
  }
}

const CHUNK = 1 << 15;
let pending = "";

/** Adds a piece to standard output, which goes out in chunks. */
export function write(text: string): void {
  pending += text;
  if (pending.length >= CHUNK) flush();
}

export function flush(): void {
  const text = pending;
  pending = "";
  writeTo(streams.output, text);
}

/** Forgets what has not gone out yet. */
export function discard(): void {
  pending = "";
}

export function print(text: string): void {
  write(text);
  flush();
}

/** Results go on even if nobody reads the messages any more. */
export function printError(text: string): void {
  flush();
  try {
    writeTo(streams.error, text);
  } catch {
    // There is nowhere left to say so.
  }
}

/** `node:tty` loads all the streams, so it is asked only about a device. */
export function isTerminal(descriptor: number): boolean {
  if (!fstatSync(descriptor).isCharacterDevice()) return false;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it at once
  const tty = require("node:tty") as typeof import("node:tty");
  return tty.isatty(descriptor);
}

export function warn(warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) printError(`${formatDiagnostic(warning)}\n`);
}

/** Shows an error, and gives its status. A closed pipe is thrown on, to end the run. */
export function refuse(error: unknown): Status {
  if (error instanceof ClosedPipe) throw error;
  const message = error instanceof CoppiceError ? error.message : describeFailure(error);
  printError(`${/^(error|warning): /.test(message) ? "" : "error: "}${message}\n`);
  return error instanceof LimitError || isExhaustion(error) ? Status.limit : Status.refused;
}

/** JavaScript's own limits: on strings, arrays, maps, big integers and calls. */
function isExhaustion(error: unknown): boolean {
  const signs = /allocation failed|invalid (string|.*array.*) length|maximum .*size/i;
  return error instanceof RangeError && signs.test(error.message);
}

function describeFailure(error: unknown): string {
  const cause = printable(error instanceof Error ? error.message : String(error));
  return isExhaustion(error)
    ? `this is more than JavaScript can hold: ${cause}\nnote: try a smaller grammar or input`
    : `internal failure: ${cause}\nnote: the fault is Coppice's; please report it with the grammar and the input`;
}

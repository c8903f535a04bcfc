/** Results go to standard output, and warnings and refusals to standard error. */

import { writeSync } from "node:fs";
import { CoppiceError, formatDiagnostic, type Diagnostic } from "../text/diagnostic.js";
import { LimitError } from "../text/limits.js";
import { Status } from "./status.js";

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
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export const print = (text: string): void => writeTo(1, text);
export const printError = (text: string): void => writeTo(2, text);

export function warn(warnings: readonly Diagnostic[]): void {
  for (const warning of warnings) printError(`${formatDiagnostic(warning)}\n`);
}

/** Shows an error that Coppice threw on purpose, and gives its status. Any other is thrown on. */
export function refuse(error: unknown): Status {
  if (!(error instanceof CoppiceError)) throw error;
  printError(`${/^(error|warning): /.test(error.message) ? "" : "error: "}${error.message}\n`);
  return error instanceof LimitError ? Status.limit : Status.refused;
}

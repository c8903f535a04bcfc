/** Messages that give a place, a cause and a way out. */

import { excerptOf, printable } from "./excerpt.js";
import type { Span } from "./source.js";

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly file: string;
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  /** The line of the source, and a line of carets. */
  readonly excerpt: string;
  readonly notes: readonly string[];
}

export function diagnostic(
  severity: Diagnostic["severity"],
  span: Span,
  message: string,
  notes: readonly string[] = [],
): Diagnostic {
  const { source, start } = span;
  const place = { file: source.name, offset: start, ...source.position(start) };
  return { severity, message, ...place, excerpt: excerptOf(span), notes };
}

/** A diagnostic or a syntax error as the command prints it. */
export function formatDiagnostic(found: Diagnostic): string {
  return [
    `${found.severity}: ${printable(found.message)}`,
    `  --> ${printable(found.file)}:${found.line}:${found.column}`,
    ...found.excerpt.split("\n").map((line) => `   | ${line}`),
    ...found.notes.map((note) => `note: ${printable(note)}`),
  ].join("\n");
}

/** The base of every error that Coppice throws on purpose. Its message is fit to show to a user. */
export class CoppiceError extends Error {
  override name = "CoppiceError";
}

/** A grammar cannot be used. It carries everything that was found, warnings too. */
export class GrammarError extends CoppiceError {
  override name = "GrammarError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n\n"));
  }
}

/** Collects what is wrong with a grammar, so that its author hears all of it at once. */
export class Diagnostics {
  readonly #found: Diagnostic[] = [];

  error(span: Span, message: string, ...notes: string[]): void {
    this.#found.push(diagnostic("error", span, message, notes));
  }

  warn(span: Span, message: string, ...notes: string[]): void {
    this.#found.push(diagnostic("warning", span, message, notes));
  }

  get failed(): boolean {
    return this.#found.some(({ severity }) => severity === "error");
  }

  /** Gives the warnings in the order of the text, or throws if there was an error. */
  finish(): Diagnostic[] {
    const files = [...new Set(this.#found.map(({ file }) => file))];
    const sorted = this.#found.toSorted(
      (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.offset - b.offset,
    );
    if (this.failed) throw new GrammarError(sorted);
    return sorted;
  }
}

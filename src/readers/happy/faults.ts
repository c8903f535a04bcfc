/** Passes on what is wrong with a Happy file, without flooding its author. */

import type { Diagnostics } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";

const MOST = 500;

/** A place is reported once, though a parameterised rule is visited for each of its instances. */
export class Faults {
  readonly #places = { error: new Set<number>(), warn: new Set<number>() };
  #silent = false;

  constructor(private readonly diagnostics: Diagnostics) {}

  error(span: Span, message: string, ...notes: string[]): void {
    this.#report("error", span, message, notes);
  }

  warn(span: Span, message: string, ...notes: string[]): void {
    this.#report("warn", span, message, notes);
  }

  /** No more errors will be shown, so there is no point in reading on. */
  get full(): boolean {
    return this.#places.error.size === MOST;
  }

  /** After a fault that swallows the rest of the file, whatever seems to be missing may be there. */
  silence(): void {
    this.#silent = true;
  }

  #report(kind: "error" | "warn", span: Span, message: string, notes: string[]): void {
    const places = this.#places[kind];
    if (this.#silent || places.size === MOST || places.has(span.start)) return;
    places.add(span.start);
    if (places.size === MOST) notes.push(`only the first ${MOST} of this severity are shown`);
    this.diagnostics[kind](span, message, ...notes);
  }
}

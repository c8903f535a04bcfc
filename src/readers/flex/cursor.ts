/** A place in a flex file, and the fault that ends the reading of one rule. */

import type { Source, Span } from "../../text/source.js";

/** Thrown inside one rule or definition, and caught where reading can go on. */
export class Fault extends Error {
  readonly notes: readonly string[];

  constructor(
    readonly span: Span,
    message: string,
    ...notes: string[]
  ) {
    super(message);
    this.notes = notes;
  }
}

export class Cursor {
  constructor(
    readonly source: Source,
    public at = 0,
  ) {}

  get done(): boolean {
    return this.at >= this.source.text.length;
  }

  /** Steps past a match of a sticky expression, if there is one here. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source.text) ?? undefined;
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.source.text);
  }

  /** Goes to the start of the next line. */
  skipLine(): void {
    this.take(/[^\n]*\n?/y);
  }

  spanFrom(start: number): Span {
    return this.source.span(start, this.at);
  }
}

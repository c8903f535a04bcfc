/** A place in a text, moved along by sticky regular expressions. Every reader scans with one. */

import type { Source, Span } from "../text/source.js";

export class Cursor {
  constructor(
    readonly source: Source,
    public at = 0,
    /** What is scanned, if it is not the source's own text. It has the same offsets. */
    readonly text = source.text,
  ) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  /** Moves past a match, and says whether there was one. */
  skip(pattern: RegExp): boolean {
    const found = this.sees(pattern);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** Moves past a match, and gives it. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text) ?? undefined;
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** Goes to the start of the next line. */
  skipLine(): void {
    this.skip(/[^\n]*\n?/y);
  }

  spanFrom(start: number): Span {
    return this.source.span(start, this.at);
  }
}

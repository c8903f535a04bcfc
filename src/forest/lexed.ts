/** An input whose tokens came from a caller's lexer, and may carry values. */

import { CoppiceError } from "../text/diagnostic.js";
import { Source } from "../text/source.js";

export class LexedSource extends Source {
  /** Only the values that differ from their token's text. */
  readonly #values = new Map<number | string, unknown>();

  /** As `text.slice`, but cheap even while the text is still growing. */
  slice(start: number, end: number): string {
    return this.text.slice(start, end);
  }

  keepValue(terminal: number, start: number, end: number, value: unknown): void {
    const key = keyOf(terminal, start, end);
    if (this.#values.has(key) && !Object.is(this.#values.get(key), value)) {
      throw new CoppiceError(
        `two empty tokens of one type at offset ${start} have different values: a forest cannot tell them apart, so give them text`,
      );
    }
    this.#values.set(key, value);
  }

  valueAt(terminal: number, start: number, end: number): unknown {
    return this.#values.get(keyOf(terminal, start, end));
  }
}

function keyOf(terminal: number, start: number, end: number): number | string {
  return start < end ? start : `${start} ${terminal}`;
}

export function sliceOf(source: Source, start: number, end: number): string {
  return source instanceof LexedSource ? source.slice(start, end) : source.text.slice(start, end);
}

/** The value that a lexer gave a token, if it gave one. */
export function lexedValue(source: Source, terminal: number, start: number, end: number): unknown {
  return source instanceof LexedSource ? source.valueAt(terminal, start, end) : undefined;
}

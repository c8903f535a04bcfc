/** What a forest needs to know of its input, besides the tokens in the store. */

import { CoppiceError } from "../text/diagnostic.js";
import { Source } from "../text/source.js";

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A match of layout, or of a lexer's rule or token that was skipped. */
export interface Skip extends Range {
  readonly token: string;
}

/** An input, with what it takes to find its comments after the parse. */
export class ScannedSource extends Source {
  /** Gives the skips in these gaps, by their starts. It may leave some out, and give others too. */
  skipsIn: ((gaps: readonly Range[]) => readonly Skip[]) | undefined;
  /** If the parser accepted a prefix. */
  readUpTo: number | undefined;
  /** By repair. */
  deleted: readonly Range[] | undefined;
}

/** A `Map` holds at most 2^24 entries, so each page of the input has its own. */
const PAGE_BITS = 20;

/** An input whose tokens came from a caller's lexer, and may carry values. */
export class LexedSource extends ScannedSource {
  /** Only the values that differ from their token's text. */
  readonly #pages: (Map<number | string, unknown> | undefined)[] = [];

  /** As `text.slice`, but cheap even while the text is still growing. */
  slice(start: number, end: number): string {
    return this.text.slice(start, end);
  }

  keepValue(terminal: number, start: number, end: number, value: unknown): void {
    const key = keyOf(terminal, start, end);
    const values = (this.#pages[start >> PAGE_BITS] ??= new Map());
    if (values.has(key) && !Object.is(values.get(key), value)) {
      throw new CoppiceError(
        `two empty tokens of one type at offset ${start} have different values: a forest cannot tell them apart, so give them text`,
      );
    }
    values.set(key, value);
  }

  valueAt(terminal: number, start: number, end: number): unknown {
    return this.#pages[start >> PAGE_BITS]?.get(keyOf(terminal, start, end));
  }
}

function keyOf(terminal: number, start: number, end: number): number | string {
  return start < end ? start : `${start} ${terminal}`;
}

/** Not by `instanceof`, which would put the class in the bundles of parsers that take no lexer. */
const isLexed = (source: Source): source is LexedSource => "valueAt" in source;

export function sliceOf(source: Source, start: number, end: number): string {
  return isLexed(source) ? source.slice(start, end) : source.text.slice(start, end);
}

/** The value that a lexer gave a token, if it gave one. */
export function lexedValue(source: Source, terminal: number, start: number, end: number): unknown {
  return isLexed(source) ? source.valueAt(terminal, start, end) : undefined;
}

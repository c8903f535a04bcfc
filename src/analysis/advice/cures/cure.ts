/** A change that might settle a witness. Nothing is known of it until it has been tried. */

import type { TableKind } from "../../../compile/table.js";
import type { Production } from "../../../grammar/grammar.js";
import type { Semantics } from "../../../semantics/semantics.js";
import type { Span } from "../../../text/source.js";

/** New text for a span of a grammar's file. Lines end in `\n`, whatever the file has. */
export interface Change {
  readonly span: Span;
  readonly text: string;
}

export interface Cure {
  /** What to write, or which option to give. */
  readonly declaration: string;
  readonly advice: string;
  readonly changes: readonly Change[];
  readonly semantics?: Semantics;
  readonly tables?: TableKind;
  /**
   * - `order`: it only orders what the grammar derives, so the proofs of safety apply.
   * - `rewrite`: it leaves the trees as they are, and lets another cure tell them apart.
   * - `restriction`: it forbids something, and only a search can show that nothing is lost.
   * - `boundary`: the same, for a way to cut a text into tokens. The witness itself may need that.
   * - `reservation`: the same, but an author may well accept the loss of the texts with its `words`.
   */
  readonly kind: "order" | "rewrite" | "restriction" | "boundary" | "reservation";
  /** Which of the witness's trees it is meant to leave, where that is known beforehand. */
  readonly leaves?: number;
  /** Sentences that it could lose are likely to use these productions, or these texts in a name. */
  readonly touches?: readonly Production[];
  readonly words?: readonly string[];
  /** Texts that it is likely to lose, and that no sample would hit on. */
  readonly risks?: readonly string[];
}

export const before = ({ source, start }: Span, text: string): Change => ({
  span: source.span(start),
  text,
});

export const after = ({ source, end }: Span, text: string): Change => ({
  span: source.span(end),
  text,
});

/** What stands on its line before the span. */
export function leadOf({ source: { text }, start }: Span): string {
  return text.slice(start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1, start);
}

/** What a new line needs to be indented like the span's. In literate Happy that has a `>`. */
export const marginOf = (span: Span): string => /^>?[ \t]*/.exec(leadOf(span))![0];

/** A line of its own before that of the span. */
export const lineBefore = (span: Span, line: string): Change =>
  before(span, `${line}\n${marginOf(span)}`);

const REST_OF_LINE = /[ \t;]*(?:\/\*.*?\*\/[ \t]*|(?:\/\/|--).*)?(?=\r?\n|$)/y;

/** A line of its own after the span, and after a comment that belongs to the span. */
export function lineAfter(span: Span, line: string): Change {
  REST_OF_LINE.lastIndex = span.end;
  const rest = REST_OF_LINE.exec(span.source.text)?.[0] ?? "";
  return { span: span.source.span(span.end + rest.length), text: `\n${marginOf(span)}${line}` };
}

/** The name, or the first of `name2`, `name3`… that is not taken. */
export function freshName(name: string, isTaken: (name: string) => boolean): string {
  let fresh = name;
  for (let n = 2; isTaken(fresh); n++) fresh = `${name}${n}`;
  return fresh;
}

/** The faults that all readers meet, and the way to abandon one piece of a file and read on. */

import type { Diagnostics } from "../text/diagnostic.js";
import { describeCharacter, quoted } from "../text/excerpt.js";
import type { Source, Span } from "../text/source.js";

/** Ends the reading of one rule or definition. */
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

/** Gives what `read` gives, or reports its fault and gives nothing. */
export function attempt<T>(diagnostics: Diagnostics, read: () => T): T | undefined {
  try {
    return read();
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    diagnostics.error(fault.span, fault.message, ...fault.notes);
    return undefined;
  }
}

/** What to do about a character that came with text pasted from a web page. */
const PASTED: readonly (readonly [RegExp, string])[] = [
  [/[‘-‟′″]/, "use the straight quotes `'` and `\"`"],
  [/[‐-―−]/, "use the plain hyphen `-`"],
  [/(?! )\p{Zs}/u, "replace it with a plain space"],
  [/\p{Cf}/u, "delete it"],
];

/** Reports a character that cannot stand where it does. `wayOut` serves for the ordinary ones. */
export function reportStray(
  diagnostics: Diagnostics,
  source: Source,
  at: number,
  wayOut: string,
): void {
  const codePoint = source.text.codePointAt(at)!;
  const character = String.fromCodePoint(codePoint);
  diagnostics.error(
    source.span(at, at + character.length),
    `unexpected ${describeCharacter(codePoint)}`,
    PASTED.find(([pattern]) => pattern.test(character))?.[1] ?? wayOut,
  );
}

export function missingCloser(closer: string): string {
  return `the closing ${quoted(closer)} of this is missing`;
}

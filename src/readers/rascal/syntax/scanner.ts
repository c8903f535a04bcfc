/** A position in a Rascal module, and the way past white space, comments and tags. */

import { describeCharacter } from "../../../text/excerpt.js";
import type { Source } from "../../../text/source.js";
import type { ReadContext } from "../../context.js";
import { Cursor } from "../../cursor.js";

const SPACE = /[\s\u0085\u180e]+/y;
const NO_BREAK_SPACE = /[\u00a0\u2007\u202f]/;
const LINE_COMMENT = /\/\/[^\n]*/y;

export class Scanner extends Cursor {
  #sawNoBreakSpace = false;

  constructor(
    source: Source,
    readonly context: ReadContext,
  ) {
    super(source);
  }

  /** The next code point, as a string. It is empty at the end. */
  get character(): string {
    return this.done ? "" : String.fromCodePoint(this.text.codePointAt(this.at)!);
  }

  takeCharacter(): string {
    const { character } = this;
    this.at += character.length;
    return character;
  }

  error(start: number, message: string, ...notes: string[]): void {
    this.context.diagnostics.error(this.spanFrom(start), message, ...notes);
  }

  skipLayout(): void {
    while (this.#skipSpace() || this.skipComment());
  }

  skipComment(): boolean {
    if (this.take(LINE_COMMENT)) return true;
    if (!this.text.startsWith("/*", this.at)) return false;
    const start = this.at;
    const close = this.text.indexOf("*/", start + 2);
    this.at = close < 0 ? this.text.length : close + 2;
    const { diagnostics } = this.context;
    if (close < 0)
      diagnostics.fatal(this.spanFrom(start), "this comment is not closed", "end it with `*/`");
    return true;
  }

  /** Moves past the braces of a tag such as `@doc{…}`, which nest unless they are escaped. */
  skipBraces(): void {
    const { text, at: start } = this;
    for (let depth = 0; !this.done;) {
      const character = text[this.at++];
      if (text[this.at - 2] === "\\") continue;
      if (character === "{") depth++;
      if (character === "}" && --depth === 0) return;
    }
    this.error(start, "this tag is not closed", "end it with `}`, and write a lone brace as `\\{`");
  }

  #skipSpace(): boolean {
    const start = this.at;
    const space = this.take(SPACE)?.[0];
    if (space === undefined) return false;
    const odd = this.#sawNoBreakSpace ? -1 : space.search(NO_BREAK_SPACE);
    if (odd >= 0) {
      this.#sawNoBreakSpace = true;
      this.context.diagnostics.warn(
        this.source.span(start + odd, start + odd + 1),
        `${describeCharacter(space.charCodeAt(odd))} is read as white space`,
        "replace it with a plain space",
      );
    }
    return true;
  }
}

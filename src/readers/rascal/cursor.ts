/** A position in a Rascal module, and the way past white space, comments and tags. */

import { describeCharacter } from "../../text/excerpt.js";
import type { Source, Span } from "../../text/source.js";
import type { ReadContext } from "../context.js";

const SPACE = /[\s\u0085\u180e]+/y;
const NO_BREAK_SPACE = /[\u00a0\u2007\u202f]/;
const LINE_COMMENT = /\/\/[^\n]*/y;

export class Cursor {
  at = 0;
  readonly text: string;
  #sawNoBreakSpace = false;

  constructor(
    readonly source: Source,
    readonly context: ReadContext,
  ) {
    this.text = source.text;
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** The next code point, as a string. It is empty at the end. */
  get character(): string {
    return this.done ? "" : String.fromCodePoint(this.text.codePointAt(this.at)!);
  }

  /** Tries a sticky expression here, without moving. */
  sees(expression: RegExp): RegExpExecArray | undefined {
    expression.lastIndex = this.at;
    return expression.exec(this.text) ?? undefined;
  }

  take(expression: RegExp): string | undefined {
    const text = this.sees(expression)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  takeCharacter(): string {
    const { character } = this;
    this.at += character.length;
    return character;
  }

  since(start: number): Span {
    return this.source.span(start, this.at);
  }

  error(start: number, message: string, ...notes: string[]): void {
    this.context.diagnostics.error(this.since(start), message, ...notes);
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
    if (close < 0) this.error(start, "this comment is not closed", "end it with `*/`");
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
    const space = this.take(SPACE);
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

/** The text of an input that came as tokens alone. It is laid out as they arrive. */

import { LexedSource } from "../../forest/lexed.js";
import type { Budget } from "../../text/limits.js";
import { lastAtMost, type Position } from "../../text/source.js";
import type { InputToken } from "./lexers.js";

export class TokenText extends LexedSource {
  /** V8 copies a concatenated string when it is sliced, so slices are taken from `#pieces`. */
  declare text: string;
  /** Each token's text with the gap after it, and its place. */
  readonly #pieces = [""];
  readonly #starts = [0];
  readonly #lines = [1];
  readonly #columns = [1];

  constructor(
    name: string,
    private readonly budget: Budget,
  ) {
    super(name, "");
  }

  /** Puts a token where it says that it is, or else after one space. Gives its offset. */
  append(text: string, { offset, ...given }: InputToken & { col?: number }): number {
    const { length } = this.text;
    const last = this.position(length);
    const line = given.line ?? last.line;
    // `col` is what moo calls it.
    const column = given.column ?? given.col;
    const indent = Math.max((column ?? 1) - 1, 0);
    let width = Math.min(length, text.length, 1);
    if (offset !== undefined) width = offset - length;
    else if (line > last.line) width = 1 + indent;
    else if (column !== undefined) width = Math.max(column - last.column, 0);
    this.budget.check("input", length + width + text.length, `characters in ${this.name}`);

    const breaks = line > last.line && width > 0;
    const gap = (breaks ? "\n" + " ".repeat(Math.min(indent, width - 1)) : "").padStart(width);
    this.#pieces[this.#pieces.length - 1] += gap;
    this.#pieces.push(text);
    this.#starts.push(length + width);
    this.#lines.push(line);
    this.#columns.push(column ?? (line > last.line ? 1 : last.column + width));
    this.text += gap + text;
    return length + width;
  }

  override slice(start: number, end: number): string {
    const from = lastAtMost(this.#starts, start);
    const pieces = this.#pieces.slice(from, lastAtMost(this.#starts, end) + 1);
    return pieces.join("").slice(start - this.#starts[from], end - this.#starts[from]);
  }

  override position(offset: number): Position {
    const index = Math.max(lastAtMost(this.#starts, offset), 0);
    const lines = this.#pieces[index].slice(0, offset - this.#starts[index]).split("\n");
    const column = (lines.length > 1 ? 1 : this.#columns[index]) + lines.at(-1)!.length;
    return { line: this.#lines[index] + lines.length - 1, column };
  }
}

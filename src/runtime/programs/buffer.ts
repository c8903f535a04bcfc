/** flex's input buffer, over a text that cannot change: the match, and what is pushed back. */

import { continuesCharacter, stringValue } from "../../text/c-values.js";
import { stepBack } from "../../text/condition.js";
import { widthOf } from "../scanning/dfa.js";

/**
 * ```
 *   yytext                        what is scanned next
 *   carried + text[from, to)      pushed + text[at, …)
 * ```
 *
 * `carried` and `pushed` are empty, unless an action has made text that is not there in the input.
 */
export class InputBuffer {
  carried = "";
  from = 0;
  to = 0;
  pushed = "";
  at = 0;

  constructor(private readonly text: string) {}

  get matched(): string {
    return this.carried + this.text.slice(this.from, this.to);
  }

  get isExhausted(): boolean {
    return this.at >= this.text.length && this.pushed === "";
  }

  /** Begins another match, which `carried` comes before. */
  begin(carried: string): void {
    this.carried = carried;
    this.from = this.to = this.at;
  }

  /** Adds so many code units to the match. */
  take(length: number): void {
    const { pushed } = this;
    if (pushed !== "") {
      this.carried += pushed.slice(0, length);
      this.pushed = pushed.slice(length);
    }
    this.to = this.at += Math.max(length - pushed.length, 0);
  }

  /** Cuts the match to so many code units. The rest is scanned again. */
  keep(length: number): void {
    const { carried } = this;
    this.to = this.at = this.from + Math.max(length - carried.length, 0);
    this.pushed = carried.slice(length) + this.pushed;
    this.carried = carried.slice(0, length);
  }

  /** `yyless` counts bytes. A character that it would split is given back, unless it is the first. */
  less(bytes: number): void {
    let length = 0;
    for (const character of this.matched) {
      bytes -= character < "\x80" ? 1 : stringValue(character).cells.length;
      if (bytes < 0 && (length > 0 || -bytes >= stringValue(character).cells.length)) break;
      length += character.length;
    }
    this.keep(length);
  }

  /** Takes one character, and gives its first byte; or 0 at the end, as flex 2.6.4 does. */
  input(): number {
    const point = this.pushed.codePointAt(0) ?? this.text.codePointAt(this.at);
    if (point === undefined) return 0;
    if (this.pushed === "") this.at += widthOf(point);
    else this.pushed = this.pushed.slice(widthOf(point));
    return firstByte(point);
  }

  /** Steps back if that gives the same text, so that tokens keep their places. */
  unput(byte: number): void {
    if (continuesCharacter(byte)) return;
    const { text } = this;
    const before = this.pushed === "" && this.at > this.from ? stepBack(text, this.at) : -1;
    if (before >= 0 && firstByte(text.codePointAt(before)!) === (byte & 255)) this.at = before;
    else this.pushed = String.fromCharCode(byte & 128 ? 0xfffd : byte & 127) + this.pushed;
  }
}

function firstByte(point: number): number {
  return point < 128 ? point : (stringValue(String.fromCodePoint(point)).cells[0] as number) & 255;
}

/** Conditions on the text around a position, such as Rascal's `!>>` and `^`. */

import { contains, type CharSet } from "./charset.js";

/** Text of a fixed length: a set for each character. A literal, in any case or not, or a class. */
export type Word = readonly CharSet[];

export type Condition =
  /** One of the words starts, or ends, at the position. If `negated`, none does. */
  | {
      readonly kind: "follow" | "precede";
      readonly negated: boolean;
      readonly words: readonly Word[];
    }
  | { readonly kind: "lineStart" | "lineEnd" }
  /** Rascal counts columns from 0, in code points. */
  | { readonly kind: "column"; readonly column: number };

export function holds(condition: Condition, text: string, at: number): boolean {
  switch (condition.kind) {
    case "follow":
      for (const word of condition.words)
        if (endOfWord(word, text, at) >= 0) return !condition.negated;
      return condition.negated;
    case "precede":
      for (const word of condition.words)
        if (endsWithWord(word, text, at)) return !condition.negated;
      return condition.negated;
    case "lineStart":
      return followsBreak(text, at);
    case "lineEnd":
      return at === text.length || followsBreak(text, at + 1);
    case "column":
      return isAtColumn(condition.column, text, at);
  }
}

/** Is the text from `start` to `end` exactly one of the words? */
export function spells(words: readonly Word[], text: string, start: number, end: number): boolean {
  return words.some((word) => endOfWord(word, text, start) === end);
}

/** As flex has it: only a line feed ends a line. */
export function startsLine(text: string, at: number): boolean {
  return at === 0 || text[at - 1] === "\n";
}

/**
 * As Rascal has it: a carriage return also ends a line, if the next line's text follows at once.
 * That of a CRLF is still part of its line, so `$` holds after it and not before.
 */
function followsBreak(text: string, at: number): boolean {
  if (startsLine(text, at)) return true;
  return text[at - 1] === "\r" && at < text.length && text[at] !== "\r" && text[at] !== "\n";
}

function endOfWord(word: Word, text: string, at: number): number {
  for (const set of word) {
    const codePoint = text.codePointAt(at);
    if (codePoint === undefined || !contains(set, codePoint)) return -1;
    at += codePoint > 0xffff ? 2 : 1;
  }
  return at;
}

function endsWithWord(word: Word, text: string, at: number): boolean {
  for (let i = word.length - 1; i >= 0; i--) {
    if (at === 0) return false;
    at = stepBack(text, at);
    if (!contains(word[i], text.codePointAt(at)!)) return false;
  }
  return true;
}

function isAtColumn(column: number, text: string, at: number): boolean {
  for (; column > 0 && !followsBreak(text, at); column--) at = stepBack(text, at);
  return column === 0 && followsBreak(text, at);
}

export function stepBack(text: string, at: number): number {
  return at > 1 && text.codePointAt(at - 2)! > 0xffff ? at - 2 : at - 1;
}

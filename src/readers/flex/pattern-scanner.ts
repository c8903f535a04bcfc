/** Cuts a flex pattern into pieces, with its definitions expanded and its flags applied. */

import { ANY, complement, range, type CharSet } from "../../text/charset.js";
import { describeCharacter, quoted } from "../../text/excerpt.js";
import { textOf, type Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { ReadContext } from "../context.js";
import { Cursor } from "../cursor.js";
import { Fault } from "../faults.js";
import { inBothCases, looksLikeBytes, readClass, readLiteral } from "./characters.js";

type Mark = "(" | ")" | "|" | "/" | "^" | "$";

export type Piece = { readonly span: Span } & (
  | { readonly kind: Mark }
  /** A character, a class or a string: a set for each character. */
  | { readonly kind: "word"; readonly sets: readonly CharSet[] }
  | { readonly kind: "count"; readonly least: number; readonly most: number }
);

interface Flags {
  readonly caseless: boolean;
  readonly dotTakesNewline: boolean;
  readonly skipsBlanks: boolean;
}

const PATTERN_END = /[ \t\r\n]|$/y;
const COUNTS = new Map<string, [number, number]>([
  ["*", [0, Infinity]],
  ["+", [1, Infinity]],
  ["?", [0, 1]],
]);

export class PatternScanner {
  #pieces: Piece[] = [];
  /** The flags of each open group. */
  #flags: Flags[] = [];
  readonly #expanding = new Set<string>();
  #expanded = 0;
  /** Does the text being scanned end the rule's pattern? A definition may not. */
  #isLast = true;
  #warnedOfBytes = false;

  constructor(
    private readonly definitions: ReadonlyMap<string, Span>,
    private readonly caseless: boolean,
    private readonly context: ReadContext,
  ) {}

  /** Reads up to the white space that ends the pattern. */
  scan(cursor: Cursor): Piece[] {
    this.#pieces = [];
    this.#flags = [{ caseless: this.caseless, dotTakesNewline: false, skipsBlanks: false }];
    this.#expanding.clear();
    this.#isLast = true;
    this.#scanText(cursor, cursor.text.length);
    return this.#pieces;
  }

  #scanText(cursor: Cursor, end: number): void {
    while (cursor.at < end) {
      const flags = this.#flags.at(-1)!;
      if (flags.skipsBlanks && cursor.take(/[ \t\r\n]+|\/\*[^]*?(?:\*\/|$)/y)) continue;
      if (cursor.sees(PATTERN_END)) return;
      this.#scanPiece(cursor, flags);
    }
  }

  #scanPiece(cursor: Cursor, flags: Flags): void {
    const start = cursor.at;
    const first = cursor.text[start];
    if (cursor.take(/\(\?#[^)\n]*\)?/y)) return;
    if (first === "{") return this.#scanBraces(cursor);
    if (first === "(") return this.#openGroup(cursor, flags);
    const span = cursor.source.span(start, start + 1);
    const count = COUNTS.get(first);
    if (count) this.#pieces.push({ kind: "count", least: count[0], most: count[1], span });
    else if (this.#isMark(cursor, first)) this.#pieces.push({ kind: first, span });
    else return this.#scanWord(cursor, flags);
    if (first === ")" && this.#flags.length > 1) this.#flags.pop();
    cursor.at++;
  }

  /** Anchors are special only at the two ends of a whole pattern. */
  #isMark(cursor: Cursor, first: string): first is Mark {
    if (first === "^") return this.#pieces.length === 0;
    if (first === "$")
      return this.#isLast && this.#flags.length === 1 && cursor.sees(/\$(?:[ \t\r\n]|$)/y);
    return ")|/".includes(first);
  }

  #openGroup(cursor: Cursor, outer: Flags): void {
    const start = cursor.at;
    const [, on = "", off = ""] = cursor.take(/\((?:\?([isx]*)(?:-([isx]*))?:)?/y)!;
    const flag = (letter: string, was: boolean): boolean =>
      (was || on.includes(letter)) && !off.includes(letter);
    this.#flags.push({
      caseless: flag("i", outer.caseless),
      dotTakesNewline: flag("s", outer.dotTakesNewline),
      skipsBlanks: flag("x", outer.skipsBlanks),
    });
    this.#pieces.push({ kind: "(", span: cursor.spanFrom(start) });
  }

  #scanWord(cursor: Cursor, flags: Flags): void {
    const start = cursor.at;
    let sets: CharSet[] = [];
    if (cursor.take(/\./y)) sets = [flags.dotTakesNewline ? ANY : complement(range(10))];
    else if (cursor.sees(/\[/y)) sets = [readClass(cursor, flags.caseless)];
    else {
      this.#warnOfLookAlike(cursor);
      if (!cursor.take(/"/y))
        sets.push(range(readLiteral(cursor, start, "a character after `\\`")));
      else
        while (!cursor.take(/"/y)) sets.push(range(readLiteral(cursor, start, 'the closing `"`')));
      if (flags.caseless) sets = sets.map(inBothCases);
    }
    const span = cursor.spanFrom(start);
    if (!this.#warnedOfBytes && /\\(?:x[89a-fA-F]|[23]\d\d)/.test(textOf(span))) {
      this.#warnOfBytes(span, sets);
    }
    this.#pieces.push({ kind: "word", sets, span });
  }

  #warnOfLookAlike(cursor: Cursor): void {
    if (!cursor.sees(/[“”\u00a0]/y)) return;
    const { source, at } = cursor;
    const message = `${describeCharacter(source.text.charCodeAt(at))} matches itself here`;
    const note = 'use a plain `"` or space, or put it in double quotes if it is meant';
    if (this.#expanding.size === 0)
      this.context.diagnostics.warn(source.span(at, at + 1), message, note);
  }

  #warnOfBytes(span: Span, sets: readonly CharSet[]): void {
    if (!textOf(span).startsWith("[") || !looksLikeBytes(sets[0])) return;
    this.#warnedOfBytes = true;
    const note = "write the characters themselves, or `[\\x80-\\xff]` for any beyond ASCII";
    this.context.diagnostics.warn(span, "this class matches Latin-1 characters, not bytes", note);
  }

  #scanBraces(cursor: Cursor): void {
    const start = cursor.at;
    const found = cursor.take(/\{(?:([A-Za-z_][\w-]*)|(\d+)(,(\d*))?)\}/y);
    if (!found) {
      const note = 'write `{name}`, `{2}` or `{2,5}`, or `"{"` for the brace itself';
      throw new Fault(cursor.source.span(start, start + 1), "unexpected `{`", note);
    }
    const span = cursor.spanFrom(start);
    const [, name, from, comma, to] = found;
    if (name) return this.#expand(name, span, cursor);
    const least = Number(from);
    const most = !comma ? least : to ? Number(to) : Infinity;
    if (least > most) throw new Fault(span, "this count runs backwards", "swap its numbers");
    this.#pieces.push({ kind: "count", least, most, span });
  }

  #expand(name: string, span: Span, outer: Cursor): void {
    const definition = this.definitions.get(name);
    if (!definition) {
      const notes = didYouMean(name, this.definitions.keys(), "define it before the first `%%`");
      throw new Fault(span, `${quoted(name)} is not defined`, ...notes);
    }
    if (this.#expanding.has(name)) {
      throw new Fault(span, `${quoted(name)} is defined by itself`, "use `*` or `+` to repeat");
    }
    const { budget } = this.context;
    const text = textOf(definition);
    budget.check("nesting", this.#expanding.add(name).size, "levels of definitions", span);
    // A piece takes much more room than the character that it comes from.
    this.#expanded += 16 * (text.length + 2);
    budget.check("grammar", this.#expanded, "bytes of expanded definitions", span);
    // As in flex, a definition with an anchor goes in without brackets, so that the anchor works.
    const isBare = text.startsWith("^") || text.endsWith("$");
    const wasLast = this.#isLast;
    this.#isLast &&= isBare && outer.sees(PATTERN_END);
    if (!isBare) this.#pieces.push({ kind: "(", span });
    const cursor = new Cursor(definition.source, definition.start);
    this.#scanText(cursor, definition.end);
    if (cursor.at < definition.end && !cursor.sees(/[ \t]+\/[*/]/y)) {
      const note = "put it in double quotes, or remove it";
      throw new Fault(cursor.spanFrom(cursor.at++), "white space inside a definition", note);
    }
    if (!isBare) this.#pieces.push({ kind: ")", span });
    this.#isLast = wasLast;
    this.#expanding.delete(name);
  }
}

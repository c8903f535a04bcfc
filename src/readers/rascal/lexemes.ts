/** Splits one syntax definition into lexemes. */

import type { CharSet } from "../../text/charset.js";
import { describeCharacter, quoted } from "../../text/excerpt.js";
import { textOf, type Span } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import type { Cursor } from "./cursor.js";
import { readClass, readLiteral } from "./quoted.js";
import { skipValue } from "./skip.js";

type Meaning =
  | { readonly kind: "sort" | "name" | "number" | "mark" | "tag" | "end" | "fault" }
  | { readonly kind: "literal"; readonly value: string }
  | { readonly kind: "class"; readonly set: CharSet };

/** A `fault` stands for text that has been reported already. */
export type Lexeme = Meaning & { readonly text: string; readonly span: Span };

/** Where the next definition or import starts, if the `;` before it is missing. */
const NEXT_HEAD =
  /(start\s+)?(syntax|lexical|keyword|layout)\s+[A-Z]\w*(\[[\s\w&,]*])?\s*=|(import|extend)\s+\\?\w+::/y;
const NAME = /non-assoc\b|[a-z_]\w*|\\[a-z_][\w-]*|\\[A-Z][\w-]*(?=\s*:)/y;
const MARK = /!>>|!<<|>>|<<|\.\.\.|&&|[-=|>:!()[\]{},*+?^$@&\\]/y;

/** Reads up to and past the `;`. The last lexeme is an `end`, which has no text if that is missing. */
export function readLexemes(cursor: Cursor): Lexemes {
  const lexemes: Lexeme[] = [];
  for (let end = cursor.at; ; end = cursor.at) {
    cursor.skipLayout();
    if (cursor.done || cursor.sees(NEXT_HEAD)) {
      lexemes.push({ kind: "end", text: "", span: cursor.source.span(end) });
      break;
    }
    const start = cursor.at;
    const meaning = readMeaning(cursor, lexemes);
    const span = cursor.since(start);
    lexemes.push({ ...meaning, text: textOf(span), span });
    if (meaning.kind === "end") break;
  }
  return new Lexemes(lexemes, cursor.context);
}

function readMeaning(cursor: Cursor, before: readonly Lexeme[]): Meaning {
  if (cursor.take(/;/y)) return { kind: "end" };
  if (cursor.take(/[A-Z]\w*/y)) return { kind: "sort" };
  if (cursor.take(NAME)) return { kind: "name" };
  if (cursor.take(/\d+/y)) return { kind: "number" };
  if (skipTag(cursor)) return { kind: "tag" };
  if (cursor.sees(/["']/y)) {
    const value = readLiteral(cursor);
    return value === undefined ? { kind: "fault" } : { kind: "literal", value };
  }
  if (cursor.character === "[" && !opensArguments(cursor, before)) {
    const set = readClass(cursor);
    return set ? { kind: "class", set } : { kind: "fault" };
  }
  if (cursor.take(MARK)) return { kind: "mark" };
  reportStray(cursor);
  return { kind: "fault" };
}

/** `List[Id]` has arguments, where `List [a-z]` and `&T[a-z]` have a class. */
function opensArguments(cursor: Cursor, before: readonly Lexeme[]): boolean {
  const last = before.at(-1);
  if (last?.text === "start") return cursor.sees(/\[\s*[A-Z]\w*\s*]/y) !== undefined;
  if (last?.kind !== "sort") return false;
  return before.length === 1 || (last.span.end === cursor.at && before.at(-2)?.text !== "&");
}

export function reportStray(cursor: Cursor): void {
  const start = cursor.at;
  const stray = describeCharacter(cursor.text.codePointAt(start)!);
  if (cursor.take(/[‘’“”„]([^‘’“”"'\n]{0,80}[‘’“”"'])?/y)) {
    cursor.error(start, `unexpected ${stray}`, "put a literal in plain quotes, `\"` or `'`");
  } else {
    if (!cursor.take(/[^\s;|"'()]+/y)) cursor.takeCharacter();
    cursor.error(start, `unexpected ${stray}`);
  }
}

/** Moves past `@name`, `@name{…}` or `@name=value`, if one is here. */
export function skipTag(cursor: Cursor): boolean {
  if (!cursor.take(/@\s*\\?[A-Za-z_][\w-]*/y)) return false;
  if (cursor.take(/\s*=\s*/y)) {
    if (!skipValue(cursor)) cursor.error(cursor.at, "expected a value for this tag");
  } else if (cursor.sees(/\s*{/y)) {
    const end = cursor.at;
    cursor.skipLayout();
    cursor.skipBraces();
    // The braces were those of a separated list.
    if (cursor.sees(/\s*[*+]/y)) cursor.at = end;
  }
  return true;
}

/** Abandons an alternative, once its fault is reported. */
export class Fault extends Error {}

export class Lexemes {
  at = 0;
  #nesting = 0;
  /** From the index of each `(` to that of its `)`. */
  readonly #closers = new Map<number, number>();

  constructor(
    private readonly all: readonly Lexeme[],
    readonly context: ReadContext,
  ) {
    const open: number[] = [];
    all.forEach(({ text }, index) => {
      if (text === "(") open.push(index);
      if (text === ")" && open.length > 0) this.#closers.set(open.pop()!, index);
    });
  }

  /** Whether some of the text could not be split, so that more complaints would be echoes. */
  get damaged(): boolean {
    return this.all.some(({ kind }) => kind === "fault");
  }

  peek(ahead = 0): Lexeme {
    return this.all[Math.min(this.at + ahead, this.all.length - 1)];
  }

  next(): Lexeme {
    const lexeme = this.peek();
    if (lexeme.kind !== "end") this.at++;
    return lexeme;
  }

  take(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string, ...notes: string[]): void {
    if (!this.take(text)) this.fail(`\`${text}\``, ...notes);
  }

  expectKind(kind: Lexeme["kind"], wanted: string): Lexeme {
    return this.peek().kind === kind ? this.next() : this.fail(wanted);
  }

  fail(wanted: string, ...notes: string[]): never {
    const { kind, text, span } = this.peek();
    if (kind === "fault" || (kind === "end" && this.damaged)) throw new Fault();
    const found = text ? quoted(text) : "the end of the definition";
    return this.refuse(span, `expected ${wanted}, found ${found}`, ...notes);
  }

  refuse(span: Span, message: string, ...notes: string[]): never {
    this.context.diagnostics.error(span, message, ...notes);
    throw new Fault();
  }

  /** How far ahead the bracket is that closes the one `ahead`, or `ahead` itself if none does. */
  closer(ahead: number): number {
    return (this.#closers.get(this.at + ahead) ?? this.at + ahead) - this.at;
  }

  /** From the start of `first` to the end of the last lexeme taken. */
  since(first: Span): Span {
    const end = this.all[this.at - 1]?.span.end ?? 0;
    return first.source.span(first.start, Math.max(first.start, end));
  }

  nested<T>(read: () => T): T {
    this.checkNesting(1);
    this.#nesting++;
    try {
      return read();
    } finally {
      this.#nesting--;
    }
  }

  checkNesting(more: number): void {
    const { span } = this.peek();
    this.context.budget.check("nesting", this.#nesting + more, "levels of nesting in a rule", span);
  }
}

export const unescaped = (name: string): string => name.replaceAll("\\", "");

/** Splits one syntax definition into lexemes. */

import type { CharSet } from "../../../text/charset.js";
import { quoted } from "../../../text/excerpt.js";
import { textOf, type Span } from "../../../text/source.js";
import type { ReadContext } from "../../context.js";
import { attempt, Fault, reportStray } from "../../faults.js";
import { readClass } from "./classes.js";
import { readLiteral } from "./quoted.js";
import type { Scanner } from "./scanner.js";
import { readTag, type Tag } from "./tags.js";

type Meaning =
  | { readonly kind: "sort" | "name" | "number" | "mark" | "end" | "fault" }
  | { readonly kind: "tag"; readonly tag: Tag }
  | { readonly kind: "literal"; readonly value: string }
  | { readonly kind: "class"; readonly set: CharSet };

/** A `fault` stands for text that has been reported already. */
export type Lexeme = Meaning & { readonly text: string; readonly span: Span };

/** Where the next definition or import starts, if the `;` before it is missing. */
const NEXT_HEAD =
  /(start\s+)?(syntax|lexical|keyword|layout)\s+[A-Z]\w*(\[[\s\w&,]*])?\s*=|(import|extend)\s+\\?\w+::/y;
const NAME = /non-assoc\b|[a-z_]\w*|\\[a-z_][\w-]*|\\[A-Z][\w-]*(?=\s*:)/y;
const STRAY = /[‘’“”„](?:[^‘’“”"'\n]{0,80}[‘’“”"'])?|[^\s;|"'()]+|[^]/y;
const MARK = /!>>|!<<|>>|<<|\.\.\.|&&|[-=|>:!()[\]{},*+?^$@&\\]/y;

/** Reads up to and past the `;`. The last lexeme is an `end`, which has no text if that is missing. */
export function readLexemes(scanner: Scanner): Lexemes {
  const lexemes: Lexeme[] = [];
  for (let end = scanner.at; ; end = scanner.at) {
    scanner.skipLayout();
    if (scanner.done || scanner.sees(NEXT_HEAD)) {
      lexemes.push({ kind: "end", text: "", span: scanner.source.span(end) });
      break;
    }
    const start = scanner.at;
    const meaning = readMeaning(scanner, lexemes);
    const span = scanner.spanFrom(start);
    lexemes.push({ ...meaning, text: textOf(span), span });
    if (meaning.kind === "end") break;
  }
  return new Lexemes(lexemes, scanner.context);
}

function readMeaning(scanner: Scanner, before: readonly Lexeme[]): Meaning {
  if (scanner.take(/;/y)) return { kind: "end" };
  if (scanner.take(/[A-Z]\w*/y)) return { kind: "sort" };
  if (scanner.take(NAME)) return { kind: "name" };
  if (scanner.take(/\d+/y)) return { kind: "number" };
  const tag = readTag(scanner);
  if (tag) return { kind: "tag", tag };
  if (scanner.sees(/["']/y)) {
    const value = readLiteral(scanner);
    return value === undefined ? { kind: "fault" } : { kind: "literal", value };
  }
  if (scanner.character === "[" && !opensArguments(scanner, before)) {
    const set = readClass(scanner);
    return set ? { kind: "class", set } : { kind: "fault" };
  }
  if (scanner.take(MARK)) return { kind: "mark" };
  skipStray(scanner);
  return { kind: "fault" };
}

/** `List[Id]` has arguments, where `List [a-z]` and `&T[a-z]` have a class. */
function opensArguments(scanner: Scanner, before: readonly Lexeme[]): boolean {
  const last = before.at(-1);
  if (last?.text === "start") return scanner.sees(/\[\s*[A-Z]\w*\s*]/y);
  if (last?.kind !== "sort") return false;
  return before.length === 1 || (last.span.end === scanner.at && before.at(-2)?.text !== "&");
}

export function skipStray(scanner: Scanner): void {
  const { context, source, at } = scanner;
  reportStray(context.diagnostics, source, at, "remove it, or put it in quotes if it is a literal");
  scanner.skip(STRAY);
}

export class Lexemes {
  at = 0;
  #nesting = 0;
  readonly #lexicalError: Lexeme | undefined;
  /** From the index of each `(` to that of its `)`. */
  readonly #closers = new Map<number, number>();

  constructor(
    private readonly all: readonly Lexeme[],
    readonly context: ReadContext,
  ) {
    this.#lexicalError = all.find(({ kind }) => kind === "fault");
    const open: number[] = [];
    all.forEach(({ text }, index) => {
      if (text === "(") open.push(index);
      if (text === ")" && open.length > 0) this.#closers.set(open.pop()!, index);
    });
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
    // A lexical error is the likely cause. Blaming its place again adds no second message.
    const cause = kind === "end" ? this.#lexicalError : undefined;
    const found = text ? quoted(text) : "the end of the definition";
    throw new Fault(cause?.span ?? span, `expected ${wanted}, found ${found}`, ...notes);
  }

  attempt<T>(parse: () => T): T | undefined {
    return attempt(this.context.diagnostics, parse);
  }

  /** How far ahead the bracket is that closes the one `ahead`, or `ahead` itself if none does. */
  closer(ahead: number): number {
    return (this.#closers.get(this.at + ahead) ?? this.at + ahead) - this.at;
  }

  /** From the start of `first` to the end of the last lexeme taken. */
  spanFrom(first: Span): Span {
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

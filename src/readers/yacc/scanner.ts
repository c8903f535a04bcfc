/** Cuts a yacc file into tokens. */

import { quoted } from "../../text/excerpt.js";
import { textOf, type Source, type Span } from "../../text/source.js";
import { skipCode, type Closer, type CodeLanguage } from "../c/code.js";
import { characterName, unescaped } from "../c/escapes.js";
import type { ReadContext } from "../context.js";
import { Cursor } from "../cursor.js";
import { missingCloser, reportStray } from "../faults.js";

export type TokenKind =
  | "name"
  /** A name that a colon follows, perhaps after a `[reference]`. */
  | "lhs"
  | "character"
  | "string"
  | "number"
  | "tag"
  | "reference"
  | "directive"
  | "code"
  | "prologue"
  | "predicate"
  | "%%"
  | ":"
  | ";"
  | "|"
  | "="
  /** Text that has been reported already. */
  | "invalid"
  | "end";

export interface Token {
  readonly kind: TokenKind;
  /** A symbol's name as Bison spells it, or what a tag or a reference holds. */
  readonly text: string;
  /** What a character or a string stands for. */
  readonly literal: string | undefined;
  readonly span: Span;
}

const NAME = /[A-Za-z_.][\w.-]*/y;
const NUMBER = /\d[\w.-]*/y;
const DIRECTIVE = /%(?:[A-Za-z_][\w-]*|[<>=02\\])/y;
const REFERENCE = /\[\s*[A-Za-z_.][\w.-]*\s*\]/y;
const PREDICATE = /%\?\s*\{/y;
/** The oldest grammars write `= call();` or `= $$ = 1;`, with no braces. */
const BARE_ACTION = /=(?=\s*(?:\$[$\d]|[A-Za-z_]\w*\s*(?:\(|\+\+|--|=(?!\s*\{))))/y;
const LINE_COMMENT = /(?:\/\/|#line ).*/y;
const CLOSING_BRACKET = /\s*\)/y;
const STRAY = /[‘“][^\s‘“’”]{0,40}[’”]|[^\s\w%<{"';|:=/[]+|[^]/uy;

export class Scanner {
  /** The next token to be taken. */
  token: Token;
  /** Where the last token that was taken ends. */
  lastEnd = 0;
  readonly #cursor: Cursor;
  #start = 0;
  #taken = 0;

  constructor(
    readonly source: Source,
    private readonly context: ReadContext,
    public language: CodeLanguage,
  ) {
    this.#cursor = new Cursor(source);
    this.token = this.#scan();
  }

  at(kind: TokenKind): boolean {
    return this.token.kind === kind;
  }

  atSymbol(): boolean {
    return this.at("name") || this.at("character") || this.at("string");
  }

  take(): Token {
    const { token } = this;
    if (++this.#taken % 4096 === 0) this.context.budget.poll();
    this.lastEnd = token.span.end;
    this.token = this.#scan();
    return token;
  }

  accept(kind: TokenKind): Token | undefined {
    return this.at(kind) ? this.take() : undefined;
  }

  expect(kind: TokenKind, wanted: string): Token | undefined {
    if (!this.at(kind)) this.unexpected(wanted);
    return this.accept(kind);
  }

  unexpected(wanted: string, ...notes: string[]): void {
    const { kind, span } = this.token;
    if (kind === "invalid") return;
    const found = kind === "end" ? "the end of the file" : quoted(textOf(span));
    this.context.diagnostics.error(span, `expected ${wanted}, but found ${found}`, ...notes);
  }

  /** From the start of a token to the end of the last one taken. */
  spanFrom({ span }: Token): Span {
    return this.source.span(span.start, Math.max(span.start, this.lastEnd));
  }

  #scan(): Token {
    this.#skipBlanks(true);
    this.#start = this.#cursor.at;
    if (this.#cursor.done) return this.#token("end");
    const first = this.#cursor.text[this.#cursor.at];
    if (first === "=" && this.#cursor.skip(BARE_ACTION)) return this.#code("code", ";");
    switch (first) {
      case ":":
      case ";":
      case "|":
      case "=":
        this.#cursor.at++;
        return this.#token(first);
      case "{":
        this.#cursor.at++;
        return this.#code("code", "}");
      case "'":
      case '"':
        return this.#quoted(first);
      case "<":
        return this.#tag();
      case "%":
        return this.#percent();
    }
    if (this.#cursor.text.startsWith('_("', this.#cursor.at)) return this.#translatable();
    if (this.#cursor.skip(NAME))
      return this.#token(this.#colonFollows() ? "lhs" : "name", this.#read());
    if (this.#cursor.skip(NUMBER)) return this.#number();
    if (this.#cursor.skip(REFERENCE))
      return this.#token("reference", this.#read().slice(1, -1).trim());
    return this.#stray();
  }

  #skipBlanks(report: boolean): void {
    const text = this.#cursor.text;
    for (;;) {
      const code = text.charCodeAt(this.#cursor.at);
      // Old grammars put commas between names.
      if (code === 32 || (code >= 9 && code <= 13) || code === 44) this.#cursor.at++;
      else if (code === 47 && text[this.#cursor.at + 1] === "*") {
        const close = text.indexOf("*/", this.#cursor.at + 2);
        if (close < 0 && report) this.#reportUnclosed(this.#cursor.at, "*/", true);
        this.#cursor.at = close < 0 ? text.length : close + 2;
      } else if ((code !== 47 && code !== 35) || !this.#cursor.skip(LINE_COMMENT)) return;
    }
  }

  /** The semicolon after a rule may be left out, so only a colon shows where the next begins. */
  #colonFollows(): boolean {
    const end = this.#cursor.at;
    this.#skipBlanks(false);
    if (this.#cursor.text[this.#cursor.at] === "[" && this.#cursor.skip(REFERENCE))
      this.#skipBlanks(false);
    const follows = this.#cursor.text[this.#cursor.at] === ":";
    this.#cursor.at = end;
    return follows;
  }

  #percent(): Token {
    if (this.#cursor.skip(DIRECTIVE))
      return this.#token("directive", this.#read().replaceAll("_", "-"));
    if (this.#cursor.skip(PREDICATE)) return this.#code("predicate", "}");
    const second = this.#cursor.text[this.#cursor.at + 1];
    if (second !== "%" && second !== "{") return this.#stray();
    this.#cursor.at += 2;
    return second === "%" ? this.#token("%%") : this.#code("prologue", "%}");
  }

  #code(kind: TokenKind, closer: Closer): Token {
    const { close, unclosed } = skipCode(this.#cursor.text, this.#cursor.at, closer, this.language);
    if (unclosed) this.#reportUnclosed(unclosed.start, unclosed.closer, close < 0);
    else if (close < 0) this.#reportUnclosed(this.#start, closer, true);
    this.#cursor.at = close < 0 ? this.#cursor.text.length : close + closer.length;
    return this.#token(close < 0 ? "invalid" : kind);
  }

  #quoted(quote: string): Token {
    const text = this.#cursor.text;
    const open = this.#cursor.at++;
    while (text[this.#cursor.at] !== quote) {
      if (this.#cursor.at >= text.length || text[this.#cursor.at] === "\n") {
        this.#cursor.at = Math.min(this.#cursor.at, text.length);
        return this.#invalid(`the closing ${quoted(quote)} is missing from this line`);
      }
      this.#cursor.at +=
        text[this.#cursor.at] === "\\" && text[this.#cursor.at + 1] !== "\n" ? 2 : 1;
    }
    const written = text.slice(open, ++this.#cursor.at);
    const literal = unescaped(written.slice(1, -1));
    if (literal === undefined || literal.includes("\0")) {
      const note = "use C's escapes, other than `\\0`, and write a backslash as `\\\\`";
      return this.#invalid(`invalid escape in ${quoted(written)}`, note);
    }
    if (quote === '"') return this.#token("string", written, literal);
    if ([...literal].length !== 1) {
      const note = "a token of several characters goes in double quotes";
      return this.#invalid(`${quoted(written)} must hold exactly one character`, note);
    }
    const isAscii = literal < "\x80";
    const name = isAscii || written[1] === "\\" ? characterName(literal) : written;
    return this.#token("character", name, literal);
  }

  /** `_("text")`, an alias that is marked for translation. */
  #translatable(): Token {
    this.#cursor.at += 2;
    const { kind, text, literal } = this.#quoted('"');
    if (kind === "invalid" || this.#cursor.skip(CLOSING_BRACKET))
      return this.#token(kind, text, literal);
    return this.#invalid("the closing `)` is missing");
  }

  #tag(): Token {
    const text = this.#cursor.text;
    for (let depth = 0; this.#cursor.at < text.length && text[this.#cursor.at] !== "%";) {
      const character = text[this.#cursor.at++];
      if (character === "<") depth++;
      // Neither `->` nor `=>` closes a tag.
      else if (character === ">" && !"-=".includes(text[this.#cursor.at - 2]) && --depth === 0) {
        return this.#token("tag", this.#read().slice(1, -1).trim());
      }
    }
    return this.#invalid("the closing `>` of this type is missing");
  }

  #number(): Token {
    const text = this.#read();
    if (!/^(?:\d+|0x[\da-f]+)$/i.test(text)) {
      return this.#invalid(`invalid name ${quoted(text)}`, "a name cannot start with a digit");
    }
    if (Number(text) >= 2 ** 31) return this.#invalid(`${quoted(text)} is too large a number`);
    return this.#token("number", text);
  }

  #stray(): Token {
    const wayOut = "remove it, or put it in quotes if it is a token";
    reportStray(this.context.diagnostics, this.source, this.#start, wayOut);
    this.#cursor.skip(STRAY);
    return this.#token("invalid");
  }

  /** `isFatal` if it runs to the end of the file. */
  #reportUnclosed(start: number, closer: string, isFatal: boolean): void {
    const span = this.source.span(start, start + 1);
    this.context.diagnostics[isFatal ? "fatal" : "error"](span, missingCloser(closer));
  }

  #invalid(message: string, ...notes: string[]): Token {
    const token = this.#token("invalid");
    this.context.diagnostics.error(token.span, message, ...notes);
    return token;
  }

  #read(): string {
    return this.#cursor.text.slice(this.#start, this.#cursor.at);
  }

  #token(kind: TokenKind, text = "", literal?: string): Token {
    return { kind, text, literal, span: this.#cursor.spanFrom(this.#start) };
  }
}

/** The code between the brackets of a `code` or a `prologue` token. */
export function codeOf({ kind, span }: Token): Span {
  const width = kind === "prologue" ? 2 : 1;
  return span.source.span(span.start + width, span.end - width);
}

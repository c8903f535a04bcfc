/** Cuts a yacc file into tokens. */

import type { Diagnostics } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { textOf, type Source, type Span } from "../../text/source.js";
import { skipCode, type Closer, type CodeLanguage } from "../c/code.js";
import { characterName, unescaped } from "../c/escapes.js";
import type { ReadContext } from "../context.js";
import { Cursor } from "../cursor.js";
import { missingCloser, reportStray } from "../faults.js";
import { TokenStream } from "../token-stream.js";

type TokenKind =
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
const PUNCTUATION = /[:;|=]|%%/y;
const OPEN_CODE = /\{/y;
const OPEN_PROLOGUE = /%\{/y;
const PREDICATE = /%\?\s*\{/y;
/** The oldest grammars write `= call();` or `= $$ = 1;`, with no braces. */
const BARE_ACTION = /=(?=\s*(?:\$[$\d]|[A-Za-z_]\w*\s*(?:\(|\+\+|--|=(?!\s*\{))))/y;
const LINE_COMMENT = /(?:\/\/|#line ).*/y;
/** A tag may hold `%`, but one that is never closed must not swallow the next directive. */
const ENDS_TAG = /%%|(?<=\n[ \t]{0,80})%/y;
const CLOSING_BRACKET = /\s*\)/y;
const STRAY = /[‘“][^\s‘“’”]{0,40}[’”]|[^\s\w%<{"';|:=/[]+|[^]/uy;

export class Tokens extends TokenStream<Token> {
  readonly scanner: Scanner;

  constructor(source: Source, context: ReadContext, language: CodeLanguage) {
    super(context);
    this.scanner = new Scanner(source, context.diagnostics, language);
  }

  protected scan = (): Token => this.scanner.next();
  protected spanOf = ({ span }: Token): Span => span;

  unexpected(wanted: string, ...notes: string[]): void {
    const { kind, span } = this.peek();
    if (kind === "invalid") return;
    const found = kind === "end" ? "the end of the file" : quoted(textOf(span));
    this.diagnostics.error(span, `expected ${wanted}, but found ${found}`, ...notes);
  }

  atSymbol(): boolean {
    return this.at("name") || this.at("character") || this.at("string");
  }
}

class Scanner extends Cursor {
  #start = 0;

  constructor(
    source: Source,
    private readonly diagnostics: Diagnostics,
    public language: CodeLanguage,
  ) {
    super(source);
  }

  next(): Token {
    this.#skipBlanks(true);
    this.#start = this.at;
    if (this.done) return this.#token("end");
    const first = this.text[this.at];
    if (first === "=" && this.skip(BARE_ACTION)) return this.#code("code", ";");
    if (this.skip(PUNCTUATION)) return this.#token(this.#read() as TokenKind);
    if (this.skip(OPEN_CODE)) return this.#code("code", "}");
    if (first === "'" || first === '"') return this.#quoted(first);
    if (first === "<") return this.#tag();
    if (this.skip(DIRECTIVE)) return this.#token("directive", this.#read().replaceAll("_", "-"));
    if (this.skip(PREDICATE)) return this.#code("predicate", "}");
    if (this.skip(OPEN_PROLOGUE)) return this.#code("prologue", "%}");
    if (this.text.startsWith('_("', this.at)) return this.#translatable();
    if (this.skip(NAME)) return this.#token(this.#colonFollows() ? "lhs" : "name", this.#read());
    if (this.skip(NUMBER)) return this.#number();
    if (this.skip(REFERENCE)) return this.#token("reference", this.#read().slice(1, -1).trim());
    return this.#stray();
  }

  #skipBlanks(report: boolean): void {
    const text = this.text;
    for (;;) {
      const code = text.charCodeAt(this.at);
      // Old grammars put commas between names.
      if (code === 32 || (code >= 9 && code <= 13) || code === 44) this.at++;
      else if (code === 47 && text[this.at + 1] === "*") {
        const close = text.indexOf("*/", this.at + 2);
        if (close < 0 && report) this.#reportUnclosed(this.at, "*/", true);
        this.at = close < 0 ? text.length : close + 2;
      } else if ((code !== 47 && code !== 35) || !this.skip(LINE_COMMENT)) return;
    }
  }

  /** The semicolon after a rule may be left out, so only a colon shows where the next begins. */
  #colonFollows(): boolean {
    const end = this.at;
    this.#skipBlanks(false);
    if (this.text[this.at] === "[" && this.skip(REFERENCE)) this.#skipBlanks(false);
    const follows = this.text[this.at] === ":";
    this.at = end;
    return follows;
  }

  #code(kind: TokenKind, closer: Closer): Token {
    const { close, unclosed } = skipCode(this.text, this.at, closer, this.language);
    if (unclosed) this.#reportUnclosed(unclosed.start, unclosed.closer, close < 0);
    else if (close < 0) this.#reportUnclosed(this.#start, closer, true);
    this.at = close < 0 ? this.text.length : close + closer.length;
    return this.#token(close < 0 ? "invalid" : kind);
  }

  #quoted(quote: string): Token {
    const text = this.text;
    const open = this.at++;
    while (text[this.at] !== quote) {
      if (this.at >= text.length || text[this.at] === "\n") {
        this.at = Math.min(this.at, text.length);
        return this.#invalid(`the closing ${quoted(quote)} is missing from this line`);
      }
      this.at += text[this.at] === "\\" && text[this.at + 1] !== "\n" ? 2 : 1;
    }
    const written = text.slice(open, ++this.at);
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
    this.at += 2;
    const { kind, text, literal } = this.#quoted('"');
    if (kind === "invalid" || this.skip(CLOSING_BRACKET)) return this.#token(kind, text, literal);
    return this.#invalid("the closing `)` is missing");
  }

  #tag(): Token {
    const text = this.text;
    for (let depth = 0; this.at < text.length && !this.sees(ENDS_TAG);) {
      const character = text[this.at++];
      if (character === "<") depth++;
      // Neither `->` nor `=>` closes a tag.
      else if (character === ">" && !"-=".includes(text[this.at - 2]) && --depth === 0) {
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
    reportStray(this.diagnostics, this.source, this.#start, wayOut);
    this.skip(STRAY);
    return this.#token("invalid");
  }

  /** `isFatal` if it runs to the end of the file. */
  #reportUnclosed(start: number, closer: string, isFatal: boolean): void {
    const span = this.source.span(start, start + 1);
    this.diagnostics[isFatal ? "fatal" : "error"](span, missingCloser(closer));
  }

  #invalid(message: string, ...notes: string[]): Token {
    const token = this.#token("invalid");
    this.diagnostics.error(token.span, message, ...notes);
    return token;
  }

  #read(): string {
    return this.text.slice(this.#start, this.at);
  }

  #token(kind: TokenKind, text = "", literal?: string): Token {
    return { kind, text, literal, span: this.spanFrom(this.#start) };
  }
}

/** The code between the brackets of a `code`, `predicate` or `prologue` token. */
export function codeOf({ kind, span }: Token): Span {
  const width = kind === "prologue" ? 2 : 1;
  const start = kind === "predicate" ? span.source.text.indexOf("{", span.start) : span.start;
  return span.source.span(start + width, span.end - width);
}

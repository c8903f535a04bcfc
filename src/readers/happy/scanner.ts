/** Cuts a Happy file into lexemes. */

import type { Diagnostics } from "../../text/diagnostic.js";
import { describeCharacter, quoted } from "../../text/excerpt.js";
import type { Source, Span } from "../../text/source.js";
import type { ReadContext } from "../context.js";
import { Cursor } from "../cursor.js";
import { reportStray } from "../faults.js";
import { TokenStream } from "../token-stream.js";
import { closingQuote, endOfCode, endOfComment } from "./haskell.js";
import { isLiterate, withoutProse } from "./literate.js";

type Punctuation = "%%" | "::" | ":" | ";" | "|" | "(" | ")" | ",";
type Kind = "name" | "number" | "directive" | "code" | "end" | Punctuation;

export interface Lexeme extends Span {
  readonly kind: Kind;
  /** A quoted name keeps its quotes. Code is not kept. */
  readonly text: string;
}

const BLANK = /[ \t-\r]+|--[^\n]*/y;
const ODD_SPACE = /\p{Zs}/uy;
const PUNCTUATION = /%%|::|[:;|(),]/y;
const DIRECTIVE = /%(?:error\.expected\b|[A-Za-z]\w*(?:-\w[\w-]*)?)/y;
const NUMBER = /\d+/y;
/** Wider than Happy's names, so that a bad one is a single fault. */
const WORD = /[\p{L}_][\p{L}\p{M}\w]{0,9999}(?:'+(?=[\s:(),]))?/uy;
const PASTED_QUOTES = /[‘’‚“”„][^\s‘’“”'"]{1,80}[‘’“”'"]/y;
const HALF_PASTED_QUOTES = /.[^\s‘’“”]{1,80}[‘’“”]/y;
const C_COMMENT = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/y;
const STRAY = /[^][^\s\w%:;|(),'"{]*/y;

export class Lexemes extends TokenStream<Lexeme> {
  readonly #scanner: Scanner;

  constructor(source: Source, context: ReadContext) {
    super(context);
    this.#scanner = new Scanner(source, context.diagnostics);
  }

  protected scan = (): Lexeme => this.#scanner.next();
  protected spanOf = (lexeme: Lexeme): Span => lexeme;

  unexpected(wanted: string, ...notes: string[]): void {
    const { kind, text } = this.peek();
    const found =
      kind === "end" ? "the end of the file" : kind === "code" ? "code in braces" : quoted(text);
    this.diagnostics.error(this.peek(), `expected ${wanted}, found ${found}`, ...notes);
  }

  /** Does a rule start here: a name, perhaps with parameters, and then `:` or `::`? */
  atRule(): boolean {
    if (!this.at("name")) return false;
    let ahead = 1;
    if (this.at("(", ahead)) {
      do ahead++;
      while (this.at("name", ahead) || this.at(",", ahead));
      if (!this.at(")", ahead++)) return false;
    }
    return this.at(":", ahead) || this.at("::", ahead);
  }
}

class Scanner extends Cursor {
  readonly #oddSpaces = new Set<string>();
  /** Where the search for each closing quote last gave up, so that a line is searched once. */
  readonly #unclosedUntil = new Map<string, number>();

  constructor(
    source: Source,
    private readonly diagnostics: Diagnostics,
  ) {
    super(source, 0, isLiterate(source) ? withoutProse(source.text) : source.text);
  }

  /** At the end of the file it gives `end`, again and again. */
  next(): Lexeme {
    while (!this.done && !this.diagnostics.full) {
      if (this.skip(BLANK)) continue;
      const lexeme = this.#scan(this.at);
      if (lexeme) return lexeme;
    }
    return this.#lexeme("end", this.at);
  }

  #scan(start: number): Lexeme | undefined {
    const first = this.text[start];
    if (first === "{") return this.#braces(start);
    if (first === "'" || first === '"') return this.#quoted(start, first);
    const punctuation = this.take(PUNCTUATION)?.[0];
    if (punctuation) return this.#lexeme(punctuation as Punctuation, start);
    if (this.skip(WORD)) return this.#word(start);
    if (this.skip(DIRECTIVE)) return this.#lexeme("directive", start);
    if (this.skip(NUMBER)) return this.#lexeme("number", start);
    if (this.skip(PASTED_QUOTES)) return this.#pasted(start);
    this.#skipStray(start);
    return undefined;
  }

  #braces(start: number): Lexeme | undefined {
    const isComment = this.text[start + 1] === "-";
    const end = (isComment ? endOfComment : endOfCode)(this.text, start);
    this.at = end < 0 ? this.text.length : end;
    if (end >= 0) return isComment ? undefined : this.#lexeme("code", start, "");
    const [what, wayOut] = isComment
      ? ["comment", "close it with `-}`: comments nest"]
      : ["code", 'close it with `}`: braces and `"` must pair up inside it, in its comments too'];
    this.diagnostics.fatal(
      this.source.span(start, start + 1),
      `this ${what} is never closed`,
      wayOut,
    );
    return undefined;
  }

  #quoted(start: number, quote: string): Lexeme {
    const known = this.#unclosedUntil.get(quote) ?? 0;
    const stop = start < known ? known : closingQuote(this.text, start, `${quote}\n`);
    if (this.text[stop] === quote) {
      this.at = stop + 1;
      return this.#lexeme("name", start);
    }
    this.#unclosedUntil.set(quote, stop);
    if (this.skip(HALF_PASTED_QUOTES)) return this.#pasted(start);
    // The line is given up to its action, which is likely to be sound.
    const [rest] = /^.[^{]*/.exec(this.text.slice(start, stop))!;
    this.at = start + rest.length;
    const name = this.#lexeme("name", start, rest.split(/\s/, 1)[0] + quote);
    this.diagnostics.error(name, "this quoted name is never closed", `close it with \`${quote}\``);
    return name;
  }

  #pasted(start: number): Lexeme {
    const written = this.text.slice(start, this.at);
    const quote = /^[“”„"]/.test(written) ? '"' : "'";
    const meant = quote + written.slice(1, -1) + quote;
    this.#unexpected(start + written.search(/[‘’‚“”„]/), `use plain quotes: \`${meant}\``);
    return this.#lexeme("name", start, meant);
  }

  #word(start: number): Lexeme {
    const word = this.#lexeme("name", start);
    const bad = word.text.search(/^_|\W/);
    const rule = "a name is an ASCII letter and then letters, digits or `_`, or any text in quotes";
    if (bad >= 0) this.#unexpected(start + bad, rule);
    return word;
  }

  #skipStray(start: number): void {
    const space = this.take(ODD_SPACE)?.[0];
    if (space) this.#noteOddSpace(start, space);
    else if (this.skip(C_COMMENT)) this.#unexpected(start, "a comment is `-- …` or `{- … -}`");
    else if (this.skip(STRAY)) this.#unexpected(start, "remove it, or quote it to name a token");
  }

  /** Happy takes any Unicode space, so this is no error. */
  #noteOddSpace(start: number, space: string): void {
    if (this.#oddSpaces.has(space)) return;
    this.#oddSpaces.add(space);
    this.diagnostics.warn(
      this.spanFrom(start),
      `${describeCharacter(space.charCodeAt(0))} is read as a space`,
      "replace each one with a plain space",
    );
  }

  #unexpected(at: number, wayOut: string): void {
    reportStray(this.diagnostics, this.source, at, wayOut);
  }

  #lexeme(kind: Kind, start: number, text = this.text.slice(start, this.at)): Lexeme {
    return { kind, text, source: this.source, start, end: this.at };
  }
}

/** Mends a string or a comment that the scanner could find no end of. */

import type { Scanner } from "../scanning/scanner.js";
import { END_OF_INPUT, type Column } from "../tables.js";
import { Lexeme, PLACE, type Lexemes } from "./lexemes.js";
import type { Probe } from "./token-texts.js";

/** These are only guesses: the scanner has to agree. */
const PAIRS = ['""" """', "/* */", "(* *)", "{- -}", "<!-- -->", "#| |#", "--[[ ]]"].map((pair) =>
  pair.split(" "),
);
const MIRRORS: Readonly<Record<string, string>> = { "{": "}", "(": ")", "[": "]", "<": ">" };
/** A string that lacks its quote has often taken in the `);` after it. */
const MOST_GIVEN_BACK = 4;
const MOST_NESTING = 3;
/** How much closed comment may stand before an unclosed one. Each try reads all of it. */
const FURTHEST_OPENER = 20_000;
const QUOTE = /^["'`]/;
const QUOTED = /(["'`])(?:\\.|(?!\1).){0,500}\1|[“‘].{0,500}?[”’]/uy;
const ESCAPE_OR_CHARACTER = /\\(?:[ux][\da-f]{2,4}|.)|./giu;

export interface Closing {
  /** The string or the comment, up to where the closer belongs. */
  readonly lexeme: Lexeme;
  readonly closer: string;
}

/** A string that has both its quotes, but the wrong ones or the wrong characters between them. */
export interface Rewriting {
  readonly lexeme: Lexeme;
  readonly terminal: Column;
  readonly text: string;
}

export class Unclosed {
  /** Characters scanned so far, for callers that bound their work. */
  work = 0;
  readonly #text: string;
  /** The openers after which no closer comes. */
  readonly #stranded: (readonly [number, string])[];

  constructor(
    private readonly lexemes: Lexemes,
    private readonly probe: Probe,
    /** Gives a new lexer over the same text. */
    private readonly reopen: () => Scanner,
  ) {
    const text = (this.#text = lexemes.meter.source.text);
    this.#stranded = PAIRS.map(([opener, closer]) => {
      const last = text.lastIndexOf(closer);
      return [text.indexOf(opener, last < 0 ? 0 : last + closer.length), closer];
    });
  }

  /** Where the next token starts in the text. A lexer that builds a string in pieces gives only the last. */
  startAfter(last: Lexeme): number {
    const { start } = this.lexemes.next(last);
    const gap = this.#text.slice(last.end, start);
    const skipped = gap.trimStart();
    return QUOTE.test(skipped) ? start - skipped.length : start;
  }

  /** A quote that comes next. If it is spare, every string after it has been read inside out. */
  quote(last: Lexeme): Lexeme | undefined {
    const at = this.startAfter(last);
    if (!QUOTE.test(this.#text[at] ?? "")) return undefined;
    return this.#lexeme(this.lexemes.scanner.noToken, at, at + 1);
  }

  /** For what starts after `last`. Those that keep most of the text come first. */
  closings(last: Lexeme): Closing[] {
    const text = this.#text;
    const next = this.lexemes.next(last);
    const isStray = next.terminal === this.lexemes.scanner.noToken;
    // A lexer with start conditions may have skipped the opener, or the comments before it.
    let blankUntil = last.end;
    while (/\s/.test(text[blankUntil] ?? "")) blankUntil++;
    const openers = [...new Set([next.start, blankUntil])].flatMap((at) => {
      const closers = PAIRS.flatMap(([opener, closer]) =>
        text.startsWith(opener, at) ? closer : [],
      );
      const isQuote =
        QUOTE.test(text[at] ?? "") && (at < next.start || text.slice(at, next.end).includes("\n"));
      if ((isStray || isQuote) && /[^\w\s]/.test(text[at] ?? ""))
        closers.push(MIRRORS[text[at]] ?? text[at]);
      return closers.map((closer) => [at, closer] as const);
    });
    const reach = isStray ? next.start + FURTHEST_OPENER : next.start;
    const later = this.#stranded.filter(([at]) => at > blankUntil && at < reach);
    return [...openers, ...later].flatMap(([at, closer]) => {
      const lineEnd = at + /^[^\r\n]*/.exec(text.slice(at, at + 2000))![0].trimEnd().length;
      const from = later.some(([stranded]) => stranded === at) ? blankUntil : at;
      const onLine = this.#closing(from, at, lineEnd, closer);
      if (!onLine) return [];
      const ends = [];
      if (onLine.lexeme.terminal === PLACE) ends.push(text.trimEnd().length);
      else
        for (let end = lineEnd - 1; lineEnd - end <= MOST_GIVEN_BACK && end > at; end--) {
          if (!/[)\]},;]/.test(text[end])) break;
          ends.push(end);
        }
      return [onLine, ...ends.flatMap((end) => this.#closing(from, at, end, closer) ?? [])];
    });
  }

  /** What a string may not hold is taken out, but a backslash that escapes nothing is doubled. */
  rewriting(last: Lexeme): Rewriting | undefined {
    const { noToken } = this.lexemes.scanner;
    const { terminal: next, start } = this.lexemes.next(last);
    QUOTED.lastIndex = start;
    const [whole, own] = (next === noToken && QUOTED.exec(this.#text)) || [];
    if (!whole) return undefined;
    const terminalOf = (text: string): Column => {
      const token = this.probe(text);
      this.work += 64;
      return token?.end === text.length && token.terminal !== END_OF_INPUT
        ? token.terminal
        : noToken;
    };
    for (const quote of new Set([own ?? '"', '"', "'"])) {
      const fits = (piece: string): boolean => terminalOf(quote + piece + quote) !== noToken;
      const body = whole
        .slice(1, -1)
        .replace(ESCAPE_OR_CHARACTER, (piece) => [piece, `\\${piece}`].find(fits) ?? "");
      const text = quote + body + quote;
      const terminal = terminalOf(text);
      if (terminal !== noToken)
        return { lexeme: this.#lexeme(noToken, start, start + whole.length), terminal, text };
    }
    return undefined;
  }

  /** With the closer, is the text from `from` to `end` one token, or all layout? It opens at `start`. */
  #closing(from: number, start: number, end: number, once: string): Closing | undefined {
    const body = this.#text.slice(from, end);
    for (let closer = once, depth = 0; depth < MOST_NESTING; closer += once, depth++) {
      this.work += body.length;
      const token = this.probe(body + closer);
      if (!token || token.end < body.length + closer.length) continue;
      if (token.terminal === this.lexemes.scanner.noToken) continue;
      const terminal = token.terminal === END_OF_INPUT ? PLACE : token.terminal;
      // The rest of the line must not vanish into it, as it would into a comment that ends there.
      if (terminal === PLACE && this.probe(`${body}${closer}"`)?.terminal === END_OF_INPUT)
        continue;
      return { lexeme: this.#lexeme(terminal, start, end), closer };
    }
    return undefined;
  }

  /** The lexer took this text for something else, so a new one reads on after it. */
  #lexeme(terminal: Column, start: number, end: number): Lexeme {
    const lexeme = new Lexeme(terminal, start, end);
    if (this.lexemes.origin.lexer) (lexeme.lexer = this.reopen()).end = end;
    return lexeme;
  }
}

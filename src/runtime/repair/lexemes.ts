/** An input's tokens, read in any order and as often as a search likes. */

import type { Meter } from "../../forest/store/meter.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import type { Opened } from "../machine.js";
import { CANDIDATE_WIDTH, type Scanner } from "../scanning/scanner.js";
import type { ScannerlessScanner } from "../scanning/scannerless.js";
import type { Top } from "../stepper.js";
import { END_OF_INPUT, type Column, type ScannerlessTables } from "../tables.js";

/** In place of a terminal: what is no token, but only a place to read on from. */
export const PLACE: Column = -1;
/** A lexer's empty tokens each move the position on by this much, so that it orders them too. */
export const TICK = 2 ** -20;

/** A token of the input, and so also the place after it. */
export class Lexeme {
  /** With a lexer: the token after this one, or until that is read, the lexer that will read it. */
  next: Lexeme | undefined = undefined;
  lexer: Scanner | undefined = undefined;
  value: unknown = undefined;
  /** What the lexer had to say of text that is no token. */
  fault: Diagnostic | undefined = undefined;

  constructor(
    readonly terminal: Column,
    readonly start: number,
    readonly end: number,
    readonly position = end,
  ) {}
}

export abstract class Lexemes {
  readonly origin = new Lexeme(PLACE, 0, 0);
  /** Without a lexer: from here on the text is one stray piece, with the layout before it. */
  cut = Infinity;
  /** The states for which the next token is read. */
  protected states: Int32Array = new Int32Array(4);
  protected count = 0;

  constructor(
    readonly scanner: Scanner,
    readonly meter: Meter,
  ) {}

  /** The tokens that come after `last`, of which these stacks may take some. */
  abstract after(last: Lexeme, tops: readonly Top[]): readonly Lexeme[];
  /** The one piece of text that comes after `last`, whatever is expected: what a deletion takes. */
  abstract next(last: Lexeme, states?: Int32Array, from?: number, to?: number): Lexeme;

  protected expect(tops: readonly Top[]): void {
    if (tops.length > this.states.length) this.states = new Int32Array(2 * tops.length);
    for (this.count = 0; this.count < tops.length; this.count++)
      this.states[this.count] = tops[this.count].state;
  }
}

export function lexemesOf({ scanner, meter }: Opened): Lexemes {
  const Kind = scanner.tables.scanning.kind === "lexer" ? LexerLexemes : ScannerlessLexemes;
  return new Kind(scanner, meter);
}

/** A lexer has state and may have effects, so it is asked for each token once. */
class LexerLexemes extends Lexemes {
  constructor(scanner: Scanner, meter: Meter) {
    super(scanner, meter);
    this.origin.lexer = scanner;
  }

  after(last: Lexeme, tops: readonly Top[]): Lexeme[] {
    this.expect(tops);
    return [this.next(last)];
  }

  next(last: Lexeme, states = this.states, from = 0, to = this.count): Lexeme {
    if (last.next) return last.next;
    const { lexer } = last;
    const { length } = this.meter.source.text;
    let tail = last;
    const following = (terminal: Column, start: number, end: number): Lexeme =>
      (tail = tail.next =
        new Lexeme(terminal, start, end, end > tail.end ? end : tail.position + TICK));
    if (!lexer) return following(END_OF_INPUT, length, length);
    try {
      lexer.read(states, from, to);
    } catch (error) {
      // A lexer that has called `fail` cannot go on, so the rest of the text is one fault.
      if (!lexer.failure || error !== lexer.failure) throw error;
      const rest = following(lexer.noToken, last.end, length);
      rest.fault = lexer.failure.diagnostic;
      return rest;
    }
    let fault;
    for (const error of lexer.notices?.errorsUpTo(lexer.start) ?? []) {
      if (error.end > lexer.start) fault = error;
      else if (error.offset >= tail.end) {
        // An error at a line break or at the end is about the string or comment that is still open.
        const skipped = lexer.source.text.slice(tail.end, error.end);
        const start = error.found.trim() ? error.offset : error.end - skipped.trimStart().length;
        following(lexer.noToken, start, error.end).fault = error;
      }
    }
    const lexeme = following(fault ? lexer.noToken : lexer.terminal, lexer.start, lexer.end);
    lexeme.fault = fault;
    lexeme.value = lexer.value();
    lexeme.lexer = lexer;
    lexer.consume();
    return last.next!;
  }
}

class ScannerlessLexemes extends Lexemes {
  declare readonly scanner: ScannerlessScanner;

  after(last: Lexeme, tops: readonly Top[]): Lexeme[] {
    const { scanner } = this;
    if (
      this.cut < Infinity &&
      this.next(last).end >= this.cut &&
      last.end < scanner.source.text.length
    )
      return [];
    this.expect(tops);
    scanner.end = last.end;
    scanner.read(this.states, 0, this.count);
    if (scanner.terminal !== scanner.noToken)
      return [new Lexeme(scanner.terminal, scanner.start, scanner.end)];
    const { candidates } = scanner;
    const found: Lexeme[] = [];
    for (let at = 0; at < scanner.candidateCount * CANDIDATE_WIDTH; at += CANDIDATE_WIDTH)
      found.push(new Lexeme(candidates[at], candidates[at + 1], candidates[at + 2]));
    return found;
  }

  next(last: Lexeme): Lexeme {
    const { length } = this.scanner.source.text;
    const next = (last.next ??= this.#longest(last));
    const isCut = next.end >= this.cut && last.end < length;
    return isCut ? new Lexeme(this.scanner.noToken, last.end, length) : next;
  }

  /** The longest token on the line, or a whole word. Only one in quotes may hold blanks: parts of strings abound. */
  #longest(last: Lexeme): Lexeme {
    const { scanner } = this;
    const { text } = scanner.source;
    const { tokenStarts, literals } = scanner.tables.scanning as ScannerlessTables;
    scanner.end = last.end;
    scanner.read(this.states, 0, 0);
    const { start } = scanner;
    if (start === text.length) return new Lexeme(END_OF_INPUT, start, start);
    const stop = "\"'`".includes(text[start]) ? /\n/ : /\s/;
    let best = new Lexeme(scanner.noToken, start, scanner.end);
    let clear = start + 1;
    const match = (terminal: Column, end: number): void => {
      while (clear < end && !stop.test(text[clear])) clear++;
      const winsTie = best.terminal === scanner.noToken || literals.includes(terminal);
      if (end <= clear && (end > best.end || (end === best.end && winsTie)))
        best = new Lexeme(terminal, start, end);
    };
    for (const state of tokenStarts) scanner.matcher.scan(state, start, { wants, match });
    // A reserved word may be no token at all, and a keyword may begin a longer word.
    WORD.lastIndex = start;
    if (WORD.test(text) && WORD.lastIndex > best.end)
      best = new Lexeme(scanner.noToken, start, WORD.lastIndex);
    return best;
  }
}

const WORD = /[\p{L}_][\p{L}\p{N}_]{0,99}/uy;
const wants = (): boolean => true;

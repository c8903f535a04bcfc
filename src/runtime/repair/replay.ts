/** Gives the parser the tokens that a lexer has given, with the changes of a repair. */

import { MISSING } from "../../forest/store/store.js";
import { Scanner } from "../scanning/scanner.js";
import type { Lexeme, Lexemes } from "./lexemes.js";
import type { Change } from "./recogniser.js";

export class Replay extends Scanner {
  /** The last token of the input that has been read or deleted, and the place before the lookahead. */
  #last: Lexeme;
  before: Lexeme;
  #made = 0;

  constructor(
    private readonly lexemes: Lexemes,
    private changes: readonly Change[] = [],
  ) {
    super(lexemes.scanner.tables, lexemes.scanner.source);
    this.before = this.#last = lexemes.origin;
  }

  read(states: Int32Array, from: number, to: number): boolean {
    this.missingBit = 0;
    while (this.changes.at(this.#made)?.from === this.#last) {
      const { to: last, terminal, closer } = this.changes[this.#made++];
      this.#last = last;
      if (closer && last.terminal >= 0) return this.set(last.terminal, last.start, last.end);
      if (terminal === undefined) continue;
      this.missingBit = MISSING;
      return this.set(terminal, last.end, last.end);
    }
    this.before = this.#last;
    const next = (this.#last = this.lexemes.next(this.before, states, from, to));
    return this.set(next.terminal, next.start, next.end);
  }

  /** Has the lookahead read again, after these changes. */
  goOnWith(changes: readonly Change[]): void {
    this.changes = changes;
    this.#made = 0;
    this.#last = this.before;
    this.terminal = this.unread;
  }

  /** An action has changed the lexer's state. What a search has read ahead stays as it was read. */
  override putBack(): void {
    if (this.missingBit !== 0) return;
    const { lexer, next } = this.#last;
    if (!next) {
      lexer?.putBack();
      this.before.next = undefined;
    }
    this.#last = this.before;
    this.terminal = this.unread;
  }

  override value(): unknown {
    return this.missingBit === 0 ? (this.#last.value ?? super.value()) : "";
  }
}

/** The tokens of a grammar file, with any amount of lookahead, for a recursive-descent reader. */

import type { Diagnostics } from "../text/diagnostic.js";
import type { Budget } from "../text/limits.js";
import type { Span } from "../text/source.js";
import type { ReadContext } from "./context.js";

/** Tokens that have been taken are let go in batches of at least this many. */
const BATCH = 4096;

export abstract class TokenStream<Token extends { readonly kind: string }> {
  readonly diagnostics: Diagnostics;
  readonly budget: Budget;
  readonly #buffer: Token[] = [];
  #index = 0;
  #lastEnd = 0;

  constructor({ diagnostics, budget }: ReadContext) {
    this.diagnostics = diagnostics;
    this.budget = budget;
  }

  protected abstract scan(): Token;
  protected abstract spanOf(token: Token): Span;
  /** Reports that the next token is not what was `wanted`. */
  abstract unexpected(wanted: string, ...notes: string[]): void;

  peek(ahead = 0): Token {
    while (this.#buffer.length <= this.#index + ahead) this.#buffer.push(this.scan());
    return this.#buffer[this.#index + ahead];
  }

  at(kind: Token["kind"], ahead = 0): boolean {
    return this.peek(ahead).kind === kind;
  }

  take(): Token {
    const token = this.peek();
    this.#lastEnd = this.spanOf(token).end;
    if (++this.#index > Math.max(BATCH, this.#buffer.length / 2)) {
      this.#buffer.splice(0, this.#index);
      this.#index = 0;
      this.budget.poll();
    }
    return token;
  }

  accept(kind: Token["kind"]): Token | undefined {
    return this.at(kind) ? this.take() : undefined;
  }

  expect(kind: Token["kind"], wanted: string, ...notes: string[]): Token | undefined {
    if (!this.at(kind)) this.unexpected(wanted, ...notes);
    return this.accept(kind);
  }

  skipUntil(stop: () => boolean): void {
    while (!this.at("end") && !stop()) this.take();
  }

  /** From the start of `first` to the end of the last token taken. */
  spanFrom(first: Token): Span {
    const { source, start } = this.spanOf(first);
    return source.span(start, Math.max(start, this.#lastEnd));
  }
}

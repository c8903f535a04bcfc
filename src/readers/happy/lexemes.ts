/** A place among the lexemes of a Happy file, with lookahead. */

import type { Diagnostics } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import type { Budget } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import type { Kind, Lexeme, Scanner } from "./scanner.js";

/** Lexemes that have been taken are let go in batches of at least this many. */
const BATCH = 4096;

export class Lexemes {
  readonly #lexemes: Lexeme[] = [];
  #index = 0;
  #end = 0;

  constructor(
    private readonly scanner: Scanner,
    readonly diagnostics: Diagnostics,
    readonly budget: Budget,
  ) {}

  peek(ahead = 0): Lexeme {
    while (this.#lexemes.length <= this.#index + ahead) this.#lexemes.push(this.scanner.next());
    return this.#lexemes[this.#index + ahead];
  }

  at(kind: Kind, ahead = 0): boolean {
    return this.peek(ahead).kind === kind;
  }

  take(): Lexeme {
    const lexeme = this.peek();
    this.#end = lexeme.end;
    if (++this.#index > Math.max(BATCH, this.#lexemes.length / 2)) {
      this.#lexemes.splice(0, this.#index);
      this.#index = 0;
      this.budget.poll();
    }
    return lexeme;
  }

  accept(kind: Kind): Lexeme | undefined {
    return this.at(kind) ? this.take() : undefined;
  }

  expect(kind: Kind, what: string, ...notes: string[]): Lexeme | undefined {
    if (!this.at(kind)) this.complain(what, ...notes);
    return this.accept(kind);
  }

  complain(expected: string, ...notes: string[]): void {
    const found = this.peek();
    this.diagnostics.error(found, `expected ${expected}, found ${describe(found)}`, ...notes);
  }

  skipUntil(stop: () => boolean): void {
    while (!this.at("end") && !stop()) this.take();
  }

  /** From the start of `first` to the end of the last lexeme taken. */
  spanFrom({ source, start }: Span): Span {
    return source.span(start, Math.max(start, this.#end));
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

function describe({ kind, text }: Lexeme): string {
  if (kind === "end") return "the end of the file";
  return kind === "code" ? "code in braces" : quoted(text);
}

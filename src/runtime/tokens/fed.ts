/** A scanner that is fed by a caller: it names each token's terminal, and places it in the text. */

import { LexedSource, type Skip } from "../../forest/lexed.js";
import type { Meter } from "../../forest/store/meter.js";
import type { ActionError } from "../../forest/values/actions.js";
import { CoppiceError, diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import type { Budget } from "../../text/limits.js";
import { Source } from "../../text/source.js";
import type { ParseOptions } from "../api.js";
import type { DfaLexer } from "../scanning/lexer.js";
import type { Notices } from "../scanning/notices.js";
import { Scanner } from "../scanning/scanner.js";
import { END_OF_INPUT, type Column, type Tables } from "../tables.js";
import { NOT_YET, type InputToken, type Supply } from "./lexers.js";
import { tokenNames, type TokenNames } from "./names.js";
import { Request, UNDECIDED } from "./request.js";
import { TokenText } from "./token-text.js";

/** More than an excerpt shows on either side of an error. */
const WINDOW = 200;
/** Layout closes many blocks at once, but never more than the text could have opened. */
const SPARE_EMPTY_TOKENS = 10_000;
const TOKENS_PER_POLL = 1 << 12;

export function lexedSource(name: string, text: string | undefined, budget: Budget): LexedSource {
  return text === undefined ? new TokenText(name, budget) : new LexedSource(name, text);
}

export class FedScanner extends Scanner {
  declare readonly source: LexedSource;
  override readonly notices: Notices | undefined;
  /** For a forest: the skipped tokens that are not white space. */
  readonly skips: Skip[] = [];
  readonly #names: TokenNames;
  readonly #skip: ReadonlySet<string>;
  readonly #request: Request;
  /** The lookahead as it was given, and where the token before it ended. */
  #token: InputToken | undefined;
  #text = "";
  #before = 0;
  #isPutBack = false;
  #tokens = 0;
  #emptyInARow = 0;

  constructor(
    tables: Tables,
    private readonly meter: Meter,
    private readonly supply: Supply,
    { skip = [], context }: ParseOptions,
    /** A forest holds no values, so its source must. */
    private readonly keepsValues: boolean,
    /** The grammar's own, for a lexer function to call on. */
    private readonly lexer: DfaLexer | undefined,
  ) {
    super(tables, meter.source);
    if (!Array.isArray(skip)) throw new CoppiceError("`skip` must be an array of types of token");
    this.#names = tokenNames(tables);
    this.#skip = new Set(skip);
    this.#request = new Request(tables, meter.source, context, lexer);
    this.notices = lexer?.notices;
  }

  override get failure(): ActionError | undefined {
    return this.#request.failure;
  }

  read(states: Int32Array, from: number, to: number): boolean {
    if (this.#isPutBack) {
      this.#isPutBack = false;
      return this.set(this.#terminalOf(this.#token), this.start, this.end);
    }
    const request = this.#request;
    request.states = states;
    request.from = from;
    request.to = to;
    this.#before = this.end;
    for (;;) {
      if (++this.#tokens % TOKENS_PER_POLL === 0) this.meter.budget.poll();
      request.offset = this.end;
      const given = this.supply.feed(request) ?? undefined;
      if (given === NOT_YET) return false;
      this.#token = typeof given === "string" ? { type: given } : given;
      this.#place(this.#token);
      this.notices?.withdraw(this.start, this.end);
      if (!this.#token || !this.#skip.has(this.#token.type)) break;
      if (this.keepsValues && this.#text.trim() !== "")
        this.skips.push({ token: this.#token.type, start: this.start, end: this.end });
    }

    const { start, end } = this;
    this.set(this.#terminalOf(this.#token), start, end);
    if (this.terminal !== this.noToken) this.lexer?.faults.delete(start);
    const value = this.value();
    if (this.keepsValues && (value !== this.#text || start === end)) {
      this.source.keepValue(this.terminal, start, end, value === this.#text ? undefined : value);
    }
    return true;
  }

  override putBack(): void {
    this.terminal = this.unread;
    if (this.supply.rewinds) this.start = this.end = this.#before;
    else this.#isPutBack = true;
  }

  override value(): unknown {
    const value = this.#token?.value;
    return value === undefined ? this.#text : value;
  }

  override found(): { terminal: Column; text: string } {
    const isNameless = this.terminal === this.noToken && this.#text === "";
    return { terminal: this.terminal, text: isNameless ? this.#token!.type : this.#text };
  }

  /** The excerpt is made from the text nearby, since the whole may be costly to get at. */
  override diagnose(message: string, _: number, notes: readonly string[]): Diagnostic {
    const { source, start, end } = this;
    const from = Math.max(start - WINDOW, 0);
    const near = new Source(source.name, source.slice(from, start + WINDOW));
    const fault = this.terminal === this.noToken ? this.lexer?.faults.get(start) : undefined;
    const span = near.span(start - from, end - from);
    const found = diagnostic("error", span, fault?.message ?? message, [
      ...(fault?.notes ?? []),
      ...notes,
    ]);
    return { ...found, offset: start, end, ...source.position(start) };
  }

  /** A type that the grammar lacks, such as moo's `operator`, stands for the quoted token of its text. */
  #terminalOf(token: InputToken | undefined): Column {
    if (!token) return END_OF_INPUT;
    const { types, literals } = this.#names;
    const byText =
      token.type === "error" || token.type === UNDECIDED ? undefined : literals.get(this.#text);
    return types.get(token.type) ?? byText ?? this.noToken;
  }

  #place(token: InputToken | undefined): void {
    const { source, end } = this;
    const { length } = source.text;
    if (token === undefined) {
      this.#text = "";
      this.start = this.end = length;
      return;
    }
    check(token, end);
    if (source instanceof TokenText) {
      // A token that says where it is, but not what, has no room for a made-up text.
      const isPlaced = (token.offset ?? token.column) !== undefined;
      this.#text = token.text ?? (isPlaced ? "" : token.type);
      this.start = source.append(this.#text, token);
    } else {
      this.#text = token.text ?? "";
      this.start = token.offset ?? source.text.indexOf(this.#text, end);
      const isInside = this.start >= 0 && this.start <= length;
      if (!isInside || !source.text.startsWith(this.#text, this.start)) {
        const where =
          token.offset === undefined ? `after offset ${end}` : `at offset ${token.offset}`;
        const cause = `its text ${quoted(this.#text)} is not in the input ${where}`;
        throw misfit(token, `${cause}; put anything else in \`value\``);
      }
    }
    this.end = this.start + this.#text.length;
    if (this.end > end || !this.supply.rewinds) this.#emptyInARow = 0;
    else if (++this.#emptyInARow > length + SPARE_EMPTY_TOKENS) {
      const cause = `the lexer has stood still at offset ${end}`;
      throw misfit(token, `${cause}; give each token its \`text\``);
    }
  }
}

function check(token: InputToken, end: number): void {
  if (typeof token.type !== "string") {
    throw new CoppiceError(
      `the token after offset ${end} has no \`type\`: give a string, or an object such as { type: "NUM", text: "12" }`,
    );
  }
  const { text, offset, line, column } = token;
  if (text !== undefined && typeof text !== "string")
    throw misfit(token, "its `text` must be a string");
  if (!isWhole(offset) || !isWhole(line) || !isWhole(column)) {
    throw misfit(token, "its `offset`, `line` and `column` must be whole numbers");
  }
  if (offset !== undefined && offset < end) {
    throw misfit(token, `it starts at offset ${offset}, and the one before it ends at ${end}`);
  }
}

function isWhole(number: number | undefined): boolean {
  return number === undefined || (Number.isInteger(number) && number >= 0);
}

function misfit({ type }: InputToken, cause: string): CoppiceError {
  return new CoppiceError(`cannot use the token ${quoted(type)}: ${cause}`);
}

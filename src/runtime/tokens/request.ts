/** The one object with which a lexer function is asked for each token. */

import { ActionError } from "../../forest/values/actions.js";
import { CoppiceError, diagnostic } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { DfaLexer } from "../scanning/lexer.js";
import { actionAt, END_OF_INPUT, FAIL, kindOf, NO_ACTION, realTerminals } from "../tables.js";
import type { LexerTables, Tables } from "../tables.js";
import type { LexerRequest } from "./lexers.js";

type Scanned = ReturnType<LexerRequest["scan"]>;

export class Request implements LexerRequest {
  offset = 0;
  /** The top states of the live stacks are `states[from]` to `states[to - 1]`. */
  states: Int32Array = new Int32Array(0);
  from = 0;
  to = 0;
  /** The last that `fail` threw. */
  failure: ActionError | undefined;
  #lexer: DfaLexer | undefined;
  /** The grammar's lexer has modes, so asking twice from one offset must not run it twice. */
  #scanned: { from: number; token: Scanned } | undefined;

  constructor(
    private readonly tables: Tables,
    private readonly source: Source,
    readonly context: unknown,
  ) {}

  get text(): string {
    return this.source.text;
  }

  get line(): number {
    return this.source.position(this.offset).line;
  }

  get column(): number {
    return this.source.position(this.offset).column;
  }

  get expected(): string[] {
    const { tables } = this;
    const tops = this.states.subarray(this.from, this.to);
    const acts = (action: number): boolean => action !== NO_ACTION && kindOf(action) !== FAIL;
    return realTerminals(tables)
      .filter((terminal) => tops.some((state) => acts(actionAt(tables, state, terminal))))
      .map((terminal) => tables.vocabulary.terminals[terminal]);
  }

  readonly scan = (from = this.offset): Scanned => {
    if (!Number.isInteger(from) || from < 0 || from > this.text.length) {
      throw new CoppiceError(`\`scan\` needs an offset in the input, and ${from} is none`);
    }
    if (this.#scanned?.from === from) return this.#scanned.token;
    const { tables, source } = this;
    const lexer = (this.#lexer ??= new DfaLexer(tables, tables.scanning as LexerTables, source));
    lexer.end = from;
    lexer.read();
    const { terminal, text } = lexer.found();
    const type = tables.vocabulary.terminals[terminal] ?? "error";
    const token = terminal === END_OF_INPUT ? undefined : { type, text, offset: lexer.start };
    // After an empty token, the next one is asked for from the same offset.
    this.#scanned = token?.text === "" ? undefined : { from, token };
    return token;
  };

  readonly fail: LexerRequest["fail"] = (message, place) => {
    const span = this.source.span(place?.start ?? this.offset, place?.end);
    throw (this.failure = new ActionError(diagnostic("error", span, String(message))));
  };
}

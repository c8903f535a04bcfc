/** The one object with which a lexer function is asked for each token. */

import { ActionError } from "../../forest/values/actions.js";
import { CoppiceError, diagnostic } from "../../text/diagnostic.js";
import { oneOf } from "../../text/options.js";
import type { Source } from "../../text/source.js";
import type { DfaLexer, LexerState } from "../scanning/lexer.js";
import { actionAt, END_OF_INPUT, FAIL, kindOf, NO_ACTION, realTerminals } from "../tables.js";
import type { Tables } from "../tables.js";
import type { LexerRequest } from "./lexers.js";

/** The type of a token that `scan` finds by a rule which only C code can decide. */
export const UNDECIDED = "$undecided";

type Scanned = ReturnType<LexerRequest["scan"]>;

export class Request implements LexerRequest {
  offset = 0;
  /** The top states of the live stacks are `states[from]` to `states[to - 1]`. */
  states: Int32Array = new Int32Array(0);
  from = 0;
  to = 0;
  /** The last that `fail` threw. */
  failure: ActionError | undefined;
  /** The lexer's state at each offset, from `offset` on, that `scan` has started from. */
  readonly #states = new Map<number, LexerState>();

  constructor(
    private readonly tables: Tables,
    private readonly source: Source,
    readonly context: unknown,
    /** The grammar's own. Only a lexer function, which may call `scan`, has it. */
    private readonly lexer: DfaLexer | undefined,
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
    const lexer = this.lexer!;
    const states = this.#states;
    for (const offset of states.keys()) if (offset < this.offset) states.delete(offset);
    // To look ahead and come back is not to run the rules twice. After an empty token, scanning goes on.
    const earlier = from === lexer.end ? undefined : states.get(from);
    if (earlier) lexer.restore(earlier);
    else states.set(from, lexer.save());
    lexer.end = from;
    lexer.read();
    const { terminal, text } = lexer.found();
    const offset = lexer.start;
    if (terminal === END_OF_INPUT) return undefined;
    const type = this.tables.vocabulary.terminals[terminal];
    const rule = type ? undefined : lexer.faults.get(offset)?.undecidedRule;
    return rule ? { type: UNDECIDED, text, offset, rule } : { type: type ?? "error", text, offset };
  };

  readonly begin = (condition: string): void => {
    const names = this.lexer!.conditions;
    this.lexer!.changeMode("begin", names.indexOf(oneOf("start condition", condition, names)));
  };

  readonly fail: LexerRequest["fail"] = (message, place) => {
    const span = this.source.span(place?.start ?? this.offset, place?.end);
    throw (this.failure = new ActionError(diagnostic("error", span, String(message))));
  };
}

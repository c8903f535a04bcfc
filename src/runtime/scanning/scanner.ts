/** What the drivers ask of any source of tokens. */

import type { ActionError } from "../../forest/values/actions.js";
import { textOf } from "../../forest/values/evaluator.js";
import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import type { Refusal } from "../causes/expected.js";
import type { Reason } from "../causes/hints.js";
import { widthOf } from "./dfa.js";
import type { Notices } from "./notices.js";
import { noToken, unread, type Column, type Tables } from "../tables.js";

/** A candidate is `[terminal, start, end]`. */
export const CANDIDATE_WIDTH = 3;

export abstract class Scanner {
  /** The lookahead. Until it is read, `start` and `end` are those of the token before. */
  terminal: Column;
  start = 0;
  end = 0;
  /** `MISSING` if a repair has inserted the lookahead, and otherwise 0. */
  missingBit = 0;
  /** Where an empty node stands now. */
  emptyAt = 0;
  /** If several tokens match, `terminal` is `noToken` and these are the candidates. */
  readonly candidates: number[] = [0, 0, 0];
  candidateCount = 0;
  /** Which guards must be checked: see `RULE_CHECKS`. */
  checks = 0;

  /** Only a flex lexer has any. */
  declare readonly notices?: Notices;

  readonly noToken: Column;
  readonly unread: Column;

  constructor(
    readonly tables: Tables,
    readonly source: Source,
  ) {
    this.noToken = noToken(tables.displayNames.length);
    this.terminal = this.unread = unread(tables.displayNames.length);
  }

  /**
   * Reads the token after `end`, for stacks whose top states are `states[from]` to `states[to - 1]`.
   * Gives false if that token has yet to be pushed.
   */
  abstract read(states: Int32Array, from: number, to: number): boolean;

  /** Leaves the lookahead behind. */
  consume(): void {
    this.terminal = this.unread;
    this.emptyAt = this.end;
  }

  /** The last error that a caller's lexer threw by `fail`. */
  get failure(): ActionError | undefined {
    return undefined;
  }

  /** Has the lookahead read again. A scanner that only looks at the text would find the same. */
  putBack(): void {}

  /** What an action is given for the lookahead. */
  value(): unknown {
    return textOf(this.source.text, this.start, this.end);
  }

  /** The lookahead as an error should show it. Its terminal is `noToken` if it is none. */
  found(): { terminal: Column; text: string } {
    return { terminal: this.terminal, text: this.source.text.slice(this.start, this.end) };
  }

  /** Why no token fits at the lookahead, if there is more to say than that it is unexpected. */
  whyNoToken(refusal: Refusal): Reason | undefined;
  whyNoToken(): undefined {}

  /** An error at the lookahead, whose text has this length. */
  diagnose(message: string, length: number, notes: readonly string[]): Diagnostic {
    return diagnostic("error", this.source.span(this.start, this.start + length), message, notes);
  }

  protected set(terminal: Column, start: number, end: number): true {
    this.terminal = terminal;
    this.start = start;
    this.end = end;
    return true;
  }

  /** Makes the lookahead one character that starts no token. */
  protected setStray(at: number): true {
    const codePoint = this.source.text.codePointAt(at);
    return this.set(this.noToken, at, codePoint === undefined ? at : at + widthOf(codePoint));
  }
}

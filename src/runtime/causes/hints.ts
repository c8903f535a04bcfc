/** What tables carry only for the wording of syntax errors. No correct input ever looks at it. */

import type { Condition, Word } from "../../text/condition.js";
import type { Dfa, DfaState } from "../scanning/dfa.js";

export interface Hints {
  /** The nonterminals that a message may name in place of their first tokens, the best first. */
  readonly phrases: readonly Phrase[];
  /** The terminals that stand between two operands, and those that close a construct. */
  readonly operators: readonly number[];
  readonly closers: readonly number[];
}

export interface Phrase {
  readonly name: string;
  /** Those of its gotos. */
  readonly columns: readonly number[];
  readonly first: readonly number[];
}

/** Conditions at the two ends of a symbol, and texts that it may not have. */
export interface Restrictions {
  readonly before?: readonly Condition[];
  readonly after?: readonly Condition[];
  readonly rejects?: readonly Word[];
}

/** The tokens that have restrictions, and a DFA that matches them without. Its labels index them. */
export interface Unrestricted {
  readonly dfa: Dfa;
  readonly start: DfaState;
  readonly tokens: readonly (Restrictions & {
    readonly terminal: number;
    readonly place: string;
  })[];
}

/** Why a parse stops, where more can be said than what was expected. */
export interface Reason {
  readonly message: string;
  /** Of the text at fault, if that is more than the token that was found. */
  readonly length?: number;
  readonly note?: string;
  /** The text may be no mistake for the token that it resembles, so the message lists what was expected. */
  readonly wantsChoices?: boolean;
}

/**
 * What is left of a flex action once all that cannot affect the tokens is dropped: a flow graph of
 * steps over a few variables. It is plain data, so a generated module can carry it.
 */

import type { Operator, Value } from "./c-values.js";

export type Formula =
  | { readonly op: "constant"; readonly value: Value }
  | { readonly op: "variable"; readonly index: number }
  | { readonly op: Operator; readonly operands: readonly Formula[] };

/** The scanner's own variables. Those of the file are numbered after them. */
export const YY_START = 0;
export const YYTEXT = 1;
export const YYLENG = 2;
/** `YY_AT_BOL()`: do rules with `^` apply to the next match? */
export const AT_LINE_START = 3;
/** `yy_top_state()` */
export const TOP_STATE = 4;
export const SCANNER_VARIABLES = 5;

/** Generated modules store a step's kind as its place in this list, which may only grow at the end. */
export const STEP_KINDS = [
  /** Does nothing. */
  "go",
  /** `variable = value`. `BEGIN` assigns to `YY_START`. */
  "assign",
  /** Goes to `next[0]` if the value is true, `next[1]` if false, and `next[2]` if unknown. */
  "test",
  /** `yy_push_state(value)`, `yy_pop_state()` */
  "push",
  "pop",
  /** `variable = input()`, `unput(value)`, `yyless(value)`, `yymore()` */
  "input",
  "unput",
  "less",
  "more",
  /** An error with this message, after which the action goes on. */
  "report",
  /** Warns that the text is dropped. */
  "drop",
  /** These four end the action: with a token's code, with no token, in an error, and in doubt. */
  "return",
  "skip",
  "fail",
  "undecided",
] as const;

export type StepKind = (typeof STEP_KINDS)[number];

export interface Step {
  readonly kind: StepKind;
  readonly variable?: number;
  readonly value?: Formula;
  /** `%s` stands for the matched text. */
  readonly message?: string;
  /** Indices of steps. */
  readonly next: readonly number[];
}

export interface Program {
  /** Of its rule in the flex file. */
  readonly line: number;
  /** It starts at the first. */
  readonly steps: readonly Step[];
}

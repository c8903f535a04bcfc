/** What a caller writes in order to get values from a parse. */

import { CoppiceError, diagnostic, formatDiagnostic } from "../../text/diagnostic.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import type { Steering } from "../../text/shape.js";
import type { Span } from "../../text/source.js";
import type { Token } from "../trees/tree.js";
import type { ProductionInfo } from "../vocabulary.js";

/** A span of the input, with the line and column of its start. */
export interface Location {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  /** It is that of a token which repair inserted. */
  readonly missing?: true;
}

/** The node that is being given a value. The object is used again: copy out what you keep. */
export interface Site<C = unknown> extends Location {
  readonly symbol: string;
  readonly text: string;
  readonly context: C;
  /** Ends the parse with an error, here or at another place. */
  readonly fail: (message: string, place?: Pick<Location, "start" | "end">) => never;
}

/** What an action is told besides its children's values. Positions count from 1, as in yacc. */
export interface Reduction<C = unknown, F = Record<string, unknown>> extends Site<C> {
  readonly label: string | null;
  readonly rule: string;
  /** The values of the children that the grammar names. */
  readonly fields: F;
  /** A child's place, or without a position the node's own. */
  readonly location: (position?: number) => Location;
  /** A child's value. From 0 down, it is that of a symbol to the left of the node. */
  readonly value: (position: number) => unknown;
  /** The next token, which is read if need be. It is `undefined` until it has been pushed. */
  readonly lookahead: (Token & Location) | undefined;
  /** Drops the next token. The parser goes on with the one after it. */
  readonly discard: () => void;
  /** Puts the next token back, so that the lexer is asked for it again. */
  readonly reread: () => void;
  /** yacc's `yyerrok`: recovery is over, so the next syntax error is reported however soon it comes. */
  readonly errok: () => void;
  /** yacc's `yyclearin`: drops the next token if it has been read. */
  readonly clearin: () => void;
  /** yacc's `YYACCEPT`: ends the parse here, with this value. Write `return node.accept(value)`. */
  readonly accept: <T>(value: T) => T;
  /** yacc's `YYABORT`: ends the parse without a value. A message is reported as an error. */
  readonly abort: (message?: string) => never;
  /** yacc's `YYERROR`: drops the node, and recovers at an `error` rule. A message is reported first. */
  readonly error: (message?: string) => never;
}

// A method's parameters are compared both ways, so an action may say what its children are.
export type Action<C = unknown> = {
  action(node: Reduction<C>, ...children: unknown[]): unknown;
}["action"];

/** By symbol: one action, or one for each label or rule. */
export type Actions<C = unknown> = {
  readonly [symbol: string]: Every<C> | { readonly [labelOrRule: string]: Action<C> };
};

/** With a function's own signatures for these names, labels such as `call` would lose their types. */
interface Every<C> extends Action<C>, Record<"call" | "apply" | "bind", object> {}

export interface FoldOptions<C = unknown> {
  /** Whatever the actions, and the lexer, need to share. */
  readonly context?: C;
  /**
   * Makes one value of those of a node's alternatives. It is called once for each such node.
   * `name` is that of `%merge <name>`, if all of them have the same.
   */
  merge?(this: void, values: unknown[], node: Site<C>, name?: string): unknown;
}

/** An action called `fail`. */
export class ActionError extends CoppiceError {
  override name = "ActionError";

  constructor(readonly diagnostic: Diagnostic) {
    super(formatDiagnostic(diagnostic));
  }
}

/** An action leaves by `YYACCEPT`, `YYABORT` or `YYERROR`. Where no parser catches it, it is a `fail`. */
export class Exit extends ActionError {
  constructor(
    readonly steering: Steering,
    /** The slot of the stack at which the node's children begin. */
    readonly slot: number,
    { symbol, rule }: ProductionInfo,
    span: Span,
  ) {
    const production = quoted(`${symbol}: ${rule || "%empty"}`);
    super(
      diagnostic(
        "error",
        span,
        steering.message ?? `the action of ${production} rejects the input`,
      ),
    );
  }
}

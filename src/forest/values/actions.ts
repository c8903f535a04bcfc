/** What a caller writes in order to get values from a parse. */

import { CoppiceError, formatDiagnostic, type Diagnostic } from "../../text/diagnostic.js";
import type { Token } from "../trees/tree.js";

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
  /** Makes one value of those of a node's alternatives. It is called once for each such node. */
  merge?(this: void, values: unknown[], node: Site<C>): unknown;
}

/** An action called `fail`. */
export class ActionError extends CoppiceError {
  override name = "ActionError";

  constructor(readonly diagnostic: Diagnostic) {
    super(formatDiagnostic(diagnostic));
  }
}

/** The kinds of lexer that a caller may bring, each turned into a function that gives one token. */

import type { Location, Site } from "../../forest/values/actions.js";
import { CoppiceError } from "../../text/diagnostic.js";
import type { Tables } from "../tables.js";
import { patternLexer } from "./patterns.js";

export interface InputToken {
  /** The token's name or alias in the grammar. The quotes of a quoted one may be left out. */
  readonly type: string;
  readonly text?: string;
  /** What actions are given in place of the text. */
  readonly value?: unknown;
  /** Where it starts. Without this, it is wherever its text next occurs. */
  readonly offset?: number;
  /** From 1. They count only where there is no input text to work them out from. */
  readonly line?: number;
  readonly column?: number;
}

/** A text, or its tokens. A string among tokens is a token's type. */
export type Input = string | Iterable<InputToken | string>;

interface ScannedToken extends InputToken {
  readonly text: string;
  readonly offset: number;
  /** If the type is `"$undecided"`: the line of the rule in the flex file. */
  readonly rule?: number;
}

/** What a lexer function is told each time that it is asked for a token. */
export interface LexerRequest<C = unknown> extends Pick<Location, "line" | "column"> {
  /** The whole input. */
  readonly text: string;
  /** Where the token before ended. */
  readonly offset: number;
  readonly context: C;
  /** The names of the tokens on which the parser has an action. Some may still fail later. */
  readonly expected: readonly string[];
  /** The token that the grammar's own lexer finds from `offset`, or from further on. */
  readonly scan: (from?: number) => ScannedToken | undefined;
  /** flex's `BEGIN`, for an undecided rule that chooses a start condition. */
  readonly begin: (condition: string) => void;
  readonly fail: Site["fail"];
}

/** It gives nothing at the end of input. */
export type LexerFunction<C = unknown> = {
  lex(request: LexerRequest<C>): InputToken | string | undefined | null;
}["lex"];

/** As much of a moo lexer as is used. */
export interface MooLexer {
  reset(text: string, state?: never): unknown;
  next(): { type?: string; text: string; value?: unknown; offset: number } | undefined;
  save(): unknown;
  clone(): MooLexer;
}

export type Lexer<C = unknown> =
  LexerFunction<C> | MooLexer | Iterable<InputToken | string> | Readonly<Record<string, RegExp>>;

/** A feed's answer while the next token has yet to be pushed. */
export const NOT_YET = Symbol("not yet");

/** Where a parse gets its tokens, if not from the grammar's own lexer. */
export interface Supply {
  readonly text?: string;
  readonly feed: (request: LexerRequest) => ReturnType<LexerFunction> | typeof NOT_YET;
  /** Can the feed be asked again, from an earlier offset? */
  readonly rewinds?: boolean;
  readonly close?: () => void;
}

export function supplyFor(
  tables: Tables,
  input: Input,
  { lexer, skip }: { lexer?: Lexer; skip?: readonly string[] },
): Supply {
  if (typeof input !== "string" && (!isIterable(input) || ArrayBuffer.isView(input))) {
    throw new CoppiceError("the input to parse must be a string, or an iterable of tokens");
  }
  if (typeof input !== "string") {
    if (lexer === undefined) return iterated(input);
    throw new CoppiceError(
      "a `lexer` needs a string as the input, and this input is already tokens",
    );
  }
  if (typeof lexer === "function") return { text: input, feed: lexer, rewinds: true };
  if (isMoo(lexer)) return mooSupply(lexer, input);
  if (isIterable(lexer)) return { ...iterated(lexer), text: input };
  if (typeof lexer === "object" && lexer !== null) {
    return { text: input, feed: patternLexer(tables, lexer, skip), rewinds: true };
  }
  throw new CoppiceError(
    "`lexer` must be a function, a moo lexer, an iterable of tokens, or an object of regular expressions",
  );
}

export function isIterable(given: unknown): given is Iterable<InputToken | string> {
  return typeof given === "object" && given !== null && Symbol.iterator in given;
}

export function isMoo(given: unknown): given is MooLexer {
  return typeof (given as Partial<MooLexer> | null | undefined)?.reset === "function";
}

function iterated(tokens: Iterable<InputToken | string>): Supply {
  const iterator = tokens[Symbol.iterator]();
  const feed = (): InputToken | string | undefined => {
    const next = iterator.next();
    if (next.done) return undefined;
    // A hole among the tokens must not pass for the end of input.
    return next.value ?? ({} as InputToken);
  };
  return { feed, close: () => void iterator.return?.() };
}

/** A moo lexer is used in place, so that actions can set its state. A parse within a parse takes a copy. */
const mooInUse = new WeakSet<MooLexer>();

function mooSupply(given: MooLexer, text: string): Supply {
  let lexer: MooLexer | undefined;
  /** Where the text that moo holds begins, and how far it has read. */
  let base = 0;
  let reached = 0;
  const feed = ({ offset }: LexerRequest): InputToken | undefined => {
    if (!lexer) {
      mooInUse.add((lexer = mooInUse.has(given) ? given.clone() : given));
      lexer.reset(text);
    } else if (offset < reached) {
      const state = {
        ...(lexer.save() as object),
        queuedToken: null,
        queuedText: "",
        queuedThrow: null,
      };
      lexer.reset(text.slice((base = offset)), state as never);
    }
    let token;
    try {
      token = lexer.next();
    } catch (error) {
      // This is how moo reports text that no rule matches, unless it has an `error` rule.
      if (!(error instanceof Error) || !error.message.startsWith("invalid syntax")) throw error;
      reached = Infinity;
      return { type: "error", text: String.fromCodePoint(text.codePointAt(offset)!), offset };
    }
    if (!token) return undefined;
    reached = base + token.offset + token.text.length;
    return {
      type: token.type ?? token.text,
      text: token.text,
      value: token.value,
      offset: base + token.offset,
    };
  };
  return { text, feed, rewinds: true, close: () => void (lexer && mooInUse.delete(lexer)) };
}

/** All that a parser runs on. A generated module carries it in the form of `stored/format.ts`. */

import type { Vocabulary } from "../forest/vocabulary.js";
import type { Value } from "../text/c-values.js";
import type { Program } from "../text/lexer-program.js";
import { oneOf } from "../text/options.js";
import type { Hints, Restrictions, Unrestricted } from "./causes/hints.js";
import type { Dfa, DfaState } from "./scanning/dfa.js";

export type StateId = number & { readonly indexes?: "state" };
export type RuleId = number & { readonly indexes?: "rule" };
/** A terminal's index is its column. After the terminals come the two below, then the classes. */
export type Column = number & { readonly indexes?: "column" };

export const END_OF_INPUT: Column = 0;
/** The lookahead where no token matches, or several do. Its column is empty. */
export const noToken = (terminals: number): Column => terminals;
/** The lookahead before it is read. Its column has the reductions that need none. */
export const unread = (terminals: number): Column => terminals + 1;

/** `[operand: 29 bits, kind: 3 bits]`, or `NO_ACTION`. */
export type Action = number & { readonly indexes?: "action" };
export const NO_ACTION: Action = 0;
/** The operand is the next state. Gotos are shifts too. */
export const SHIFT = 1;
/** The operand is a rule. */
export const REDUCE = 2;
/** The operand is an index into `forks`. */
export const FORK = 3;
export const ACCEPT = 4;
/** Non-associativity deleted every action. The operand is an index into `blames`. */
export const FAIL = 5;

export const actionOf = (kind: number, operand = 0): Action => (operand << 3) | kind;
export const kindOf = (action: Action): number => action & 7;
export const operandOf = (action: Action): number => action >> 3;

/** A rule is `[length, column of its goto, production, the checks that it needs]`. */
export const RULE_LENGTH = 0;
export const RULE_COLUMN = 1;
export const RULE_PRODUCTION = 2;
export const RULE_CHECKS = 3;
export const RULE_WIDTH = 4;

/** The checks to be made before a reduction are bits: one for each layout, and this for conditions. */
export const CONDITIONS = 1 << 29;

export interface Tables {
  readonly vocabulary: Vocabulary;
  /** How messages name each terminal: by its alias, if it has one. */
  readonly displayNames: readonly string[];
  /** The columns of `error` and `catch`, or -1. */
  readonly errorColumn: Column;
  readonly catchColumn: Column;
  readonly entries: readonly EntryPoint[];

  /** A row of `width` actions for each state. */
  readonly actions: Int32Array;
  readonly width: number;
  /** Lists of the actions that share a cell, each ended by `NO_ACTION`. */
  readonly forks: Int32Array;
  /** For each state, the reduction to make where its row has no action. */
  readonly defaults: Int32Array;
  readonly rules: Int32Array;
  readonly blames: readonly Blame[];
  readonly hints: Hints;

  /** One stack, one token at a time, and at most one tree. */
  readonly deterministic: boolean;
  /** Lookaheads decide which trees survive, so tokens that overlap may not share reductions. */
  readonly decidesByLookahead: boolean;
  /** Bison's `parse.lac`: no reduction is made for a token that will not be shifted. */
  readonly correctsLookahead: boolean;
  readonly recovery: "none" | "yacc" | "happy";
  readonly scanning: LexerTables | ScannerlessTables;
}

export interface EntryPoint {
  readonly name: string;
  readonly symbol: string;
  readonly state: StateId;
  readonly partial: boolean;
}

/** Why a declaration removed a parse, and where it stands. */
export interface Blame {
  readonly reason: string;
  readonly note: string;
}

export interface LexerTables {
  readonly kind: "lexer";
  readonly dfa: Dfa;
  /** Where the DFA starts in each mode, and which rule applies at the end of input (or -1). */
  readonly modes: readonly { inLine: DfaState; atLineStart: DfaState; atEnd: number }[];
  /** The DFA's labels index these. */
  readonly rules: readonly LexerAction[];
  /** `[code point, terminal]` for rules that return their first character. */
  readonly characters: readonly (readonly [number, Column])[];
  readonly programs?: LexerPrograms;
}

/** As `Lexer.programs`, for a lexer whose actions are not all constant. */
export interface LexerPrograms {
  readonly file: string;
  /** The name of each mode. */
  readonly conditions: readonly string[];
  readonly variables: readonly Value[];
  /** `[the number that a program returns, terminal]` */
  readonly codes: readonly (readonly [number, Column])[];
  readonly prelude: Program | null;
  /** For each rule. `head` is where the DFA starts for `LexerRule.head`. */
  readonly rules: readonly { readonly head: DfaState | null; readonly program: Program | null }[];
}

/** What a lexer rule gives, where it is not a column. */
export const SKIP = -1;
export const MORE = -2;
export const CHARACTER = -3;
export const DROP = -4;
export const COMPUTED = -5;

export interface LexerAction {
  readonly result: number;
  /** As `LexerRule.keep`, or `null` for the whole match. */
  readonly keep: number | null;
  readonly change: "begin" | "push" | "pop" | null;
  readonly mode: number;
}

export interface ScannerlessTables {
  readonly kind: "scannerless";
  readonly dfa: Dfa;
  /** Where the DFA starts for tokens, whose labels are terminals. One start is usually enough. */
  readonly tokenStarts: readonly DfaState[];
  /** Where it starts for each layout. `DEAD` stands for no layout at all. */
  readonly layouts: readonly DfaState[];
  /** The layout around the whole input. */
  readonly outerLayout: number;
  /** For each terminal, a bit for each layout that can come before it. */
  readonly layoutsBefore: readonly number[];
  /** The literals, which win a tie in a deterministic parser. */
  readonly literals: readonly Column[];
  /** For each production. */
  readonly guards: readonly (Guard | null)[];
  /** Made on first use. As a getter it would make V8 look up every field here by name. */
  readonly unrestricted: () => Unrestricted | undefined;
  /** Missing if the layouts are all white space, and in stored tables of format 1. */
  readonly comments?: Comments;
}

/** The parts of the layouts that are not white space. No parse uses them. */
export interface Comments {
  readonly start: DfaState;
  /** Their labels count from here, so as to differ from the terminals'. */
  readonly firstLabel: number;
  readonly names: readonly string[];
}

/** What the table cannot express, and a reduction checks. */
export interface Guard {
  /** For an empty production: where the DFA starts for a pattern that must match no text here. */
  readonly where?: DfaState;
  readonly parts: readonly PartGuard[];
}

export interface PartGuard extends Restrictions {
  /** The layout between the part before and this one. */
  readonly layout: number;
}

export function actionAt({ actions, width }: Tables, state: StateId, column: Column): Action {
  return actions[state * width + column];
}

/** The terminals that text can stand for, and the end of input. */
export function realTerminals({ displayNames, errorColumn, catchColumn }: Tables): Column[] {
  return [...displayNames.keys()].filter((t) => t !== errorColumn && t !== catchColumn);
}

export function entryPoint({ entries }: Tables, start: string | undefined): EntryPoint {
  if (start === undefined || start === entries[0].name) return entries[0];
  const entry =
    entries.find(({ name }) => name === start) ?? entries.find(({ symbol }) => symbol === start);
  const names = (): string[] => entries.map(({ name }) => name);
  return entry ?? (oneOf("entry point", start, names()) as never);
}

const withErrorRules = new WeakMap<Tables, boolean>();

/** Does some rule use `error` or `catch`, under a semantics that recovers by them? */
export function hasErrorRules(tables: Tables): boolean {
  const isUsed = (marker: Column): boolean =>
    marker >= 0 &&
    tables.defaults.some((_, state) => actionAt(tables, state, marker) !== NO_ACTION);
  if (tables.recovery === "none") return false;
  if (!withErrorRules.has(tables))
    withErrorRules.set(tables, [tables.errorColumn, tables.catchColumn].some(isUsed));
  return withErrorRules.get(tables)!;
}

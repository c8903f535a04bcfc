/** Turns stored tables into those that the runtime runs on. It mirrors render/module/encode.ts. */

import type { ProductionInfo } from "../../forest/vocabulary.js";
import type { Condition, Word } from "../../text/condition.js";
import { CoppiceError } from "../../text/diagnostic.js";
import type { Steering } from "../../text/shape.js";
import type { Hints, Restrictions, Unrestricted } from "../causes/hints.js";
import { groupOf, type Dfa, type DfaState } from "../scanning/dfa.js";
import {
  actionOf,
  RULE_COLUMN,
  RULE_CHECKS,
  RULE_LENGTH,
  RULE_PRODUCTION,
  RULE_WIDTH,
} from "../tables.js";
import type { Action, Comments, Guard, LexerTables, ScannerlessTables, Tables } from "../tables.js";
import {
  AST_FORMS,
  CHANGES,
  CONDITION_KINDS,
  EXITS,
  FORMAT,
  RECOVERIES,
  SHAPES,
  type StoredTables,
} from "./format.js";
import { Reader } from "./reader.js";

export function checkFormat({ format }: StoredTables): void {
  if (Number.isInteger(format) && format >= 1 && format <= FORMAT) return;
  throw new CoppiceError(
    `this parser was generated in format ${format}, and this release of coppice reads formats up to ${FORMAT}: upgrade coppice, or run \`coppice generate\` again`,
  );
}

export function decode(
  stored: StoredTables,
  scanning: (input: Reader) => Tables["scanning"],
): Tables {
  const input = new Reader(stored);
  const width = input.natural();
  // The fields are read in the order in which they are written here.
  const tables: Tables = {
    width,
    vocabulary: {
      terminals: input.list(input.text),
      productions: input.list(() => production(input)),
      ranks: input.format < 2 ? undefined : input.optional(input.naturals),
      steering:
        input.format < 2 ? undefined : input.optional(() => input.list(() => steering(input))),
      categories:
        input.format < 2
          ? undefined
          : input.optional(() => input.list(() => [input.text(), input.text()] as const)),
    },
    displayNames: input.list(input.text),
    errorColumn: input.integer(),
    catchColumn: input.integer(),
    entries: input.list(() => ({
      name: input.text(),
      symbol: input.text(),
      state: input.natural(),
      partial: input.flag(),
    })),
    actions: input.matrix(width, action),
    forks: Int32Array.from(input.naturals(), action),
    defaults: Int32Array.from(input.naturals(), action),
    rules: rules(input),
    blames: input.list(() => ({ reason: input.text(), note: input.text() })),
    hints: hints(input),
    deterministic: input.flag(),
    decidesByLookahead: input.flag(),
    correctsLookahead: input.flag(),
    recovery: input.choice(RECOVERIES),
    scanning: scanning(input),
  };
  input.finish();
  return tables;
}

function hints(input: Reader): Hints {
  if (input.format < 2) return { phrases: [], operators: [], closers: [] };
  const phrases = input.list(() => ({
    name: input.text(),
    columns: input.ascending(),
    first: input.ascending(),
  }));
  return { phrases, operators: input.ascending(), closers: input.ascending() };
}

/** Stored as eight times its operand, plus its kind. */
function action(stored: number): Action {
  return actionOf(stored % 8, Math.floor(stored / 8));
}

function production(input: Reader): ProductionInfo {
  return {
    symbol: input.text(),
    shape: input.choice(SHAPES),
    label: input.optional(input.text) ?? null,
    rule: input.text(),
    fields: input.optional(() => input.list(() => input.optional(input.text) ?? null)),
    separators: input.optional(input.naturals),
    ast: input.format < 2 ? undefined : { form: input.choice(AST_FORMS), kept: input.naturals() },
    merge: input.format < 2 ? undefined : input.optional(input.text),
    isPredicate: (input.format >= 2 && input.flag()) || undefined,
  };
}

function steering(input: Reader): Steering | undefined {
  return input.optional(() => ({
    errok: input.flag() || undefined,
    clearin: input.flag() || undefined,
    exit: input.choice(EXITS),
    message: input.optional(input.text),
  }));
}

function rules(input: Reader): Int32Array {
  const all = new Int32Array(input.natural() * RULE_WIDTH);
  for (let at = 0; at < all.length; at += RULE_WIDTH) {
    all[at + RULE_LENGTH] = input.natural();
    all[at + RULE_COLUMN] = input.natural();
    all[at + RULE_PRODUCTION] = input.natural();
    all[at + RULE_CHECKS] = input.natural();
  }
  return all;
}

export function decodeLexer(input: Reader): LexerTables {
  const { dfa, state } = automaton(input);
  return {
    kind: "lexer",
    dfa,
    modes: input.list(() => ({ inLine: state(), atLineStart: state(), atEnd: input.integer() })),
    rules: input.list(() => ({
      result: input.integer(),
      keep: input.optional(input.integer) ?? null,
      change: input.choice(CHANGES),
      mode: input.natural(),
    })),
    characters: input.list(() => [input.natural(), input.natural()] as const),
  };
}

export function decodeScannerless(input: Reader): ScannerlessTables {
  const { dfa, state } = automaton(input);
  const guard = (): Guard => ({
    where: input.optional(state),
    parts: input.list(() => ({ layout: input.integer(), ...restrictions(input) })),
  });
  const comments = (): Comments => ({
    start: state(),
    firstLabel: input.natural(),
    names: input.list(input.text),
  });
  return {
    kind: "scannerless",
    dfa,
    tokenStarts: input.list(state),
    layouts: input.list(state),
    outerLayout: input.natural(),
    layoutsBefore: input.list(input.integer),
    literals: input.naturals(),
    guards: input.list(() => input.optional(guard) ?? null),
    unrestricted: always(input.format < 2 ? undefined : input.optional(() => unrestricted(input))),
    comments: input.format < 2 ? undefined : input.optional(comments),
  };
}

/** A state is stored as its number. A cell is twice a state's number, or one more than twice a step's. */
function automaton(input: Reader): { dfa: Dfa; state: () => DfaState } {
  const width = input.natural();
  const state = (): DfaState => input.natural() * width;
  const cell = (stored: number): number =>
    stored % 2 === 0 ? (stored / 2) * width : ~((stored - 1) / 2);
  const alphabet = {
    bounds: Int32Array.from(input.ascending()),
    groups: Int32Array.from(input.naturals()),
  };
  const dfa: Dfa = {
    ...alphabet,
    ascii: Int32Array.from({ length: 128 }, (_, codePoint) => groupOf(alphabet, codePoint)),
    cells: input.matrix(width, cell),
    steps: input.list(() => ({
      condition: input.optional(() => condition(input)) ?? null,
      ifTrue: cell(input.natural()),
      ifFalse: cell(input.natural()),
      accepts: input.list(input.integer),
      calls: input.list(() => ({ routine: input.natural(), then: state() })),
      next: state(),
      alive: input.list(input.integer),
    })),
    routines: input.list(() => ({ start: state(), rejects: words(input) })),
  };
  return { dfa, state };
}

function unrestricted(input: Reader): Unrestricted {
  const { dfa, state } = automaton(input);
  const start = state();
  return {
    dfa,
    start,
    tokens: input.list(() => ({
      terminal: input.natural(),
      place: input.text(),
      ...restrictions(input),
    })),
  };
}

function always<T>(value: T): () => T {
  return () => value;
}

function restrictions(input: Reader): Restrictions {
  const conditions = (): Condition[] => input.list(() => condition(input));
  return {
    before: input.optional(conditions),
    after: input.optional(conditions),
    rejects: input.optional(() => words(input)),
  };
}

function condition(input: Reader): Condition {
  const kind = input.choice(CONDITION_KINDS);
  if (kind === "column") return { kind, column: input.natural() };
  if (kind === "lineStart" || kind === "lineEnd") return { kind };
  return { kind, negated: input.flag(), words: words(input) };
}

function words(input: Reader): Word[] {
  return input.list(() => input.list(input.ascending));
}

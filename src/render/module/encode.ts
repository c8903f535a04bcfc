/** Stores tables field by field. It mirrors runtime/stored/decode.ts. */

import type { ProductionInfo } from "../../forest/vocabulary.js";
import type { Hints, Restrictions } from "../../runtime/causes/hints.js";
import type { Dfa, DfaState } from "../../runtime/scanning/dfa.js";
import {
  AST_FORMS,
  CHANGES,
  CONDITION_KINDS,
  EXITS,
  RECOVERIES,
  SHAPES,
  type StoredTables,
} from "../../runtime/stored/format.js";
import {
  kindOf,
  operandOf,
  RULE_COLUMN,
  RULE_CHECKS,
  RULE_LENGTH,
  RULE_PRODUCTION,
  RULE_WIDTH,
} from "../../runtime/tables.js";
import type { Action, LexerTables, ScannerlessTables, Tables } from "../../runtime/tables.js";
import type { Condition, Word } from "../../text/condition.js";
import type { Steering } from "../../text/shape.js";
import { encodePrograms } from "./programs.js";
import { Writer } from "./writer.js";

export function encode(tables: Tables): StoredTables {
  const out = new Writer();
  const { vocabulary, scanning } = tables;
  out.natural(tables.width);
  out.list(vocabulary.terminals, out.text);
  out.list(vocabulary.productions, (info) => production(out, info));
  out.optional(vocabulary.ranks, out.naturals);
  out.optional(vocabulary.steering, (all) => out.list(all, (one) => steering(out, one)));
  out.optional(vocabulary.categories, (all) => out.list(all, (pair) => pair.forEach(out.text)));
  out.list(tables.displayNames, out.text);
  out.integer(tables.errorColumn);
  out.integer(tables.catchColumn);
  out.list(tables.entries, ({ name, symbol, state, partial }) => {
    out.text(name);
    out.text(symbol);
    out.natural(state);
    out.flag(partial);
  });
  out.matrix(tables.actions, tables.width, action);
  out.naturals(Array.from(tables.forks, action));
  out.naturals(Array.from(tables.defaults, action));
  rules(out, tables.rules);
  out.list(tables.blames, ({ reason, note }) => {
    out.text(reason);
    out.text(note);
  });
  hints(out, tables.hints);
  out.flag(tables.deterministic);
  out.flag(tables.decidesByLookahead);
  out.flag(tables.correctsLookahead);
  out.choice(tables.recovery, RECOVERIES);
  if (scanning.kind === "lexer") lexer(out, scanning);
  else scannerless(out, scanning);
  return out.finish();
}

function hints(out: Writer, { phrases, operators, closers }: Hints): void {
  out.list(phrases, ({ name, columns, first }) => {
    out.text(name);
    out.ascending(columns);
    out.ascending(first);
  });
  out.ascending(operators);
  out.ascending(closers);
}

function action(action: Action): number {
  return operandOf(action) * 8 + kindOf(action);
}

function production(out: Writer, info: ProductionInfo): void {
  out.text(info.symbol);
  out.choice(info.shape, SHAPES);
  out.optional(info.label, out.text);
  out.text(info.rule);
  out.optional(info.fields, (fields) => out.list(fields, (name) => out.optional(name, out.text)));
  out.optional(info.separators, out.naturals);
  out.choice(info.ast!.form, AST_FORMS);
  out.naturals(info.ast!.kept);
  out.optional(info.merge, out.text);
  out.flag(info.isPredicate ?? false);
}

function steering(out: Writer, steering: Steering | undefined): void {
  out.optional(steering, ({ errok = false, clearin = false, exit, message }) => {
    out.flag(errok);
    out.flag(clearin);
    out.choice(exit, EXITS);
    out.optional(message, out.text);
  });
}

function rules(out: Writer, all: Int32Array): void {
  out.natural(all.length / RULE_WIDTH);
  for (let at = 0; at < all.length; at += RULE_WIDTH) {
    out.natural(all[at + RULE_LENGTH]);
    out.natural(all[at + RULE_COLUMN]);
    out.natural(all[at + RULE_PRODUCTION]);
    out.natural(all[at + RULE_CHECKS]);
  }
}

function lexer(out: Writer, scanning: LexerTables): void {
  const state = automaton(out, scanning.dfa);
  out.list(scanning.modes, ({ inLine, atLineStart, atEnd }) => {
    state(inLine);
    state(atLineStart);
    out.integer(atEnd);
  });
  out.list(scanning.rules, ({ result, keep, change, mode }) => {
    out.integer(result);
    out.optional(keep, out.integer);
    out.choice(change, CHANGES);
    out.natural(mode);
  });
  out.list(scanning.characters, ([codePoint, column]) => {
    out.natural(codePoint);
    out.natural(column);
  });
  if (scanning.programs) encodePrograms(out, scanning.programs);
}

function scannerless(out: Writer, scanning: ScannerlessTables): void {
  const state = automaton(out, scanning.dfa);
  out.list(scanning.tokenStarts, state);
  out.list(scanning.layouts, state);
  out.natural(scanning.outerLayout);
  out.list(scanning.layoutsBefore, out.integer);
  out.naturals(scanning.literals);
  out.list(scanning.guards, (guard) =>
    out.optional(guard, ({ where, parts }) => {
      out.optional(where, state);
      out.list(parts, (part) => {
        out.integer(part.layout);
        restrictions(out, part);
      });
    }),
  );
  out.optional(scanning.unrestricted(), ({ dfa, start, tokens }) => {
    automaton(out, dfa)(start);
    out.list(tokens, (token) => {
      out.natural(token.terminal);
      out.text(token.place);
      restrictions(out, token);
    });
  });
  out.optional(scanning.comments, ({ start, firstLabel, names }) => {
    state(start);
    out.natural(firstLabel);
    out.list(names, out.text);
  });
}

/** Gives the way to store one of its states. */
function automaton(out: Writer, dfa: Dfa): (state: DfaState) => void {
  const width = dfa.groups.reduce((most, group) => Math.max(most, group), 0) + 1;
  const state = (state: DfaState): void => out.natural(state / width);
  const cell = (cell: number): number => (cell < 0 ? 2 * ~cell + 1 : 2 * (cell / width));
  out.natural(width);
  out.ascending(dfa.bounds);
  out.naturals(dfa.groups);
  out.matrix(dfa.cells, width, cell);
  out.list(dfa.steps, (step) => {
    out.optional(step.condition, (one) => condition(out, one));
    out.natural(cell(step.ifTrue));
    out.natural(cell(step.ifFalse));
    out.list(step.accepts, out.integer);
    out.list(step.calls, ({ routine, then }) => {
      out.natural(routine);
      state(then);
    });
    state(step.next);
    out.list(step.alive, out.integer);
  });
  out.list(dfa.routines, ({ start, rejects }) => {
    state(start);
    words(out, rejects);
  });
  return state;
}

function restrictions(out: Writer, { before, after, rejects }: Restrictions): void {
  for (const all of [before, after])
    out.optional(all, (list) => out.list(list, (one) => condition(out, one)));
  out.optional(rejects, (all) => words(out, all));
}

function condition(out: Writer, condition: Condition): void {
  out.choice(condition.kind, CONDITION_KINDS);
  if (condition.kind === "column") out.natural(condition.column);
  else if ("words" in condition) {
    out.flag(condition.negated);
    words(out, condition.words);
  }
}

function words(out: Writer, all: readonly Word[]): void {
  out.list(all, (word) => out.list(word, out.ascending));
}

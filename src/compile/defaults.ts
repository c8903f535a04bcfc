/**
 * Default reductions. They never change what is accepted, but they decide which stack recovery
 * starts from, and whether an action runs before the next token is read.
 */

import { ACCEPT, actionOf, kindOf, NO_ACTION, REDUCE, SHIFT } from "../runtime/tables.js";
import type { Action, Column, StateId } from "../runtime/tables.js";
import type { Table } from "./table.js";

export interface Default {
  readonly action: Action;
  /** The reduction is made without reading a lookahead. */
  readonly immediate?: boolean;
}

export interface Markers {
  readonly errorColumn: Column;
  readonly catchColumn: Column;
}

const NONE: Default = { action: NO_ACTION };

/** The commonest reduction, and the earliest on a tie; none where `error` shifts. */
export function yaccDefault(table: Table, state: StateId, { errorColumn }: Markers): Default {
  const { grammar, kind, entries } = table.spec;
  const policy = grammar.settings.defaultReduction ?? (kind === "lr1" ? "accepting" : "most");
  const { columns, reductions } = table.states[state];
  if (policy === "accepting" || reductions.length === 0) return NONE;
  if (reductions.length === 1 && !columns.some((column) => table.rules.isTerminal(column))) {
    return { action: actionOf(REDUCE, reductions[0]), immediate: true };
  }
  const row = table.row(state).subarray(0, table.rules.terminals);
  if (policy === "consistent" || kindOf(row[errorColumn]) === SHIFT) return NONE;
  // A `%partial` parser ends on `error`, and no other default may take it away from there.
  const onError = entries.some(({ partial }) => partial) ? row[errorColumn] : NO_ACTION;
  if (kindOf(onError) === ACCEPT) return NONE;
  const uses = reductions.map(
    (rule) => row.filter((action) => action === actionOf(REDUCE, rule)).length,
  );
  const most = Math.max(...uses);
  if (most === 0) return NONE;
  const commonest = actionOf(REDUCE, reductions[uses.indexOf(most)]);
  const action = kindOf(onError) === REDUCE ? onError : commonest;
  return { action, immediate: row.every((other) => other === action || other === NO_ACTION) };
}

/** The reduction on `error` if any, else the first; none where `error` or `catch` shifts. */
export function happyDefault(
  table: Table,
  state: StateId,
  { errorColumn, catchColumn }: Markers,
): Default {
  const row = table.row(state);
  const onError = row[errorColumn] ?? NO_ACTION;
  if (onError !== NO_ACTION) return kindOf(onError) === REDUCE ? { action: onError } : NONE;
  if (kindOf(row[catchColumn]) === SHIFT) return NONE;
  // Happy numbers the end of input last, and looks at cells with a conflict only if it must.
  const { contested } = table.states[state];
  const inConflict = new Set(contested.flatMap((it) => (it.conflict ? it.terminal.index : [])));
  const columns = [...table.spec.grammar.terminals.keys()].map(
    (column) => (column + 1) % table.rules.terminals,
  );
  const reducing = columns.filter((column) => kindOf(row[column]) === REDUCE);
  const first = reducing.find((column) => !inConflict.has(column)) ?? reducing.at(0);
  return first === undefined ? NONE : { action: row[first] };
}

/** The contested cells that a sentence can meet. */

import type { ContestedCell } from "../compile/cells.js";
import type { Engine } from "../compile/engine.js";
import type { StateId } from "../runtime/tables.js";

export interface PlacedCell {
  readonly state: StateId;
  readonly cell: ContestedCell;
}

export const entryState = ({ spec, entry }: Engine): StateId => spec.entries.indexOf(entry);

/** Those of other entry points are left out, and those that only `error` and `catch` lead to. */
export function cellsInReach(engine: Engine): PlacedCell[] {
  const { states, rules } = engine.table;
  const isMarker = (column: number): boolean =>
    (rules.grammar.terminals[column]?.role ?? "end") !== "end";
  const reached = new Set([entryState(engine)]);
  for (const state of reached) {
    const { columns, targets } = states[state];
    for (const [i, target] of targets.entries())
      if (target >= 0 && !isMarker(columns[i])) reached.add(target);
  }
  // A partial parser ends its sentences with `error`.
  const counts = ({ terminal }: ContestedCell): boolean =>
    engine.entry.partial === true || !isMarker(terminal.index);
  return [...reached]
    .sort((a, b) => a - b)
    .flatMap((state) => states[state].contested.filter(counts).map((cell) => ({ state, cell })));
}

export const isConflict = ({ cell }: PlacedCell): boolean =>
  !cell.failure && cell.unresolved.length > 1;

export const hasDeletion = ({ cell }: PlacedCell): boolean => cell.deleted.size > 0;

/** A table as JSON, a state at a time. */

import type { Deletion } from "../../analysis/deletions.js";
import type { ConflictExample } from "../../analysis/search/examples.js";
import type { ContestedCell } from "../../compile/cells.js";
import type { Table } from "../../compile/table.js";
import { ACCEPT, kindOf, NO_ACTION, operandOf, REDUCE, SHIFT } from "../../runtime/tables.js";
import type { Action, StateId } from "../../runtime/tables.js";
import type { Span } from "../../text/source.js";
import { columnNames } from "./columns.js";
import { json } from "../json.js";
import type { Write } from "../write.js";

export type Examples = ReadonlyMap<ContestedCell, ConflictExample>;

/** What a report holds only on request. */
export interface Extras {
  readonly deletions?: readonly Deletion[][];
  readonly examples?: Examples;
}

export function writeTableJson(table: Table, { deletions, examples }: Extras, write: Write): void {
  const { grammar, entries } = table.spec;
  const names = columnNames(table.rules);
  const terminals = grammar.terminals.map(({ index, alias }) => ({ name: names[index], alias }));
  const rules = grammar.productions.map(({ lhs, rhs, label }) => ({
    lhs: lhs.name,
    rhs: rhs.map(({ symbol }) => (symbol.kind === "terminal" ? names[symbol.index] : symbol.name)),
    label,
  }));
  write(`{"terminals":${json(terminals)},"rules":${json(rules)}`);
  write(`,"starts":${json([...entries.keys()])},"states":[`);
  const rows = new Rows(table, names);
  for (const state of table.states.keys()) {
    write(`${state > 0 ? "," : ""}{"actions":{${rows.actions(state)}}`);
    write(`,"gotos":{${rows.gotos(state)}}`);
    const deleted = deletions?.[state].map((deletion) => describeDeletion(deletion, names));
    write(deleted ? `,"deleted":${json(deleted)}}` : "}");
  }
  write(`],"conflicts":${json(table.conflicts)}`);
  if (examples) write(`,"examples":${json(describeExamples(table, examples, names))}`);
  write("}\n");
}

function describeDeletion({ terminal, move, cause }: Deletion, names: readonly string[]): object {
  const { reason, declaration } = cause;
  const place = ({ source, start }: Span): object => ({
    file: source.name,
    ...source.position(start),
  });
  return {
    token: names[terminal.index],
    action: move === "shift" ? { shift: true } : { reduce: move.index },
    reason,
    declaration: declaration ? { text: declaration.text, ...place(declaration.span) } : null,
  };
}

function describeExamples(
  { states }: Table,
  examples: Examples,
  names: readonly string[],
): object[] {
  return states.flatMap(({ contested }, state) =>
    contested.flatMap((cell) => {
      if (!examples.has(cell)) return [];
      const { sentence, offset, ambiguous, trees } = examples.get(cell)!;
      return { state, token: names[cell.terminal.index], sentence, offset, ambiguous, trees };
    }),
  );
}

/** A million cells hold a few thousand different actions, so each is worded once. */
class Rows {
  readonly #keys: string[];
  readonly #cells = new Map<Action, string>();

  constructor(
    private readonly table: Table,
    private readonly names: readonly string[],
  ) {
    this.#keys = names.map((name) => `${json(name)}:`);
  }

  actions(state: StateId): string {
    const row = this.table.row(state);
    let members = "";
    for (let column = 0; column < this.table.rules.terminals; column++) {
      if (row[column] === NO_ACTION) continue;
      let cell = this.#cells.get(row[column]);
      if (cell === undefined) {
        cell = json(this.table.actionsAt(state, column).map((action) => this.#describe(action)));
        this.#cells.set(row[column], cell);
      }
      members += (members && ",") + this.#keys[column] + cell;
    }
    return members;
  }

  gotos(state: StateId): string {
    const row = this.table.row(state);
    return this.table.states[state].columns
      .filter((column) => !this.table.rules.isTerminal(column))
      .map((column) => this.#keys[column] + operandOf(row[column]))
      .join(",");
  }

  #describe(action: Action): object {
    if (kindOf(action) === SHIFT) return { shift: operandOf(action) };
    if (kindOf(action) === ACCEPT) return { accept: true };
    if (kindOf(action) !== REDUCE) return { error: true };
    const { production, lhs } = this.table.rules.rules[operandOf(action)];
    const name = this.names[lhs];
    return { reduce: production!.index, class: name === production!.lhs.name ? undefined : name };
  }
}

/** A table as JSON, a state at a time. */

import type { Table } from "../compile/table.js";
import { ACCEPT, kindOf, NO_ACTION, operandOf, REDUCE, SHIFT } from "../runtime/tables.js";
import type { Action, StateId } from "../runtime/tables.js";
import { columnNames } from "./columns.js";
import { json } from "./json.js";
import type { Write } from "./write.js";

export function writeTableJson(table: Table, write: Write): void {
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
    write(`,"gotos":{${rows.gotos(state)}}}`);
  }
  write(`],"conflicts":${json(table.conflicts)}}\n`);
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

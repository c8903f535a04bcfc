/** Every rule and state of a table, with each deleted action and its cause. */

import type { Deletion } from "../../analysis/deletions.js";
import type { Table } from "../../compile/table.js";
import { describeProduction } from "../../grammar/grammar.js";
import { ACCEPT, kindOf, operandOf, REDUCE, SHIFT } from "../../runtime/tables.js";
import type { Action, StateId } from "../../runtime/tables.js";
import { whereDeclared } from "../../semantics/semantics.js";
import { columnNames, describeItem } from "./columns.js";
import { keyOf, shownToken, whereWritten } from "./text.js";
import { groupBy, writeLine, writeList, type Write } from "../write.js";

/** A longer name pushes its action out of line, not those of the others. */
const MOST_PADDING = 24;

export function writeStates(table: Table, deletions: readonly Deletion[][], write: Write): void {
  const names = columnNames(table.rules);
  writeRules(table, names, write);
  for (const state of table.states.keys()) {
    write(`\nState ${state}\n`);
    for (const item of itemsOf(table, state)) writeLine(`  ${item}`, write);
    write("\n");
    writeActions(table, state, names, write);
    writeDeletions(deletions[state], write);
  }
}

function writeRules(table: Table, names: readonly string[], write: Write): void {
  const { grammar, classes, width } = table.rules;
  const digits = String(grammar.productions.length).length;
  write("\nRules\n");
  for (const production of grammar.productions) {
    const number = String(production.index).padStart(digits);
    const place = whereWritten(table, production);
    writeLine(`  ${number}  ${describeProduction(production)}   (${place})`, write);
  }
  const split = classes
    .map((found, i) => ({ ...found, name: names[width - classes.length + i] }))
    .filter(({ name, symbol }) => name !== symbol.name);
  if (split.length > 0)
    write("\nClasses: the rules of a nonterminal that the priorities treat alike\n");
  for (const { name, productions } of split) {
    const numbers = productions.map(({ index }) => index).sort((a, b) => a - b);
    const head = `  ${name}: ${numbers.length > 1 ? "rules" : "rule"} `;
    writeList(head, numbers.map(String), "      ", write);
  }
}

/** The kernel, and the empty rules that are reduced here. */
function itemsOf({ rules, states }: Table, state: StateId): Set<string> {
  const { kernel, reductions } = states[state];
  const empty = reductions.filter((rule) => rules.rules[rule].rhs.length === 0);
  const items = [...kernel, ...empty.map((rule) => rules.firstItem[rule])];
  return new Set(items.map((item) => describeItem(rules, item)));
}

/** Shifts and gotos have a line each. Any other action lists its tokens, which may be hundreds. */
function writeActions(table: Table, state: StateId, names: readonly string[], write: Write): void {
  const { terminals } = table.spec.grammar;
  const { columns, contested } = table.states[state];
  const moves: [string, string][] = [];
  const others: { token: string; words: string }[] = [];
  for (const terminal of terminals) {
    for (const action of table.actionsAt(state, terminal.index)) {
      const token = shownToken(terminal);
      if (kindOf(action) === SHIFT) moves.push([token, `shift to state ${operandOf(action)}`]);
      else others.push({ token, words: describeAction(table, action, names) });
    }
  }
  for (const column of columns.filter((it) => !table.rules.isTerminal(it)))
    moves.push([names[column], `go to state ${operandOf(table.row(state)[column])}`]);
  const width = moves.reduce((most, [{ length }]) => Math.max(most, length), 0);
  for (const [symbol, move] of moves)
    writeLine(`  ${symbol.padEnd(Math.min(width, MOST_PADDING))}  ${move}`, write);
  for (const group of groupBy(others, ({ words }) => words)) {
    const tokens = group.map(({ token }) => token);
    writeList(`  ${group[0].words} on `, tokens, "      ", write);
  }
  const tokens = contested.flatMap((cell) => (cell.conflict ? shownToken(cell.terminal) : []));
  if (tokens.length > 0) writeList("  conflict on ", tokens, "      ", write);
}

function describeAction({ rules }: Table, action: Action, names: readonly string[]): string {
  if (kindOf(action) !== REDUCE) return kindOf(action) === ACCEPT ? "accept" : "error";
  const { production, lhs } = rules.rules[operandOf(action)];
  return `reduce by rule ${production!.index} (${names[lhs]})`;
}

function writeDeletions(deletions: readonly Deletion[], write: Write): void {
  const why = ({ cause }: Deletion): string =>
    cause.declaration ? `${cause.reason}; ${whereDeclared(cause)}` : cause.reason;
  for (const group of groupBy(deletions, (it) => `${keyOf(it.move)} ${why(it)}`)) {
    const [{ move }] = group;
    const action = move === "shift" ? move : `reduce by rule ${move.index}`;
    const tokens = group.map(({ terminal }) => shownToken(terminal));
    writeList(`  deleted: ${action} on `, tokens, "      ", write);
    writeLine(`      ${why(group[0])}`, write);
  }
}

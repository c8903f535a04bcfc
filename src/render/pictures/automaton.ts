/** The LR automaton in DOT, with its conflicts and its deleted actions. */

import type { Deletion } from "../../analysis/deletions.js";
import type { Table } from "../../compile/table.js";
import { describeProduction } from "../../grammar/grammar.js";
import { ACCEPT, kindOf, operandOf, REDUCE, SHIFT, type StateId } from "../../runtime/tables.js";
import type { Move } from "../../semantics/conflict.js";
import { columnNames, describeItem } from "../tables/columns.js";
import { conflictGroups, keyOf, kindOfConflict, shownToken } from "../tables/text.js";
import { counted, groupBy } from "../write.js";
import { COLOURS, Dot, firstLines, stacked, text, type Markup } from "./dot.js";
import { declarationOf } from "./sketch-dot.js";

const MOST_STATES = 60;
/** With more, only the first way into each state is an arrow, and the others are written out. */
const MOST_ARROWS = 40;
const MOST_ITEMS = 8;
const MOST_LINES = 6;
const SMALL = { size: 10, colour: COLOURS.faint };

interface Transition {
  readonly from: StateId;
  readonly to: StateId;
  readonly symbol: string;
}

export function automatonDot(table: Table, deletions: readonly Deletion[][]): string {
  const names = columnNames(table.rules);
  const entrances = entrancesOf(table, names);
  const shown = statesToShow(table, deletions, entrances);
  const leaving = [...shown].map((state) => transitionsOf(table, state, names));
  const isSparse = leaving.flat().length <= MOST_ARROWS;
  const isArrow = ({ from, to }: Transition): boolean =>
    shown.has(to) && (isSparse || entrances.get(to)?.from === from);

  const dot = new Dot("automaton", { rankdir: "LR", nodesep: 0.2, ranksep: 0.3 });
  if (shown.size < table.states.length) {
    dot.notes([
      `Too large to draw whole: ${shown.size} of ${counted(table.states.length, "state")}, those with conflicts or deleted actions first.`,
      "`coppice table --states` lists them all.",
    ]);
  }
  for (const [i, state] of [...shown].entries()) {
    const conflicts = conflictLines(table, state);
    const written = leaving[i].filter((it) => !isArrow(it)).map((it) => `${it.symbol} -> ${it.to}`);
    const lines = [
      text(`State ${state}`, { bold: true }),
      ...firstLines(itemLines(table, state), MOST_ITEMS),
      ...firstLines(wrapped(written), MOST_LINES / 2),
      ...firstLines(reductionLines(table, state), MOST_LINES),
      ...firstLines(conflicts, MOST_LINES),
      ...firstLines(deletionLines(deletions[state]), MOST_LINES),
    ];
    const marked = { class: "conflict", color: COLOURS.choiceLine, fillcolor: COLOURS.choice };
    dot.node(`s${state}`, { label: stacked(lines, "left"), ...(conflicts.length > 0 && marked) });
    for (const { to, symbol } of leaving[i].filter(isArrow))
      dot.edge(`s${state}`, `s${to}`, { label: text(` ${symbol} `, { size: 11, most: 30 }) });
  }
  return dot.toString();
}

/** The shifts and gotos that survive, and the way to the final state. */
function transitionsOf(table: Table, from: StateId, names: readonly string[]): Transition[] {
  const { terminals } = table.spec.grammar;
  const { columns, targets } = table.states[from];
  return [...columns].flatMap((column, i) => {
    const kinds = table.actionsAt(from, column).map(kindOf);
    const survives = targets[i] >= 0 && (kinds.includes(SHIFT) || kinds.includes(ACCEPT));
    const symbol = column < terminals.length ? shownToken(terminals[column]) : names[column];
    return survives ? [{ from, to: targets[i], symbol }] : [];
  });
}

/** The last step of a shortest way to each state, the nearest first. */
function entrancesOf(table: Table, names: readonly string[]): Map<StateId, Transition | undefined> {
  const entrances = new Map<StateId, Transition | undefined>();
  for (const state of table.spec.entries.keys()) entrances.set(state, undefined);
  for (const state of entrances.keys()) {
    for (const step of transitionsOf(table, state, names))
      if (!entrances.has(step.to)) entrances.set(step.to, step);
  }
  return entrances;
}

/** All of them; or else the most telling, each with the way to it while there is room. */
function statesToShow(
  { states }: Table,
  deletions: readonly Deletion[][],
  entrances: ReadonlyMap<StateId, Transition | undefined>,
): Set<StateId> {
  if (states.length <= MOST_STATES) return new Set(states.keys());
  const all = [...entrances.keys()];
  const conflicted = all.filter((state) => states[state].contested.some((it) => it.conflict));
  const deleting = all.filter((state) => deletions[state].length > 0);
  const wanted = [conflicted, deleting, all].find(({ length }) => length > 0)!;
  const shown = new Set(wanted.slice(0, MOST_STATES / 2));
  for (const state of wanted) {
    const way: StateId[] = [];
    for (let at: StateId | undefined = state; at !== undefined; at = entrances.get(at)?.from) {
      if (!shown.has(at)) way.push(at);
      if (shown.size + way.length > MOST_STATES) break;
    }
    if (shown.size + way.length <= MOST_STATES) for (const at of way) shown.add(at);
  }
  return new Set([...shown].sort((a, b) => a - b));
}

function itemLines({ rules, states }: Table, state: StateId): Markup[] {
  const items = new Set([...states[state].kernel].map((item) => describeItem(rules, item)));
  return [...items].map((item) => text(item, { code: true, size: 11 }));
}

function reductionLines(table: Table, state: StateId): Markup[] {
  const cells = table.spec.grammar.terminals.flatMap((terminal) =>
    table.actionsAt(state, terminal.index).flatMap((action) => {
      const token = shownToken(terminal);
      if (kindOf(action) === ACCEPT) return [{ action: "accept", token }];
      if (kindOf(action) !== REDUCE) return [];
      return [{ action: wordsFor(table.rules.rules[operandOf(action)].production!), token }];
    }),
  );
  return groupBy(cells, ({ action }) => action).map((group) =>
    text(`${group[0].action} on ${tokenList(group.map(({ token }) => token))}`, SMALL),
  );
}

function conflictLines(table: Table, state: StateId): Markup[] {
  return conflictGroups(table, state).map((group) => {
    const tokens = tokenList(group.map(({ terminal }) => shownToken(terminal)));
    const style = { size: 10, colour: COLOURS.fault, bold: true };
    return text(`${kindOfConflict(group[0].conflict!)} on ${tokens}`, style);
  });
}

function deletionLines(deletions: readonly Deletion[]): Markup[] {
  const groups = groupBy(deletions, ({ move, cause }) => `${keyOf(move)} ${declarationOf(cause)}`);
  const style = { size: 10, colour: COLOURS.removedInk, most: 110 };
  return groups.map((group) => {
    const [{ move, cause }] = group;
    const tokens = tokenList(group.map(({ terminal }) => shownToken(terminal)));
    return text(`deleted: ${wordsFor(move)} on ${tokens} (${declarationOf(cause)})`, style);
  });
}

function wordsFor(move: Move): string {
  return move === "shift" ? move : `reduce ${move.label ?? describeProduction(move)}`;
}

function tokenList(tokens: readonly string[]): string {
  const distinct = [...new Set(tokens)];
  if (distinct.length <= 6) return distinct.join(" ");
  return `${distinct.slice(0, 4).join(" ")} and ${distinct.length - 4} more`;
}

function wrapped(phrases: readonly string[]): Markup[] {
  const lines: string[] = [];
  for (const phrase of phrases) {
    const fits = lines.length > 0 && lines.at(-1)!.length + phrase.length < 48;
    lines.push(fits ? `${lines.pop()},  ${phrase}` : phrase);
  }
  return lines.map((line) => text(line, SMALL));
}

/** A table's summary and its unresolved conflicts, for people to read. */

import type { ContestedCell } from "../../compile/cells.js";
import { closureOf } from "../../compile/automaton/lr0.js";
import type { Table } from "../../compile/table.js";
import { describeProduction, type Production, type Terminal } from "../../grammar/grammar.js";
import type { StateId } from "../../runtime/tables.js";
import type { Conflict, Move } from "../../semantics/conflict.js";
import { printable } from "../../text/excerpt.js";
import { describeItem } from "./columns.js";
import type { Examples } from "./json.js";
import { counted, groupBy, writeLine, writeList, type Write } from "../write.js";

const KIND_NAMES = { slr: "SLR(1)", lalr: "LALR(1)", ielr: "IELR(1)", lr1: "canonical LR(1)" };
const TOOL_NAMES = { yacc: "yacc", happy: "Happy", rascal: "Rascal" };
/** The most items shown for the shift of one conflict. */
const MOST_SHIFTS = 5;

export const shownToken = ({ name, alias }: Terminal): string => alias ?? name;
export const keyOf = (move: Move): string => (move === "shift" ? move : String(move.index));

export function writeSummary(table: Table, write: Write): void {
  const { grammar, semantics, kind, nesting } = table.spec;
  const { shiftReduce, reduceReduce } = table.conflicts;
  const sizes = [
    counted(grammar.terminals.length, "terminal"),
    counted(grammar.nonterminals.length, "nonterminal"),
    counted(grammar.productions.length, "rule"),
  ];
  const settled = table.states
    .flatMap(({ contested }) => contested)
    .filter(({ deleted }) => [...deleted.values()].some(({ declaration }) => declaration)).length;
  const conflicts = `${counted(shiftReduce, "shift/reduce", "shift/reduce")}, ${counted(reduceReduce, "reduce/reduce", "reduce/reduce")}`;
  const lines = [
    `Grammar    ${grammar.source.name} (${TOOL_NAMES[grammar.dialect]}): ${sizes.join(", ")}`,
    `Table      ${KIND_NAMES[kind]} under ${semantics} semantics: ${counted(table.states.length, "state")}`,
    ...(settled > 0 && !nesting ? [`Settled    ${counted(settled, "cell")}, by declarations`] : []),
    `Conflicts  ${shiftReduce + reduceReduce > 0 ? conflicts : "none"}`,
  ];
  for (const line of lines) writeLine(line, write);
}

/** `shift/reduce conflict`, `reduce/reduce conflict`, or both. */
export function kindOfConflict({ shiftReduce, reduceReduce }: Conflict): string {
  const kinds = [shiftReduce && "shift/reduce", reduceReduce && "reduce/reduce"];
  return `${kinds.filter(Boolean).join(" and ")} conflict`;
}

/** The cells in which the tool reports a conflict, grouped by their moves and by which were deleted. */
export function conflictGroups({ states }: Table, state: StateId): ContestedCell[][] {
  const cells = states[state].contested.filter(({ conflict }) => conflict);
  return groupBy(cells, ({ conflict, deleted }) =>
    conflict!.moves.map((move) => `${keyOf(move)} ${deleted.has(move)}`).join(),
  );
}

/** One group of `conflictGroups`, in words. */
interface Entry {
  readonly state: StateId;
  readonly cells: ContestedCell[];
  readonly tokens: string[];
  readonly lines: string[];
}

/** States that have the very same conflict share an entry. */
export function writeConflicts(table: Table, examples: Examples | undefined, write: Write): void {
  const conflicts = [...table.states.keys()].flatMap((state) => conflictsIn(table, state));
  for (const same of groupBy(conflicts, ({ tokens, lines }) => [...tokens, ...lines].join("\n"))) {
    const [{ cells, tokens, lines }] = same;
    const states = same.map(({ state }) => String(state));
    write("\n");
    writeList(`${kindOfConflict(cells[0].conflict!)} on `, tokens, "    ", write);
    writeList(states.length > 1 ? "  states   " : "  state    ", states, " ".repeat(11), write);
    for (const line of lines) writeLine(line, write);
    const all = same.flatMap((it) => it.cells);
    if (examples) writeExample(all, examples, write);
  }
}

function conflictsIn(table: Table, state: StateId): Entry[] {
  return conflictGroups(table, state).map((cells) => {
    const { moves } = cells[0].conflict!;
    const shifts = moves.includes("shift") ? shiftingItems(table, state, cells) : [];
    const reductions = moves.filter((move) => move !== "shift");
    const lines = [
      ...shifts.map((item, i) => `  ${i === 0 ? "shift " : "      "}   ${item}`),
      ...reductions.map(
        (it) =>
          `  reduce   ${describeProduction(it, it.rhs.length)}   (${whereWritten(table, it)})`,
      ),
      `  result   ${resultOf(cells[0])}`,
    ];
    return { state, cells, tokens: cells.map(({ terminal }) => shownToken(terminal)), lines };
  });
}

function shiftingItems({ rules, states }: Table, state: StateId, cells: ContestedCell[]): string[] {
  const columns = new Set(cells.map(({ terminal }) => terminal.index));
  const items = closureOf(rules, states[state].kernel).filter((item) =>
    columns.has(rules.after[item][0]),
  );
  const all = [...new Set(items.map((item) => describeItem(rules, item)))];
  if (all.length <= MOST_SHIFTS + 1) return all;
  return [...all.slice(0, MOST_SHIFTS), `and ${all.length - MOST_SHIFTS} more`];
}

export function whereWritten({ spec }: Table, { span, label }: Production): string {
  const { line } = span.source.position(span.start);
  const place =
    span.source === spec.grammar.source ? `line ${line}` : `${span.source.name}:${line}`;
  return label === undefined ? place : `${label}, ${place}`;
}

function resultOf({ conflict, deleted, failure }: ContestedCell): string {
  if (failure) return `an error, since ${failure.reason}`;
  const [winner, ...others] = conflict!.moves.filter((move) => !deleted.has(move));
  if (others.length > 0) return `the parser forks, and tries ${others.length > 1 ? "all" : "both"}`;
  return `${winner === "shift" ? winner : `reduce ${describeProduction(winner)}`}, by default`;
}

/** One example serves a group: an ambiguous one if there is any, and the shortest. */
function writeExample(cells: ContestedCell[], examples: Examples, write: Write): void {
  const [best] = cells
    .flatMap((cell) => examples.get(cell) ?? [])
    .sort((a, b) => +b.ambiguous - +a.ambiguous || a.sentence.length - b.sentence.length);
  if (!best) return write("  example  none was found\n");
  const { sentence, offset, ambiguous, trees } = best;
  const marked = [sentence.slice(0, offset).trimEnd(), "•", sentence.slice(offset)];
  write(`  example  ${printable(marked.filter(Boolean).join(" "))}`);
  write(ambiguous ? "   (ambiguous)\n" : "\n");
  if (trees[0] === trees[1])
    write("  trees    they differ only in nodes that brackets do not show\n");
  else for (const tree of trees) writeLine(`  tree     ${tree}`, write);
}

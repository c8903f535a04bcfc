/** Fills one state's row: each cell with several actions goes to the semantics, which deletes some. */

import type { Production, Terminal } from "../grammar/grammar.js";
import { innerPatterns, type Pattern } from "../grammar/pattern.js";
import { ACCEPT, actionOf, kindOf, operandOf, REDUCE, SHIFT } from "../runtime/tables.js";
import type { Action, Column, StateId } from "../runtime/tables.js";
import type { CellItem, Cell, Decision, Move } from "../semantics/conflict.js";
import { contains } from "../text/charset.js";
import type { Inadequacy } from "./automaton/annotations.js";
import { targetOf, type Automaton } from "./automaton/lr0.js";
import type { ItemId, RuleSet } from "./automaton/rules.js";
import { emptiesTouch } from "./scanner/layouts.js";

/** A cell that had several actions before the semantics saw it. */
export interface ContestedCell extends Decision {
  readonly terminal: Terminal;
  /** The shift first, then the reductions in order. */
  readonly actions: ReadonlyMap<Move, Action>;
}

export function survivorsOf({ actions, deleted }: ContestedCell): Action[] {
  return [...actions].filter(([move]) => !deleted.has(move)).map(([, action]) => action);
}

/** A cell with several actions: the shift first, then the reductions in order. */
interface SharedCell extends Cell {
  readonly actions: readonly Action[];
}

type Decide = (cell: Cell) => Decision;

export function decided(rules: RuleSet, cell: SharedCell, decide: Decide): ContestedCell {
  const actions = new Map(cell.actions.map((action) => [moveOf(rules, action), action]));
  return { terminal: cell.terminal, actions, ...decide(cell) };
}

/** For IELR(1): the cells with several actions, and what the semantics makes of any part of each. */
export function inadequaciesOf(rules: RuleSet, lalr: Automaton, decide: Decide): Inadequacy[] {
  const row = new Int32Array(rules.width);
  const mayConflict = (state: StateId): boolean => {
    const { columns, reductions } = lalr.states[state];
    return reductions.length + Number(columns.length > 0) > 1;
  };
  return [...lalr.states.keys()].filter(mayConflict).flatMap((state) =>
    fillRow(rules, lalr, state, row.fill(0)).map(({ terminal, items, actions }) => {
      const moves = actions.map((action) => moveOf(rules, action));
      const winnerAmong = (some: Move[]): unknown => {
        if (some.length < 2) return some.at(0);
        const left = items.filter((it) => it.kind !== "reduce" || some.includes(it.production));
        const { deleted, unresolved } = decide({ terminal, items: left });
        // Bison's IELR takes a `%precedence` tie for a win of the reduction, though it then shifts.
        // Telling such a shift from others gives Bison's states, and so the conflicts that it counts.
        const [first, ...reductions] = unresolved;
        const isTie = (it: Move): boolean =>
          it !== "shift" && it.precedence !== undefined && it.precedence === terminal.precedence;
        if (first === "shift" && !terminal.precedence?.associativity && reductions.some(isTie))
          return `tie ${moves.indexOf(reductions[0])}`;
        return some.find((move) => !deleted.has(move)) ?? "error";
      };
      const winners = new Map<number | string, unknown>();
      return {
        state,
        terminal: terminal.index,
        actions: actions.map((it) => (kindOf(it) === REDUCE ? operandOf(it) : "shift")),
        dominant(present) {
          // This is asked a hundred thousand times of a large grammar, and a number is the cheaper key.
          const key =
            moves.length > 50
              ? present.join()
              : present.reduce((sum, it) => 2 * sum + Number(it), 0);
          if (!winners.has(key)) winners.set(key, winnerAmong(moves.filter((_, i) => present[i])));
          return winners.get(key);
        },
      };
    }),
  );
}

/** Writes the first action of each cell into `row`, and gives the cells that have more than one. */
export function fillRow(
  rules: RuleSet,
  automaton: Automaton,
  state: StateId,
  row: Int32Array,
): SharedCell[] {
  const { terminals } = rules.grammar;
  const { kernel, columns, targets, reductions } = automaton.states[state];
  for (let i = 0; i < columns.length; i++) row[columns[i]] = actionOf(SHIFT, targets[i]);
  for (const item of kernel) {
    if (!rules.rules[rules.ruleOf[item]].production && rules.dotOf(item) === 1)
      row[rules.after[item][0]] = ACCEPT;
  }

  const shared = new Map<Column, Action[]>();
  for (const [index, rule] of reductions.entries()) {
    const { where } = rules.rules[rule].production!;
    const reduce = actionOf(REDUCE, rule);
    for (const column of automaton.lookaheads(state, index)) {
      // Happy shifts `catch` where it finds it, and never reduces to get there.
      if (
        terminals[column].role === "catch" ||
        (where && rulesOut(where, terminals[column]) && touchesEmpties(rules, column))
      )
        continue;
      if (row[column] === 0) row[column] = reduce;
      else shared.set(column, [...(shared.get(column) ?? [row[column]]), reduce]);
    }
  }
  return [...shared]
    .sort(([a], [b]) => a - b)
    .map(([column, actions]) => {
      const target = kindOf(actions[0]) === REDUCE ? -1 : targetOf(automaton.states[state], column);
      const items = cellItems(rules, automaton.states[target]?.kernel ?? [], actions);
      return { terminal: terminals[column], items, actions };
    });
}

function moveOf(rules: RuleSet, action: Action): Move {
  return kindOf(action) === REDUCE
    ? (rules.rules[operandOf(action)].production as Production)
    : "shift";
}

/** `shifted` is the kernel that the shift leads to. */
function cellItems(
  rules: RuleSet,
  shifted: readonly ItemId[],
  actions: readonly Action[],
): CellItem[] {
  const all = shifted.map((item) => item - 1);
  for (const action of actions) {
    const rule = operandOf(action);
    if (kindOf(action) === REDUCE) all.push(rules.firstItem[rule] + rules.rules[rule].rhs.length);
  }
  return all
    .sort((a, b) => a - b)
    .map((item) => {
      const { production } = rules.rules[rules.ruleOf[item]];
      if (!production) return { kind: "accept" };
      return { kind: rules.isComplete(item) ? "reduce" : "shift", production };
    });
}

const touching = new WeakMap<RuleSet, readonly boolean[]>();

function touchesEmpties(rules: RuleSet, terminal: Column): boolean {
  if (!touching.has(rules)) touching.set(rules, emptiesTouch(rules.grammar, rules.entries));
  return touching.get(rules)![terminal];
}

/** In `() !>> "else"`, the condition is known to fail right before the literal "else": no need to fork. */
function rulesOut(where: Pattern, terminal: Terminal): boolean {
  if (where.kind === "sequence")
    return innerPatterns(where).some((item) => rulesOut(item, terminal));
  if (where.kind !== "condition" || where.condition.kind !== "follow" || !where.condition.negated)
    return false;
  const literal = terminal.name.startsWith('"') ? (terminal.literal ?? "") : "";
  const text = Array.from(literal, (character) => character.codePointAt(0)!);
  return where.condition.words.some(
    (word) => word.length <= text.length && word.every((set, i) => contains(set, text[i])),
  );
}

/** Finds terminals that no table can tell apart, so that a search need try only one of each class. */

import { symbolsOf } from "../../grammar/derives.js";
import type { Grammar } from "../../grammar/grammar.js";
import { FORK, kindOf, NO_ACTION, operandOf, REDUCE, SHIFT } from "../../runtime/tables.js";
import { RULE_COLUMN, RULE_LENGTH, RULE_PRODUCTION, RULE_WIDTH } from "../../runtime/tables.js";
import type { Action, Tables } from "../../runtime/tables.js";
import type { Clock } from "./clock.js";

/** Minimising larger tables costs more than it saves. */
const MOST_CELLS = 400_000;

/**
 * The class of each terminal. Replacing a terminal by another of its class, anywhere in an input,
 * changes nothing in what these tables do but the names in the trees.
 */
export function terminalClasses(grammar: Grammar, all: readonly Tables[], clock: Clock): number[] {
  let classes = grammar.terminals.map(({ index }) => index);
  if (all.some(({ actions }) => actions.length > MOST_CELLS)) return classes;
  const repeats = repeatsOf(grammar);
  clock.allows(() => {
    const minimal = [...new Set(all)].flatMap((tables) => minimalRows(tables, repeats, clock));
    classes = numbered(
      grammar.terminals.map(({ index }) => minimal.map((row) => row[index]).join()),
    );
  });
  return classes;
}

/** For each production, how many earlier ones have the same symbols. */
function repeatsOf({ productions }: Grammar): number[] {
  const seen = new Map<string, number>();
  return productions.map((production) => {
    const symbols = [production.lhs, ...symbolsOf(production)];
    const key = symbols.map(({ kind, index }) => kind[0] + index).join();
    seen.set(key, (seen.get(key) ?? -1) + 1);
    return seen.get(key)!;
  });
}

/** Moore's refinement: the rows, with each state named by its block and each rule by its effect. */
function minimalRows(tables: Tables, repeats: readonly number[], clock: Clock): string[][] {
  const { actions, width, forks, defaults, rules } = tables;
  const { ranks, steering } = tables.vocabulary;
  const effects = numbered(repeats.map((it, i) => JSON.stringify([it, ranks?.[i], steering?.[i]])));
  let blocks = Array.from(defaults, () => 0);
  const describe = (action: Action): string => {
    const operand = operandOf(action);
    switch (kindOf(action)) {
      case NO_ACTION:
        return "";
      case SHIFT:
        return `s${blocks[operand]}`;
      case REDUCE: {
        const rule = rules.subarray(operand * RULE_WIDTH);
        return `r${rule[RULE_LENGTH]} ${rule[RULE_COLUMN]} ${effects[rule[RULE_PRODUCTION]]}`;
      }
      case FORK: {
        const branches = forks.subarray(operand, forks.indexOf(NO_ACTION, operand));
        return Array.from(branches, describe).sort().join("&");
      }
      default:
        return `${kindOf(action)}`;
    }
  };
  for (;;) {
    const rows = blocks.map((block, state) => {
      clock.poll();
      const row = actions.subarray(state * width, (state + 1) * width);
      return [...Array.from(row, describe), `${block} ${describe(defaults[state])}`];
    });
    const finer = numbered(rows.map((row) => row.join()));
    if (finer.every((block, state) => block === blocks[state])) return rows;
    blocks = finer;
  }
}

/** Equal keys get equal numbers, in the order of their first use. */
export function numbered(keys: readonly string[]): number[] {
  const numbers = new Map<string, number>();
  return keys.map((key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
}

/** The LR(0) automaton. */

import type { Column, RuleId, StateId } from "../../runtime/tables.js";
import type { Budget } from "../../text/limits.js";
import { lastAtMost } from "../../text/source.js";
import type { ItemId, RuleSet } from "./rules.js";

export interface State {
  /** In order. */
  readonly kernel: readonly ItemId[];
  /** The columns that it has transitions on, in order, and where each leads. */
  readonly columns: readonly Column[];
  readonly targets: readonly StateId[];
  /** The rules that are complete here, in order. */
  readonly reductions: readonly RuleId[];
}

/** An automaton whose first states are those of the entry points, with a lookahead for each reduction. */
export interface Automaton {
  readonly states: readonly State[];
  lookaheads(state: StateId, reduction: number): Column[];
}

export function targetOf({ columns, targets }: State, column: Column): StateId {
  return targets[lastAtMost(columns, column)];
}

/** The kernel, and the first item of each rule that can begin at one of its dots. */
export function closureOf(rules: RuleSet, kernel: readonly ItemId[]): ItemId[] {
  const items = [...kernel];
  const opened = new Set<Column>();
  for (let i = 0; i < items.length; i++) {
    for (const column of rules.after[items[i]]) {
      if (rules.isTerminal(column) || opened.has(column)) continue;
      opened.add(column);
      for (const rule of rules.rulesOf[column]) {
        if (rules.firstItem[rule] !== kernel[0]) items.push(rules.firstItem[rule]);
      }
    }
  }
  return items;
}

const ascending = (a: number, b: number): number => a - b;

/** The first `starts` rules each begin a state. */
export function buildLr0(rules: RuleSet, starts: number, budget: Budget): State[] {
  const kernels: ItemId[][] = [];
  const byHash = new Map<number, StateId[]>();
  const stateOf = (kernel: ItemId[]): StateId => {
    if (kernel.length > 1) kernel.sort(ascending);
    const hash = kernel.reduce((sum, item) => (Math.imul(sum, 8191) + item) & 0x3fffffff, 0);
    const bucket = byHash.get(hash);
    const known = bucket?.find((state) => sameItems(kernels[state], kernel));
    if (known !== undefined) return known;
    byHash.set(hash, [...(bucket ?? []), kernels.length]);
    checkStates(rules, kernels.length + 1, budget);
    return kernels.push([...kernel]) - 1;
  };
  for (const item of rules.firstItem.slice(0, starts)) stateOf([item]);

  const states: State[] = [];
  const moved = Array.from({ length: rules.width }, (): ItemId[] => []);
  for (const kernel of kernels) {
    budget.poll();
    const seen: Column[] = [];
    const reductions: RuleId[] = [];
    for (const item of closureOf(rules, kernel)) {
      const rule = rules.ruleOf[item];
      if (rules.isComplete(item) && rules.rules[rule].production) reductions.push(rule);
      for (const column of rules.after[item])
        if (moved[column].push(item + 1) === 1) seen.push(column);
    }
    const columns = Array.from(Int32Array.from(seen).sort());
    const targets = columns.map((column) => stateOf(moved[column].splice(0)));
    states.push({ kernel, columns, targets, reductions: reductions.sort(ascending) });
  }
  return states;
}

function sameItems(a: readonly ItemId[], b: readonly ItemId[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

export function checkStates(
  { grammar, width }: RuleSet,
  count: number,
  budget: Budget,
  what = "states in the LR automaton",
): void {
  const span = grammar.source.span(0);
  budget.check("states", count, what, span);
  budget.check("memory", (count * width) / 2 ** 18, "MB in the LR table", span);
}

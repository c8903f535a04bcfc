/** The canonical LR(1) automaton, made by splitting LR(0) states by the lookaheads of their kernels. */

import type { StateId } from "../runtime/tables.js";
import type { Budget } from "../text/limits.js";
import { BitRows } from "./bitset.js";
import { FirstSets } from "./first.js";
import { checkStates, closureOf, type Automaton, type State } from "./lr0.js";
import type { ItemId, RuleSet } from "./rules.js";

interface Split {
  readonly core: StateId;
  /** A row for each item of the core's kernel. */
  readonly lookaheads: BitRows;
}

export function buildLr1(rules: RuleSet, cores: readonly State[], budget: Budget): Automaton {
  const splits: Split[] = [];
  const byKey = new Map<string, StateId>();
  const stateOf = (core: StateId, lookaheads: BitRows): StateId => {
    const key = `${core} ${lookaheads.key()}`;
    if (!byKey.has(key)) byKey.set(key, splits.push({ core, lookaheads }) - 1);
    return byKey.get(key)!;
  };
  for (const entry of rules.entries.keys()) stateOf(entry, new BitRows(1, rules.terminals));

  const closure = new Closure(rules);
  const states: State[] = [];
  const ofReductions: BitRows[] = [];
  for (const { core, lookaheads } of splits) {
    checkStates(rules, splits.length, budget);
    budget.poll();
    const state = cores[core];
    closure.enter(state.kernel, lookaheads);
    const moved = (target: StateId): BitRows =>
      closure.rowsFor(cores[target].kernel.map((item) => item - 1));
    states.push({
      ...state,
      targets: state.targets.map((target) => stateOf(target, moved(target))),
    });
    const complete = state.reductions.map(
      (rule) => rules.firstItem[rule] + rules.rules[rule].rhs.length,
    );
    ofReductions.push(closure.rowsFor(complete));
  }
  return { states, lookaheads: (state, reduction) => ofReductions[state].bits(reduction) };
}

/** The lookaheads of one state's items. Those outside the kernel share a row for each class. */
class Closure {
  readonly #first: FirstSets;
  readonly #ofClass: BitRows;
  #kernel: readonly ItemId[] = [];
  #ofKernel = new BitRows(0, 0);

  constructor(private readonly rules: RuleSet) {
    this.#first = new FirstSets(rules);
    this.#ofClass = new BitRows(rules.width, rules.terminals);
  }

  enter(kernel: readonly ItemId[], lookaheads: BitRows): void {
    const { rules } = this;
    this.#kernel = kernel;
    this.#ofKernel = lookaheads;
    const opening = closureOf(rules, kernel).filter(
      (item) => !rules.isTerminal(rules.after[item][0] ?? 0),
    );
    for (const item of opening) for (const column of rules.after[item]) this.#ofClass.clear(column);
    for (let changed = true; changed;) {
      changed = false;
      for (const item of opening) {
        for (const column of rules.after[item]) {
          if (this.#ofClass.addRow(column, item + 1, this.#first.rows)) changed = true;
          if (this.#first.restMayBeEmpty(item + 1) && this.#addTo(this.#ofClass, column, item))
            changed = true;
        }
      }
    }
  }

  rowsFor(items: readonly ItemId[]): BitRows {
    const rows = new BitRows(items.length, this.rules.terminals);
    for (const [row, item] of items.entries()) this.#addTo(rows, row, item);
    return rows;
  }

  #addTo(rows: BitRows, row: number, item: ItemId): boolean {
    const index = this.#kernel.indexOf(item);
    if (index >= 0) return rows.addRow(row, index, this.#ofKernel);
    return rows.addRow(row, this.rules.rules[this.rules.ruleOf[item]].lhs, this.#ofClass);
  }
}

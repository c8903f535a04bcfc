/** The LR(1) closure of one state at a time. Items outside the kernel share a row for each class. */

import { noToken } from "../../runtime/tables.js";
import { BitRows } from "./bitset.js";
import { FirstSets } from "./first.js";
import { closureOf, type State } from "./lr0.js";
import type { ItemId, RuleSet } from "./rules.js";

export class Closure {
  /** A lookahead that no token has. It keeps an item alive where nothing is known to follow it. */
  readonly placeholder: number;
  readonly #first: FirstSets;
  readonly #ofClass: BitRows;
  #kernel: readonly ItemId[] = [];
  #ofKernel = new BitRows(0, 0);

  constructor(private readonly rules: RuleSet) {
    this.placeholder = noToken(rules.terminals);
    this.#first = new FirstSets(rules);
    this.#ofClass = rules.lookaheadRows(rules.width);
  }

  /** A row for each item of a kernel, with only the placeholder. */
  seed({ kernel }: State): BitRows {
    const rows = this.rules.lookaheadRows(kernel.length);
    for (const row of kernel.keys()) rows.add(row, this.placeholder);
    return rows;
  }

  /** An item without lookaheads gives none to the items that it opens. */
  enter({ kernel }: State, lookaheads: BitRows): void {
    const { rules } = this;
    this.#kernel = kernel;
    this.#ofKernel = lookaheads;
    const opening = closureOf(rules, kernel).filter(
      (item) => !rules.isTerminal(rules.after[item][0] ?? 0),
    );
    for (const item of opening) for (const column of rules.after[item]) this.#ofClass.clear(column);
    // Happy's extra start state has a kernel that its closure may hold again, so the two share a row.
    const [rows, row] = this.#lookaheadsOf(kernel[0]);
    if (rows === this.#ofClass) {
      rows.clear(row);
      rows.addRow(row, 0, lookaheads);
    }
    for (let changed = true; changed;) {
      changed = false;
      for (const item of opening) changed = this.#open(item) || changed;
    }
  }

  #open(item: ItemId): boolean {
    const [rows, row] = this.#lookaheadsOf(item);
    if (rows.isEmpty(row)) return false;
    let changed = false;
    for (const column of this.rules.after[item]) {
      if (this.#ofClass.addRow(column, item + 1, this.#first.rows)) changed = true;
      if (this.#first.restMayBeEmpty(item + 1) && this.#ofClass.addRow(column, row, rows))
        changed = true;
    }
    return changed;
  }

  /** Adds to the lookaheads of a successor's kernel. Gives whether that changed anything. */
  passOn({ kernel }: State, lookaheads: BitRows): boolean {
    const sources = kernel.map((item) => item - 1);
    return this.#addTo(lookaheads, sources);
  }

  /** A row for each of the state's reductions. */
  ofReductions({ reductions }: State): BitRows {
    const { rules } = this;
    const rows = rules.lookaheadRows(reductions.length);
    const items = reductions.map((rule) => rules.firstItem[rule] + rules.rules[rule].rhs.length);
    this.#addTo(rows, items);
    return rows;
  }

  #addTo(target: BitRows, items: readonly ItemId[]): boolean {
    let changed = false;
    for (const [index, item] of items.entries()) {
      const [rows, row] = this.#lookaheadsOf(item);
      if (target.addRow(index, row, rows)) changed = true;
    }
    return changed;
  }

  #lookaheadsOf(item: ItemId): [BitRows, number] {
    const { production, lhs } = this.rules.rules[this.rules.ruleOf[item]];
    const opened = production && this.rules.dotOf(item) === 0;
    return opened ? [this.#ofClass, lhs] : [this.#ofKernel, this.#kernel.indexOf(item)];
  }
}

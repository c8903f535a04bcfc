/** FIRST and FOLLOW sets of terminals. */

import type { BitRows } from "./bitset.js";
import type { ItemId, RuleSet } from "./rules.js";

export class FirstSets {
  /** A row for each item, of what can begin the rest of its rule; then one for each column and position. */
  readonly rows: BitRows;
  readonly #restMayBeEmpty: boolean[] = [];

  constructor(private readonly rules: RuleSet) {
    const items = rules.after.length;
    const positions = items + rules.width;
    this.rows = rules.lookaheadRows(positions + rules.positions.length);
    for (let item = items - 1; item >= 0; item--) {
      this.#restMayBeEmpty[item] =
        rules.isComplete(item) ||
        (rules.mayBeEmpty(rules.after[item]) && this.#restMayBeEmpty[item + 1]);
    }
    for (let terminal = 0; terminal < rules.terminals; terminal++)
      this.rows.add(items + terminal, terminal);
    this.rows.close([
      ...rules.positionOf.map((position, item) =>
        rules.mayBeEmpty(rules.after[item])
          ? [positions + position, item + 1]
          : [positions + position],
      ),
      ...rules.rulesOf.map((ids) => ids.map((rule) => rules.firstItem[rule])),
      ...rules.positions.map((columns) => columns.map((column) => items + column)),
    ]);
  }

  restMayBeEmpty(item: ItemId): boolean {
    return this.#restMayBeEmpty[item];
  }

  /** A row for each column. */
  follows(): BitRows {
    const { rules } = this;
    const follows = rules.lookaheadRows(rules.width);
    const ends = rules.rulesOf.map((): number[] => []);
    for (const [item, columns] of rules.after.entries()) {
      const { production, lhs } = rules.rules[rules.ruleOf[item]];
      for (const column of columns) {
        follows.addRow(column, item + 1, this.rows);
        if (production && this.restMayBeEmpty(item + 1)) ends[column].push(lhs);
      }
    }
    follows.close(ends);
    return follows;
  }
}

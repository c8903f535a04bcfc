/** Takes out of an automaton the lookaheads that its rules bar, and those that lead only to them. */

import { FirstSets } from "./first.js";
import type { Automaton } from "./lr0.js";
import type { RuleSet } from "./rules.js";

export function withoutBarredLookaheads(rules: RuleSet, automaton: Automaton): Automaton {
  const first = new FirstSets(rules);
  const { positions, positionOf, firstItem } = rules;
  const ofPosition = rules.lookaheadRows(positions.length);
  const ofColumn = rules.lookaheadRows(rules.width);
  const ofRule = rules.lookaheadRows(rules.rules.length);
  for (const [item, columns] of rules.after.entries())
    if (columns.length > 0) ofPosition.addRow(positionOf[item], item + 1, first.rows);

  // These are FOLLOW sets, but a rule hands down only what it does not bar.
  for (let changed = true; changed;) {
    changed = false;
    for (const [row, columns] of positions.entries())
      for (const column of columns) ofColumn.addRow(column, row, ofPosition);
    for (const [id, { production, lhs, rhs, barredBefore }] of rules.rules.entries()) {
      if (!production) continue;
      ofRule.addRow(id, lhs, ofColumn);
      for (const column of barredBefore?.keys() ?? []) ofRule.delete(id, column);
      for (let i = rhs.length - 1; i >= 0; i--) {
        if (ofPosition.addRow(positionOf[firstItem[id] + i], id, ofRule)) changed = true;
        if (!rules.mayBeEmpty(rhs[i])) break;
      }
    }
  }
  const { states } = automaton;
  return {
    states,
    lookaheads: (state, i) =>
      automaton.lookaheads(state, i).filter((it) => ofRule.has(states[state].reductions[i], it)),
  };
}

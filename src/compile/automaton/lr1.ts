/** Knuth's canonical LR(1) automaton, made by splitting LR(0) states by the lookaheads of their kernels. */

import type { StateId } from "../../runtime/tables.js";
import type { Budget } from "../../text/limits.js";
import type { BitRows } from "./bitset.js";
import { Closure } from "./closure.js";
import { checkStates, type Automaton, type State } from "./lr0.js";
import type { RuleSet } from "./rules.js";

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
  const closure = new Closure(rules);
  for (const entry of rules.entries.keys()) stateOf(entry, closure.seed(cores[entry]));

  const what = `states in the canonical LR(1) automaton (\`lalr\` needs ${cores.length.toLocaleString("en")}, and \`ielr\` few more)`;
  const states: State[] = [];
  const ofReductions: BitRows[] = [];
  for (const { core, lookaheads } of splits) {
    checkStates(rules, splits.length, budget, what);
    budget.poll();
    const state = cores[core];
    closure.enter(state, lookaheads);
    const targets = state.targets.map((target) => {
      const moved = rules.lookaheadRows(cores[target].kernel.length);
      closure.passOn(cores[target], moved);
      return stateOf(target, moved);
    });
    states.push({ ...state, targets });
    ofReductions.push(closure.ofReductions(state));
  }
  return { states, lookaheads: (state, reduction) => ofReductions[state].bits(reduction) };
}

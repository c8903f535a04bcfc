/**
 * LALR(1) lookaheads as Happy finds them: passed from item to item until nothing changes. They are
 * those of `lalr.ts`, except around symbols that cannot begin and states that cannot be reached.
 */

import type { Budget } from "../../text/limits.js";
import { Closure } from "./closure.js";
import type { Automaton, State } from "./lr0.js";
import type { RuleSet } from "./rules.js";

export function propagateLookaheads(
  rules: RuleSet,
  states: readonly State[],
  budget: Budget,
): Automaton {
  const closure = new Closure(rules);
  const ofKernels = states.map((state) => closure.seed(state));
  const todo = new Set(states.keys());
  for (const id of todo) {
    todo.delete(id);
    budget.poll();
    closure.enter(states[id], ofKernels[id]);
    for (const target of states[id].targets) {
      if (closure.passOn(states[target], ofKernels[target])) todo.add(target);
    }
  }
  const ofReductions = states.map((state, id) => {
    for (const [row, item] of state.kernel.entries()) {
      // A start rule ends with its own lookahead.
      if (rules.rules[rules.ruleOf[item]].production)
        ofKernels[id].delete(row, closure.placeholder);
    }
    closure.enter(state, ofKernels[id]);
    return closure.ofReductions(state);
  });
  return { states, lookaheads: (state, reduction) => ofReductions[state].bits(reduction) };
}

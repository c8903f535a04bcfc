/** Tries a token on a deterministic stack, without building or changing anything. */

import type { Stack } from "./stack.js";
import { ACCEPT, actionAt, kindOf, operandOf, realTerminals, REDUCE, SHIFT } from "../tables.js";
import { RULE_COLUMN, RULE_LENGTH, RULE_WIDTH } from "../tables.js";
import type { Column, StateId, Tables } from "../tables.js";

/** A stack of states, seen through a function. */
export interface View {
  readonly top: number;
  stateAt(slot: number): StateId;
}

export function currentView({ states, top }: Stack): View {
  return { top, stateAt: (slot) => states.data[slot] };
}

/** The stack as it was when it last consumed input. */
export function committedView({ states, trail }: Stack): View {
  let lowest = trail.top + 1;
  for (const [slot] of trail.backwards()) lowest = Math.min(lowest, slot);
  const restored = states.data.slice(lowest, trail.top + 1);
  for (const [slot, state] of trail.backwards())
    if (slot <= trail.top) restored[slot - lowest] = state;
  const stateAt = (slot: number): StateId =>
    slot < lowest ? states.data[slot] : restored[slot - lowest];
  return { top: trail.top, stateAt };
}

/** Would the terminal be shifted or accepted, after the reductions that it calls for? */
export function takes(tables: Tables, view: View, terminal: Column): boolean {
  const kind = kindOf(finalAction(tables, view, terminal));
  return kind === SHIFT || kind === ACCEPT;
}

export function acceptsOn(tables: Tables, view: View, terminal: Column): boolean {
  return kindOf(finalAction(tables, view, terminal)) === ACCEPT;
}

/** Would the reductions that the terminal calls for never end? */
export function loopsOn(tables: Tables, view: View, terminal: Column): boolean {
  return kindOf(finalAction(tables, view, terminal)) === REDUCE;
}

export function expectedBy(tables: Tables, view: View): Column[] {
  return realTerminals(tables).filter((terminal) => takes(tables, view, terminal));
}

/** The first action that is no reduction; or a reduction, if they would never end. */
function finalAction(tables: Tables, view: View, terminal: Column): number {
  const { rules, defaults } = tables;
  let base = view.top;
  const pushed: StateId[] = [];
  /** For each height above `base`, the reductions that have ended there while it stood. */
  const visits: number[] = [];
  for (;;) {
    const action = actionAt(tables, pushed.at(-1) ?? view.stateAt(base), terminal);
    if (kindOf(action) !== REDUCE) return action;
    const rule = operandOf(action) * RULE_WIDTH;
    const height = pushed.length - rules[rule + RULE_LENGTH];
    base += Math.min(height, 0);
    pushed.length = Math.max(height, 0);
    visits.length = Math.max(height + 1, 0);
    visits[pushed.length] = (visits[pushed.length] ?? 0) + 1;
    if (visits[pushed.length] > defaults.length || height > defaults.length) return action;
    const below = pushed.at(-1) ?? view.stateAt(base);
    pushed.push(operandOf(actionAt(tables, below, rules[rule + RULE_COLUMN])));
  }
}

/**
 * The cheapest tokens that take a stack to the end of a sentence: the continuations of Röhrich,
 * "Methods for the automatic construction of error correcting parsers" (1980). Röhrich reads them
 * off the grammar. A generated parser has none, so here they come from the table.
 */

import type { Top } from "../stepper.js";
import { ACCEPT, actionAt, FORK, kindOf, NO_ACTION, operandOf, REDUCE, SHIFT } from "../tables.js";
import { RULE_COLUMN, RULE_LENGTH, RULE_WIDTH } from "../tables.js";
import type { Action, Column, StateId, Tables } from "../tables.js";

interface Phrase {
  readonly cost: number;
  readonly tokens: readonly Column[];
}

/** A way out of a state: after the phrase, a reduction pops that many states and goes to `column`. */
interface Exit extends Phrase {
  readonly pops: number;
  readonly column: Column;
}

/** Exits taken one after the other, the last first. */
interface Route {
  readonly cost: number;
  readonly exit?: Exit;
  readonly before?: Route;
}

/** In place of a column: the exit accepts the input. */
const DONE = -1;
/** A shortest phrase can double with each rule. Longer ones than this count as none. */
const LONGEST_PHRASE = 10_000;

/** Lookaheads and conditions are left out of account, so the parser may still refuse an ending. */
export class Endings {
  /** States visited so far, for callers that bound their work. */
  work = 0;
  readonly #exits: Exit[][];

  /** A terminal without a cost is never used. */
  constructor(
    private readonly tables: Tables,
    costs: readonly (number | undefined)[],
  ) {
    this.#exits = exitsOf(tables, costs);
  }

  /** For one of the stacks under each top, since any of them will do. */
  cheapest(tops: readonly Top[]): Column[] | undefined {
    let best: Route | undefined;
    for (const top of tops) {
      const route = this.#routeFrom(top);
      if (route && (!best || route.cost < best.cost)) best = route;
    }
    if (!best) return undefined;
    const phrases = [];
    for (let route = best; route.exit; route = route.before!) phrases.push(route.exit.tokens);
    return phrases.reverse().flat();
  }

  /** No exit makes the stack deeper, so its slots can be settled from the top down. */
  #routeFrom(top: Top): Route | undefined {
    const stack: StateId[] = [];
    for (let slot: Top | undefined = top; slot; slot = slot.below) stack.push(slot.state);
    this.work += stack.length;
    const slots = new Map([[0, new Map<StateId, Route>([[top.state, { cost: 0 }]])]]);
    let best: Route | undefined;
    for (let slot = 0; slot < stack.length; slots.delete(slot++)) {
      for (const [state, before] of slots.get(slot) ?? []) {
        for (const exit of this.#exits[state]) {
          const route = { cost: before.cost + exit.cost, exit, before };
          this.work++;
          if (exit.column === DONE) {
            if (!best || route.cost < best.cost) best = route;
            continue;
          }
          const target = slot + exit.pops - 1;
          const next = operandOf(actionAt(this.tables, stack[target + 1], exit.column));
          const routes = slots.get(target) ?? slots.set(target, new Map()).get(target)!;
          if (!next || route.cost >= (routes.get(next)?.cost ?? Infinity)) continue;
          // Entered anew, so that a loop over this map comes to it again.
          routes.delete(next);
          routes.set(next, route);
        }
      }
    }
    return best;
  }
}

/** The exits of a state are its kernel items, found by following transitions backwards. */
function exitsOf(tables: Tables, costs: readonly (number | undefined)[]): Exit[][] {
  const { actions, width, forks, rules } = tables;
  const exits = Array.from(tables.defaults, (): Exit[] => []);
  const phrases = costs.map((cost, terminal): Phrase | undefined =>
    cost === undefined ? undefined : { cost, tokens: [terminal] },
  );
  const nothing = { cost: 0, tokens: [] };
  let hasChanged = true;
  const offer = (state: StateId, pops: number, column: Column, a: Phrase, b: Phrase): void => {
    const list = exits[state];
    // With nothing left to pop, the phrase is all of the symbol.
    const isWhole = pops === 0;
    let index = 0;
    while (index < list.length && (list[index].pops !== pops || list[index].column !== column))
      index++;
    const cost = a.cost + b.cost;
    const known = isWhole ? phrases[column] : list[index];
    if ((known && known.cost <= cost) || a.tokens.length + b.tokens.length > LONGEST_PHRASE) return;
    const exit = { cost, tokens: [...a.tokens, ...b.tokens], pops, column };
    if (isWhole) phrases[column] = exit;
    else list[index] = exit;
    hasChanged = true;
  };

  /** `[from, column, to]` for each shift and goto. */
  const transitions: number[] = [];
  const note = (action: Action, state: StateId, column: Column): void => {
    const kind = kindOf(action);
    const operand = operandOf(action);
    const rule = operand * RULE_WIDTH;
    if (kind === SHIFT) transitions.push(state, column, operand);
    else if (kind === REDUCE)
      offer(state, rules[rule + RULE_LENGTH], rules[rule + RULE_COLUMN], nothing, nothing);
    else if (kind === ACCEPT) offer(state, 2, DONE, nothing, nothing);
    else if (kind === FORK)
      for (let i = operand; forks[i] !== NO_ACTION; i++) note(forks[i], state, column);
  };
  for (let cell = 0; cell < exits.length * width; cell++)
    if (actions[cell] !== NO_ACTION) note(actions[cell], Math.floor(cell / width), cell % width);

  while (hasChanged) {
    hasChanged = false;
    for (let at = transitions.length - 3; at >= 0; at -= 3) {
      const first = phrases[transitions[at + 1]];
      if (!first) continue;
      for (const exit of exits[transitions[at + 2]])
        offer(transitions[at], exit.pops - 1, exit.column, first, exit);
    }
  }
  return exits;
}

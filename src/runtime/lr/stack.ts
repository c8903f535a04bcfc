/** The plain LR stack, and the loop that runs for as long as the table leaves no choice. */

import { IntList } from "../../forest/store/int-list.js";
import type { Meter } from "../../forest/store/meter.js";
import type { Builder } from "./builder.js";
import type { Scanner } from "../scanning/scanner.js";
import { actionAt, END_OF_INPUT, kindOf, NO_ACTION, operandOf, REDUCE, SHIFT } from "../tables.js";
import { RULE_COLUMN, RULE_DOUBTS, RULE_LENGTH, RULE_PRODUCTION, RULE_WIDTH } from "../tables.js";
import type { Action, Column, StateId, Tables } from "../tables.js";
import { Trail } from "./trail.js";

/**
 * Why the loop stopped.
 * - `stuck`: the next action is not a plain shift or reduction, or a guard refused it.
 * - `read`: it has read a token that must be checked before it is used.
 * - `waiting`: the next token has yet to be pushed.
 * - `looping`: it would go on forever without consuming input.
 */
export type Stop = "stuck" | "read" | "waiting" | "looping";

const SHIFTS_PER_POLL = 1 << 14;

export class Stack {
  readonly states: IntList;
  top = 0;
  /** How many tokens have been shifted. */
  shifts = 0;
  readonly trail: Trail;

  constructor(
    readonly tables: Tables,
    readonly scanner: Scanner,
    private readonly builder: Builder,
    private readonly meter: Meter,
    start: StateId,
  ) {
    this.states = new IntList(meter);
    this.trail = new Trail(meter, tables.defaults.length);
    this.reserve(0);
    this.states.data[0] = start;
  }

  get state(): StateId {
    return this.states.data[this.top];
  }

  /** The top state's own action on the lookahead. */
  get action(): Action {
    return actionAt(this.tables, this.state, this.scanner.terminal);
  }

  /** Makes room for a slot, and gives the array of states. */
  reserve(slot: number): Int32Array {
    const { states } = this;
    if (slot >= states.size) {
      states.size = slot + 16 + (slot >> 2);
      states.data = this.meter.growStack(states.data, states.size, this.scanner.end);
      this.builder.reserve(states.size);
    }
    return states.data;
  }

  /** Shifts a token that is not in the input, from the state in `slot`. Those above it are lost. */
  shiftMarker(slot: number, terminal: Column): void {
    const states = this.reserve(slot + 1);
    const { emptyAt } = this.scanner;
    this.trail.record(slot + 1, states[slot + 1]);
    states[slot + 1] = operandOf(actionAt(this.tables, states[slot], terminal));
    this.builder.shift(slot + 1, terminal, emptyAt, emptyAt);
    this.top = slot + 1;
  }

  /** Notes that input was consumed: what came before can no longer be taken back. */
  commit(): void {
    this.trail.clear(this.top);
  }

  /** With a `marker`, makes the reductions that it calls for as lookahead, and shifts nothing. */
  run(marker: Column = -1): Stop {
    const { scanner, builder, trail } = this;
    const { actions, width, defaults, rules, correctsLookahead } = this.tables;
    let states = this.states.data;
    let top = this.top;
    let state = states[top];
    let stop: Stop = "stuck";
    for (;;) {
      // An action may have the lookahead read again, so it is not kept in a local.
      const terminal = marker < 0 ? scanner.terminal : marker;
      let action = actions[state * width + terminal];
      if (action === NO_ACTION) {
        if (terminal === scanner.unread) {
          if (!scanner.read(states, top, top + 1)) stop = "waiting";
          else if (correctsLookahead) stop = "read";
          else continue;
          break;
        }
        action = defaults[state];
      }
      if (top + 1 === this.states.size) states = this.reserve(top + 1);

      if (kindOf(action) === REDUCE) {
        const rule = operandOf(action) * RULE_WIDTH;
        const length = rules[rule + RULE_LENGTH];
        const production = rules[rule + RULE_PRODUCTION];
        const slot = top - length + 1;
        const guarded = (rules[rule + RULE_DOUBTS] & scanner.doubts) !== 0;
        if (guarded && !builder.admits(slot, production, length)) break;
        builder.reduce(slot, production, length);
        state = operandOf(actions[states[slot - 1] * width + rules[rule + RULE_COLUMN]]);
        trail.record(slot, states[slot]);
        top = slot;
      } else if (kindOf(action) === SHIFT && marker < 0) {
        builder.shift(++top, terminal, scanner.start, scanner.end);
        scanner.consume();
        state = operandOf(action);
        if (terminal === END_OF_INPUT) trail.record(top, states[top]);
        else trail.clear(top);
        if (++this.shifts % SHIFTS_PER_POLL === 0) this.meter.budget.poll();
      } else break;

      states[top] = state;
      if (trail.loops) {
        stop = "looping";
        break;
      }
    }
    this.top = top;
    return stop;
  }
}

/** The plain LR stack, and the loop that runs for as long as the table leaves no choice. */

import { IntList } from "../../forest/store/int-list.js";
import type { Meter } from "../../forest/store/meter.js";
import { giveBack, takeSpare } from "../../forest/store/spare.js";
import type { Scanner } from "../scanning/scanner.js";
import { Stepper, Top } from "../stepper.js";
import { actionAt, END_OF_INPUT, kindOf, NO_ACTION, operandOf, REDUCE, SHIFT } from "../tables.js";
import { RULE_COLUMN, RULE_CHECKS, RULE_LENGTH, RULE_PRODUCTION, RULE_WIDTH } from "../tables.js";
import type { Action, Column, StateId, Tables } from "../tables.js";
import { ForestBuilder, type Builder } from "./builder.js";
import { UndoLog } from "./undo-log.js";

/**
 * Why the loop stopped.
 * - `stuck`: the next action is not a plain shift or reduction, or a guard refused it.
 * - `read`: it has read a token that must be checked before it is used.
 * - `waiting`: the next token has yet to be pushed.
 * - `looping`: it would go on forever without consuming input.
 */
export type Stop = "stuck" | "read" | "waiting" | "looping";

/** The upper slots of a stack, as they were before its latest reductions. */
interface Restored {
  readonly from: number;
  readonly states: Int32Array;
  readonly nodes: Int32Array | undefined;
}

const SHIFTS_PER_POLL = 1 << 14;

export class Stack {
  readonly states: IntList;
  top = 0;
  /** How many tokens have been shifted, and how many recovery has discarded. */
  shifts = 0;
  discards = 0;
  readonly undoLog: UndoLog;
  /** If set, it is called after each reduction of a production whose action steers the parser. */
  onSteering: ((production: number) => void) | undefined;
  #stepper: Stepper | undefined;

  constructor(
    readonly tables: Tables,
    readonly scanner: Scanner,
    private readonly builder: Builder,
    private readonly meter: Meter,
    start: StateId,
  ) {
    this.states = new IntList(meter, takeSpare());
    this.undoLog = new UndoLog(meter, tables.defaults.length);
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
      // The arrays are used to their end before they are copied.
      const room = slot < states.data.length ? states.data.length : Infinity;
      states.size = Math.min(slot + 16 + (slot >> 2), room);
      states.data = this.meter.growStack(states.data, states.size, this.scanner.end);
      this.builder.reserve(states.size);
    }
    return states.data;
  }

  /** The input is accepted, and the stack is not used again. */
  release(): void {
    this.states.data = giveBack(this.states.data);
    this.undoLog.release();
    this.builder.release?.();
  }

  /** Shifts a token that is not in the input, from the state in `slot`. Those above it are lost. */
  shiftMarker(slot: number, terminal: Column): void {
    const states = this.reserve(slot + 1);
    const { emptyAt } = this.scanner;
    this.undoLog.record(slot + 1, states[slot + 1]);
    states[slot + 1] = operandOf(actionAt(this.tables, states[slot], terminal));
    this.builder.shift(slot + 1, terminal, emptyAt, emptyAt);
    this.top = slot + 1;
  }

  /** Notes that input was consumed: what came before can no longer be taken back. */
  commit(): void {
    this.undoLog.clear(this.top);
  }

  /** Gives false if the lookahead has yet to be pushed. */
  readLookahead(): boolean {
    const { scanner, states, top } = this;
    return scanner.terminal !== scanner.unread || scanner.read(states.data, top, top + 1);
  }

  get stepper(): Stepper {
    return (this.#stepper ??= new Stepper(this.tables, this.#forest?.guards));
  }

  get #forest(): ForestBuilder | undefined {
    return this.builder instanceof ForestBuilder ? this.builder : undefined;
  }

  /** Would the stack, as it is now, shift or accept the terminal? */
  takes(terminal: Column): boolean {
    return this.stepper.takes([this.topAt(this.top)], terminal);
  }

  /** For the stepper: the stack up to a slot. From `restored.from` up, it is read from there. */
  topAt(slot: number, restored?: Restored): Top {
    const forest = this.#forest;
    const isRestored = restored && slot >= restored.from;
    const state = isRestored ? restored.states[slot - restored.from] : this.states.data[slot];
    if (slot === 0) return new Top(state, undefined);
    const below = (): Top => this.topAt(slot - 1, restored);
    if (!forest?.guards) return new Top(state, below);
    const node = isRestored ? restored.nodes![slot - restored.from] : forest.nodes[slot];
    return new Top(state, below, forest.store.start(node), forest.store.end(node));
  }

  /** For the stepper: the stack as it was when it last consumed input. */
  committedTop(): Top {
    return this.topAt(this.undoLog.top, this.#restored());
  }

  /** Takes back the reductions that were made since input was last consumed. */
  rewind(): void {
    const { from, states, nodes } = this.#restored();
    this.states.data.set(states, from);
    this.#forest?.nodes.set(nodes!, from);
    this.top = this.undoLog.top;
    this.commit();
  }

  #restored(): Restored {
    const forest = this.#forest;
    const [from, to] = this.undoLog.range();
    const states = this.states.data.slice(from, to);
    const nodes = forest?.nodes.slice(from, to);
    for (const [slot, state] of this.undoLog.backwards()) {
      states[slot - from] = state;
      if (!forest || !nodes) continue;
      const { store } = forest;
      const node = nodes[slot - from];
      const arity = store.isToken(node) ? 0 : store.arity(node);
      for (let i = 0; i < arity; i++) nodes[slot - from + i] = store.child(node, i);
    }
    return { from, states, nodes };
  }

  /** With a `marker` such as `error`, makes the reductions that it calls for, and shifts nothing. */
  run(marker: Column = -1): Stop {
    const { scanner, builder, undoLog } = this;
    const { actions, width, defaults, rules, correctsLookahead } = this.tables;
    const steering = this.onSteering && this.tables.vocabulary.steering;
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
        // Both have a bit for each kind of check that no table can make, such as a Rascal condition.
        const guarded = (rules[rule + RULE_CHECKS] & scanner.checks) !== 0;
        if (guarded && !builder.admits(slot, production, length)) break;
        builder.reduce(slot, production, length);
        state = operandOf(actions[states[slot - 1] * width + rules[rule + RULE_COLUMN]]);
        undoLog.record(slot, states[slot]);
        top = slot;
        if (steering !== undefined && steering[production] !== undefined) {
          states[(this.top = top)] = state;
          this.onSteering!(production);
        }
      } else if (kindOf(action) === SHIFT && marker < 0) {
        builder.shift(++top, terminal | scanner.missingBit, scanner.start, scanner.end);
        scanner.consume();
        state = operandOf(action);
        if (terminal === END_OF_INPUT) undoLog.record(top, states[top]);
        else undoLog.clear(top);
        if (++this.shifts % SHIFTS_PER_POLL === 0) this.meter.budget.poll();
      } else break;

      states[top] = state;
      if (undoLog.loops) {
        stop = "looping";
        break;
      }
    }
    this.top = top;
    return stop;
  }
}

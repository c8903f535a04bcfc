/** Going on after a syntax error, as Bison does and as Happy does. */

import type { Stack } from "../lr/stack.js";
import { Top } from "../stepper.js";
import { ACCEPT, actionAt, END_OF_INPUT, kindOf, operandOf, SHIFT } from "../tables.js";
import type { Column, StateId } from "../tables.js";

/**
 * `resumed` is also the answer while tokens are being discarded, and more are needed. `stalled`:
 * actions keep sending it back to the same error.
 */
export type Recovered = "resumed" | "accepted" | "failed" | "looping" | "stalled";

export interface Recovery {
  /** Is it skipping input? Then each new token goes to `recover`, and not to the LR loop. */
  readonly discarding: boolean;
  /** The stack is stuck on the lookahead. `report` tells of an error, and says whether to go on. */
  recover(report: () => boolean): Recovered;
  /** These three are Bison's alone: `yyerrok`, `yyclearin`, and `YYERROR` once its node is popped. */
  errok?(): void;
  clearin?(): void;
  raise?(report: () => boolean): Recovered;
}

export function recoveryFor(stack: Stack): Recovery | undefined {
  if (stack.tables.recovery === "yacc") return new YaccRecovery(stack);
  return stack.tables.recovery === "happy" ? new HappyRecovery(stack) : undefined;
}

function shifts(stack: Stack, slot: number, marker: Column): boolean {
  return marker >= 0 && kindOf(actionAt(stack.tables, stack.states.data[slot], marker)) === SHIFT;
}

function discard(stack: Stack): void {
  stack.scanner.consume();
  stack.discards++;
  stack.commit();
}

const QUIET_SHIFTS = 3;
/** Recoveries that neither consume input nor lower the stack, before they count as endless. */
const MOST_RETRIES = 32;

/** Pops states until `error` shifts, and discards a token each time that that was not enough. */
class YaccRecovery implements Recovery {
  readonly discarding = false;
  #shiftsAtError = -QUIET_SHIFTS;
  /** Where in the input the last recovery was, the lowest slot it resumed from, and the stacks since. */
  #place = "";
  #lowest = 0;
  readonly #tried = new Set<string>();

  constructor(private readonly stack: Stack) {}

  recover(report: () => boolean): Recovered {
    const { stack } = this;
    const { tables, scanner } = stack;
    // A `%partial` entry point of a Happy grammar ends where `error` could come.
    const mayBePartial = tables.entries.some(({ partial }) => partial);
    if (mayBePartial && stack.stepper.accepts([stack.topAt(stack.top)], tables.errorColumn)) {
      stack.run(tables.errorColumn);
      return "accepted";
    }
    if (!tables.correctsLookahead) return this.#shiftError(report);
    if (!stack.takes(scanner.terminal) && !stack.stepper.metError) return "looping";
    return this.#corrected(this.#shiftError(report), report);
  }

  errok(): void {
    this.#shiftsAtError = this.stack.shifts - QUIET_SHIFTS;
  }

  clearin(): void {
    const { terminal, unread } = this.stack.scanner;
    if (terminal !== unread && terminal !== END_OF_INPUT) discard(this.stack);
  }

  raise(report: () => boolean): Recovered {
    const resumed = this.#resume();
    return this.stack.tables.correctsLookahead ? this.#corrected(resumed, report) : resumed;
  }

  /** For `parse.lac`: a token that is kept is checked again, after the reductions that need none. */
  #corrected(recovered: Recovered, report: () => boolean): Recovered {
    const { stack } = this;
    const { scanner } = stack;
    while (recovered === "resumed" && scanner.terminal !== scanner.unread) {
      if (stack.run(scanner.noToken) === "looping") return "looping";
      if (scanner.terminal === scanner.unread || stack.takes(scanner.terminal)) break;
      if (!stack.stepper.metError) return "looping";
      recovered = this.#shiftError(report);
    }
    return recovered;
  }

  #shiftError(report: () => boolean): Recovered {
    const { stack } = this;
    const shifted = stack.shifts - this.#shiftsAtError;
    if (shifted >= QUIET_SHIFTS && !report()) return "failed";
    if (shifted === 0) {
      if (stack.scanner.terminal === END_OF_INPUT) return "failed";
      discard(stack);
    }
    return this.#resume();
  }

  #resume(): Recovered {
    const { stack } = this;
    const { errorColumn } = stack.tables;
    this.#shiftsAtError = stack.shifts;
    let slot = stack.top;
    while (slot >= 0 && !shifts(stack, slot, errorColumn)) slot--;
    if (slot < 0) return "failed";
    if (this.#stalls(slot)) return "stalled";
    stack.shiftMarker(slot, errorColumn);
    // The popped nodes are gone, so a later error must not rewind the stack past this point.
    stack.commit();
    return "resumed";
  }

  /** After `yyerrok` or `YYERROR` no token is discarded, so the same stack may meet it for ever. */
  #stalls(slot: number): boolean {
    const { scanner, states, shifts } = this.stack;
    // The end of input may be shifted again and again, and a pushed token may have no text.
    const atEnd = scanner.terminal === END_OF_INPUT;
    const place = atEnd ? "end" : `${shifts} ${scanner.emptyAt} ${this.stack.discards}`;
    if (place !== this.#place || slot < this.#lowest) {
      [this.#place, this.#lowest] = [place, slot];
      this.#tried.clear();
      return false;
    }
    const { size } = this.#tried;
    return (
      size === MOST_RETRIES ||
      this.#tried.add(states.data.subarray(0, slot + 1).join()).size === size
    );
  }
}

/** Inserts `error` without a word. Failing that, reports and resumes at a `catch`. */
class HappyRecovery implements Recovery {
  /** The slots that can shift `catch`, innermost first, while input is being discarded. */
  #frames: number[] | undefined;

  constructor(private readonly stack: Stack) {}

  get discarding(): boolean {
    return this.#frames !== undefined;
  }

  recover(report: () => boolean): Recovered {
    if (!this.#frames) {
      const inserted = this.#insertError();
      if (inserted !== "failed") return inserted;
      if (!report()) return "failed";
      this.#frames = this.#catchFrames();
    }
    const { stack } = this;
    const { terminal } = stack.scanner;
    const frame = this.#frames.find((slot) =>
      stack.stepper.takes([this.#afterCatch(slot)], terminal),
    );
    if (frame !== undefined) {
      this.#frames = undefined;
      stack.shiftMarker(frame, stack.tables.catchColumn);
    } else if (terminal === END_OF_INPUT || this.#frames.length === 0) return "failed";
    else discard(stack);
    return "resumed";
  }

  #insertError(): Recovered {
    const { stack } = this;
    const { errorColumn } = stack.tables;
    if (errorColumn < 0) return "failed";
    if (stack.run(errorColumn) === "looping") return "looping";
    if (kindOf(actionAt(stack.tables, stack.state, errorColumn)) === ACCEPT) return "accepted";
    if (!shifts(stack, stack.top, errorColumn)) return "failed";
    stack.shiftMarker(stack.top, errorColumn);
    return "resumed";
  }

  /** Where one state is on the stack several times, only the innermost counts. */
  #catchFrames(): number[] {
    const { stack } = this;
    const frames = new Map<StateId, number>();
    for (let slot = stack.top; slot >= 0; slot--) {
      const state = stack.states.data[slot];
      if (!frames.has(state) && shifts(stack, slot, stack.tables.catchColumn))
        frames.set(state, slot);
    }
    return [...frames.values()];
  }

  #afterCatch(frame: number): Top {
    const { tables, states } = this.stack;
    const caught = operandOf(actionAt(tables, states.data[frame], tables.catchColumn));
    return new Top(caught, this.stack.topAt(frame));
  }
}

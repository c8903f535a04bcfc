/** Runs a DFA with conditions and routines, and finds every match, of every length. */

import type { Meter } from "../../forest/store/meter.js";
import { holds } from "../../text/condition.js";
import { DeadEnds, nextCheckpoint, STRIDE } from "./dead-ends.js";
import { DEAD, END_GROUP, groupOf, widthOf, type Dfa, type DfaState, type Step } from "./dfa.js";
import { Routines, type Frame } from "./routines.js";

export interface Listener {
  wants(label: number): boolean;
  match(label: number, end: number): void;
}

/** For a DFA that calls no routine. */
export class RegularMatcher {
  /** Has the current scan come back from a routine? From then on it may find one match twice. */
  mayRepeat = false;
  plainEnd = 0;
  readonly text: string;
  readonly #deadEnds = new DeadEnds();

  constructor(
    protected readonly dfa: Dfa,
    protected readonly meter: Meter,
  ) {
    this.text = meter.source.text;
  }

  /** Tells the listener of each match from `at`. */
  scan(start: DfaState, at: number, listener: Listener): void {
    this.run(start, at, listener);
  }

  /** The same for a layout, whose label does not matter. */
  scanLayout(start: DfaState, at: number, listener: Listener): void {
    if (start === DEAD) listener.match(0, at);
    else if (this.scanPlain(start, at)) listener.match(0, this.plainEnd);
    else this.scan(start, at, listener);
  }

  /**
   * Most scans are short, in ASCII, and meet nothing but the one step at which they end. For such a
   * scan this gives the labels that match, and leaves their end in `plainEnd`; else `scan` is needed.
   */
  scanPlain(state: DfaState, at: number): readonly number[] | undefined {
    const text = this.text;
    const { ascii, cells, steps } = this.dfa;
    for (const limit = at + STRIDE; at < limit; at++) {
      const unit = at < text.length ? text.charCodeAt(at) : -1;
      if (unit >= 128) break;
      state = cells[state + (unit < 0 ? END_GROUP : ascii[unit])];
      if (state > DEAD) continue;
      state = this.decided(state, at);
      if (state > DEAD) continue;
      if (state === DEAD) break;
      const { calls, next, accepts } = steps[~state];
      this.plainEnd = at;
      return next === DEAD && calls.length === 0 ? accepts : undefined;
    }
    return undefined;
  }

  /** What is left of a cell once the text has answered its conditions. */
  decided(cell: number, at: number): number {
    while (cell < DEAD) {
      const { condition, ifTrue, ifFalse } = this.dfa.steps[~cell];
      if (condition === null) break;
      cell = holds(condition, this.text, at) ? ifTrue : ifFalse;
    }
    return cell;
  }

  matches(start: DfaState, from: number, to: number): boolean {
    let found = false;
    this.scan(start, from, { wants: () => true, match: (_, end) => void (found ||= end === to) });
    return found;
  }

  protected run(state: DfaState, at: number, listener: Listener): void {
    const text = this.text;
    const { dfa } = this;
    const { ascii, cells, steps } = dfa;
    let lastFound = at;
    let checkpoint = nextCheckpoint(at, text.length);
    let checkpoints = 0;
    for (;;) {
      let group = END_GROUP;
      let width = 1;
      if (at >= checkpoint && at < text.length) {
        checkpoints++;
        // Scans that each run far and do find something there are quadratic, and count as work.
        this.meter.spend(STRIDE / 4, at);
        if (!this.#deadEnds.pass(at, state)) break;
        checkpoint = nextCheckpoint(at, text.length);
      }
      if (at < checkpoint) {
        const unit = text.charCodeAt(at);
        if (unit < 128) group = ascii[unit];
        else {
          const codePoint = text.codePointAt(at)!;
          group = groupOf(dfa, codePoint);
          width = widthOf(codePoint);
        }
      }
      state = cells[state + group];
      if (state < DEAD && (state = this.decided(state, at)) < DEAD) {
        const step = steps[~state];
        if (this.take(step, at, listener)) lastFound = at;
        state = step.next;
        // A long scan runs to its end even if it is no longer wanted, so as to be remembered.
        if (step.alive.length > 0 && checkpoints < 2 && !wantsAny(listener, step.alive)) {
          lastFound = at;
          state = DEAD;
        }
      }
      if (state === DEAD) break;
      at += width;
    }
    if (checkpoints > 0) this.#deadEnds.settle(lastFound);
  }

  /** Gives whether the step found anything. */
  protected take({ accepts }: Step, at: number, listener: Listener): boolean {
    for (let i = 0; i < accepts.length; i++) listener.match(accepts[i], at);
    return accepts.length > 0;
  }
}

export class Matcher extends RegularMatcher {
  #routines: Routines | undefined;
  /** The frame of the current scan. */
  #scan: Frame = -1;
  /** The frame of the current run: the scan's, or that of a routine that it has called. */
  #frame: Frame = -1;

  override scan(start: DfaState, at: number, listener: Listener): void {
    this.#frame = this.#scan;
    this.run(start, at, listener);
    if (this.#routines !== undefined) this.#runRoutines(this.#routines, listener);
  }

  #runRoutines({ pending }: Routines, listener: Listener): void {
    this.mayRepeat = true;
    while (pending.size > 0) {
      const at = pending.pop();
      const state = pending.pop();
      this.#frame = pending.pop();
      this.run(state, at, listener);
    }
    this.mayRepeat = false;
    this.#scan--;
  }

  protected override take({ accepts, calls }: Step, at: number, listener: Listener): boolean {
    const frame = this.#frame;
    for (let i = 0; i < accepts.length; i++) {
      if (frame < 0) listener.match(accepts[i], at);
      else this.#routines!.end(frame, at);
    }
    for (let i = 0; i < calls.length; i++) {
      this.#routines ??= new Routines(this.dfa, this.meter);
      this.#routines.call(calls[i].routine, at, frame, calls[i].then);
    }
    return accepts.length + calls.length > 0;
  }
}

function wantsAny(listener: Listener, labels: readonly number[]): boolean {
  for (let i = 0; i < labels.length; i++) if (listener.wants(labels[i])) return true;
  return false;
}

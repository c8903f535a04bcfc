/** Runs a DFA with conditions and routines, and finds every match, of every length. */

import type { Meter } from "../forest/meter.js";
import { holds, spells } from "../text/condition.js";
import { DeadEnds, nextCheckpoint } from "./dead-ends.js";
import { DEAD, END_GROUP, groupOf, widthOf, type Dfa, type DfaState, type Step } from "./dfa.js";

export interface Listener {
  wants(label: number): boolean;
  match(label: number, end: number): void;
}

/** A routine that has been started at some offset. However often it is called, it runs once. */
interface Frame {
  readonly routine: number;
  readonly start: number;
  readonly ends: number[];
  readonly callers: Caller[];
}

/** Where to go on when a routine ends. Without a frame, it is in the scan itself. */
interface Caller {
  readonly state: DfaState;
  readonly frame: Frame | undefined;
}

export class Matcher {
  readonly #text: string;
  readonly #deadEnds = new DeadEnds();
  /** By routine, then by offset. They outlive a scan, so an unclosed nest is read only once. */
  readonly #frames: Map<number, Frame>[];
  /** Callers to be resumed, each at an offset. */
  readonly #resumptions: { caller: Caller; at: number }[] = [];
  #steps = 0;

  constructor(
    private readonly dfa: Dfa,
    private readonly meter: Meter,
  ) {
    this.#text = meter.source.text;
    this.#frames = dfa.routines.map(() => new Map<number, Frame>());
  }

  /** Tells the listener of each match from `at`. One that routines reach twice is told twice. */
  scan(start: DfaState, at: number, listener: Listener): void {
    this.#run(start, at, undefined, listener);
    if (this.#resumptions.length > 0) this.#resumeAll(listener);
  }

  matches(start: DfaState, from: number, to: number): boolean {
    let found = false;
    this.scan(start, from, { wants: () => true, match: (_, end) => void (found ||= end === to) });
    return found;
  }

  #resumeAll(listener: Listener): void {
    const seen = new Map<Frame | undefined, Set<number>>();
    for (let next = this.#resumptions.pop(); next; next = this.#resumptions.pop()) {
      const { state, frame } = next.caller;
      const key = next.at * this.dfa.cells.length + state;
      const keys = seen.get(frame) ?? new Set();
      if (keys.has(key)) continue;
      seen.set(frame, keys.add(key));
      if (++this.#steps % 4096 === 0) this.meter.checkWork(10 * this.#steps, next.at);
      this.#run(state, next.at, frame, listener);
    }
  }

  #run(state: DfaState, at: number, frame: Frame | undefined, listener: Listener): void {
    const text = this.#text;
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
      while (state < DEAD) {
        const step = steps[~state];
        if (step.condition !== null) {
          state = holds(step.condition, text, at) ? step.ifTrue : step.ifFalse;
          continue;
        }
        if (this.#take(step, at, frame, listener)) lastFound = at;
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
  #take(
    { accepts, calls }: Step,
    at: number,
    frame: Frame | undefined,
    listener: Listener,
  ): boolean {
    for (let i = 0; i < accepts.length; i++) {
      if (frame) this.#end(frame, at);
      else listener.match(accepts[i], at);
    }
    for (let i = 0; i < calls.length; i++)
      this.#call(calls[i].routine, at, { state: calls[i].then, frame });
    return accepts.length + calls.length > 0;
  }

  #call(routine: number, at: number, caller: Caller): void {
    let frame = this.#frames[routine].get(at);
    if (!frame) {
      frame = { routine, start: at, ends: [], callers: [] };
      this.#frames[routine].set(at, frame);
      this.#resumptions.push({ caller: { state: this.dfa.routines[routine].start, frame }, at });
    }
    frame.callers.push(caller);
    for (const end of frame.ends) this.#resumptions.push({ caller, at: end });
  }

  #end(frame: Frame, at: number): void {
    if (spells(this.dfa.routines[frame.routine].rejects, this.#text, frame.start, at)) return;
    // Ends mostly come in order, and then there is nothing to search.
    if (at <= (frame.ends.at(-1) ?? -1) && frame.ends.includes(at)) return;
    frame.ends.push(at);
    for (const caller of frame.callers) this.#resumptions.push({ caller, at });
  }
}

function wantsAny(listener: Listener, labels: readonly number[]): boolean {
  for (let i = 0; i < labels.length; i++) if (listener.wants(labels[i])) return true;
  return false;
}

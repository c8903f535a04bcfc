/**
 * The calls of recursive patterns, such as nested comments. A routine runs once at an offset,
 * however many call it there, and in however many scans: so an unclosed nest is read only once.
 */

import { IntList } from "../../forest/store/int-list.js";
import type { Meter } from "../../forest/store/meter.js";
import { spells } from "../../text/condition.js";
import type { Dfa, DfaState } from "./dfa.js";
import { Memo } from "../memo.js";

/** A routine at an offset: `[routine, start, first end, first caller]`. A scan's is negative. */
export type Frame = number & { readonly indexes?: "frame" };
const FRAME = { routine: 0, start: 1, ends: 2, callers: 3, width: 4 };

/** Ends are `[next, offset]` and callers `[next, frame, state]`, in lists that end at 0. */
const END_WIDTH = 2;
const CALLER_WIDTH = 3;

/** The kinds of key in the memo. */
const STARTED = 0;
const ENDED = 1;
const RESUMED = 2;

export class Routines {
  /** `[frame, state, offset]` for each run that is yet to be made. */
  readonly pending: IntList;
  readonly #records: IntList;
  readonly #memo: Memo;

  constructor(
    private readonly dfa: Dfa,
    private readonly meter: Meter,
  ) {
    this.pending = new IntList(meter);
    this.#records = new IntList(meter);
    this.#records.extend(1);
    this.#memo = new Memo(meter);
  }

  call(routine: number, at: number, caller: Frame, then: DfaState): void {
    const records = this.#records;
    let frame: number = this.#memo.find(at, routine, STARTED, 0);
    if (frame === 0) {
      this.#memo.fill((frame = records.extend(FRAME.width)));
      records.data[frame + FRAME.routine] = routine;
      records.data[frame + FRAME.start] = at;
      this.#schedule(frame, this.dfa.routines[routine].start, at);
    }
    const link = this.#prepend(frame + FRAME.callers, CALLER_WIDTH);
    const { data } = records;
    data[link + 1] = caller;
    data[link + 2] = then;
    for (let end = data[frame + FRAME.ends]; end !== 0; end = data[end])
      this.#resume(caller, then, data[end + 1]);
  }

  end(frame: Frame, at: number): void {
    const { rejects } = this.dfa.routines[this.#records.data[frame + FRAME.routine]];
    if (spells(rejects, this.meter.source.text, this.#records.data[frame + FRAME.start], at))
      return;
    if (!this.#isNew(at, frame, ENDED, 0)) return;
    const link = this.#prepend(frame + FRAME.ends, END_WIDTH);
    const { data } = this.#records;
    data[link + 1] = at;
    for (let caller = data[frame + FRAME.callers]; caller !== 0; caller = data[caller]) {
      this.#resume(data[caller + 1], data[caller + 2], at);
    }
  }

  #prepend(list: number, width: number): number {
    const link = this.#records.extend(width);
    const { data } = this.#records;
    data[link] = data[list];
    return (data[list] = link);
  }

  #resume(frame: Frame, state: DfaState, at: number): void {
    this.meter.spend(1, at);
    if (this.#isNew(at, frame, RESUMED, state)) this.#schedule(frame, state, at);
  }

  #schedule(frame: Frame, state: DfaState, at: number): void {
    this.pending.push(frame);
    this.pending.push(state);
    this.pending.push(at);
  }

  #isNew(at: number, frame: Frame, kind: number, state: DfaState): boolean {
    if (this.#memo.find(at, frame, kind, state) !== 0) return false;
    this.#memo.fill(1);
    return true;
  }
}

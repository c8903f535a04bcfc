/**
 * Skips layout in a grammar that has several kinds, or has parts that touch, and keeps the gaps
 * that need a check.
 *
 * Most need none. A layout is *forced* in a gap if it can only take all of it, and after that only
 * nothing. If each layout that can come before the token is forced, any sequence of them matches,
 * and all empty nodes stand at the gap's end, where the parser puts them.
 */

import type { Meter } from "../../../forest/store/meter.js";
import type { ScannerlessTables } from "../../tables.js";
import { DEAD } from "../dfa.js";
import type { Listener, RegularMatcher } from "../matcher.js";
import { CANDIDATE_WIDTH } from "../scanner.js";
import { SEVERAL_SLOTS, Starts } from "../starts.js";
import { Gap, reachable, type EndsOf } from "./gap.js";

/** Tells whether a scan has matched the empty text, and whether it has matched more. */
class Lengths implements Listener {
  from = 0;
  empty = false;
  longer = false;

  wants(): boolean {
    return true;
  }

  match(_: number, end: number): void {
    if (end === this.from) this.empty = true;
    else this.longer = true;
  }
}

export class Gaps extends Starts {
  /** By a gap's end: one more than its start if it needs no check, or its complement in `#checked`. */
  readonly #byEnd: Int32Array;
  readonly #checked: Gap[] = [];
  readonly #lengths = new Lengths();
  /** Of the last `skip`: its offset, and the layouts that can be empty there. */
  #from = 0;
  #emptyAtFrom = 0;
  /** For each of its starts: the layouts that are forced up to there, and those that can be empty there. */
  readonly #forced: number[] = [];
  readonly #empty: number[] = [];

  constructor(
    scanning: ScannerlessTables,
    matcher: RegularMatcher,
    private readonly meter: Meter,
  ) {
    super(scanning, matcher);
    this.#byEnd = new Int32Array(meter.source.text.length + 1);
  }

  /** The gap that ends here, if it needs a check. */
  endingAt(offset: number): Gap | undefined {
    const entry = this.#byEnd[offset];
    return entry < 0 ? this.#checked[~entry] : undefined;
  }

  override skip(from: number): void {
    super.skip((this.#from = from));
    this.refused = undefined;
    const { count, furthest, offsets, layouts } = this;
    let branching = 0;
    for (let i = 0, seen = 0; i < count; seen |= layouts[i++]) branching |= seen & layouts[i];
    let goesOn = false;
    this.#emptyAtFrom = 0;
    for (let i = 0; i < count; i++) {
      this.#forced[i] = layouts[i] & ~branching;
      if (offsets[i] === from) this.#empty[i] = this.#emptyAtFrom = layouts[i];
      else goesOn = this.#scanAgain(i) || goesOn;
    }
    if (!goesOn) return;
    this.bit = SEVERAL_SLOTS;
    const all = (1 << this.scanning.layouts.length) - 1;
    for (const end of reachable([from], all, Infinity, this.#endsOf))
      if (end > from) this.match(0, end);
    for (let i = count; i < this.count; i++) this.#forced[i] = this.#empty[i] = 0;
    // Errors are placed after one layout, since most gaps have room for no more.
    this.furthest = furthest;
  }

  /** Tries each layout from a start, which shows those that are not forced. Can any take more? */
  #scanAgain(index: number): boolean {
    const { layouts } = this.scanning;
    const lengths = this.#lengths;
    let goesOn = false;
    lengths.from = this.offsets[index];
    this.#empty[index] = 0;
    for (let i = 0; i < layouts.length; i++) {
      lengths.empty = lengths.longer = false;
      this.matcher.scanLayout(layouts[i], lengths.from, lengths);
      if (lengths.empty) this.#empty[index] |= 1 << i;
      if (lengths.longer || !lengths.empty) this.#forced[index] &= ~(1 << i);
      goesOn ||= lengths.longer;
    }
    return goesOn;
  }

  /** Notes the gap before each token, and drops those that their own layouts cannot reach. */
  override review(candidates: number[], count: number): number {
    let kept = 0;
    for (let at = 0, index = 0; at < count * CANDIDATE_WIDTH; at += CANDIDATE_WIDTH) {
      const end = candidates[at + 1];
      while (this.offsets[index] !== end) index++;
      const possible = this.scanning.layoutsBefore[candidates[at]] & ~SEVERAL_SLOTS;
      const isDirect = (possible & this.layouts[index]) !== 0;
      if (!isDirect && !reachable([this.#from], possible, end, this.#endsOf).has(end)) continue;
      this.#note(index, possible);
      if (kept < at) candidates.copyWithin(kept, at, at + CANDIDATE_WIDTH);
      kept += CANDIDATE_WIDTH;
    }
    return kept / CANDIDATE_WIDTH;
  }

  #note(index: number, possible: number): void {
    const from = this.#from;
    const end = this.offsets[index];
    const entry = this.#byEnd[end];
    if ((possible & ~this.#forced[index]) === 0 && (entry === 0 || entry === from + 1)) {
      this.#byEnd[end] = from + 1;
      return;
    }
    if (entry >= 0) {
      const made = new Gap(end, this.#endsOf, this.scanning.layouts.length, this.meter);
      if (entry > 0) made.addOrigin(entry - 1);
      this.#byEnd[end] = ~(this.#checked.push(made) - 1);
    }
    const gap = this.endingAt(end)!;
    gap.addOrigin(from);
    // The first slot that can take the whole gap does, if all before and after it can be empty.
    const whole = this.layouts[index];
    const harmless = this.#empty[index] & (whole | this.#emptyAtFrom);
    this.narrow(gap, (possible & ~harmless) === 0 ? whole : 0);
  }

  /** Leaves at most these layouts sufficient for a gap. No guard checks one that suffices for all gaps. */
  narrow(gap: Gap, layouts: number): void {
    this.scanner.checks |= ~(gap.sufficient &= layouts);
  }

  readonly #endsOf: EndsOf = (layout, from) => {
    const start = this.scanning.layouts[layout];
    if (start === DEAD) return [from];
    const ends: number[] = [];
    this.matcher.scan(start, from, { wants: () => true, match: (_, end) => void ends.push(end) });
    this.meter.spend(1 + ends.length, from);
    return ends;
  };
}

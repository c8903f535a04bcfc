/** Groups the characters that no set tells apart, so that a DFA needs a cell only for each group. */

import { END_GROUP } from "../../runtime/scanning/dfa.js";
import { contains, type CharSet } from "../../text/charset.js";
import { lastAtMost } from "../../text/source.js";
import { END } from "./derivatives.js";

/** For each group, 1 if it is in some set and 0 if not. */
export type Members = Uint8Array;

export class Alphabet {
  /** As in `Dfa`. */
  readonly bounds: Int32Array;
  readonly groups: Int32Array;
  /** A character of each group. */
  readonly samples: number[] = [END];
  readonly #members = new Map<CharSet, Members>();

  constructor(sets: readonly CharSet[]) {
    const bounds = (this.bounds = Int32Array.from(new Set([0, ...sets.flat()])).sort());
    const keys = Array.from(bounds, () => "");
    for (const [index, set] of sets.entries()) {
      const first = lastAtMost(bounds, set[0]);
      for (let at = first; at < bounds.length && bounds[at] < set.at(-1)!; at++) {
        if (contains(set, bounds[at])) keys[at] += ` ${index}`;
      }
    }
    const byKey = new Map<string, number>();
    this.groups = bounds.map((bound, at) => {
      if (!byKey.has(keys[at])) byKey.set(keys[at], this.samples.push(bound) - 1);
      return byKey.get(keys[at])!;
    });
  }

  membersOf(set: CharSet): Members {
    let members = this.#members.get(set);
    if (!members) {
      members = Uint8Array.from(this.samples, (sample) => Number(contains(set, sample)));
      this.#members.set(set, members);
    }
    return members;
  }

  /** For each group, the first group that these sets do not tell from it. The end of input stays apart. */
  representatives(sets: Iterable<Members>): Int32Array {
    const first = new Int32Array(this.samples.length).fill(END_GROUP + 1, END_GROUP + 1);
    const split = new Int32Array(2 * first.length);
    for (const members of sets) {
      split.fill(0);
      for (let group = END_GROUP + 1; group < first.length; group++) {
        first[group] = split[2 * first[group] + members[group]] ||= group;
      }
    }
    return first;
  }
}

/** Works out whether a pattern can match the empty text, and whether it can match more. */

import { innerPatterns, type Pattern } from "../../../grammar/pattern.js";
import { remembered } from "../memo.js";

export const NEVER = 0;
/** Where some condition holds. */
export const SOMETIMES = 1;
export const ALWAYS = 2;

export interface Length {
  readonly empty: number;
  readonly longer: boolean;
}

const NO_MATCH: Length = { empty: NEVER, longer: false };

export const canMatch = ({ empty, longer }: Length): boolean => longer || empty !== NEVER;

export class Lengths {
  readonly #known = new Map<Pattern, Length>();

  /** A least fixed point, since lexicals may be recursive. */
  of(root: Pattern): Length {
    const known = this.#known.get(root);
    if (known) return known;
    const users = this.#discover(root);
    const queue = new Set([...users.keys()].reverse());
    for (const pattern of queue) {
      queue.delete(pattern);
      const old = this.#known.get(pattern)!;
      const length = lengthOf(
        pattern,
        innerPatterns(pattern).map((each) => this.#known.get(each)!),
      );
      if (length.empty === old.empty && length.longer === old.longer) continue;
      this.#known.set(pattern, length);
      for (const user of users.get(pattern)!) queue.add(user);
    }
    return this.#known.get(root)!;
  }

  /** The patterns not met before, each with those directly around it. */
  #discover(root: Pattern): Map<Pattern, Pattern[]> {
    const users = new Map<Pattern, Pattern[]>([[root, []]]);
    for (const pattern of users.keys()) {
      for (const inner of innerPatterns(pattern)) {
        if (!this.#known.has(inner)) remembered(users, inner, () => []).push(pattern);
      }
    }
    for (const pattern of users.keys()) this.#known.set(pattern, NO_MATCH);
    return users;
  }
}

function lengthOf(pattern: Pattern, inner: readonly Length[]): Length {
  const longer = inner.some((each) => each.longer);
  switch (pattern.kind) {
    case "set":
      return { empty: NEVER, longer: pattern.set.length > 0 };
    case "condition":
      return { empty: SOMETIMES, longer };
    case "repeat":
      return { empty: ALWAYS, longer };
    case "reject":
      return pattern.words.some((word) => word.length === 0) ? { empty: NEVER, longer } : inner[0];
    case "sequence": {
      const empty = inner.reduce((least, each) => Math.min(least, each.empty), ALWAYS);
      return inner.every(canMatch) ? { empty, longer } : NO_MATCH;
    }
    default:
      return { empty: inner.reduce((most, each) => Math.max(most, each.empty), NEVER), longer };
  }
}

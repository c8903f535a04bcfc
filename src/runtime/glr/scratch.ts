/** Arrays the size of a table. Nothing in them outlasts a round, so all parses share them. */

import { RULE_LENGTH, RULE_WIDTH, type Tables } from "../tables.js";

export interface Scratch {
  /** The vertex last made for each state. A stale entry is harmless, so it is never cleared. */
  readonly byState: Int32Array;
  /** The children of the reduction under way, by position. */
  readonly children: Int32Array;
  /** The last visit in which each rule was reduced, since several tokens may call for one rule. */
  readonly reducedIn: Float64Array;
  visits: number;
}

const scratches = new WeakMap<Tables, Scratch>();

export function scratchOf(tables: Tables): Scratch {
  let scratch = scratches.get(tables);
  if (scratch) return scratch;
  const { rules, defaults } = tables;
  let longest = 0;
  for (let at = RULE_LENGTH; at < rules.length; at += RULE_WIDTH)
    longest = Math.max(longest, rules[at]);
  scratch = {
    byState: new Int32Array(defaults.length),
    children: new Int32Array(longest + 1),
    reducedIn: new Float64Array(rules.length / RULE_WIDTH),
    visits: 0,
  };
  scratches.set(tables, scratch);
  return scratch;
}

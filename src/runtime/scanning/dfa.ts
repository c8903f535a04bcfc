/** The format of the scanner's automata. */

import type { Condition, Word } from "../../text/condition.js";
import { lastAtMost } from "../../text/source.js";

/** The index at which a state's row starts, so that a transition costs one addition. */
export type DfaState = number & { readonly indexes?: "DFA state" };
export const DEAD: DfaState = 0;

export interface Dfa {
  /** The code points from `bounds[i]` up to the next bound are in group `groups[i]`. */
  readonly bounds: Int32Array;
  readonly groups: Int32Array;
  /** The group of each ASCII character, to spare the search. */
  readonly ascii: Int32Array;
  /**
   * For each state a cell for each group, of which group 0 is the end of input. A cell holds the
   * next state, or `DEAD`, or the complement of an index into `steps`.
   *
   * A match is reported on seeing the character after it. That folds one character of lookahead,
   * such as `!>> [a-z]`, into the table, and keeps the inside of a token on the plain path.
   */
  readonly cells: Int32Array;
  readonly steps: readonly Step[];
  readonly routines: readonly Routine[];
}

/** What happens before a character is consumed, where that is more than a change of state. */
export interface Step {
  /** If there is one, the step only asks it of the text, and goes on with one of two cells. */
  readonly condition: Condition | null;
  readonly ifTrue: number;
  readonly ifFalse: number;

  /** The labels of the patterns that end here. */
  readonly accepts: readonly number[];
  /** The routines that may start here, each with the state to go on in where it ends. */
  readonly calls: readonly { readonly routine: number; readonly then: DfaState }[];
  readonly next: DfaState;
  /** If not empty, the only labels that `next` can lead to: the scan stops if none is wanted. */
  readonly alive: readonly number[];
}

/** A pattern that contains itself, such as a nested comment, and so is called and not inlined. */
export interface Routine {
  readonly start: DfaState;
  readonly rejects: readonly Word[];
}

export const END_GROUP = 0;

export function groupOf(
  { bounds, groups }: Pick<Dfa, "bounds" | "groups">,
  codePoint: number,
): number {
  return groups[lastAtMost(bounds, codePoint)];
}

export function widthOf(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}

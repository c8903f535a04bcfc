/**
 * Can a text be cut into a Rascal grammar's tokens in two ways? Each of two readings takes only
 * tokens that may follow its last one. The parser is not asked more than that, so a "no" is certain.
 */

import { BitRows } from "../../compile/automaton/bitset.js";
import { END_OF_INPUT, FORK, kindOf, NO_ACTION, operandOf, SHIFT } from "../../runtime/tables.js";
import type { Column, Tables } from "../../runtime/tables.js";
import { NO_TOKEN, unlessTooLarge } from "../product/readings.js";
import type { Pair, Position, Readings, Step } from "../product/readings.js";
import { numbered } from "../search/terminal-classes.js";

/** Where two readings differ; or that there were too many readings to tell. */
export type Overlap = Difference | "unknown";

interface Difference {
  /** The first token of each from there on. */
  readonly tokens: Pair<Column>;
  /** From there to the next place at which both end a token. */
  readonly text: string;
}

interface State {
  readonly position: Position;
  /** For each reading, its last token, or one that the same tokens may follow. */
  readonly last: Pair<Column>;
  readonly differing?: Difference;
  /** The text of `differing` is complete. */
  readonly hasRejoined?: boolean;
}

/**
 * `all` are the tables that must not be misled, since SLR ones expect more tokens than others. A
 * scanner that `chooses` the longest match is misled by any rival, even one that leads nowhere: then
 * the first reading is the right one, and the second is the rival.
 */
export function findOverlap(
  readings: Readings,
  all: readonly Tables[],
  chooses: boolean,
): Overlap | undefined {
  const each = all.map(followers);
  const follows = all[0].displayNames.map(
    (_, last) => new Set(each.flatMap((it) => it.bits(last))),
  );
  const classes = numbered(follows.map((set) => [...set].sort().join()));
  const representative = classes.map((it) => classes.indexOf(it));
  const fits = ({ tokens, next }: Step, last: Pair<Column>, side: number): boolean => {
    const wanted = follows[last[side]];
    if (tokens[side] !== NO_TOKEN) return wanted.has(tokens[side]);
    return next.inside[side]?.some((token) => wanted.has(token)) ?? true;
  };

  const explore = (): Overlap | "none" => {
    const states = new Map<string, State>();
    states.set("", { position: readings.start, last: [END_OF_INPUT, END_OF_INPUT] });
    for (const state of states.values()) {
      for (const step of readings.stepsFrom(state.position)) {
        if (!fits(step, state.last, 0) || !fits(step, state.last, 1)) continue;
        const { tokens, next } = step;
        const differing = state.hasRejoined ? state.differing : extended(state.differing, step);
        if (differing && chooses && tokens[1] !== NO_TOKEN) {
          // A rival that ends sooner than the right token does no harm.
          if (differing.tokens[0] === NO_TOKEN) continue;
          return differing;
        }
        if (differing && tokens[0] === END_OF_INPUT) return differing;
        const last = map(tokens, (it, side) => representative[it] ?? state.last[side]);
        const key = `${next.id} ${last.join()} ${differing !== undefined}`;
        const hasRejoined = differing && (state.hasRejoined === true || next.isShared);
        if (!states.has(key)) states.set(key, { position: next, last, differing, hasRejoined });
      }
    }
    return "none";
  };
  const found = unlessTooLarge(explore) ?? "unknown";
  return found === "none" ? undefined : found;
}

/** Missing for as long as the readings agree. */
function extended(known: Difference | undefined, step: Step): Difference | undefined {
  if (!known) return step.isSame ? undefined : { tokens: step.tokens, text: step.text };
  const tokens = map(known.tokens, (it, side) => (it === NO_TOKEN ? step.tokens[side] : it));
  return { tokens, text: known.text + step.text };
}

const map = (pair: Pair<Column>, change: (it: Column, side: number) => Column): Pair<Column> => [
  change(pair[0], 0),
  change(pair[1], 1),
];

/** For each terminal, those with an action after it is shifted. For `$end`, those at the start. */
function followers({ actions, width, forks, displayNames, entries }: Tables): BitRows {
  const terminals = displayNames.length;
  const states = actions.length / width;
  const wanted = new BitRows(states, terminals);
  const follows = new BitRows(terminals, terminals);
  const shifts: [Column, number][] = entries.map(({ state }) => [END_OF_INPUT, state]);
  for (let state = 0; state < states; state++) {
    for (let terminal = 0; terminal < terminals; terminal++) {
      let action = actions[state * width + terminal];
      if (action !== NO_ACTION) wanted.add(state, terminal);
      // The shift is the first branch of a fork.
      if (kindOf(action) === FORK) action = forks[operandOf(action)];
      if (kindOf(action) === SHIFT) shifts.push([terminal, operandOf(action)]);
    }
  }
  for (const [terminal, state] of shifts) follows.addRow(terminal, state, wanted);
  return follows;
}

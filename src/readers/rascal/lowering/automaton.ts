/** Merges the holes of a lexical into states, so that one text passes through them in one way. */

import { NOTHING, type Pattern } from "../../../grammar/pattern.js";
import type { Budget } from "../../../text/limits.js";
import type { Edges, Hole, Outline } from "./holes.js";
import { remembered } from "../memo.js";
import type { Stretches } from "./stretches.js";
import type { Use } from "./terms.js";

/** The point just after a hole. */
export interface State {
  readonly use: Use;
  /** The ways in: from a state or from the start of the token, over a stretch of text. */
  readonly entrances: { readonly from: State | undefined; readonly stretch: Pattern }[];
  /** The text from here to the end of the token. */
  readonly exit: Pattern;
}

export interface Holes extends Outline {
  readonly all: readonly Hole[];
  /** Equal for holes that take the same trees. */
  readonly keyOf: (hole: Hole) => string;
}

/** A subset construction, in which two stretches are alike only if they are the same pattern. */
export function statesOf(holes: Holes, stretches: Stretches, budget: Budget): State[] {
  const leaders = leadersOf(holes, stretches, budget);
  const states = new Map<string, State>();
  const queue: [State | undefined, Edges[]][] = [[undefined, [holes.first]]];

  const stateOf = (members: readonly Hole[]): State =>
    remembered(states, stretches.numbers.ofAll(members), () => {
      const [{ use }] = members;
      budget.check("states", states.size + 1, "states for the holes of a lexical", use.span);
      const exit = stretches.choice(members.map((hole) => holes.last.get(hole) ?? NOTHING));
      const state: State = { use, entrances: [], exit };
      queue.push([state, members.map(({ next }) => next)]);
      return state;
    });

  for (const [from, edges] of queue) {
    budget.poll();
    const moves = new Map<string, { stretch: Pattern; targets: Set<Hole> }>();
    for (const [hole, pattern] of edges.flatMap((each) => [...each])) {
      for (const stretch of stretches.itemsOf(pattern, "choice")) {
        const key = `${stretches.numbers.of(stretch)} ${holes.keyOf(hole)}`;
        const move = remembered(moves, key, () => ({ stretch, targets: new Set<Hole>() }));
        move.targets.add(leaders.get(hole)!);
      }
    }
    const ways = new Map<State, Pattern[]>();
    for (const { stretch, targets } of moves.values()) {
      remembered(ways, stateOf(stretches.numbers.sorted(targets)), () => []).push(stretch);
    }
    for (const [to, all] of ways) to.entrances.push({ from, stretch: stretches.choice(all) });
  }
  return [...states.values()];
}

/** Maps each hole to the first of those that take the same trees and have the same future. */
function leadersOf(holes: Holes, { numbers }: Stretches, budget: Budget): Map<Hole, Hole> {
  const split = (keyOf: (hole: Hole) => string): [Map<Hole, Hole>, number] => {
    const firsts = new Map<string, Hole>();
    const pairs = holes.all.map((h) => [h, remembered(firsts, keyOf(h), () => h)] as const);
    return [new Map(pairs), firsts.size];
  };
  let [leaders, count] = split(
    (hole) => `${numbers.of(holes.last.get(hole))} ${holes.keyOf(hole)}`,
  );
  for (let before = 0; before < count;) {
    budget.poll();
    before = count;
    [leaders, count] = split((hole) => {
      const edges = [...hole.next].map(([to, text]) => numbers.ofAll([leaders.get(to), text]));
      return [numbers.of(leaders.get(hole)), ...[...new Set(edges)].sort()].join(" ");
    });
  }
  return leaders;
}

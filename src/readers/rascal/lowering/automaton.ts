/** Determinises the automaton over the holes of a lexical, so that one text has one path through it. */

import { NOTHING, type Pattern } from "../../../grammar/pattern.js";
import type { Budget } from "../../../text/limits.js";
import type { Edges, Hole, Outline } from "./holes.js";
import { remembered } from "../memo.js";
import type { Segments } from "./segments.js";
import type { Use } from "./terms.js";

/** The point just after a hole. */
export interface State {
  readonly use: Use;
  /** The incoming transitions: from a state or from the start of the token, over a segment of text. */
  readonly entrances: { readonly from: State | undefined; readonly segment: Pattern }[];
  /** The text from here to the end of the token. */
  readonly exit: Pattern;
}

export interface Holes extends Outline {
  readonly all: readonly Hole[];
  /** Equal for holes that take the same trees. */
  readonly keyOf: (hole: Hole) => string;
}

/** A subset construction, in which two segments are one letter only if they are the same pattern. */
export function statesOf(holes: Holes, segments: Segments, budget: Budget): State[] {
  const representatives = representativesOf(holes, segments, budget);
  const states = new Map<string, State>();
  const queue: [State | undefined, Edges[]][] = [[undefined, [holes.first]]];

  const stateOf = (members: readonly Hole[]): State =>
    remembered(states, segments.numbers.ofAll(members), () => {
      const [{ use }] = members;
      budget.check("states", states.size + 1, "states for the holes of a lexical", use.span);
      const exit = segments.choice(members.map((hole) => holes.last.get(hole) ?? NOTHING));
      const state: State = { use, entrances: [], exit };
      queue.push([state, members.map(({ next }) => next)]);
      return state;
    });

  for (const [from, edges] of queue) {
    budget.poll();
    const moves = new Map<string, { segment: Pattern; targets: Set<Hole> }>();
    for (const [hole, pattern] of edges.flatMap((each) => [...each])) {
      for (const segment of segments.itemsOf(pattern, "choice")) {
        const key = `${segments.numbers.of(segment)} ${holes.keyOf(hole)}`;
        const move = remembered(moves, key, () => ({ segment, targets: new Set<Hole>() }));
        move.targets.add(representatives.get(hole)!);
      }
    }
    const incoming = new Map<State, Pattern[]>();
    for (const { segment, targets } of moves.values()) {
      remembered(incoming, stateOf(segments.numbers.sorted(targets)), () => []).push(segment);
    }
    for (const [to, all] of incoming) to.entrances.push({ from, segment: segments.choice(all) });
  }
  return [...states.values()];
}

/** Moore's partition refinement: maps each hole to the first that is equivalent to it. */
function representativesOf(holes: Holes, { numbers }: Segments, budget: Budget): Map<Hole, Hole> {
  const split = (keyOf: (hole: Hole) => string): [Map<Hole, Hole>, number] => {
    const firsts = new Map<string, Hole>();
    const pairs = holes.all.map((h) => [h, remembered(firsts, keyOf(h), () => h)] as const);
    return [new Map(pairs), firsts.size];
  };
  let [representatives, count] = split(
    (hole) => `${numbers.of(holes.last.get(hole))} ${holes.keyOf(hole)}`,
  );
  for (let before = 0; before < count;) {
    budget.poll();
    before = count;
    [representatives, count] = split((hole) => {
      const edges = [...hole.next].map(([to, text]) =>
        numbers.ofAll([representatives.get(to), text]),
      );
      return [numbers.of(representatives.get(hole)), ...[...new Set(edges)].sort()].join(" ");
    });
  }
  return representatives;
}

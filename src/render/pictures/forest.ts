/** A shared forest in DOT: the whole of it, or where that is too large its ambiguous parts. */

import type { Sifting } from "../../compile/engine.js";
import type { PackedForest } from "../../forest/forest.js";
import type { SharedForest } from "../../forest/sharing/shared.js";
import { NIL, FAMILY_WIDTH, type BinaryNode } from "../../forest/sharing/binary.js";
import { counted } from "../write.js";
import { Fates, firstAlternatives } from "./fates.js";
import { sketchDot } from "./sketch-dot.js";
import {
  isChoice,
  isQuick,
  MOST_ALTERNATIVES,
  Sketcher,
  sketchTop,
  sketchWhole,
} from "./sketch.js";
import type { Offered, Sketch, Subject } from "./sketch.js";

/** Edges that cross are hard to follow, so a cut forest has fewer than Graphviz could take. */
const EDGES_OF_PARTS = 80;
/** How many alternatives of a node are searched for those that a semantics left. */
const FATES_TRIED = 50;

export function forestDot(forest: PackedForest): string {
  return sketchDot(sketchOf(forest));
}

/** The whole forest, with what the semantics removed in grey. Nothing, if there was no parse. */
export function siftingDot(sifting: Sifting): string | undefined {
  const { forest } = sifting.whole;
  return forest && sketchDot(sketchOf(forest, new Fates(forest, sifting)));
}

function sketchOf(forest: PackedForest, fates?: Fates): Sketch {
  const shared = forest.sharing;
  const subject = subjectOf(shared, fates);
  const { text } = shared.source;
  if (!forest.ambiguous) return sketchTop(subject, shared.top, text);
  return sketchWhole(subject, shared.top, text) ?? sketchChoices(shared, subject);
}

function subjectOf(shared: SharedForest, fates: Fates | undefined): Subject<BinaryNode> {
  const { binary, vocabulary } = shared;
  const most = MOST_ALTERNATIVES + 1;
  const known = new Map<BinaryNode, Offered<BinaryNode>[]>();
  return {
    describe: (node) => ({
      name: shared.symbolOf(node),
      start: binary.start(node),
      end: binary.end(node),
      isToken: "token" in shared.view(node),
    }),
    alternativesOf: (node) => {
      if (known.has(node)) return known.get(node)!;
      const all = firstAlternatives(shared, node, fates ? FATES_TRIED : most).map((found) => {
        const { label, rule } = vocabulary.productions[found.production];
        return { label, rule, children: found.children, fate: fates?.of(node, found) };
      });
      // Those that are left must not be crowded out by those that were removed.
      if (all.length >= most) all.sort((a, b) => +!!a.fate?.removed - +!!b.fate?.removed);
      return known.set(node, all.slice(0, most)).get(node)!;
    },
  };
}

/** The shortest choice points, with what their alternatives have in common folded up. */
function sketchChoices(shared: SharedForest, subject: Subject<BinaryNode>): Sketch {
  const { choices, ambiguous } = findChoices(shared);
  const folds = (node: BinaryNode, parents: number): boolean => parents > 1 && !ambiguous[node];
  for (let edges = EDGES_OF_PARTS; ; edges >>= 1) {
    const trial = new Sketcher(subject, edges);
    const fitting = choices.findIndex((choice) => !trial.add(choice, folds));
    // Drawn again without the one that did not fit, and outermost first so that more is folded.
    const sketcher = new Sketcher(subject, edges);
    const chosen = fitting < 0 ? choices : choices.slice(0, Math.max(fitting, 1));
    for (const choice of chosen.toReversed()) sketcher.add(choice, folds);
    const boxes = sketcher.boxes();
    if (!isQuick(boxes) && edges > 1) continue;
    const shown = boxes.filter(isChoice).length;
    const all = counted(choices.length, "choice point");
    const part = shown < choices.length ? `${shown} of its ${all}` : "its ambiguous parts";
    const notes = [`Too large to draw whole: the forest is cut down to ${part}.`];
    return { text: shared.source.text, boxes, notes };
  }
}

/** The nodes with several alternatives, the shortest first; and all that are above one. */
function findChoices(shared: SharedForest): { choices: BinaryNode[]; ambiguous: Uint8Array } {
  const { binary } = shared;
  const { finite, endless } = binary.order();
  const forks = new Uint8Array(binary.size);
  const ambiguous = new Uint8Array(binary.size);
  const forksInside = (child: BinaryNode): boolean =>
    child !== NIL && forks[child] === 1 && shared.isHidden(child);
  const choices: BinaryNode[] = [];
  for (const node of endless) {
    ambiguous[node] = 1;
    forks[node] = +(binary.familiesEnd(node) - binary.firstFamily(node) > FAMILY_WIDTH);
  }
  for (const nodes of [finite, endless]) {
    for (const node of nodes) {
      const family = binary.firstFamily(node);
      const [first, rest] = [binary.first(family), binary.rest(family)];
      const several = binary.familiesEnd(node) - family > FAMILY_WIDTH;
      forks[node] = +(several || forksInside(first) || forksInside(rest));
      ambiguous[node] |= forks[node] | ambiguous[first] | ambiguous[rest];
      if (forks[node] && !shared.isHidden(node)) choices.push(node);
    }
  }
  const length = (node: BinaryNode): number => binary.end(node) - binary.start(node);
  choices.sort((a, b) => length(a) - length(b) || binary.start(a) - binary.start(b));
  return { choices, ambiguous };
}

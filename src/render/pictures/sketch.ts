/** The part of a tree or a forest that gets drawn, kept small enough for Graphviz to be quick. */

import type { Cause } from "../../semantics/semantics.js";

export interface Extent {
  readonly start: number;
  readonly end: number;
}

export interface Box extends Extent {
  /** A `folded` node shows its text in place of its children. A `gap` stands for many children. */
  kind: "token" | "node" | "folded" | "gap";
  readonly name: string;
  alternatives: Drawn[];
  /** It has more alternatives than these. */
  more?: boolean;
}

export interface Fate {
  /** No tree that is left has it. */
  readonly removed: boolean;
  /** Empty if it went only because something above it or below it did. */
  readonly causes: readonly Cause[];
}

export interface Offered<Node> {
  readonly label: string | null;
  readonly rule: string;
  readonly children: readonly Node[];
  readonly fate?: Fate;
}

export type Drawn = Offered<Box>;

/** A tree or a forest, as a sketch sees it. */
export interface Subject<Node> {
  describe(node: Node): Extent & { readonly name: string; readonly isToken: boolean };
  /** Those to draw, and one more if there are too many. */
  alternativesOf(node: Node): Offered<Node>[];
}

export interface Sketch {
  readonly text: string;
  /** Parents come before their children, except round a cycle. */
  readonly boxes: readonly Box[];
  readonly notes: readonly string[];
}

const MOST_EDGES = 400;
/** Graphviz's time grows quickly with the ranks that all the edges cross. */
const MOST_CROSSED = 1_500;
export const MOST_ALTERNATIVES = 8;
const MOST_CHILDREN = 60;
/** How many are left at each end of a run of children that is cut. */
const CHILDREN_AT_ENDS = 4;

export class Sketcher<Node> {
  /** Some alternatives or children were left out. */
  trimmed = false;
  readonly #boxes = new Map<Node, Box>();
  readonly #parents = new Map<Node, number>();
  readonly #roots: Box[] = [];
  #edges = 0;

  constructor(
    private readonly subject: Subject<Node>,
    private readonly mostEdges = MOST_EDGES,
  ) {}

  /**
   * Opens a node and those under it, the longest first, apart from any that `folds` picks. Gives
   * false if room ran out, which leaves the rest folded.
   */
  add(root: Node, folds?: (node: Node, parents: number) => boolean): boolean {
    this.#roots.push(this.#boxOf(root));
    const length = (node: Node): number => this.#boxOf(node).end - this.#boxOf(node).start;
    for (const todo = [root]; todo.length > 0;) {
      const node = todo.sort((a, b) => length(b) - length(a)).shift()!;
      if (this.#boxOf(node).kind !== "folded" || folds?.(node, this.#parents.get(node) ?? 0))
        continue;
      if (this.#edges >= this.mostEdges) return false;
      todo.push(...this.#open(node));
    }
    return true;
  }

  /** In reverse postorder, which leaves siblings in the order of the input. */
  boxes(): Box[] {
    const seen = new Set<Box>();
    const closed: Box[] = [];
    const todo = this.#roots.map((box) => ({ box, closing: false }));
    for (let step = todo.pop(); step; step = todo.pop()) {
      const { box, closing } = step;
      if (closing) closed.push(box);
      if (seen.has(box)) continue;
      seen.add(box);
      todo.push({ box, closing: true });
      for (const child of childrenOf(box)) todo.push({ box: child, closing: false });
    }
    return closed.reverse();
  }

  #boxOf(node: Node): Box {
    let box = this.#boxes.get(node);
    if (box) return box;
    const { name, start, end, isToken } = this.subject.describe(node);
    box = { kind: isToken ? "token" : "folded", name, start, end, alternatives: [] };
    this.#boxes.set(node, box);
    return box;
  }

  #open(node: Node): Node[] {
    const box = this.#boxOf(node);
    const offered = this.subject.alternativesOf(node);
    box.kind = "node";
    box.more = offered.length > MOST_ALTERNATIVES;
    this.trimmed ||= box.more;
    const shown = offered.slice(0, MOST_ALTERNATIVES);
    const reached: Node[] = [];
    const reach = (child: Node): Box => {
      reached.push(child);
      this.#parents.set(child, (this.#parents.get(child) ?? 0) + 1);
      return this.#boxOf(child);
    };
    const cut = shown.some(({ children }) => children.length * shown.length > MOST_CHILDREN);
    const runs = cut ? runsOf(shown) : shown.map(({ children }) => [children]);
    const gaps = new Map<string, Box>();
    box.alternatives = shown.map((alternative, i) => ({
      ...alternative,
      children: runs[i].flatMap((run) => {
        if (!cut || run.length <= 2 * CHILDREN_AT_ENDS + 1) return run.map(reach);
        const gap = this.#gapOf(run.slice(CHILDREN_AT_ENDS, -CHILDREN_AT_ENDS), gaps);
        const [head, tail] = [run.slice(0, CHILDREN_AT_ENDS), run.slice(-CHILDREN_AT_ENDS)];
        return [...head.map(reach), gap, ...tail.map(reach)];
      }),
    }));
    this.#edges += reached.length + (shown.length > 1 ? shown.length : 0);
    return reached;
  }

  #gapOf(run: readonly Node[], known: Map<string, Box>): Box {
    this.trimmed = true;
    const { start } = this.subject.describe(run[0]);
    const { end } = this.subject.describe(run.at(-1)!);
    const name = `${run.length} more`;
    const key = `${start} ${end} ${name}`;
    if (!known.has(key)) known.set(key, { kind: "gap", name, start, end, alternatives: [] });
    return known.get(key)!;
  }
}

/** Each alternative's children in three runs: the middle one is where the alternatives differ. */
function runsOf<Node>(alternatives: readonly Offered<Node>[]): (readonly Node[])[][] {
  const lists = alternatives.map(({ children }) => children);
  const least = Math.min(...lists.map(({ length }) => length));
  const agreeAt = (at: number): boolean => lists.every((list) => list.at(at) === lists[0].at(at));
  let [before, after] = [0, 0];
  while (before < least && agreeAt(before)) before++;
  while (before + after < least && agreeAt(-1 - after)) after++;
  return lists.map((list) => [
    list.slice(0, before),
    list.slice(before, list.length - after),
    list.slice(list.length - after),
  ]);
}

export const childrenOf = (box: Box): Box[] => box.alternatives.flatMap(({ children }) => children);

export const isChoice = (box: Box): boolean => box.alternatives.length > 1;

/** Can Graphviz lay these out in a moment? Every leaf's edge runs down to the last rank. */
export function isQuick(boxes: readonly Box[]): boolean {
  const ranks = new Map<Box, number>();
  const below = (box: Box): number => (ranks.get(box) ?? 0) + (isChoice(box) ? 2 : 1);
  const edges = boxes.flatMap((box) => childrenOf(box).map((child) => [box, child]));
  for (const [box, child] of edges) ranks.set(child, Math.max(ranks.get(child) ?? 0, below(box)));
  const last = Math.max(0, ...ranks.values());
  const rankOf = (box: Box): number => (childrenOf(box).length > 0 ? ranks.get(box)! : last);
  const crossed = edges.reduce(
    (sum, [box, child]) => sum + Math.abs(rankOf(child) - below(box)),
    0,
  );
  return crossed <= MOST_CROSSED;
}

/** As much of the top as is quick to lay out. */
export function sketchTop<Node>(subject: Subject<Node>, root: Node, text: string): Sketch {
  const whole = sketchWhole(subject, root, text);
  if (whole) return whole;
  for (let edges = MOST_EDGES / 4; ; edges >>= 1) {
    const sketcher = new Sketcher(subject, edges);
    sketcher.add(root);
    const boxes = sketcher.boxes();
    if (isQuick(boxes) || edges === 1)
      return { text, boxes, notes: ["Too large to draw whole: this is the top of the tree."] };
  }
}

export function sketchWhole<Node>(
  subject: Subject<Node>,
  root: Node,
  text: string,
): Sketch | undefined {
  const sketcher = new Sketcher(subject);
  if (!sketcher.add(root)) return undefined;
  const boxes = sketcher.boxes();
  const notes = sketcher.trimmed ? ["Too large to draw whole: “more” marks what is left out."] : [];
  return isQuick(boxes) ? { text, boxes, notes } : undefined;
}

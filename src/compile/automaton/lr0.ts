/** The LR(0) automaton. */

import type { Column, RuleId, StateId } from "../../runtime/tables.js";
import type { Budget } from "../../text/limits.js";
import { lastAtMost } from "../../text/source.js";
import type { ItemId, RuleSet } from "./rules.js";

export interface State {
  /** In order. */
  readonly kernel: readonly ItemId[];
  /** The columns that it has transitions on, in order, and where each leads. */
  readonly columns: readonly Column[];
  readonly targets: readonly StateId[];
  /** The rules that are complete here, in order. */
  readonly reductions: readonly RuleId[];
}

/** An automaton whose first states are those of the entry points, with a lookahead for each reduction. */
export interface Automaton {
  readonly states: readonly State[];
  lookaheads(state: StateId, reduction: number): Column[];
}

export function targetOf({ columns, targets }: State, column: Column): StateId {
  return targets[lastAtMost(columns, column)];
}

/** The first item of each rule that can begin at one of a kernel's dots. Many kernels share one. */
const PREDICTIONS = new WeakMap<RuleSet, Map<string, readonly ItemId[]>>();

export function predictedBy(rules: RuleSet, kernel: readonly ItemId[]): readonly ItemId[] {
  const { after, positionOf, positions, firstItem } = rules;
  const open = new Set<number>();
  for (const item of kernel) if (!rules.isTerminal(after[item][0] ?? 0)) open.add(positionOf[item]);
  // Happy's extra start state has a kernel that would else be predicted again.
  const skipped = rules.dotOf(kernel[0]) === 0 ? kernel[0] : -1;
  const key = [skipped, ...open].join();
  const known = PREDICTIONS.get(rules) ?? new Map<string, ItemId[]>();
  if (known.has(key)) return known.get(key)!;
  const items: ItemId[] = [];
  const opened = new Set<Column>();
  for (const position of open) {
    for (const column of positions[position]) {
      if (opened.has(column)) continue;
      opened.add(column);
      for (const rule of rules.rulesOf[column]) {
        if (firstItem[rule] === skipped) continue;
        items.push(firstItem[rule]);
        open.add(positionOf[firstItem[rule]]);
      }
    }
  }
  PREDICTIONS.set(rules, known.set(key, items));
  return items;
}

export function closureOf(rules: RuleSet, kernel: readonly ItemId[]): ItemId[] {
  return kernel.concat(predictedBy(rules, kernel));
}

/** In a kernel, and in what the lookaheads are later made from. */
const BYTES_PER_ITEM = 32;

const ascending = (a: number, b: number): number => a - b;

/** Items with their dots moved over a column. Columns that the same positions allow share one. */
interface Advance {
  /** In order. */
  readonly items: readonly ItemId[];
  /** The state that has just these as its kernel, once it is known. */
  state?: StateId;
  /** For a kernel's: the states that have these and those of a prediction. */
  joined?: Map<Advance, StateId>;
}

/** What some items do. */
interface Moves {
  readonly columns: readonly Column[];
  readonly advances: ReadonlyMap<Column, Advance>;
  readonly reductions: readonly RuleId[];
}

/** The first `starts` rules each begin a state. */
export function buildLr0(rules: RuleSet, starts: number, budget: Budget): State[] {
  const kernels: (readonly ItemId[])[] = [];
  const byHash = new Map<number, StateId[]>();
  const span = rules.grammar.source.span(0);
  let items = 0;
  const stateOf = (kernel: readonly ItemId[]): StateId => {
    let hash = 0;
    for (const item of kernel) hash = (Math.imul(hash, 8191) + item) & 0x3fffffff;
    const bucket = byHash.get(hash);
    const known = bucket?.find((state) => sameItems(kernels[state], kernel));
    if (known !== undefined) return known;
    byHash.set(hash, [...(bucket ?? []), kernels.length]);
    checkStates(rules, kernels.length + 1, budget);
    items += kernel.length;
    budget.check("memory", (items * BYTES_PER_ITEM) / 2 ** 20, "MB in the LR automaton", span);
    return kernels.push(kernel) - 1;
  };
  for (const item of rules.firstItem.slice(0, starts)) stateOf([item]);

  const states: State[] = [];
  const ofPredictions = new Map<readonly ItemId[], Moves>();
  for (const kernel of kernels) {
    budget.poll();
    const predicted = predictedBy(rules, kernel);
    if (!ofPredictions.has(predicted))
      ofPredictions.set(predicted, movesOf(rules, predicted.toSorted(ascending)));
    const [own, shared] = [movesOf(rules, kernel), ofPredictions.get(predicted)!];
    const columns = union(own.columns, shared.columns);
    const targets = columns.map((column) => {
      const [a, b] = [own.advances.get(column), shared.advances.get(column)];
      if (!a || !b) return ((a ?? b)!.state ??= stateOf((a ?? b)!.items));
      a.joined ??= new Map();
      if (!a.joined.has(b)) a.joined.set(b, stateOf(union(a.items, b.items)));
      return a.joined.get(b)!;
    });
    states.push({ kernel, columns, targets, reductions: union(own.reductions, shared.reductions) });
  }
  return states;
}

/** `items` are in order. */
function movesOf(rules: RuleSet, items: readonly ItemId[]): Moves {
  const reductions: RuleId[] = [];
  const byPosition = new Map<readonly Column[], ItemId[]>();
  for (const item of items) {
    const [rule, position] = [rules.ruleOf[item], rules.after[item]];
    if (!rules.isComplete(item)) {
      if (!byPosition.get(position)?.push(item + 1)) byPosition.set(position, [item + 1]);
    } else if (rules.rules[rule].production) reductions.push(rule);
  }
  const advances = new Map<Column, Advance>();
  const advance = (moved: readonly ItemId[], columns: readonly Column[]): void => {
    const grown = new Map<Advance | undefined, Advance>();
    for (const column of columns) {
      const before = advances.get(column);
      if (!grown.has(before)) grown.set(before, { items: union(before?.items ?? [], moved) });
      advances.set(column, grown.get(before)!);
    }
  };
  for (const [position, moved] of byPosition) advance(moved, position);
  const columns = [...advances.keys()].sort(ascending);
  for (const [position, moved] of byPosition) {
    if (rules.tolerated.has(position)) advance(moved, rules.tolerated.get(position)!);
  }
  return { columns, advances, reductions };
}

/** Of two lists that are in order. */
function union(a: readonly number[], b: readonly number[]): readonly number[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const all = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    if (a[i] === b[j]) j++;
    else all.push(a[i] < b[j] ? a[i++] : b[j++]);
  }
  while (i < a.length) all.push(a[i++]);
  while (j < b.length) all.push(b[j++]);
  return all;
}

export function sameItems(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function checkStates(
  { grammar, width }: RuleSet,
  count: number,
  budget: Budget,
  what = "states in the LR automaton",
): void {
  const span = grammar.source.span(0);
  budget.check("states", count, what, span);
  budget.check("memory", (count * width) / 2 ** 18, "MB in the LR table", span);
}

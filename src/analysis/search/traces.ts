/** A tree as the moves of the LR parser that builds it, and the move at which two trees diverge. */

import type { Table } from "../../compile/table.js";
import type { Forest } from "../../forest/forest.js";
import type { Tree } from "../../forest/trees/tree.js";
import { END_OF_INPUT } from "../../runtime/tables.js";
import type { Column, StateId } from "../../runtime/tables.js";

/** The token that is shifted, or the index of the production that is reduced. */
export type Step =
  { readonly token: string; readonly start: number; readonly end: number } | number;
export type Trace = readonly Step[];

/** The forest must come from `TrialParser.derive`. */
export function tracesOf(forest: Forest, most: number): Trace[] {
  return firstTrees(forest, most).map(traceOf);
}

export function firstTrees(forest: Forest, most: number): Tree[] {
  const trees: Tree[] = [];
  for (const tree of forest.trees()) if (trees.push(tree) >= most) break;
  return trees;
}

function traceOf(root: Tree): Trace {
  const backwards: Step[] = [];
  const todo = [root];
  for (let tree = todo.pop(); tree; tree = todo.pop()) {
    backwards.push("token" in tree ? tree : Number(tree.label));
    if ("symbol" in tree) todo.push(...tree.children);
  }
  return backwards.reverse();
}

const isSameStep = (a: Step, b: Step | undefined): boolean =>
  typeof a === "object" && typeof b === "object"
    ? a.token === b.token && a.start === b.start && a.end === b.end
    : a === b;

/** How many steps two traces share. */
export function sharedSteps(a: Trace, b: Trace): number {
  let count = 0;
  while (count < a.length && isSameStep(a[count], b[count])) count++;
  return count;
}

/** The cell that a parser consults for a step. `offset` is missing at the end of input. */
export interface Visit {
  readonly state: StateId;
  readonly terminal: Column;
  readonly offset: number | undefined;
}

const COLUMNS = new WeakMap<Table, Map<string, Column>>();

/** One visit for each step and one for accepting; or fewer, if the table never had some action. */
export function visitsOf(table: Table, entry: StateId, trace: Trace): Visit[] {
  const { rules, states } = table;
  if (!COLUMNS.has(table))
    COLUMNS.set(table, new Map(rules.grammar.terminals.map(({ name, index }) => [name, index])));
  const columns = COLUMNS.get(table)!;
  const stack = [entry];
  const visits: Visit[] = [];
  for (let i = 0, next = 0; i <= trace.length; i++) {
    while (next < i || typeof trace[next] === "number") next++;
    const token = trace[next] as Exclude<Step, number> | undefined;
    const [state, step] = [stack.at(-1)!, trace.at(i)];
    const terminal = token ? columns.get(token.token)! : END_OF_INPUT;
    visits.push({ state, terminal, offset: token?.start });
    if (step === undefined) break;
    let column = terminal;
    if (typeof step === "number") {
      const id = states[state].reductions.find((it) => rules.rules[it].production!.index === step);
      if (id === undefined) break;
      stack.length -= rules.rules[id].rhs.length;
      column = rules.rules[id].lhs;
    }
    const from = states[stack.at(-1)!];
    const target = from.targets[from.columns.indexOf(column)] ?? -1;
    if (target < 0) break;
    stack.push(target);
  }
  return visits;
}

/** Runs actions over what has already been parsed: a tree, or a whole forest. */

import { CoppiceError } from "../../text/diagnostic.js";
import { Budget } from "../../text/limits.js";
import { Meter } from "../store/meter.js";
import type { SharedForest } from "../sharing/shared.js";
import type { BinaryNode } from "../sharing/binary.js";
import { MISSING, type NodeId, type Store } from "../store/store.js";
import { Cursor, DONE } from "../trees/cursor.js";
import { Branch, type Tree } from "../trees/tree.js";
import { isOutranked } from "../vocabulary.js";
import type { Actions, FoldOptions } from "./actions.js";
import { Evaluator, MISSING_TOKEN } from "./evaluator.js";
import { resolveActions, targetsOf } from "./resolve.js";

const STEPS_PER_POLL = 1 << 14;

/** The one tree of a store, in the order in which an LR parser would shift and reduce it. */
export function foldStore(store: Store, root: NodeId, run: Evaluator): unknown {
  const cursor = new Cursor(store, root).restart(root, 1);
  for (let step, steps = 1; (step = cursor.next(false)) !== DONE; steps++) {
    if (steps % STEPS_PER_POLL === 0) store.meter.budget.poll();
    run.follow(cursor, step);
  }
  return run.values[1];
}

/** Runs actions over a node of any tree that a forest gave, children first and left to right. */
export function foldTree<C = undefined>(
  tree: Tree,
  actions: Actions<C>,
  { context }: Pick<FoldOptions<C>, "context"> = {},
): unknown {
  if (!(tree instanceof Branch)) {
    throw new CoppiceError("`foldTree` needs a node as a forest gave it, not a token or a copy");
  }
  const { vocabulary, source } = Branch.kindOf(tree);
  const meter = new Meter(new Budget(), source);
  const run = new Evaluator(resolveActions(vocabulary, actions), meter, context);
  const targets = targetsOf(vocabulary);
  // A tree to visit; or the slot of its first child, over a tree to finish.
  const todo: (Tree | number)[] = [tree];
  let slot = 1;
  for (let item = todo.pop(); item !== undefined; item = todo.pop()) {
    run.reserve(slot + 1);
    if (typeof item !== "number") {
      todo.push(item, slot);
      const { children = [] } = item;
      for (let i = children.length - 1; i >= 0; i--) todo.push(children[i]);
      continue;
    }
    const done = todo.pop() as Tree;
    const { start, end } = done;
    if ("symbol" in done) {
      run.reduce(item, Branch.kindOf(done as Branch).production, slot - item, start);
    } else {
      const target = targets.get(done.token) ?? 0;
      const mark = done.missing ? MISSING : 0;
      if (typeof target === "number") run.shiftStored(item, target | mark, start, end);
      else if (done.missing) {
        run.put(item, "", start, end, MISSING_TOKEN);
        run.reduce(item, target[0], 1, start);
      } else run.reduceLexical(item, target[0], slot - item, start, end);
    }
    slot = item + 1;
  }
  return run.values[1];
}

/** Stands for the value of a node all of whose alternatives have failed. */
const FAILED = Symbol("failed");
/** Stands for that of a node which has several trees and no `merge`. A predicate may yet remove it. */
export const AMBIGUOUS = Symbol("ambiguous");

/**
 * Here `fail` removes only the trees that use the alternative. It is thrown if none is left.
 * Preferences choose among the alternatives that do not fail.
 */
export function foldShared(
  forest: SharedForest,
  order: Int32Array,
  run: Evaluator,
  merge: FoldOptions["merge"],
): unknown {
  const { binary, vocabulary } = forest;
  const { ranks } = vocabulary;
  const work = binary.meter.anew();
  const values = new Array<unknown>(binary.size);
  /** What the evaluator has said of each value: whether it is a node's or a token's. */
  const kinds = new Uint8Array(binary.size);
  const attempt = (act: () => unknown): unknown => {
    try {
      return act();
    } catch (error) {
      if (!run.failure || error !== run.failure) throw error;
      return FAILED;
    }
  };

  const valueOf = (node: BinaryNode): unknown => {
    const [head, start, end] = [forest.headOf(node), binary.start(node), binary.end(node)];
    if (head < 0) {
      run.shiftStored(1, ~head, start, end);
      kinds[node] = run.kindOf(1);
      return run.values[1];
    }
    let found: unknown[] = [];
    let productions: number[] = [];
    forest.expand(node, work, (production, children) => {
      run.reserve(children.length + 1);
      let isAmbiguous = false;
      for (const [i, child] of children.entries()) {
        if (values[child] === FAILED) return;
        isAmbiguous ||= values[child] === AMBIGUOUS;
        run.put(i + 1, values[child], binary.start(child), binary.end(child), kinds[child]);
      }
      if (isAmbiguous) run.values[1] = AMBIGUOUS;
      else if (attempt(() => run.reduce(1, production, children.length, start)) === FAILED) return;
      found.push(run.values[1]);
      productions.push(production);
      kinds[node] = run.kindOf(1);
    });
    if (ranks && found.length > 1) {
      const best = productions.reduce((a, b) => (ranks[b] > ranks[a] ? b : a));
      found = found.filter((_, i) => !isOutranked(ranks, productions[i], best));
      productions = productions.filter((it) => !isOutranked(ranks, it, best));
    }
    if (found.length <= 1) return found.length === 0 ? FAILED : found[0];
    if (!merge) return AMBIGUOUS;
    const named =
      node === binary.root ? forest.headOf(binary.first(binary.firstFamily(node))) : head;
    run.focus(named, 1, 0, start, end);
    const name = vocabulary.productions[productions[0]].merge;
    const isShared = productions.every((it) => vocabulary.productions[it].merge === name);
    return isShared && name !== undefined ? merge(found, run.node, name) : merge(found, run.node);
  };

  run.knowsLeft = false;
  run.reserve(2);
  for (const node of order) if (!forest.isHidden(node)) values[node] = attempt(() => valueOf(node));
  if (values[forest.top] === FAILED) throw run.failure!;
  return values[forest.top];
}

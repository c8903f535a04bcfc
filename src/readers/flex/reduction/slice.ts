/**
 * Drops every step that cannot affect the tokens. This is Weiser's slicing, done as the aggressive
 * dead-code elimination of Cytron et al.: a step is needed if it has an effect, if a needed step
 * reads what it assigns, or if it is a test that decides whether a needed step runs.
 */

import { AT_LINE_START, YY_START } from "../../../text/lexer-program.js";
import {
  bypass,
  END,
  joinsIn,
  nodesFrom,
  postorder,
  predecessorsIn,
  variablesIn,
  type Action,
  type Node,
} from "../graph.js";
import { persists, type Variable } from "../variables.js";

export function hasEffect({ kind, variable }: Node): boolean {
  if (kind === "assign") return variable === YY_START || variable === AT_LINE_START;
  return kind !== "go" && kind !== "test";
}

export function slice(actions: readonly Action[], variables: readonly Variable[]): void {
  const graphs = actions.map(({ entry }) => new Slice(nodesFrom(entry)));
  // A variable whose first value one action reads is needed at the end of all of them.
  const shared = new Set<number>();
  const onEntry = (index: number): void => void (persists(variables[index]) && shared.add(index));
  for (const graph of graphs) graph.close(onEntry);
  for (const index of shared) {
    for (const graph of graphs) {
      graph.needAtExits(index);
      graph.close(onEntry);
    }
  }
  for (const graph of graphs) graph.sweep();
}

class Slice {
  readonly #before: (node: Node) => Node[];
  readonly #joins: Map<Node, Node>;
  /** The tests that decide whether each step runs. */
  readonly #deciders = new Map<Node, Node[]>();
  readonly #assigned: Set<number | undefined>;
  readonly #needed = new Set<Node>();
  /** For each variable, the steps before which its value is needed. */
  readonly #live = new Map<number, Set<Node>>();
  /** Steps that are needed, or before which a variable is. */
  readonly #pending: [Node, number?][] = [];

  constructor(private readonly nodes: readonly Node[]) {
    this.#before = predecessorsIn(nodes);
    this.#joins = joinsIn(nodes);
    this.#assigned = new Set(nodes.map(({ variable }) => variable));
    for (const test of testsOfIdleLoops(nodes)) this.#pending.push([test]);
    for (const node of nodes) {
      const join = this.#joins.get(node);
      // A loop without end is an effect too.
      const isEndless = !join || node.next.some((next) => !this.#joins.has(next));
      if (hasEffect(node) || (node.kind === "test" && isEndless)) this.#pending.push([node]);
      for (let step of node.kind === "test" ? node.next : []) {
        for (; step !== join && this.#joins.has(step); step = this.#joins.get(step)!)
          this.#deciders.set(step, [...(this.#deciders.get(step) ?? []), node]);
      }
    }
  }

  needAtExits(index: number): void {
    if (!this.#assigned.has(index)) return;
    for (const node of this.nodes) if (node.next.length === 0) this.#pending.push([node, index]);
  }

  close(onEntry: (index: number) => void): void {
    for (let item; (item = this.#pending.pop());) {
      const [node, index] = item;
      if (index === undefined) this.#need(node);
      else if (!this.#assigned.has(index) || this.#before(node).length === 0) onEntry(index);
      else this.#needBefore(node, index);
    }
  }

  #need(node: Node): void {
    if (this.#needed.has(node)) return;
    this.#needed.add(node);
    for (const test of this.#deciders.get(node) ?? []) this.#pending.push([test]);
    for (const index of variablesIn(node.value)) this.#pending.push([node, index]);
  }

  #needBefore(node: Node, index: number): void {
    const live = this.#live.get(index) ?? new Set();
    if (live.has(node)) return;
    this.#live.set(index, live.add(node));
    for (const earlier of this.#before(node))
      this.#pending.push(earlier.variable === index ? [earlier] : [earlier, index]);
  }

  sweep(): void {
    for (const node of this.nodes) {
      if (this.#needed.has(node)) continue;
      const next = node.kind === "test" ? this.#joins.get(node)! : node.next[0];
      if (next !== END) bypass(node, next);
    }
  }
}

/**
 * A loop that does nothing is dropped only if it looks as if it ends. These are the tests of the
 * others: of a loop in which nothing counts, or whose one test reads nothing that changes.
 */
function testsOfIdleLoops(nodes: readonly Node[]): Node[] {
  const isOnCycle = (test: Node, passes: (node: Node) => boolean): boolean =>
    postorder(test.next, (node) => (passes(node) ? node.next : [])).includes(test);
  // The nodes come in postorder, so a successor that has not been seen closes a cycle.
  const neverIdles = new Set<Node>();
  for (const node of nodes) {
    if (hasEffect(node) || counts(node) || node.next.every((it) => neverIdles.has(it)))
      neverIdles.add(node);
  }
  return nodes.filter((test) => {
    const read = test.kind === "test" ? variablesIn(test.value) : [];
    if (read.length === 0) return false;
    const leavesTest = (node: Node): boolean =>
      !hasEffect(node) && node.kind !== "test" && !read.includes(node.variable!);
    return (
      isOnCycle(test, leavesTest) ||
      (!neverIdles.has(test) && isOnCycle(test, (node) => !neverIdles.has(node)))
    );
  });
}

/** Is it like `i++`, `p += n` or `n /= 10`? */
function counts({ variable, value }: Node): boolean {
  while (value?.op === "signed" || value?.op === "unsigned") value = value.operands[0];
  return ["+", "-", "/", ">>"].includes(value?.op ?? "") && variablesIn(value).includes(variable!);
}

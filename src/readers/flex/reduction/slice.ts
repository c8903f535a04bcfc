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
    for (const node of nodes) {
      const join = this.#joins.get(node);
      // A loop without end is an effect too.
      const isEndless = !join || node.next.some((next) => !this.#joins.has(next));
      if (hasEffect(node) || (node.kind === "test" && (isEndless || isStuck(node))))
        this.#pending.push([node]);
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

/** Is it the only test of a loop, and on known values that the loop leaves as they are? */
function isStuck(test: Node): boolean {
  const read = variablesIn(test.value);
  const passes = (node: Node): boolean =>
    node.kind === "go" || (node.kind === "assign" && !read.includes(node.variable!));
  return (
    read.length > 0 &&
    postorder(test.next, (node) => (passes(node) ? node.next : [])).includes(test)
  );
}

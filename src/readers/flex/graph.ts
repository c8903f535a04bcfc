/** An action as a flow graph. It is lowered from C, reduced in place, and at last becomes a program. */

import { OPERATIONS, UNKNOWN, type Operator, type Value } from "../../text/c-values.js";
import type { Formula, StepKind } from "../../text/lexer-program.js";
import type { Expression } from "../c/syntax.js";

/** A `Step` that can still be changed. */
export interface Node {
  kind: StepKind;
  variable?: number;
  value?: Formula;
  message?: string;
  next: Node[];
  /** The C that gave the value, for messages. */
  origin?: Expression;
}

/** Why the tokens may differ from flex's. */
export type Caveat =
  | "undecided"
  | "errors left out"
  | "equivalent tokens"
  | "last token"
  | "other files"
  | "undefined call";

export interface Action {
  /** Always a `go` that no step leads to. */
  readonly entry: Node;
  /** Is it that of `<<EOF>>`? */
  readonly isAtEnd: boolean;
  /** Each with the C that it is about. */
  readonly caveats: Map<Caveat, string>;
}

export const label = (): Node => ({ kind: "go", next: [] });

export function rewrite(node: Node, replacement: Node): void {
  const blank = { variable: undefined, value: undefined, message: undefined };
  Object.assign(node, blank, replacement);
}

export const bypass = (node: Node, to: Node): void => rewrite(node, { kind: "go", next: [to] });

export const constant = (value: Value): Formula => ({ op: "constant", value });
export const variable = (index: number): Formula => ({ op: "variable", index });
export const UNKNOWABLE = constant(UNKNOWN);

export function constantIn(formula: Formula | undefined): Value | undefined {
  return formula?.op === "constant" ? formula.value : undefined;
}

export const isUnknown = (formula?: Formula): boolean => Number.isNaN(constantIn(formula));

/** Pointers are told apart by the identity of their arrays, so these may not be evaluated twice. */
export const makesArray = ({ op }: Pick<Formula, "op">): boolean =>
  op === "withElement" || op === "strndup";

/** Folds what is constant or unknown. */
export function apply(op: Operator, ...operands: Formula[]): Formula {
  if (op !== "withElement" && operands.some(isUnknown)) return UNKNOWABLE;
  const [a, b, c] = operands.map((operand) => constantIn(operand)!);
  const isConstant = operands.every((operand) => operand.op === "constant");
  return isConstant && !makesArray({ op }) ? constant(OPERATIONS[op](a, b, c)) : { op, operands };
}

export function variablesIn(formula: Formula | undefined): number[] {
  if (!formula || formula.op === "constant") return [];
  return formula.op === "variable" ? [formula.index] : formula.operands.flatMap(variablesIn);
}

export function substituted(formula: Formula, valueOf: (index: number) => Formula): Formula {
  if (formula.op === "constant") return formula;
  if (formula.op === "variable") return valueOf(formula.index);
  return apply(formula.op, ...formula.operands.map((operand) => substituted(operand, valueOf)));
}

/** What can be reached from the roots, each after all that it leads to, cycles aside. */
export function postorder<T>(roots: readonly T[], successors: (node: T) => readonly T[]): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const path: { node?: T; rest: T[] }[] = [{ rest: [...roots] }];
  while (path.length > 0) {
    const { node, rest } = path.at(-1)!;
    const next = rest.pop();
    if (next === undefined) {
      path.pop();
      if (node !== undefined) order.push(node);
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ node: next, rest: [...successors(next)] });
    }
  }
  return order;
}

export const nodesFrom = (root: Node): Node[] => postorder([root], ({ next }) => next);
export const exitsFrom = (root: Node): Node[] =>
  nodesFrom(root).filter(({ next }) => next.length === 0);

export function predecessorsIn(nodes: readonly Node[]): (node: Node) => Node[] {
  const predecessors = new Map(nodes.map((node) => [node, [] as Node[]]));
  for (const node of nodes) for (const next of node.next) predecessors.get(next)?.push(node);
  return (node) => predecessors.get(node) ?? [];
}

/** Stands after every exit. */
export const END = label();

/**
 * For each of the nodes that can reach an exit, the first node that all its paths within `nodes`
 * come to: its immediate postdominator, by Cooper, Harvey and Kennedy's "A simple, fast dominance
 * algorithm".
 */
export function joinsIn(nodes: readonly Node[]): Map<Node, Node> {
  const before = predecessorsIn(nodes);
  const exits = nodes.filter(({ next }) => next.length === 0);
  const order = postorder([END], (node) => (node === END ? exits : before(node)));
  const rank = new Map(order.map((node, i) => [node, i]));
  const joins = new Map([[END, END]]);
  const common = (a: Node, b: Node): Node => {
    while (a !== b) {
      if (rank.get(a)! < rank.get(b)!) a = joins.get(a)!;
      else b = joins.get(b)!;
    }
    return a;
  };
  order.reverse().shift();
  for (let changed = true; changed;) {
    changed = false;
    for (const node of order) {
      const join =
        node.next.length === 0 ? END : node.next.filter((it) => joins.has(it)).reduce(common);
      changed ||= joins.get(node) !== join;
      joins.set(node, join);
    }
  }
  return joins;
}

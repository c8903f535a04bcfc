/**
 * A round of GLR for stacks that do not meet, which is nearly every round of an unambiguous text.
 *
 * Each stack is followed by itself up to its shift, as a plain LR parser would follow it. McPeak's
 * Elkhound does that while there is one stack. The states on the way need no vertex and no search for
 * a node to pack into, and a stack that dies takes its nodes back. If two stacks do meet, or anything
 * but a shift or a reduction is called for, the round is taken back and left to `reducer.ts`.
 */

import { IntList } from "../../forest/store/int-list.js";
import { headOf, NO_NODE, type NodeId, type Store } from "../../forest/store/store.js";
import type { ForestBuilder } from "../lr/builder.js";
import type { Guards } from "../scanning/guards.js";
import type { Scanner } from "../scanning/scanner.js";
import { kindOf, NO_ACTION, operandOf, REDUCE, SHIFT } from "../tables.js";
import { RULE_CHECKS, RULE_COLUMN, RULE_LENGTH, RULE_PRODUCTION, RULE_WIDTH } from "../tables.js";
import type { Action, StateId, Tables } from "../tables.js";
import { NO_EDGE, type Graph, type Vertex } from "./graph.js";
import type { Lookahead } from "./lookahead.js";
import { scratchOf } from "./scratch.js";

/** Paths that are followed one by one can be exponentially many, or endless in a cyclic grammar. */
const MOST_STEPS = 256;
/** Hidden left recursion piles up empty nodes without end, and each is compared with those before. */
const STEPS_PER_BASE = 12;
const GIVEN_UP = -1;
/** A reduction that is yet to be followed: the arguments of `#follow`. */
const TODO_WIDTH = 3;

/** Here a `rule` is the index of its record in the table, and a stack is `node` on top of `below`. */
export class DepthFirst {
  readonly #tables: Tables;
  readonly #store: Store;
  readonly #guards: Guards | undefined;
  readonly #children: Int32Array;
  readonly #todo: IntList;
  #stepsLeft = 0;
  #firstVertex: Vertex = 0;

  constructor(
    private readonly graph: Graph,
    private readonly lookahead: Lookahead,
    private readonly scanner: Scanner,
    { store, guards }: ForestBuilder,
  ) {
    this.#tables = scanner.tables;
    this.#store = store;
    this.#guards = guards;
    this.#children = scratchOf(scanner.tables).children;
    this.#todo = new IntList(store.meter);
  }

  /** Gives false if it has given up, with the graph and the shifts as they were. */
  round(tops: IntList): boolean {
    const { graph, lookahead } = this;
    const todo = this.#todo;
    const shifts = lookahead.shifts.size;
    this.#firstVertex = graph.edges.size;
    this.#stepsLeft = MOST_STEPS;
    for (let i = 0; i < tops.size; i++) {
      const state = graph.stateOf(tops.data[i]);
      this.#branch(state, lookahead.actionIn(state), NO_NODE, tops.data[i]);
    }
    while (todo.size > 0) {
      const at = (todo.size -= TODO_WIDTH);
      this.#follow(todo.data[at], todo.data[at + 1], todo.data[at + 2]);
    }
    if (this.#stepsLeft >= 0) return true;
    graph.edges.size = this.#firstVertex;
    lookahead.shifts.size = shifts;
    return false;
  }

  /** Reduces a stack for as long as it has one path down and one action. */
  #follow(rule: number, node: NodeId, below: Vertex): void {
    const { graph, lookahead } = this;
    const store = this.#store;
    const children = this.#children;
    const { rules } = this.#tables;
    const firstEdge = graph.edges.size;
    let firstNode = store.size;
    while (--this.#stepsLeft >= 0) {
      let left = rules[rule + RULE_LENGTH];
      if (left > 0) children[--left] = node;
      const isGuarded = this.#isGuarded(rule);
      // A guard may remember the nodes that it has seen, so those must stay.
      if (isGuarded) firstNode = store.size;
      for (; ; below = graph.targetOf(below)) {
        if (isGuarded && !this.#admits(rule, left)) return;
        if (left === 0) break;
        if (graph.nextEdge(below) !== NO_EDGE) return this.#popEach(rule, left, below);
        children[--left] = graph.nodeOf(below);
      }
      const state = this.#goto(rule, below);
      const action = lookahead.actionIn(state);
      if (action === NO_ACTION) {
        graph.edges.size = firstEdge;
        return store.truncate(firstNode);
      }
      node = this.#addNode(rule);
      if (kindOf(action) === SHIFT && lookahead.isSingle)
        return this.#shift(state, action, node, below);
      if (kindOf(action) !== REDUCE) return this.#branchForEach(state, node, below);
      rule = operandOf(action) * RULE_WIDTH;
      if (rules[rule + RULE_LENGTH] === 0) below = this.#addBase(state, node, below);
    }
  }

  /** Pops the `left` parts that remain along every path down, and ends the reduction on each. */
  #popEach(rule: number, left: number, vertex: Vertex): void {
    const { graph } = this;
    if (--this.#stepsLeft < 0) return;
    if (left === 0) {
      const state = this.#goto(rule, vertex);
      const action = this.lookahead.actionIn(state);
      if (action !== NO_ACTION) this.#branch(state, action, this.#addNode(rule), vertex);
      return;
    }
    for (let edge = vertex; edge !== NO_EDGE; edge = graph.nextEdge(edge)) {
      this.#children[left - 1] = graph.nodeOf(edge);
      if (!this.#isGuarded(rule) || this.#admits(rule, left - 1))
        this.#popEach(rule, left - 1, graph.targetOf(edge));
    }
  }

  #isGuarded(rule: number): boolean {
    return (this.#tables.rules[rule + RULE_CHECKS] & this.scanner.checks) !== 0;
  }

  #admits(rule: number, position: number): boolean {
    const { rules } = this.#tables;
    const production = rules[rule + RULE_PRODUCTION];
    const length = rules[rule + RULE_LENGTH];
    return length === 0
      ? this.#guards!.admitsEmpty(production, this.lookahead.emptyAt)
      : this.#guards!.admitsPart(production, position, this.#children, position, length);
  }

  #goto(rule: number, below: Vertex): StateId {
    const { actions, width, rules } = this.#tables;
    return operandOf(actions[this.graph.stateOf(below) * width + rules[rule + RULE_COLUMN]]);
  }

  #addNode(rule: number): NodeId {
    const { rules } = this.#tables;
    const length = rules[rule + RULE_LENGTH];
    const head = headOf(rules[rule + RULE_PRODUCTION], length);
    return length === 0
      ? this.#store.addEmpty(head, this.lookahead.emptyAt)
      : this.#store.addDerivation(head, this.#children, 0, length);
  }

  /**
   * Queues the shifts of a stack, and puts its reductions on the list. Without a node, `below` is the
   * state's own vertex: one of the round's tops.
   */
  #branch(state: StateId, action: Action, node: NodeId, below: Vertex): void {
    if (kindOf(action) === REDUCE) this.#schedule(action, state, node, below);
    else if (kindOf(action) === SHIFT && this.lookahead.isSingle)
      this.#shift(state, action, node, below);
    else if (action !== NO_ACTION) this.#branchForEach(state, node, below);
  }

  #shift(state: StateId, action: Action, node: NodeId, below: Vertex): void {
    const vertex = this.#shiftingFrom(state, node, below);
    if (vertex !== NO_EDGE)
      this.lookahead.queueShift(operandOf(action), vertex, this.lookahead.first);
  }

  #branchForEach(state: StateId, node: NodeId, below: Vertex): void {
    const { lookahead } = this;
    const { listed } = lookahead;
    let vertex: Vertex | undefined;
    for (let i = 0, length = lookahead.listActions(state); i < length; i += 2) {
      if (kindOf(listed[i]) === REDUCE) this.#schedule(listed[i], state, node, below);
      else if (kindOf(listed[i]) !== SHIFT) this.#stepsLeft = GIVEN_UP;
      else if ((vertex ??= this.#shiftingFrom(state, node, below)) !== NO_EDGE)
        lookahead.queueShift(operandOf(listed[i]), vertex, listed[i + 1]);
    }
  }

  #schedule(reduction: Action, state: StateId, node: NodeId, below: Vertex): void {
    const { graph } = this;
    const rule = operandOf(reduction) * RULE_WIDTH;
    if (this.#tables.rules[rule + RULE_LENGTH] === 0)
      this.#push(rule, NO_NODE, node === NO_NODE ? below : this.#addBase(state, node, below));
    else if (node !== NO_NODE) this.#push(rule, node, below);
    else
      for (let edge = below; edge !== NO_EDGE; edge = graph.nextEdge(edge))
        this.#push(rule, graph.nodeOf(edge), graph.targetOf(edge));
  }

  #push(rule: number, node: NodeId, below: Vertex): void {
    const at = this.#todo.extend(TODO_WIDTH);
    const todo = this.#todo.data;
    todo[at] = rule;
    todo[at + 1] = node;
    todo[at + 2] = below;
  }

  /** A vertex for an empty node to stand on. Reductions come down through it, so it gains no edges. */
  #addBase(state: StateId, node: NodeId, below: Vertex): Vertex {
    this.#stepsLeft -= STEPS_PER_BASE;
    if (this.graph.hasRival(state, below, node, this.#firstVertex)) this.#stepsLeft = GIVEN_UP;
    return this.graph.addUnshared(state, below, node);
  }

  /** The vertex to shift from, or `NO_EDGE` if the stack has joined one whose shifts are queued. */
  #shiftingFrom(state: StateId, node: NodeId, below: Vertex): Vertex {
    if (node === NO_NODE) return below;
    const { graph } = this;
    const vertex = graph.find(state, this.#firstVertex);
    if (vertex === NO_EDGE) return graph.addVertex(state, below, node);
    for (let edge = vertex; edge !== NO_EDGE; edge = graph.nextEdge(edge))
      if (graph.targetOf(edge) === below) this.#stepsLeft = GIVEN_UP;
    graph.link(vertex, graph.addEdge(vertex, below, node));
    return NO_EDGE;
  }
}

/**
 * One round of GLR: every reduction that the lookahead allows, and the shifts that then remain.
 *
 * Each edge of the graph owns a node of the forest, and each reduction crosses each edge once. So
 * a tree is built exactly once, whatever actions the table has lost, with no search for duplicates.
 *
 * A reduction pops one edge at a time. At a vertex where paths part it packs what it has into a
 * tail, and stops if the same reduction has been there before: that makes the parser cubic, as in
 * BRNGLR. A vertex made in this round is *open*, and may gain edges, so a reduction that reaches one
 * also waits there for them: that makes it right for empty rules and cycles.
 */

import { IntList } from "../../forest/store/int-list.js";
import { headOf, NO_NODE, type NodeId, type Store } from "../../forest/store/store.js";
import type { ForestBuilder } from "../lr/builder.js";
import { EDGE_WIDTH, MARK, NO_EDGE, STATE, type Edge, type Graph, type Vertex } from "./graph.js";
import type { Guards } from "../scanning/guards.js";
import type { Lookahead } from "./lookahead.js";
import { Memo } from "../memo.js";
import { scratchOf } from "./scratch.js";
import type { Scanner } from "../scanning/scanner.js";
import { FAIL, FORK, kindOf, NO_ACTION, operandOf, REDUCE, SHIFT } from "../tables.js";
import { RULE_COLUMN, RULE_CHECKS, RULE_LENGTH, RULE_PRODUCTION, RULE_WIDTH } from "../tables.js";
import type { Action, Blame, RuleId, StateId, Tables } from "../tables.js";

/** A reduction at an open vertex: `[rule, parts left to pop, tail, next that waits there]`. */
const WAITER_WIDTH = 4;

export class Reducer {
  /** The parses of the whole input. */
  readonly accepted: NodeId[] = [];
  /** The declaration behind the last explicit error that a stack met. */
  blame: Blame | undefined;
  /** The newest derivation that is an alternative of another. */
  lastPacked = NO_NODE;

  readonly #tables: Tables;
  readonly #store: Store;
  readonly #guards: Guards | undefined;
  /** Nodes by `(target, state)` and tails by `(vertex, rule, position)`. */
  readonly #memo: Memo;
  readonly #waiters: IntList;
  readonly #children: Int32Array;

  #firstOpen: Vertex = 0;

  constructor(
    private readonly graph: Graph,
    private readonly lookahead: Lookahead,
    private readonly scanner: Scanner,
    { store, guards }: ForestBuilder,
  ) {
    this.#tables = scanner.tables;
    this.#store = store;
    this.#guards = guards;
    this.#memo = new Memo(store.meter);
    this.#waiters = new IntList(store.meter);
    this.#children = scratchOf(scanner.tables).children;
  }

  round(tops: IntList): void {
    const { graph } = this;
    this.#firstOpen = graph.edges.size;
    this.#memo.clear();
    this.#waiters.size = WAITER_WIDTH;

    for (let i = 0; i < tops.size; i++) {
      const top = tops.data[i];
      const state = graph.stateOf(top);
      for (let edge = top; edge !== NO_EDGE; edge = graph.nextEdge(edge))
        this.#visit(top, edge, state);
    }
    // The edges that reductions add are their own work list.
    for (let edge = this.#firstOpen; edge < graph.edges.size; edge += EDGE_WIDTH) {
      const state = graph.edges.data[edge + STATE];
      if (state >= 0) this.#visit(edge, edge, state);
      else this.#visitLateEdge(~state, edge);
    }
  }

  #visitLateEdge(vertex: Vertex, edge: Edge): void {
    // Reductions that arrive from now on find the edge linked, and cross it by themselves.
    let waiter = this.graph.edges.data[vertex + MARK];
    this.graph.link(vertex, edge);
    this.#visit(vertex, edge, this.graph.stateOf(vertex));
    for (; waiter !== 0; waiter = this.#waiters.data[waiter + 3]) {
      const waiters = this.#waiters.data;
      const left = waiters[waiter + 1];
      this.#children[left] = waiters[waiter + 2];
      this.#pop(waiters[waiter], left, left + 1, edge);
    }
  }

  /** Takes the vertex's actions: those that pop through this edge, and with its first edge the rest. */
  #visit(vertex: Vertex, edge: Edge, state: StateId): void {
    const { lookahead } = this;
    const { listed } = lookahead;
    const action = lookahead.actionIn(state);
    if (lookahead.isSingle && kindOf(action) !== FORK)
      return this.#act(action, vertex, edge, lookahead.first);
    for (let i = 0, length = lookahead.listActions(state); i < length; i += 2)
      this.#act(listed[i], vertex, edge, listed[i + 1]);
  }

  #act(action: Action, vertex: Vertex, edge: Edge, candidate: number): void {
    if (kindOf(action) === REDUCE) this.#reduce(operandOf(action), vertex, edge);
    else if (kindOf(action) === SHIFT) {
      if (edge === vertex) this.lookahead.queueShift(operandOf(action), vertex, candidate);
    } else if (action !== NO_ACTION) this.#stop(action, edge);
  }

  #stop(action: Action, edge: Edge): void {
    const node = this.graph.nodeOf(edge);
    if (kindOf(action) === FAIL) this.blame = this.#tables.blames[operandOf(action)];
    else if (this.#guards?.admitsRoot(node) !== false) this.accepted.push(node);
  }

  #reduce(rule: RuleId, vertex: Vertex, edge: Edge): void {
    const length = this.#tables.rules[rule * RULE_WIDTH + RULE_LENGTH];
    if (length === 1 && !this.#isGuarded(rule)) {
      // Most reductions are these, and have no path to follow.
      this.#children[0] = this.graph.nodeOf(edge);
      this.#goto(rule, this.graph.targetOf(edge), 1);
    } else if (length > 0) this.#pop(rule, length, length, edge);
    else if (edge === vertex) this.#reduceEmpty(rule, vertex);
  }

  #isGuarded(rule: RuleId): boolean {
    return (this.#tables.rules[rule * RULE_WIDTH + RULE_CHECKS] & this.scanner.checks) !== 0;
  }

  #reduceEmpty(rule: RuleId, vertex: Vertex): void {
    const production = this.#tables.rules[rule * RULE_WIDTH + RULE_PRODUCTION];
    if (this.#isGuarded(rule) && !this.#guards!.admitsEmpty(production, this.lookahead.emptyAt))
      return;
    this.#goto(rule, vertex, 0);
  }

  /** Crosses an edge with `left` parts still to pop, and `#children` filled from there to `filled`. */
  #pop(rule: RuleId, left: number, filled: number, edge: Edge): void {
    const { graph } = this;
    const children = this.#children;
    const production = this.#tables.rules[rule * RULE_WIDTH + RULE_PRODUCTION];
    const guarded = this.#isGuarded(rule);
    this.#store.meter.spend(1, this.lookahead.emptyAt);
    do {
      children[--left] = graph.nodeOf(edge);
      if (guarded && !this.#guards!.admitsPart(production, left, children, left, filled)) return;
      edge = graph.targetOf(edge);
      if (left === 0) return this.#goto(rule, edge, filled);
    } while (edge < this.#firstOpen && graph.nextEdge(edge) === NO_EDGE);

    const vertex = edge;
    const arity = filled - left;
    const tail = this.#store.addDerivation(headOf(production, arity, true), children, left, arity);
    if (this.#packInto(vertex, ~(rule * children.length + left), tail, left)) return;
    if (vertex >= this.#firstOpen) this.#wait(vertex, rule, left, tail);
    for (; edge !== NO_EDGE; edge = graph.nextEdge(edge)) {
      children[left] = tail;
      this.#pop(rule, left, left + 1, edge);
    }
  }

  #wait(vertex: Vertex, rule: RuleId, left: number, tail: NodeId): void {
    const waiter = this.#waiters.extend(WAITER_WIDTH);
    const waiters = this.#waiters.data;
    const edges = this.graph.edges.data;
    waiters[waiter] = rule;
    waiters[waiter + 1] = left;
    waiters[waiter + 2] = tail;
    waiters[waiter + 3] = edges[vertex + MARK];
    edges[vertex + MARK] = waiter;
  }

  /** Ends a reduction that has popped down to `target`, with `arity` children. */
  #goto(rule: RuleId, target: Vertex, arity: number): void {
    const { graph } = this;
    const store = this.#store;
    const { actions, width, rules } = this.#tables;
    const column = rules[rule * RULE_WIDTH + RULE_COLUMN];
    const state = operandOf(actions[graph.stateOf(target) * width + column]);
    if (this.lookahead.actionIn(state) === NO_ACTION) return;

    const head = headOf(rules[rule * RULE_WIDTH + RULE_PRODUCTION], arity);
    const node =
      arity === 0
        ? store.addEmpty(head, this.lookahead.emptyAt)
        : store.addDerivation(head, this.#children, 0, arity);
    const vertex = graph.find(state, this.#firstOpen);
    if (vertex === NO_EDGE) {
      graph.addVertex(state, target, node);
    } else if (graph.targetOf(vertex) === target && this.#coincide(graph.nodeOf(vertex), node)) {
      // Most vertices keep one edge, so the first is not entered in the memo.
      this.#pack(graph.nodeOf(vertex), node);
    } else if (!this.#packInto(target, column, node, 0)) graph.addEdge(vertex, target, node);
  }

  /** Guards look at a node's span and edges, so derivations that differ in those may not share one. */
  #coincide(a: NodeId, b: NodeId): boolean {
    if (!this.#guards) return true;
    const store = this.#store;
    const isSameSpan = store.start(a) === store.start(b) && store.end(a) === store.end(b);
    return isSameSpan && this.#guards.agree(a, b, 0);
  }

  /** Packs a derivation into the node that has its key. If there is none, it becomes that node. */
  #packInto(vertex: Vertex, key: number, derivation: NodeId, position: number): boolean {
    const store = this.#store;
    const guards = this.#guards;
    let node = guards
      ? this.#memo.find(vertex, key, store.start(derivation), store.end(derivation))
      : this.#memo.find(vertex, key, 0, 0);
    // Nodes that differ only in their edges are a chain, each under a key made from the one before.
    while (guards && node !== NO_NODE && !guards.agree(node, derivation, position))
      node = this.#memo.find(vertex, key, ~node, 0);
    if (node === NO_NODE) this.#memo.fill(derivation);
    else this.#pack(node, derivation);
    return node !== NO_NODE;
  }

  #pack(node: NodeId, derivation: NodeId): void {
    const store = this.#store;
    store.pack(node, (this.lastPacked = derivation));
    store.meter.noteAmbiguity(store.start(node), store.end(node));
  }
}

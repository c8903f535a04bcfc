/**
 * The graph-structured stack. It grows on top of the plain stack, which stands still meanwhile.
 *
 *     edge    [target, node, next edge of the same vertex, state, mark]
 *
 * A vertex is the index of its first edge, and only that edge has a state. A slot of the plain
 * stack is a vertex too, written as its complement, with one edge to the slot below.
 */

import { IntList } from "../../forest/store/int-list.js";
import type { Meter } from "../../forest/store/meter.js";
import { NO_NODE, type NodeId } from "../../forest/store/store.js";
import type { ForestBuilder } from "../lr/builder.js";
import type { Stack } from "../lr/stack.js";
import { scratchOf } from "./scratch.js";
import { Top } from "../stepper.js";
import type { StateId } from "../tables.js";

export type Vertex = number & { readonly indexes?: "vertex" };
export type Edge = number & { readonly indexes?: "vertex" };
export const NO_EDGE: Edge = 0;

const TARGET = 0;
const NODE = 1;
const NEXT_EDGE = 2;
export const STATE = 3;
/** While a vertex is open, the reductions that wait on it. Later, `BRANCHES` if that is known. */
export const MARK = 4;
export const EDGE_WIDTH = 5;

/** Some vertex under this one has several edges. */
const BRANCHES = -1;
/** A graph of this size stays in the cache. */
const LEAST_TO_COLLECT = 8192 * EDGE_WIDTH;

export class Graph {
  readonly edges: IntList;
  readonly #byState: Int32Array;
  /** The other half of the collector's space. */
  readonly #spare: IntList;
  #collectAt = LEAST_TO_COLLECT;

  constructor(
    private readonly stack: Stack,
    private readonly builder: ForestBuilder,
    meter: Meter,
  ) {
    this.edges = new IntList(meter);
    this.#spare = new IntList(meter);
    this.#byState = scratchOf(stack.tables).byState;
    this.#clear();
  }

  #clear(): void {
    this.edges.size = EDGE_WIDTH;
  }

  stateOf(vertex: Vertex): StateId {
    return vertex < 0 ? this.stack.states.data[~vertex] : this.edges.data[vertex + STATE];
  }

  targetOf(edge: Edge): Vertex {
    return edge < 0 ? edge + 1 : this.edges.data[edge + TARGET];
  }

  nodeOf(edge: Edge): NodeId {
    return edge < 0 ? this.builder.nodes[~edge] : this.edges.data[edge + NODE];
  }

  nextEdge(edge: Edge): Edge {
    return edge < 0 ? NO_EDGE : this.edges.data[edge + NEXT_EDGE];
  }

  /** The vertex for a state among those made from `since` on, or `NO_EDGE`. */
  find(state: StateId, since: Vertex): Vertex {
    const vertex = this.#byState[state];
    const { data, size } = this.edges;
    return vertex >= since && vertex < size && data[vertex + STATE] === state ? vertex : NO_EDGE;
  }

  addVertex(state: StateId, target: Vertex, node: NodeId): Vertex {
    return (this.#byState[state] = this.#add(state, target, node));
  }

  /** A vertex that `find` does not give, and that so keeps its one edge. */
  addUnshared(state: StateId, target: Vertex, node: NodeId): Vertex {
    const vertex = this.#add(state, target, node);
    if (this.#byState[state] === vertex) this.#byState[state] = NO_EDGE;
    return vertex;
  }

  /** Does a vertex made from `since` on have this state and target, but another node? */
  hasRival(state: StateId, target: Vertex, node: NodeId, since: Vertex): boolean {
    const { data, size } = this.edges;
    for (let at = since; at < size; at += EDGE_WIDTH)
      if (data[at + STATE] === state && data[at + TARGET] === target && data[at + NODE] !== node)
        return true;
    return false;
  }

  /** An edge that knows its vertex, but that the vertex does not have until it is linked. */
  addEdge(vertex: Vertex, target: Vertex, node: NodeId): Edge {
    return this.#add(~vertex, target, node);
  }

  link(vertex: Vertex, edge: Edge): void {
    const { data } = this.edges;
    data[edge + NEXT_EDGE] = data[vertex + NEXT_EDGE];
    data[vertex + NEXT_EDGE] = edge;
  }

  #add(state: number, target: Vertex, node: NodeId): Edge {
    const edge = this.edges.extend(EDGE_WIDTH);
    const { data } = this.edges;
    data[edge + TARGET] = target;
    data[edge + NODE] = node;
    data[edge + NEXT_EDGE] = NO_EDGE;
    data[edge + STATE] = state;
    data[edge + MARK] = 0;
    return edge;
  }

  get isCrowded(): boolean {
    return this.edges.size > this.#collectAt;
  }

  /**
   * Drops what no stack reaches, by Cheney's copying. Stacks can stay forked for a whole input, and
   * most vertices die in the round that made them. `relocate` must replace every vertex in use.
   */
  collect(relocate: (moved: (vertex: Vertex) => Vertex) => void): void {
    const { edges } = this;
    const copy = this.#spare;
    const old = edges.data;
    copy.size = EDGE_WIDTH;
    // An edge that has been copied has no node, and its target is its copy.
    const moved = (edge: Edge): Edge => {
      if (edge <= NO_EDGE) return edge;
      if (old[edge + NODE] !== NO_NODE) {
        const at = copy.extend(EDGE_WIDTH);
        for (let i = 0; i < EDGE_WIDTH; i++) copy.data[at + i] = old[edge + i];
        old[edge + NODE] = NO_NODE;
        old[edge + TARGET] = at;
      }
      return old[edge + TARGET];
    };
    relocate(moved);
    for (let edge = EDGE_WIDTH; edge < copy.size; edge += EDGE_WIDTH) {
      const target = moved(copy.data[edge + TARGET]);
      const next = moved(copy.data[edge + NEXT_EDGE]);
      copy.data[edge + TARGET] = target;
      copy.data[edge + NEXT_EDGE] = next;
    }
    [edges.data, edges.size, copy.data] = [copy.data, copy.size, old];
    this.#collectAt = Math.max(LEAST_TO_COLLECT, 3 * edges.size);
  }

  replaceNodes(replace: (node: NodeId) => NodeId): void {
    const { data, size } = this.edges;
    for (let at = EDGE_WIDTH + NODE; at < size; at += EDGE_WIDTH) data[at] = replace(data[at]);
  }

  /** Is there only one path down from this vertex? A no is remembered, to keep asking cheap. */
  isLinear(top: Vertex): boolean {
    const { data } = this.edges;
    let vertex = top;
    while (vertex > 0 && data[vertex + NEXT_EDGE] === NO_EDGE && data[vertex + MARK] !== BRANCHES) {
      vertex = data[vertex + TARGET];
    }
    if (vertex < 0) return true;
    for (let above = top; above !== vertex; above = data[above + TARGET])
      data[above + MARK] = BRANCHES;
    return false;
  }

  /** These vertices as the stepper takes them. What is under them is copied when it gets there. */
  copy(vertices: Iterable<Vertex>): Top[] {
    const { store } = this.builder;
    const copies = new Map<Vertex, Top>();
    const copyOf = (vertex: Vertex): Top => {
      let top = copies.get(vertex) ?? (vertex === ~0 ? this.stack.topAt(0) : undefined);
      if (!top) {
        for (let edge = vertex; edge !== NO_EDGE; edge = this.nextEdge(edge)) {
          const [target, node] = [this.targetOf(edge), this.nodeOf(edge)];
          const sibling: Top | undefined = top;
          const below = (): Top => copyOf(target);
          top = new Top(this.stateOf(vertex), below, store.start(node), store.end(node));
          top.sibling = sibling;
        }
      }
      copies.set(vertex, top!);
      return top!;
    };
    return Array.from(vertices, copyOf);
  }

  /** Moves the path of first edges onto the plain stack, and drops everything else. */
  straighten(top: Vertex): void {
    const { stack } = this;
    const { data } = this.edges;
    let length = 0;
    let base = top;
    for (; base > 0; base = data[base + TARGET]) length++;
    stack.top = ~base + length;
    const states = stack.reserve(stack.top);
    const nodes = this.builder.nodes;
    for (let slot = stack.top, vertex = top; vertex > 0; slot--, vertex = data[vertex + TARGET]) {
      states[slot] = data[vertex + STATE];
      nodes[slot] = data[vertex + NODE];
    }
    stack.commit();
    this.#clear();
  }
}

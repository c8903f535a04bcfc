/**
 * Parses with several stacks, from a fork until one stack is left: Tomita's GLR, with one change.
 * Tokens may overlap, so a *level* is all the stacks whose last token ends at one offset.
 */

import { IntList } from "../../forest/store/int-list.js";
import type { NodeId } from "../../forest/store/store.js";
import type { ForestBuilder } from "../lr/builder.js";
import { Compactor, type Roots } from "./compactor.js";
import { Graph, NO_EDGE } from "./graph.js";
import type { DepthFirst } from "./depth-first.js";
import { Lookahead, SHIFT_WIDTH } from "./lookahead.js";
import { Reducer } from "./reducer.js";
import { CANDIDATE_WIDTH, type Scanner } from "../scanning/scanner.js";
import type { Stack } from "../lr/stack.js";
import type { Top } from "../stepper.js";
import { hasErrorRules, type Blame, type Column } from "../tables.js";

/** `joined`: the plain stack has taken over again. `died`: the last level could shift nothing. */
export type Outcome = "joined" | "accepted" | "died" | "waiting";

/** A fork that has stored fewer integers is not worth compacting. */
const LEAST_TO_COMPACT = 256;
/** Where stacks have met, they soon do again. */
const ROUNDS_TO_WAIT = 16;

export class Glr {
  /** Are the stacks in the graph? If not, the plain stack is the only one. */
  forked = false;
  readonly #scanner: Scanner;
  readonly #graph: Graph;
  readonly #lookahead: Lookahead;
  readonly #depthFirst: DepthFirst | undefined;
  readonly #reducer: Reducer;
  /** How many of the next rounds go straight to the reducer. */
  #roundsToWait = 0;
  /** The vertices of the current level. */
  readonly #tops: IntList;
  readonly #topStates: IntList;
  readonly #single = [0, 0, 0];
  readonly #compactor: Compactor;
  /** The first node of this fork. */
  #firstNode: NodeId = 0;
  /** The first that has been made since the graph was last collected. */
  #firstYoung: NodeId = 0;

  constructor(
    private readonly stack: Stack,
    private readonly builder: ForestBuilder,
    Fast: typeof DepthFirst | undefined,
  ) {
    const { meter } = builder.store;
    this.#scanner = stack.scanner;
    this.#graph = new Graph(stack, builder, meter);
    this.#lookahead = new Lookahead(stack.scanner, builder.store);
    this.#reducer = new Reducer(this.#graph, this.#lookahead, stack.scanner, builder);
    // It puts stacks and trees in another order. So it is left out where `error` rules recover from
    // the first stack, and without conflicts, where a generated module does not have it.
    if (Fast && stack.tables.forks.length > 0 && !hasErrorRules(stack.tables))
      this.#depthFirst = new Fast(this.#graph, this.#lookahead, stack.scanner, builder);
    this.#tops = new IntList(meter);
    this.#topStates = new IntList(meter);
    this.#compactor = new Compactor(builder.store);
  }

  get accepted(): readonly NodeId[] {
    return this.#reducer.accepted;
  }

  get blame(): Blame | undefined {
    return this.#reducer.blame;
  }

  run(): Outcome {
    const scanner = this.#scanner;
    const tops = this.#tops;
    const { shifts } = this.#lookahead;
    const { accepted } = this.#reducer;
    if (!this.forked) this.#fork();
    for (;;) {
      const isRead = scanner.terminal !== scanner.unread;
      if (!isRead && !scanner.read(this.#topStates.data, 0, tops.size)) return "waiting";
      this.#reducer.blame = undefined;
      if (scanner.terminal !== scanner.noToken) this.#roundFor(scanner.terminal);
      else this.#roundsForCandidates();
      // A token may reach past trailing layout, so one stack can accept while another still runs.
      if (accepted.length > 0 && (shifts.size === 0 || !this.builder.guards)) {
        this.#compact(this.#firstNode, (replace) => {
          for (let i = 0; i < accepted.length; i++) accepted[i] = replace(accepted[i]);
        });
        return "accepted";
      }
      if (shifts.size === 0) return "died";
      this.#shiftNearest();
      const isAlone = tops.size === 1 && shifts.size + accepted.length === 0;
      if (isAlone && this.#graph.isLinear(tops.data[0])) {
        this.join();
        this.#compact(this.#firstNode, this.#onStack);
        return "joined";
      }
      if (this.#graph.isCrowded) this.#collect();
    }
  }

  /** An eager builder frees all of a fork's nodes by itself. */
  #compact(from: NodeId, roots: Roots): void {
    const { builder } = this;
    if (builder.store.size - from < LEAST_TO_COMPACT || "evaluator" in builder) return;
    if (this.#reducer.lastPacked >= from) return;
    // What is older than `from` may move later, at the join.
    builder.guards?.forget(this.#firstNode);
    this.#compactor.compact(from, roots);
  }

  readonly #onStack: Roots = (replace) => {
    const { nodes } = this.builder;
    for (let slot = this.stack.top; slot > 0 && nodes[slot] >= this.#firstNode; slot--)
      nodes[slot] = replace(nodes[slot]);
  };

  #collect(): void {
    const tops = this.#tops;
    const { shifts } = this.#lookahead;
    const { accepted } = this.#reducer;
    this.#graph.collect((moved) => {
      for (let i = 0; i < tops.size; i++) tops.data[i] = moved(tops.data[i]);
      for (let at = 0; at < shifts.size; at += SHIFT_WIDTH)
        shifts.data[at + 2] = moved(shifts.data[at + 2]);
    });
    // Most nodes die young. Those that outlive this are looked at once more, at the join.
    this.#compact(this.#firstYoung, (replace) => {
      this.#graph.replaceNodes(replace);
      for (let at = 0; at < shifts.size; at += SHIFT_WIDTH)
        shifts.data[at + 3] = replace(shifts.data[at + 3]);
      for (let i = 0; i < accepted.length; i++) accepted[i] = replace(accepted[i]);
    });
    this.#firstYoung = this.builder.store.size;
  }

  #fork(): void {
    this.forked = true;
    this.#firstNode = this.#firstYoung = this.builder.store.size;
    this.#tops.size = 0;
    this.#tops.push(~this.stack.top);
  }

  /** Goes on with the first stack alone. */
  join(): void {
    this.#graph.straighten(this.#tops.data[0]);
    this.forked = false;
  }

  #roundFor(terminal: Column): void {
    const single = this.#single;
    single[0] = terminal;
    single[1] = this.#scanner.start;
    single[2] = this.#scanner.end;
    this.#round(single, 0, CANDIDATE_WIDTH);
  }

  /** Tokens that start together share a round, unless the choice of reductions hangs on the token. */
  #roundsForCandidates(): void {
    const { candidates, candidateCount, tables } = this.#scanner;
    const size = candidateCount * CANDIDATE_WIDTH;
    for (let from = 0, to = CANDIDATE_WIDTH; from < size; from = to, to += CANDIDATE_WIDTH) {
      while (
        !tables.decidesByLookahead &&
        to < size &&
        candidates[to + 1] === candidates[from + 1]
      ) {
        to += CANDIDATE_WIDTH;
      }
      this.#round(candidates, from, to);
    }
  }

  #round(candidates: readonly number[], from: number, to: number): void {
    const emptyAt = this.builder.guards ? candidates[from + 1] : this.#scanner.emptyAt;
    this.#lookahead.set(candidates, from, to, emptyAt);
    if (this.#roundsToWait > 0) this.#roundsToWait--;
    else if (this.#depthFirst?.round(this.#tops)) return;
    else this.#roundsToWait = ROUNDS_TO_WAIT;
    this.#reducer.round(this.#tops);
  }

  /** Makes the shifts whose tokens end first. They are the next level, and the others wait. */
  #shiftNearest(): void {
    const graph = this.#graph;
    const { shifts } = this.#lookahead;
    const { data, size } = shifts;
    let nearest = data[0];
    for (let at = SHIFT_WIDTH; at < size; at += SHIFT_WIDTH) nearest = Math.min(nearest, data[at]);

    // Shifts that wait are gone through again at each level.
    this.builder.store.meter.spend(size >> 4, nearest);

    const level = graph.edges.size;
    this.#tops.size = this.#topStates.size = shifts.size = 0;
    for (let at = 0; at < size; at += SHIFT_WIDTH) {
      if (data[at] !== nearest) {
        for (let i = 0; i < SHIFT_WIDTH; i++) data[shifts.size++] = data[at + i];
        continue;
      }
      const state = data[at + 1];
      const vertex = graph.find(state, level);
      if (vertex !== NO_EDGE) graph.link(vertex, graph.addEdge(vertex, data[at + 2], data[at + 3]));
      else {
        this.#tops.push(graph.addVertex(state, data[at + 2], data[at + 3]));
        this.#topStates.push(state);
      }
    }
    this.stack.shifts++;
    this.#scanner.end = nearest;
    this.#scanner.consume();
  }

  /** For the stepper: the stacks of the last level, unless no token has been shifted since the fork. */
  tops(): Top[] | undefined {
    const { data, size } = this.#tops;
    return data[0] < 0 ? undefined : this.#graph.copy(data.subarray(0, size));
  }

  /** After every stack has died: does one of them accept what was read before the lookahead? */
  acceptPrefix(): boolean {
    if (this.#tops.data[0] < 0) {
      this.stack.rewind();
      this.#fork();
    }
    this.#roundFor(this.stack.tables.errorColumn);
    this.#lookahead.shifts.size = 0;
    return this.accepted.length > 0;
  }
}

/**
 * The product of an LR parser with itself. A text is ambiguous exactly if two runs on it diverge,
 * at a conflict or by reading different tokens, and later have the same stack at the same place.
 *
 * The search starts where the runs diverge, on top of a common stack that is not known. A run that
 * pops into it guesses the state below, for both. With whole stacks this finds ambiguous sentences,
 * much as Isradisaikul and Myers (2015) find unifying counterexamples. With only the top few states
 * of each it is a finite approximation, which subsumes LR(k) as it deepens. As in Schmitz's
 * noncanonical test (2007), what both runs parse in the same way is passed over however deeply it
 * nests; unlike that test, it runs on the table, and so knows what the declarations deleted.
 */

import { kindOf, operandOf, REDUCE, SHIFT } from "../../runtime/tables.js";
import type { Action, Column, StateId } from "../../runtime/tables.js";
import { Agenda } from "./agenda.js";
import { NO_TOKEN, positionsAfter, TooLarge } from "./readings.js";
import type { Pair, Position, Readings, Step } from "./readings.js";
import type { Stack, StateGraph } from "./state-graph.js";

interface Run {
  readonly stack: Stack;
  /** The token that it is yet to shift, or `NO_TOKEN`. */
  readonly token: Column;
  /** In a reduction: the states still to pop, and the column of the goto. Otherwise 0 and 0. */
  readonly pops: number;
  readonly goto: Column;
}

/** The stacks that two runs had under a state in which they met, and on which they now build alike. */
interface Suspended {
  readonly stacks: Pair<Stack>;
  readonly isLinked: boolean;
  readonly state: StateId;
  readonly key: string;
}

export interface Configuration {
  readonly runs: Pair<Run>;
  readonly position: Position;
  /** The lowest states of the two stacks are one, with the same states under it. */
  readonly isLinked: boolean;
  readonly suspended: Suspended | undefined;
  /** Roughly, the tokens read since the runs diverged, and those under them that have been guessed. */
  readonly cost: number;
  /** The common stack as far as it has been guessed, up to the state in which the runs diverged. */
  readonly base: Stack;
  /** The input since the runs diverged, from the last step back to the first. */
  readonly input: Input;
}

export interface Input {
  readonly step: Step;
  readonly before?: Input;
}

/** Where the runs diverge: in one state, on one step of the input, and if that is the same, how. */
interface Divergence {
  readonly state: StateId;
  readonly step: Step;
  readonly actions?: Pair<Action>;
}

type Add = (from: Configuration, runs: Pair<Run>, changes?: Partial<Configuration>) => void;

/** A table may reduce for ever, so a run that has no choice still stops now and then. */
const MOST_FORCED = 16;

export class ParserProduct {
  constructor(
    readonly graph: StateGraph,
    readonly readings: Readings,
  ) {}

  /**
   * The configurations in which the runs may have met again, the likeliest first. If there is none,
   * no text is ambiguous. Stacks are cut to `depth` states, and after `most` configurations it
   * throws `TooLarge`.
   */
  *merges(depth: number, most: number, poll: () => void): Generator<Configuration, void> {
    const seen = new Set<string>();
    const agenda = new Agenda<Configuration>();
    const add = (from: Configuration, runs: Pair<Run>, changes?: Partial<Configuration>): void => {
      const first = this.#settle(runs[0]);
      const second = first && this.#settle(runs[1]);
      if (!second) return;
      const whole = { ...from, runs: [first, second] as const, ...changes };
      const it = depth === Infinity ? whole : approximated(whole, depth);
      const [a, b] = it.runs;
      const key = `${it.position.id} ${keyOf(a)}${keyOf(b)}${+it.isLinked}${it.suspended?.key ?? ""}`;
      if (seen.has(key)) return;
      if (seen.add(key).size > most) throw new TooLarge();
      if (seen.size % 1024 === 0) poll();
      const kind = `${it.position.id} ${a.stack[0]}${topKeyOf(a)}${topKeyOf(b)}`;
      agenda.add(it, it.cost + a.stack.length + b.stack.length, kind);
    };
    for (const divergence of this.#divergences(poll)) {
      const origin = this.#diverge(divergence);
      add(origin, origin.runs);
    }
    for (let it = agenda.take(); it; it = agenda.take()) {
      if (it.runs.some(({ token }) => token !== NO_TOKEN)) this.#move(it, add);
      else if (hasMerged(it)) yield it;
      else this.#read(it, add);
    }
  }

  *#divergences(poll: () => void): Generator<Divergence> {
    const { graph, readings } = this;
    const after = positionsAfter(readings);
    for (const { state, token, actions } of graph.forks()) {
      for (const next of after.get(token) ?? []) {
        const step = { tokens: [token, token], isSame: true, text: "", next } as const;
        for (const [i, first] of actions.entries())
          for (const second of actions.slice(i + 1))
            yield { state, step, actions: [first, second] };
      }
    }
    const differing = new Map<Position, Step[]>();
    for (const state of graph.states) {
      poll();
      const last = graph.columnInto(state);
      const stack = String.fromCharCode(state);
      for (const position of last === undefined ? [readings.start] : (after.get(last) ?? [])) {
        // The product is symmetric, so of two mirrored steps one will do.
        const isNew = ({ isSame, tokens }: Step): boolean => !isSame && tokens[0] >= tokens[1];
        if (!differing.has(position))
          differing.set(position, readings.stepsFrom(position).filter(isNew));
        for (const step of differing.get(position)!)
          if (this.#fits(step, stack, 0) && this.#fits(step, stack, 1)) yield { state, step };
      }
    }
  }

  #diverge({ state, step, actions }: Divergence): Configuration {
    const base = String.fromCharCode(state);
    const [a, b] = step.tokens.map((token, side) => {
      const run = { stack: base, token, pops: 0, goto: 0 };
      return actions ? this.#begin(run, actions[side]) : run;
    });
    const origin = { isLinked: true, suspended: undefined, cost: 0, base };
    return { runs: [a, b], position: step.next, input: { step }, ...origin };
  }

  #fits({ tokens, next }: Step, stack: Stack, side: number): boolean {
    const state = topOf(stack);
    if (tokens[side] !== NO_TOKEN) return this.graph.expects(state, tokens[side]);
    return next.inside[side]?.some((token) => this.graph.expects(state, token)) ?? true;
  }

  #read(parent: Configuration, add: Add): void {
    const [a, b] = parent.runs;
    for (const step of this.readings.stepsFrom(parent.position)) {
      if (!this.#fits(step, a.stack, 0) || !this.#fits(step, b.stack, 1)) continue;
      const runs = [
        { stack: a.stack, token: step.tokens[0], pops: 0, goto: 0 },
        { stack: b.stack, token: step.tokens[1], pops: 0, goto: 0 },
      ] as const;
      const input = { step, before: parent.input };
      add(parent, runs, { position: step.next, cost: parent.cost + 1, input });
    }
  }

  /** One of the runs with a token acts. The higher goes first, so that as little as can be is guessed. */
  #move(parent: Configuration, add: Add): void {
    const heights = parent.runs.map((it) =>
      it.token === NO_TOKEN ? -Infinity : it.stack.length - it.pops,
    );
    const side = heights[0] >= heights[1] ? 0 : 1;
    const run = parent.runs[side];
    const withRun = (it: Run, other = parent.runs[1 - side]): Pair<Run> =>
      side === 0 ? [it, other] : [other, it];
    if (run.pops === 0) {
      for (const action of this.graph.actionsAt(topOf(run.stack), run.token))
        add(parent, withRun(this.#begin(run, action)));
      return;
    }

    // The reduction reaches below what is known.
    const { isLinked, suspended } = parent;
    const state = run.stack.charCodeAt(0);
    const other = parent.runs[1 - side];
    if (suspended?.state === state) {
      const [a, b] = parent.runs.map((it, i) =>
        this.#reduce({ ...it, stack: suspended.stacks[i] + it.stack }),
      );
      add(parent, [a, b], { isLinked: suspended.isLinked, suspended: undefined });
    }
    const cost = parent.cost + this.graph.yieldInto(state).length;
    for (const below of this.graph.predecessors(state)) {
      if (suspended && !this.graph.leadsTo(suspended.state, below)) continue;
      const guess = String.fromCharCode(below);
      const on = (it: Run): Run => this.#reduce({ ...it, stack: guess + it.stack });
      const runs = withRun(on(run), isLinked ? on(other) : other);
      add(parent, runs, { cost, base: guess + parent.base });
    }
  }

  /** Makes the moves in which a run has no choice. Gives nothing if it then fails. */
  #settle(run: Run): Run | undefined {
    for (let i = 0; i < MOST_FORCED && run.token !== NO_TOKEN && run.pops === 0; i++) {
      const actions = this.graph.actionsAt(topOf(run.stack), run.token);
      if (actions.length !== 1) return actions.length === 0 ? undefined : run;
      run = this.#begin(run, actions[0]);
    }
    return run;
  }

  #begin(run: Run, action: Action): Run {
    if (kindOf(action) === REDUCE) {
      const { rhs, lhs } = this.graph.ruleOf(action);
      return this.#reduce({ stack: run.stack, token: run.token, pops: rhs.length, goto: lhs });
    }
    const target = kindOf(action) === SHIFT ? operandOf(action) : this.graph.accepted;
    return { stack: run.stack + String.fromCharCode(target), token: NO_TOKEN, pops: 0, goto: 0 };
  }

  /** Carries a reduction on as far as the known stack allows. */
  #reduce(run: Run): Run {
    const { stack, token, pops, goto } = run;
    if (goto === 0) return run;
    if (pops >= stack.length)
      return { stack: stack[0], token, pops: pops - stack.length + 1, goto };
    const rest = stack.slice(0, stack.length - pops);
    const target = String.fromCharCode(this.graph.targetOf(topOf(rest), goto));
    return { stack: rest + target, token, pops: 0, goto: 0 };
  }
}

/** The steps in the order of the input. */
export function stepsOf(last: Input): Step[] {
  const steps = [];
  for (let input: Input | undefined = last; input; input = input.before) steps.push(input.step);
  return steps.reverse();
}

const topOf = (stack: Stack): StateId => stack.charCodeAt(stack.length - 1);

const keyOf = ({ stack, token, pops, goto }: Run): string =>
  String.fromCharCode(token, pops, goto, stack.length) + stack;

const topKeyOf = ({ stack, token, pops }: Run): string =>
  String.fromCharCode(token, pops, topOf(stack));

function hasMerged({ runs: [a, b], position, isLinked, suspended }: Configuration): boolean {
  if (!position.isShared || suspended) return false;
  return isLinked ? a.stack === b.stack : a.stack.endsWith(b.stack) || b.stack.endsWith(a.stack);
}

/** Forgets enough that there are only finitely many configurations. */
function approximated(it: Configuration, depth: number): Configuration {
  let { isLinked, suspended } = it;
  let [a, b] = it.runs.map(({ stack }) => stack);
  const isAtRest = it.position.isShared && it.runs.every(({ token }) => token === NO_TOKEN);
  if (isAtRest && !suspended && topOf(a) === topOf(b) && !hasMerged(it)) {
    const stacks = [a.slice(0, -1), b.slice(0, -1)] as const;
    const key = `${isLinked} ${a.length} ${a}${b}`;
    suspended = { stacks, isLinked, state: topOf(a), key };
    [a, b, isLinked] = [a.slice(-1), b.slice(-1), true];
  }
  const isTooDeep = (): boolean => Math.max(a.length, b.length) > depth;
  while (isLinked && isTooDeep() && a[1] === b[1]) [a, b] = [a.slice(1), b.slice(1)];
  if (isTooDeep())
    [a, b, isLinked, suspended] = [a.slice(-depth), b.slice(-depth), false, undefined];
  const runs = [
    { ...it.runs[0], stack: a },
    { ...it.runs[1], stack: b },
  ] as const;
  return { ...it, runs, isLinked, suspended, cost: 0 };
}

/**
 * Phases 1 and 2 of IELR(1), from Denny and Malloy, "The IELR(1) algorithm for generating minimal
 * LR(1) parser tables for non-LR(1) grammars with conflict resolution" (2010). Each conflict of the
 * LALR(1) automaton is traced back through the states whose lookaheads could change its outcome.
 *
 * Unlike the paper's, the auxiliary sets are computed on demand, since most states need none,
 * and a conflict that has the same winner on every path leaves no annotations.
 */

import type { Column, RuleId, StateId } from "../../runtime/tables.js";
import type { Budget } from "../../text/limits.js";
import type { BitRows } from "./bitset.js";
import type { Gotos } from "./lalr.js";
import type { State } from "./lr0.js";
import type { ItemId, RuleSet } from "./rules.js";

/** A cell of the LALR(1) table with several actions. */
export interface Inadequacy {
  readonly state: StateId;
  readonly terminal: Column;
  /** Its actions, which the paper calls contributions. */
  readonly actions: readonly (RuleId | "shift")[];
  /** What wins where only these actions are present. It is `undefined` if none is. */
  dominant(present: readonly boolean[]): unknown;
}

/** An item has the terminal as a lookahead always, or if one of these kernel items has it. */
export type Origin = "always" | readonly number[];

/** On one state: the origin there of each action of an inadequacy. */
export interface Annotation {
  readonly inadequacy: Inadequacy;
  readonly origins: readonly Origin[];
}

/** An annotation with more actions in doubt is kept, without trying each subset of them. */
const MOST_TRIED = 6;

export class Annotator {
  /** For each class, those of the rules that it can make up alone, from their start. */
  readonly #parents: Column[][];
  /** By goto: the paper's `always_follows` and `follow_kernel_items`. */
  readonly #alwaysFollows: BitRows;
  readonly #followKernelItems: (number[] | undefined)[] = [];
  /** By state and place in the kernel: the LALR(1) lookaheads of an item. */
  readonly #itemLookaheads: (BitRows | undefined)[][];

  constructor(
    private readonly rules: RuleSet,
    private readonly states: readonly State[],
    private readonly gotos: Gotos,
  ) {
    this.#itemLookaheads = states.map(() => []);
    this.#parents = rules.rulesOf.map(() => []);
    for (const [rule, { production, lhs }] of rules.rules.entries()) {
      const item = rules.firstItem[rule];
      if (!production || !this.#mayEndAfterNext(item)) continue;
      for (const column of rules.after[item]) this.#parents[column].push(lhs);
    }
    this.#alwaysFollows = rules.lookaheadRows(gotos.count);
  }

  /** Gives the annotations of each state. */
  annotate(inadequacies: readonly Inadequacy[], budget: Budget): Annotation[][] {
    const annotations = this.states.map((): Annotation[] => []);
    for (const inadequacy of inadequacies) {
      budget.poll();
      for (const [state, all] of this.#trace(inadequacy))
        for (const origins of all) annotations[state].push({ inadequacy, origins });
    }
    return annotations;
  }

  /** Goes back from the inadequacy's state, along each path until the winner no longer depends on it. */
  #trace(inadequacy: Inadequacy): Map<StateId, Origin[][]> {
    const { rules, states, gotos } = this;
    const { state, terminal, actions } = inadequacy;
    const found = new Map<StateId, Origin[][]>();
    const winners = new Set<unknown>();
    const todo: [StateId, Origin[]][] = [];
    const add = (at: StateId, origins: Origin[]): void => {
      const known = found.get(at);
      if (known?.some((other) => other.every((it, i) => isSame(it, origins[i])))) return;
      const winner = stableWinner(inadequacy, origins);
      if (winner !== UNSTABLE) return void winners.add(winner);
      if (!known?.push(origins)) found.set(at, [origins]);
      todo.push([at, origins]);
    };
    const complete = (rule: RuleId): ItemId => rules.firstItem[rule] + rules.rules[rule].rhs.length;
    add(
      state,
      actions.map((it) =>
        it === "shift" ? "always" : this.originOf(state, complete(it), terminal),
      ),
    );
    for (const [at, origins] of todo) {
      for (const before of gotos.predecessors[at])
        add(
          before,
          origins.map((it) => this.#originBefore(before, states[at], it, terminal)),
        );
    }
    // Nearly every conflict between operators has one winner on all paths, and so can split nothing.
    return winners.size === 1 && actions.length === 2 ? new Map<StateId, Origin[][]>() : found;
  }

  /** Where an item of a state's closure gets the terminal from. */
  originOf(state: StateId, item: ItemId, terminal: Column): Origin {
    const { rules } = this;
    const place = this.states[state].kernel.indexOf(item);
    if (place >= 0) return this.#mayHave(state, place, terminal) ? [place] : [];
    const { lhs } = rules.rules[rules.ruleOf[item]];
    const goto = this.gotos.indexOf(state, lhs);
    const places = (this.#followKernelItems[goto] ??= this.#closeGoto(state, lhs, goto));
    if (this.#alwaysFollows.has(goto, terminal)) return "always";
    return places.filter((it) => this.#mayHave(state, it, terminal));
  }

  #originBefore(before: StateId, { kernel }: State, origin: Origin, terminal: Column): Origin {
    if (origin === "always") return origin;
    if (origin.length === 1) return this.originOf(before, kernel[origin[0]] - 1, terminal);
    const places: number[] = [];
    for (const place of origin) {
      const earlier = this.originOf(before, kernel[place] - 1, terminal);
      if (earlier === "always") return earlier;
      for (const it of earlier) if (!places.includes(it)) places.push(it);
    }
    return places.sort((a, b) => a - b);
  }

  /** Fills in the goto's row of `#alwaysFollows`, and gives the kernel items that it inherits from. */
  #closeGoto(state: StateId, column: Column, goto: number): number[] {
    const { kernel, columns } = this.states[state];
    const ends = new Set([column]);
    for (const end of ends) {
      this.#alwaysFollows.addRow(goto, this.gotos.indexOf(state, end), this.gotos.reads);
      for (const parent of this.#parents[end]) if (columns.includes(parent)) ends.add(parent);
    }
    const inherits = (item: ItemId): boolean =>
      this.rules.after[item].some((next) => ends.has(next)) && this.#mayEndAfterNext(item);
    return [...kernel.keys()].filter((place) => inherits(kernel[place]));
  }

  #mayEndAfterNext(item: ItemId): boolean {
    const { rules } = this;
    const { rhs } = rules.rules[rules.ruleOf[item]];
    return rhs.slice(rules.dotOf(item) + 1).every((columns) => rules.mayBeEmpty(columns));
  }

  #mayHave(state: StateId, place: number, terminal: Column): boolean {
    return (this.#itemLookaheads[state][place] ??= this.#lookBack(state, place)).has(0, terminal);
  }

  #lookBack(state: StateId, place: number): BitRows {
    const { rules, gotos } = this;
    const item = this.states[state].kernel[place];
    const { production, lhs } = rules.rules[rules.ruleOf[item]];
    const lookaheads = rules.lookaheadRows(1);
    let starts = production ? [state] : [];
    for (let dot = rules.dotOf(item); dot > 0; dot--)
      starts = [...new Set(starts.flatMap((it) => [...gotos.predecessors[it]]))];
    for (const start of starts) lookaheads.addRow(0, gotos.indexOf(start, lhs), gotos.follows);
    return lookaheads;
  }
}

function isSame(a: Origin, b: Origin): boolean {
  if (a === "always" || b === "always") return a === b;
  return a.length === b.length && a.every((place, i) => place === b[i]);
}

const UNSTABLE = Symbol("unstable");

/** What wins whichever lookaheads the kernel has, if anything does: the paper's *split-stable*. */
function stableWinner(inadequacy: Inadequacy, origins: readonly Origin[]): unknown {
  const doubtful: number[] = [];
  const present = origins.map((origin, i) => {
    if (origin !== "always" && origin.length > 0) doubtful.push(i);
    return origin === "always";
  });
  if (doubtful.length > MOST_TRIED) return UNSTABLE;
  const winner = inadequacy.dominant(present);
  for (let subset = 1; subset < 1 << doubtful.length; subset++) {
    doubtful.forEach((i, bit) => (present[i] = (subset & (1 << bit)) !== 0));
    if (inadequacy.dominant(present) !== winner) return UNSTABLE;
  }
  return winner;
}

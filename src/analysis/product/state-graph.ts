/** The LR automaton as the product of two parsers walks it: forwards, backwards, and by shortest sentences. */

import { targetOf } from "../../compile/automaton/lr0.js";
import type { Rule } from "../../compile/automaton/rules.js";
import type { Table } from "../../compile/table.js";
import { FAIL, FORK, kindOf, NO_ACTION, operandOf, SHIFT } from "../../runtime/tables.js";
import type { Action, Column, StateId, Tables } from "../../runtime/tables.js";
import type { Sentence } from "../sentences/sentence.js";
import type { Yields } from "../sentences/yields.js";
import { TooLarge } from "./readings.js";

/** A code unit for each state, the top last. */
export type Stack = string;

export class StateGraph {
  /** The terminals that sentences are made of, and the one on which the parser accepts. */
  readonly terminals: readonly Column[];
  readonly end: Column;
  /** Stands for the state after accepting. */
  readonly accepted: StateId;
  /** For each state that a sentence can reach, the one before it on the shortest way there. */
  readonly #shortest = new Map<StateId, StateId | undefined>();
  readonly #predecessors: StateId[][];
  readonly #successors: StateId[][];
  readonly #columnInto: Column[] = [];
  readonly #reach = new Map<StateId, Set<StateId>>();

  /** The moves are those of `tables`, which has the states of `table`. `yields` are of its rules. */
  constructor(
    private readonly table: Table,
    private readonly tables: Tables,
    entry: StateId,
    private readonly yields: Yields,
  ) {
    const { rules, states } = table;
    this.accepted = states.length;
    if (Math.max(this.accepted, rules.width) >= 0xffff) throw new TooLarge();
    [this.end] = rules.rules[entry].rhs[1];
    const inSentences = rules.grammar.terminals.filter(({ role }) => role === undefined);
    this.terminals = [...inSentences.map(({ index }) => index), this.end];
    this.#predecessors = states.map(() => []);
    this.#successors = states.map(() => []);

    const buckets: ([StateId, StateId | undefined][] | undefined)[] = [[[entry, undefined]]];
    for (let distance = 0; distance < buckets.length; distance++) {
      for (const [state, before] of buckets[distance] ?? []) {
        if (this.#shortest.has(state)) continue;
        this.#shortest.set(state, before);
        for (const column of states[state].columns) {
          const shift = this.actionsAt(state, column).find((it) => kindOf(it) === SHIFT);
          if (shift === undefined || !this.#isInSentences(column)) continue;
          const target = operandOf(shift);
          this.#predecessors[target].push(state);
          this.#successors[state].push(target);
          const known = this.yieldInto(target)?.length ?? Infinity;
          const length = this.#lengthOf(column);
          if (this.#columnInto[target] === undefined || length < known)
            this.#columnInto[target] = column;
          (buckets[distance + length] ??= []).push([target, state]);
        }
      }
    }
  }

  get states(): Iterable<StateId> {
    return this.#shortest.keys();
  }

  /** The cells with several actions. */
  *forks(): Generator<{ state: StateId; token: Column; actions: Action[] }> {
    for (const state of this.states) {
      for (const { terminal } of this.table.states[state].contested) {
        const actions = this.actionsAt(state, terminal.index);
        if (actions.length > 1) yield { state, token: terminal.index, actions };
      }
    }
  }

  expects(state: StateId, token: Column): boolean {
    const action = this.tables.actions[state * this.tables.width + token] ?? NO_ACTION;
    return action !== NO_ACTION && kindOf(action) !== FAIL;
  }

  actionsAt(state: StateId, column: Column): Action[] {
    const { actions, width, forks } = this.tables;
    const action = actions[state * width + column];
    if (kindOf(action) !== FORK) return this.expects(state, column) ? [action] : [];
    return [...forks.subarray(operandOf(action), forks.indexOf(NO_ACTION, operandOf(action)))];
  }

  ruleOf(reduction: Action): Rule {
    return this.table.rules.rules[operandOf(reduction)];
  }

  targetOf(state: StateId, column: Column): StateId {
    return targetOf(this.table.states[state], column);
  }

  predecessors(state: StateId): readonly StateId[] {
    return this.#predecessors[state];
  }

  /** Missing for the first state. */
  columnInto(state: StateId): Column | undefined {
    return this.#columnInto[state];
  }

  /** The shortest tokens that the symbol before a state derives. */
  yieldInto(state: StateId): Sentence {
    return this.yields.ofColumn[this.#columnInto[state]] ?? "";
  }

  /** Can `to` stand on a stack at or above `from`? */
  leadsTo(from: StateId, to: StateId): boolean {
    let reached = this.#reach.get(from);
    if (!reached) {
      this.#reach.set(from, (reached = new Set([from])));
      for (const state of reached)
        for (const next of this.#successors[state] ?? []) reached.add(next);
    }
    return reached.has(to);
  }

  /** The shortest stack with this state on top. */
  stackTo(state: StateId): Stack {
    let stack = "";
    for (let at: StateId | undefined = state; at !== undefined; at = this.#shortest.get(at))
      stack = String.fromCharCode(at) + stack;
    return stack;
  }

  /** The shortest tokens that build a stack. */
  prefixOf(stack: Stack): Sentence {
    return stack.split("").reduce((sum, it) => sum + this.yieldInto(it.charCodeAt(0)), "");
  }

  /** The shortest tokens after which a whole stack is accepted, if deleted actions are not needed. */
  completionOf(stack: Stack): Sentence | undefined {
    const { rules, states } = this.table;
    const top = stack.charCodeAt(stack.length - 1);
    if (top === this.accepted) return "";
    // For each height, the states that can stand there on the stack's own, with the tokens until then.
    const best = Array.from(stack.split(""), () => new Map<StateId, Sentence>());
    best[stack.length - 1].set(top, "");
    let shortest: Sentence | undefined;
    for (let height = stack.length - 1; height >= 0; height--) {
      const todo = [...best[height]];
      for (const [state, before] of todo) {
        for (const item of states[state].kernel) {
          const rest = this.yields.ofRest[item];
          if (rest === undefined) continue;
          const { production, lhs } = rules.rules[rules.ruleOf[item]];
          const [tokens, at] = [before + rest, height - rules.dotOf(item) + 1];
          if (!production && tokens.length < (shortest?.length ?? Infinity)) shortest = tokens;
          if (!production) continue;
          const target = this.targetOf(stack.charCodeAt(at - 1), lhs);
          if (tokens.length >= (best[at].get(target)?.length ?? Infinity)) continue;
          best[at].set(target, tokens);
          if (at === height) todo.push([target, tokens]);
        }
      }
    }
    return shortest;
  }

  #isInSentences(column: Column): boolean {
    const { rules } = this.table;
    return !rules.isTerminal(column) || (rules.grammar.terminals[column].role ?? "end") === "end";
  }

  #lengthOf(column: Column): number {
    return this.yields.ofColumn[column]?.length ?? FAR;
  }
}

/** The length taken for a symbol with no short sentence. A proof must still allow for it. */
const FAR = 1000;

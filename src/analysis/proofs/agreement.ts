/** The argument that two semantics give the same trees: their tables make the same moves. */

import type { Engine } from "../../compile/engine.js";
import type { Table } from "../../compile/table.js";
import { ACCEPT, FAIL, kindOf, operandOf, REDUCE, SHIFT } from "../../runtime/tables.js";
import type { Action, Column, StateId } from "../../runtime/tables.js";
import { isDeterministic } from "../../semantics/semantics.js";
import { cellsInReach, entryState, hasDeletion } from "../cells.js";
import type { Language } from "../sentences/language.js";
import { describeRival, type Argument } from "./argument.js";

export function proveAgreement(a: Engine, b: Engine, language: Language): Argument {
  if (a.spec.semantics === b.spec.semantics) return { reason: "the two semantics are the same" };
  const chooses = [a, b].filter(({ spec }) => isDeterministic(spec.semantics));
  const overlap = chooses.length === 1 && language.overlap(true);
  if (overlap) return { obstacle: describeRival(overlap, language.grammar) };
  if ([a, b].some(mayAcceptByError))
    return { obstacle: "a sentence that the table loses may still be accepted, by way of `error`" };
  const [ours, theirs] = [a.tables, b.tables];
  const ranksDiffer = ours.vocabulary.ranks?.join() !== theirs.vocabulary.ranks?.join();
  if (ranksDiffer && (ours.forks.length > 0 || language.overlap(false)))
    return { obstacle: "only one of the two applies the preferences" };
  if (isSteered(a) !== isSteered(b))
    return { obstacle: "only one of the two heeds the actions that end a parse or drop a token" };
  const token = new Lockstep(a, b).firstDifference();
  if (token === undefined) return { reason: "both tables make the same moves on every sentence" };
  return {
    obstacle: `the tables may make different moves on ${language.grammar.terminals[token].name}`,
  };
}

/** Can an action change the course of a parse that meets no error? */
function isSteered({ tables, spec }: Engine): boolean {
  return (
    tables.recovery === "yacc" &&
    spec.grammar.productions.some(
      ({ action, rhs }) =>
        (action?.steering?.exit ?? action?.steering?.clearin) &&
        rhs.every(({ symbol }) => symbol.kind !== "terminal" || symbol.role !== "error"),
    )
  );
}

/** Where its table fails, Happy quietly tries `error`, and a partial parser stops early. */
function mayAcceptByError(engine: Engine): boolean {
  const { grammar, semantics } = engine.spec;
  const usesError = grammar.productions.some(({ rhs }) =>
    rhs.some(({ symbol }) => symbol.kind === "terminal" && symbol.role === "error"),
  );
  const inserts = engine.entry.partial || (semantics === "happy" && usesError);
  return inserts && (engine.spec.nesting !== undefined || cellsInReach(engine).some(hasDeletion));
}

/** States that the two parsers can be in together, with the lookaheads that they can have there. */
interface StatePair {
  readonly states: readonly [StateId, StateId];
  readonly lookaheads: Set<Column>;
}

/** The classes that one reduction yields in each table, its lookaheads, and where it can lead. */
interface ClassPair {
  readonly columns: readonly [Column, Column];
  readonly lookaheads: Set<Column>;
  readonly targets: Set<StatePair>;
}

/** Runs two tables side by side on all inputs at once, forgetting what lies below the top state. */
class Lockstep {
  readonly #tables: readonly [Table, Table];
  readonly #states = new Map<string, StatePair>();
  readonly #classes = new Map<string, ClassPair>();
  /** The state pairs whose gotos have been followed, for every class pair known. */
  readonly #linked = new Set<StatePair>();
  readonly #todo: [StatePair, Column][] = [];

  constructor(a: Engine, b: Engine) {
    this.#tables = [a.table, b.table];
    this.#shiftTo(entryState(a), entryState(b));
  }

  /** A lookahead on which the tables differ. */
  firstDifference(): Column | undefined {
    const [left, right] = this.#tables;
    for (let next = this.#todo.pop(); next; next = this.#todo.pop()) {
      const [pair, terminal] = next;
      if (!this.#linked.has(pair)) {
        left.spec.budget.poll();
        this.#linked.add(pair);
        for (const classes of this.#classes.values()) this.#link(pair, classes);
      }
      const ours = movesAt(left, pair.states[0], terminal);
      const theirs = movesAt(right, pair.states[1], terminal);
      if (ours.size !== theirs.size) return terminal;
      for (const [move, action] of ours) {
        if (!theirs.has(move)) return terminal;
        const [x, y] = [operandOf(action), operandOf(theirs.get(move)!)];
        if (kindOf(action) === SHIFT) this.#shiftTo(x, y);
        if (kindOf(action) === REDUCE)
          this.#reduceTo(left.rules.rules[x].lhs, right.rules.rules[y].lhs, terminal);
      }
    }
    return undefined;
  }

  #shiftTo(s: StateId, t: StateId): void {
    const pair = this.#pairOf(s, t);
    const { terminals } = this.#tables[0].rules;
    for (let terminal = 0; pair.lookaheads.size < terminals; terminal++)
      this.#reach(pair, terminal);
  }

  #reduceTo(c: Column, d: Column, terminal: Column): void {
    let classes = this.#classes.get(`${c} ${d}`);
    if (!classes) {
      classes = { columns: [c, d], lookaheads: new Set(), targets: new Set() };
      this.#classes.set(`${c} ${d}`, classes);
      for (const pair of this.#linked) this.#link(pair, classes);
    }
    if (classes.lookaheads.has(terminal)) return;
    classes.lookaheads.add(terminal);
    for (const target of classes.targets) this.#reach(target, terminal);
  }

  #link({ states }: StatePair, { columns, lookaheads, targets }: ClassPair): void {
    const [x, y] = this.#tables.map(
      ({ actions, rules }, i) => actions[states[i] * rules.width + columns[i]],
    );
    if (kindOf(x) !== SHIFT || kindOf(y) !== SHIFT) return;
    const target = this.#pairOf(operandOf(x), operandOf(y));
    if (targets.has(target)) return;
    targets.add(target);
    for (const terminal of lookaheads) this.#reach(target, terminal);
  }

  #pairOf(s: StateId, t: StateId): StatePair {
    const key = `${s} ${t}`;
    if (!this.#states.has(key)) this.#states.set(key, { states: [s, t], lookaheads: new Set() });
    return this.#states.get(key)!;
  }

  #reach(pair: StatePair, terminal: Column): void {
    if (pair.lookaheads.has(terminal)) return;
    pair.lookaheads.add(terminal);
    this.#todo.push([pair, terminal]);
  }
}

function movesAt(table: Table, state: StateId, terminal: Column): Map<number, Action> {
  const actions = table.actionsAt(state, terminal).filter((action) => kindOf(action) !== FAIL);
  const moveOf = (action: Action): number =>
    kindOf(action) === REDUCE
      ? table.rules.rules[operandOf(action)].production!.index
      : -(kindOf(action) === ACCEPT ? 2 : 1);
  return new Map(actions.map((action) => [moveOf(action), action]));
}

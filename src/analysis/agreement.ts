/** The argument that two semantics give the same trees: their tables make the same moves. */

import type { Engine } from "../compile/engine.js";
import type { Table } from "../compile/table.js";
import { ACCEPT, FAIL, kindOf, operandOf, REDUCE, SHIFT } from "../runtime/tables.js";
import type { Action, Column, StateId } from "../runtime/tables.js";
import { isDeterministic } from "../semantics/semantics.js";
import { cellsInReach, entryState, hasDeletion } from "./cells.js";
import type { Language } from "./language.js";

export function proveAgreement(a: Engine, b: Engine, language: Language): string | undefined {
  if (a.spec.semantics === b.spec.semantics) return "the two semantics are the same";
  const chooses = [a, b].filter(({ spec }) => isDeterministic(spec.semantics));
  if (chooses.length === 1 && language.mayOverlap(true)) return undefined;
  if ([a, b].some(mayAcceptByError) || !moveAlike(a, b)) return undefined;
  return "both tables make the same moves on every input";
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

/** Walks the pairs of states that the two parsers can be in together. */
function moveAlike(a: Engine, b: Engine): boolean {
  const [left, right] = [a.table, b.table];
  const states = new Pairs();
  /** The classes that one reduction yields in each table. */
  const classes = new Pairs();
  states.add(entryState(a), entryState(b));
  for (let checked = 0; checked < states.all.length;) {
    for (; checked < states.all.length; checked++) {
      const [s, t] = states.all[checked];
      for (let terminal = 0; terminal < left.rules.terminals; terminal++) {
        const [ours, theirs] = [movesAt(left, s, terminal), movesAt(right, t, terminal)];
        if (ours.size !== theirs.size) return false;
        for (const [move, action] of ours) {
          if (!theirs.has(move)) return false;
          const [x, y] = [operandOf(action), operandOf(theirs.get(move)!)];
          if (kindOf(action) === SHIFT) states.add(x, y);
          if (kindOf(action) === REDUCE)
            classes.add(left.rules.rules[x].lhs, right.rules.rules[y].lhs);
        }
      }
    }
    for (const [s, t] of states.all.slice()) {
      for (const [c, d] of classes.all) {
        const [x, y] = [left.row(s)[c], right.row(t)[d]];
        if (kindOf(x) === SHIFT && kindOf(y) === SHIFT) states.add(operandOf(x), operandOf(y));
      }
    }
    a.spec.budget.poll();
  }
  return true;
}

function movesAt(table: Table, state: StateId, terminal: Column): Map<number, Action> {
  const actions = table.actionsAt(state, terminal).filter((action) => kindOf(action) !== FAIL);
  const moveOf = (action: Action): number =>
    kindOf(action) === REDUCE
      ? table.rules.rules[operandOf(action)].production!.index
      : -(kindOf(action) === ACCEPT ? 2 : 1);
  return new Map(actions.map((action) => [moveOf(action), action]));
}

class Pairs {
  readonly all: [number, number][] = [];
  readonly #seen = new Set<string>();

  add(a: number, b: number): void {
    if (this.#seen.size < this.#seen.add(`${a} ${b}`).size) this.all.push([a, b]);
  }
}

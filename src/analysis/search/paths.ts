/**
 * Sentences that take the parser through a given action: shortest paths in the graph of states and
 * items, with the lookahead respected as by Isradisaikul and Myers (2015).
 */

import type { ContestedCell } from "../../compile/cells.js";
import { closureOf, targetOf } from "../../compile/automaton/lr0.js";
import type { ItemId } from "../../compile/automaton/rules.js";
import type { Table } from "../../compile/table.js";
import { operandOf, type Column, type StateId } from "../../runtime/tables.js";
import type { Move } from "../../semantics/conflict.js";
import { sizeOf, type Context, type Sentence } from "../sentences/sentence.js";
import type { Yields } from "../sentences/yields.js";

/** A state with one of its kernel items, or with a class that may begin there. */
type Place = number;

export class Paths {
  /** For each place, the shortest prefix that reaches it, and the shortest suffix after its rule. */
  readonly #contexts: Map<Place, Context>;
  readonly #entrances: { from: StateId; column: Column }[][];
  readonly #waiting = new Map<StateId, Map<Column, ItemId[]>>();
  readonly #followers = new Map<Place, Map<ItemId, Context>>();
  readonly #items: number;
  readonly #stride: number;

  /** `yields` must be of the table's rules. No path takes a deleted shift. */
  constructor(
    private readonly table: Table,
    entry: StateId,
    private readonly yields: Yields,
    private readonly poll: () => void,
  ) {
    this.#items = table.rules.after.length;
    this.#stride = this.#items + table.rules.width;
    this.#entrances = table.states.map(() => []);
    const cuts = table.states.map(({ columns, targets, contested }, from) => {
      const deleted = contested.filter((cell) => cell.deleted.has("shift"));
      const cut = new Set(deleted.map(({ terminal }) => terminal.index));
      for (const [i, column] of columns.entries()) {
        if (targets[i] < 0 || yields.ofColumn[column] === undefined) cut.add(column);
        if (!cut.has(column)) this.#entrances[targets[i]].push({ from, column });
      }
      return cut;
    });
    const start = this.#placeOf(entry, table.rules.firstItem[entry]);
    this.#contexts = this.#shortest(start, (place, context, reach) =>
      this.#advance(place, context, cuts, reach),
    );
  }

  /** Sentences with a tree that makes this move, split before the cell's token. The shortest first. */
  through(state: StateId, cell: ContestedCell, move: Move): Context[] {
    const { rules } = this.table;
    const terminal = cell.terminal.index;
    const rests = new Map<ItemId, Context | undefined>();
    if (move === "shift") {
      for (const item of this.#waitingFor(state, terminal))
        rests.set(item, this.#contexts.get(this.#placeOf(state, item)));
    } else {
      const rule = operandOf(cell.actions.get(move)!);
      const complete = rules.firstItem[rule] + rules.rules[rule].rhs.length;
      for (const entry of this.#followersOf(this.#placeOf(state, complete))) rests.set(...entry);
    }
    const found: Context[] = [];
    for (const [item, context] of rests) {
      const rest = this.yields.startingWith(terminal, item);
      if (context && rest !== undefined) found.push({ ...context, after: rest + context.after });
    }
    return found.sort((a, b) => sizeOf(a) - sizeOf(b));
  }

  #placeOf(state: StateId, item: ItemId): Place {
    const { rules } = this.table;
    const { lhs, production } = rules.rules[rules.ruleOf[item]];
    return (
      state * this.#stride + (production && rules.dotOf(item) === 0 ? this.#items + lhs : item)
    );
  }

  /** The items of a state that have this column after the dot. */
  #waitingFor(state: StateId, column: Column): readonly ItemId[] {
    let byColumn = this.#waiting.get(state);
    if (!byColumn) {
      const { rules, states } = this.table;
      this.#waiting.set(state, (byColumn = new Map<Column, ItemId[]>()));
      for (const item of closureOf(rules, states[state].kernel)) {
        for (const next of rules.after[item]) {
          if (!byColumn.get(next)?.push(item)) byColumn.set(next, [item]);
        }
      }
    }
    return byColumn.get(column) ?? [];
  }

  #advance(place: Place, { before, after }: Context, cuts: Set<Column>[], reach: Reach): void {
    const { rules, states } = this.table;
    const [state, rest] = [Math.floor(place / this.#stride), place % this.#stride];
    const items =
      rest < this.#items
        ? [rest]
        : rules.rulesOf[rest - this.#items].map((rule) => rules.firstItem[rule]);
    for (const item of items) {
      const tail = this.yields.ofRest[item + 1];
      if (tail === undefined) continue;
      for (const column of rules.after[item]) {
        if (cuts[state].has(column)) continue;
        const next = targetOf(states[state], column) * this.#stride + item + 1;
        reach(next, before + this.yields.ofColumn[column]!, after);
        if (!rules.isTerminal(column))
          reach(state * this.#stride + this.#items + column, before, tail + after);
      }
    }
  }

  /** The items whose rest can come straight after the rule at this place, each in its best context. */
  #followersOf(start: Place): Map<ItemId, Context> {
    const known = this.#followers.get(start);
    if (known) return known;
    const { rules } = this.table;
    const followers = new Map<ItemId, Context>();
    this.#shortest(start, (place, inner, reach) => {
      if (!this.#contexts.has(place)) return;
      const [state, rest] = [Math.floor(place / this.#stride), place % this.#stride];
      if (rest < this.#items) {
        for (const { from, column } of rules.dotOf(rest) > 0 ? this.#entrances[state] : [])
          reach(this.#placeOf(from, rest - 1), this.yields.ofColumn[column]! + inner.before, "");
        return;
      }
      for (const item of this.#waitingFor(state, rest - this.#items)) {
        const parent = this.#placeOf(state, item);
        const outer = this.#contexts.get(parent);
        if (!outer) continue;
        const best = followers.get(item + 1);
        if (!best || sizeOf(outer) + sizeOf(inner) < sizeOf(best))
          followers.set(item + 1, { before: outer.before + inner.before, after: outer.after });
        if (this.yields.ofRest[item + 1] === "") reach(parent, inner.before, "");
      }
    });
    this.#followers.set(start, followers);
    return followers;
  }

  /** Dijkstra's search, with a bucket for each size. */
  #shortest(
    start: Place,
    expand: (place: Place, context: Context, reach: Reach) => void,
  ): Map<Place, Context> {
    const best = new Map<Place, Context>();
    const buckets: (Place[] | undefined)[] = [];
    const reach: Reach = (place, before, after) => {
      const [size, known] = [before.length + after.length, best.get(place)];
      if (known && sizeOf(known) <= size) return;
      best.set(place, { before, after });
      (buckets[size] ??= []).push(place);
    };
    reach(start, "", "");
    for (let size = 0, steps = 0; size < buckets.length; size++) {
      for (const place of buckets[size] ?? []) {
        if (steps++ % 256 === 0) this.poll();
        if (sizeOf(best.get(place)!) === size) expand(place, best.get(place)!, reach);
      }
    }
    return best;
  }
}

type Reach = (place: Place, before: Sentence, after: Sentence) => void;

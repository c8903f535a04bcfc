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

/** The items of a state that wait for a class, with the dot moved over it. */
interface Parents {
  readonly items: ItemId[];
  readonly outers: Context[];
  readonly outerSizes: number[];
  /** The places of those that can end with the class. */
  readonly ending: Place[];
}

const NOT_FOUND = 2 ** 30;

export class Paths {
  /** For each place, the shortest prefix that reaches it, and the shortest suffix after its rule. */
  readonly #contexts: Map<Place, Context>;
  readonly #entrances: { from: StateId; column: Column }[][];
  readonly #waiting = new Map<StateId, Map<Column, ItemId[]>>();
  readonly #followers = new Map<Place, Map<ItemId, Context>>();
  readonly #parents = new Map<Place, Parents>();
  /** For each item, the size of its best context in the search for followers. */
  readonly #sizes: Int32Array;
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
    this.#sizes = new Int32Array(this.#items);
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
    // This is the inner loop of all examples, so the strings are joined only for the winners.
    const sizes = this.#sizes.fill(NOT_FOUND);
    const best = new Map<ItemId, [outer: Context, inner: Context]>();
    this.#shortest(start, (place, inner, reach) => {
      if (!this.#contexts.has(place)) return;
      const [state, rest] = [Math.floor(place / this.#stride), place % this.#stride];
      if (rest < this.#items) {
        for (const { from, column } of rules.dotOf(rest) > 0 ? this.#entrances[state] : [])
          reach(this.#placeOf(from, rest - 1), this.yields.ofColumn[column]! + inner.before, "");
        return;
      }
      const { items, outers, outerSizes, ending } = this.#parentsOf(place);
      const size = inner.before.length;
      for (let i = 0; i < items.length; i++) {
        if (outerSizes[i] + size >= sizes[items[i]]) continue;
        sizes[items[i]] = outerSizes[i] + size;
        best.set(items[i], [outers[i], inner]);
      }
      for (const parent of ending) reach(parent, inner.before, "");
    });
    const followers = new Map<ItemId, Context>();
    for (const [item, [outer, inner]] of best)
      followers.set(item, { before: outer.before + inner.before, after: outer.after });
    this.#followers.set(start, followers);
    return followers;
  }

  #parentsOf(place: Place): Parents {
    let parents = this.#parents.get(place);
    if (parents) return parents;
    const state = Math.floor(place / this.#stride);
    const ending = new Set<Place>();
    parents = { items: [], outers: [], outerSizes: [], ending: [] };
    for (const item of this.#waitingFor(state, (place % this.#stride) - this.#items)) {
      const parent = this.#placeOf(state, item);
      const outer = this.#contexts.get(parent);
      if (!outer) continue;
      parents.items.push(item + 1);
      parents.outers.push(outer);
      parents.outerSizes.push(sizeOf(outer));
      if (this.yields.ofRest[item + 1] === "") ending.add(parent);
    }
    parents.ending.push(...ending);
    this.#parents.set(place, parents);
    return parents;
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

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

/** A place in the graph that the search for followers walks, from a reduction outwards. */
interface Vertex {
  readonly place: Place;
  links?: Links;
  /** The last search to get here, and the shortest tokens from here to where that one began. */
  search: number;
  inner: Sentence;
}

interface Links {
  /** Back over one symbol, or out to a rule that can end with the class. */
  readonly edges: { readonly to: Vertex; readonly over: Sentence }[];
  readonly parents: { readonly family: Family; readonly outer: Context; readonly size: number }[];
}

/** Items that always wait for a class together, with the dot moved over it. States share these. */
interface Family {
  readonly items: Set<ItemId>;
  /** The last search to get here, and the best context that it found. */
  search: number;
  size: number;
  outer: Context;
  inner: Sentence;
}

export class Paths {
  /** For each place, the shortest prefix that reaches it, and the shortest suffix after its rule. */
  readonly #contexts: Map<Place, Context>;
  readonly #entrances: { from: StateId; column: Column }[][];
  readonly #waiting = new Map<StateId, Map<Column, ItemId[]>>();
  readonly #followers = new Map<Place, Map<ItemId, Context>>();
  readonly #vertices = new Map<Place, Vertex>();
  readonly #families = new Map<number, Family>();
  #searches = 0;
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
    this.#contexts = this.#contextsFrom(start, cuts);
  }

  /** Sentences with a tree that makes this move, split before the cell's token. The shortest first. */
  through(state: StateId, cell: ContestedCell, move: Move): Context[] {
    const { rules } = this.table;
    const terminal = cell.terminal.index;
    const rule = operandOf(cell.actions.get(move)!);
    const rests =
      move === "shift"
        ? this.#waitingFor(state, terminal).map(
            (item) => [item, this.#contexts.get(this.#placeOf(state, item))] as const,
          )
        : this.#followersOf(
            this.#placeOf(state, rules.firstItem[rule] + rules.rules[rule].rhs.length),
          );
    const found: Context[] = [];
    for (const [item, context] of rests) {
      const rest = this.yields.startingWith(terminal, item);
      if (context && rest !== undefined)
        found.push({ before: context.before, after: rest + context.after });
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
    const followers = new Map<ItemId, Context>();
    for (const { items, size, outer, inner } of this.#familiesAround(start)) {
      const context = { before: outer.before + inner, after: outer.after };
      for (const item of items) {
        const rival = followers.get(item);
        if (!rival || size < sizeOf(rival)) followers.set(item, context);
      }
    }
    this.#followers.set(start, followers);
    return followers;
  }

  /** Dijkstra's search. It is the inner loop of all examples, so it keeps its marks in the graph. */
  #familiesAround(start: Place): Family[] {
    const search = ++this.#searches;
    const families: Family[] = [];
    const origin = Object.assign(this.#vertexAt(start), { search, inner: "" });
    const buckets: (Vertex[] | undefined)[] = [[origin]];
    for (let length = 0; length < buckets.length; length++) {
      if (buckets[length]) this.poll();
      for (const vertex of buckets[length] ?? []) {
        const { inner } = vertex;
        if (inner.length < length) continue;
        const { edges, parents } = (vertex.links ??= this.#linksOf(vertex.place));
        for (const { family, outer, size } of parents) {
          if (family.search !== search) families.push(family);
          else if (family.size <= size + length) continue;
          family.search = search;
          family.size = size + length;
          family.outer = outer;
          family.inner = inner;
        }
        for (const { to, over } of edges) {
          if (to.search === search && to.inner.length <= over.length + length) continue;
          to.search = search;
          to.inner = over + inner;
          (buckets[to.inner.length] ??= []).push(to);
        }
      }
    }
    return families;
  }

  #vertexAt(place: Place): Vertex {
    let vertex = this.#vertices.get(place);
    if (!vertex)
      this.#vertices.set(place, (vertex = { place, links: undefined, search: 0, inner: "" }));
    return vertex;
  }

  #linksOf(place: Place): Links {
    const links: Links = { edges: [], parents: [] };
    if (!this.#contexts.has(place)) return links;
    const { rules } = this.table;
    const [state, rest] = [Math.floor(place / this.#stride), place % this.#stride];
    if (rest < this.#items) {
      for (const { from, column } of rules.dotOf(rest) > 0 ? this.#entrances[state] : []) {
        const to = this.#vertexAt(this.#placeOf(from, rest - 1));
        links.edges.push({ to, over: this.yields.ofColumn[column]! });
      }
      return links;
    }
    const column = rest - this.#items;
    const [seen, ending] = [new Set<Place>(), new Set<Place>()];
    for (const item of this.#waitingFor(state, column)) {
      const parent = this.#placeOf(state, item);
      const outer = this.#contexts.get(parent);
      if (!outer) continue;
      const key = (parent % this.#stride) * rules.width + column;
      let family = this.#families.get(key);
      if (!family) {
        family = { items: new Set(), search: 0, size: 0, outer, inner: "" };
        this.#families.set(key, family);
      }
      family.items.add(item + 1);
      if (seen.size < seen.add(parent).size)
        links.parents.push({ family, outer, size: sizeOf(outer) });
      if (this.yields.ofRest[item + 1] === "") ending.add(parent);
    }
    for (const parent of ending) links.edges.push({ to: this.#vertexAt(parent), over: "" });
    return links;
  }

  /** Dijkstra's search, with a bucket for each size. */
  #contextsFrom(start: Place, cuts: Set<Column>[]): Map<Place, Context> {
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
        if (sizeOf(best.get(place)!) === size) this.#advance(place, best.get(place)!, cuts, reach);
      }
    }
    return best;
  }
}

type Reach = (place: Place, before: Sentence, after: Sentence) => void;

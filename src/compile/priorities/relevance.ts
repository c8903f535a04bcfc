/**
 * Which differences between nodes can decide anything. Only those may tell classes apart: marks that
 * some ancestor asks about, and whether a node is empty where that changes what is on an edge.
 */

import { isNonterminal, reachableSymbols, SIDES, symbolsOf } from "../../grammar/derives.js";
import type { GrammarSymbol, Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import type { Budget } from "../../text/limits.js";
import type { Marking, Marks } from "./marks.js";
import { widestSlot, type Slot } from "./slots.js";

/** For each part: must it be empty, must it not be, or is it all the same? */
export type Emptiness = readonly (boolean | undefined)[];

/** Positions of which it matters which is the first that is not empty. */
type Run = readonly number[];

const INSIDE = { left: false, right: false };

export class Relevance {
  /** The marks that a symbol's nodes may have, and of those the ones that matter. */
  readonly #possible = new Map<GrammarSymbol, Marks>();
  readonly #relevant = new Map<GrammarSymbol, Marks>();
  readonly #runs: Map<Production, Run[]>;
  /** The symbols whose classes tell empty nodes from others. */
  readonly #tracked: Set<GrammarSymbol>;

  constructor(
    private readonly marking: Marking,
    /** The marks that lookaheads deal with. No class has them. */
    private readonly foreseen: Marks,
    private readonly budget: Budget,
  ) {
    const { productions, nesting } = marking;
    const slots = new Map(productions.map((it) => [it, widestSlots(nesting, it)]));
    this.#findPossible(slots);
    this.#findRelevant(slots);
    this.#runs = new Map(productions.map((it) => [it, this.#runsOf(it, slots.get(it)!)]));
    const asked = productions.flatMap((production) => {
      const { lhs, rhs } = production;
      const own = marking.own(production, true) ^ marking.own(production, false);
      const parts = this.#runs.get(production)!.flatMap((run) => run.map((i) => rhs[i].symbol));
      return own & (this.marksOf(lhs) | foreseen) ? [lhs, ...parts] : parts;
    });
    this.#tracked = reachableSymbols(
      asked.filter((symbol) => nesting.transparent.has(symbol)),
      (production) => this.#mayBeEmpty(production),
    );
  }

  marksOf(symbol: GrammarSymbol): Marks {
    return this.#relevant.get(symbol) ?? 0n;
  }

  tracksEmptiness(symbol: GrammarSymbol): boolean {
    return this.#tracked.has(symbol);
  }

  /** The cases to tell apart. Each node of the production is in just one. */
  casesOf(production: Production): Emptiness[] {
    const { lhs, rhs, span } = production;
    const { transparent } = this.marking.nesting;
    const whole = this.#tracked.has(lhs) && this.#mayBeEmpty(production) ? [[...rhs.keys()]] : [];
    let cases: Emptiness[] = [rhs.map(({ symbol }) => transparent.has(symbol) && undefined)];
    for (const run of [...whole, ...this.#runs.get(production)!]) {
      const finer: Emptiness[] = [];
      for (let known of cases) {
        for (const position of run) {
          if (known[position] === false) break;
          if (known[position] === undefined) finer.push(known.with(position, false));
          known = known.with(position, true);
        }
        finer.push(known);
        // Each case is a rule, with a state after each of its parts.
        this.budget.check("states", finer.length * rhs.length, "states in the LR automaton", span);
      }
      cases = finer;
    }
    return cases;
  }

  #mayBeEmpty({ rhs }: Production): boolean {
    return rhs.every(({ symbol }) => this.marking.nesting.transparent.has(symbol));
  }

  #findPossible(slots: ReadonlyMap<Production, Slot[]>): void {
    const { marking } = this;
    const users = new Map<GrammarSymbol, Production[]>();
    for (const production of slots.keys()) {
      for (const symbol of symbolsOf(production))
        if (!users.get(symbol)?.push(production)) users.set(symbol, [production]);
    }
    const todo = new Set(slots.keys());
    for (const production of todo) {
      todo.delete(production);
      let marks = marking.own(production, true) | marking.own(production, false);
      for (const slot of slots.get(production)!)
        if (this.#possibleIn(slot)) marks |= marking.up(slot, this.#possibleIn(slot));
      if (grows(this.#possible, production.lhs, marks & ~this.foreseen))
        for (const user of users.get(production.lhs) ?? []) todo.add(user);
      this.budget.poll();
    }
  }

  #findRelevant(slots: ReadonlyMap<Production, Slot[]>): void {
    const todo = new Set(slots.keys());
    for (const production of todo) {
      todo.delete(production);
      for (const slot of slots.get(production)!) {
        const { symbol } = production.rhs[slot.position];
        if (isNonterminal(symbol) && grows(this.#relevant, symbol, this.askedOf(slot)))
          for (const below of symbol.productions) todo.add(below);
      }
      this.budget.poll();
    }
  }

  #possibleIn({ production, position }: Slot): Marks {
    return this.#possible.get(production.rhs[position].symbol) ?? 0n;
  }

  /** The marks of a child on which its parent's class, or its lookaheads, depend. */
  askedOf(slot: Slot): Marks {
    const possible = this.#possibleIn(slot);
    return (
      possible &&
      possible & this.marking.down(slot, this.marksOf(slot.production.lhs) | this.foreseen)
    );
  }

  /** A child may be asked for the same marks on each edge and by a tail, so each is tried alone. */
  #runsOf(production: Production, all: readonly Slot[]): Run[] {
    const { nesting } = this.marking;
    const runs: Run[] = [];
    const slots = all.filter((slot) => this.askedOf(slot));
    const asked = (slot: Slot, only: Partial<Slot>): Marks =>
      this.askedOf({ ...slot, outermost: INSIDE, tails: [], ...only });
    for (const side of SIDES) {
      const run = nesting.outermost(production, side);
      const dependsOnEmpties = (slot: Slot): boolean => {
        const onEdge = asked(slot, { outermost: { ...INSIDE, [side]: slot.outermost[side] } });
        if (onEdge === asked(slot, {})) return false;
        if (slot.position !== run[0]) return true;
        const whenEmpty = asked(slot, { outermost: slot.outermost, isEmpty: true });
        return (
          nesting.transparent.has(production.rhs[slot.position].symbol) &&
          (onEdge & ~whenEmpty) !== 0n
        );
      };
      if (slots.some(dependsOnEmpties)) runs.push(run);
    }
    for (const slot of slots) {
      if (asked(slot, { tails: slot.tails }) === asked(slot, {})) continue;
      const to = Math.max(...slot.tails.map(({ to }) => to));
      runs.push([slot.position], [...production.rhs.keys()].slice(slot.position + 1, to));
    }
    return runs;
  }
}

function widestSlots(nesting: Nesting, production: Production): Slot[] {
  return production.rhs.flatMap(({ symbol }, position) =>
    isNonterminal(symbol) ? widestSlot(nesting, production, position) : [],
  );
}

function grows(known: Map<GrammarSymbol, Marks>, symbol: GrammarSymbol, marks: Marks): boolean {
  const before = known.get(symbol) ?? 0n;
  known.set(symbol, before | marks);
  return (marks & ~before) !== 0n;
}

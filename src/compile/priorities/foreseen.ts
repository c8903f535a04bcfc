/**
 * Finds the marks that need no classes, because one token of lookahead foresees their use.
 *
 * A mark on a right edge is asked about where that edge ends, and all the nodes on the edge are
 * reduced on the token that comes next. If the token is only ever there where the mark is barred,
 * as `else` is for an `if` without one, then it will do to delete the reduction that makes the mark.
 * Classes multiply with each mark that they carry, and this leaves them only those of shared tokens.
 */

import { isNonterminal } from "../../grammar/derives.js";
import type { Entry, Grammar, GrammarSymbol, Production } from "../../grammar/grammar.js";
import type { Column } from "../../runtime/tables.js";
import type { Cause } from "../../semantics/semantics.js";
import type { Budget } from "../../text/limits.js";
import { FirstSets } from "../automaton/first.js";
import type { BitRows } from "../automaton/bitset.js";
import { classColumn, plainRules } from "../automaton/rules.js";
import type { Marking, Marks } from "./marks.js";
import { slotOf, widestSlot, type Slot } from "./slots.js";

/** A bit for each terminal. */
type Tokens = bigint;

/** The tokens that can come after a symbol, by the marks that it may then not have. */
type Follows = Map<GrammarSymbol, Map<Marks, Tokens>>;

export class Foreseen {
  /** On both edges. */
  readonly marks: Marks = 0n;
  /** For each mark, the tokens before which it is barred. */
  readonly #barredBefore = new Map<Marks, Tokens>();
  readonly #barring = new Map<string, Map<Column, Cause>>();
  readonly #first: (symbol: GrammarSymbol) => Tokens;
  readonly #follow: (symbol: GrammarSymbol) => Tokens;
  readonly #afterFull: Follows = new Map();
  readonly #afterEmpty: Follows = new Map();
  /** Marks that are asked about elsewhere than just before a token. */
  #unforeseen: Marks = 0n;

  constructor(
    grammar: Grammar,
    entries: readonly Entry[],
    private readonly marking: Marking,
    budget: Budget,
  ) {
    const rules = plainRules(grammar, entries, marking.productions);
    const first = new FirstSets(rules);
    this.#first = tokensIn(grammar, first.rows, rules.after.length);
    this.#follow = tokensIn(grammar, first.follows(), 0);
    for (const [rule, { symbol }] of entries.entries()) {
      const end = 1n << BigInt(rules.rules[rule].rhs[1][0]);
      for (const follows of [this.#afterFull, this.#afterEmpty]) add(follows, symbol, 0n, end);
    }
    for (const production of marking.productions) {
      this.#addInnerFollows(production);
      budget.poll();
    }
    this.#handDown(budget);
    for (const production of marking.productions) this.#checkReductions(production);
    let marks = 0n;
    for (const mark of this.#barredBefore.keys()) marks |= mark & ~this.#unforeseen;
    this.marks = marking.onBothEdges(marks);
  }

  /** The tokens on which a node with these marks is not to be reduced, each with its cause. */
  lookaheadsBarring(production: Production, marks: Marks): Map<Column, Cause> {
    const key = `${production.index} ${marks}`;
    if (this.#barring.has(key)) return this.#barring.get(key)!;
    const barring = new Map<Column, Cause>();
    this.#barring.set(key, barring);
    for (const [mark, tokens] of this.#barredBefore) {
      if (!(mark & marks & this.marks)) continue;
      const cause =
        this.marking.barAmong(mark, production, "right") ?? this.marking.placeAmong(mark)!;
      for (const column of indicesOf(tokens)) if (!barring.has(column)) barring.set(column, cause);
    }
    return barring;
  }

  /** Where the token after a child is in a later child of the same node. */
  #addInnerFollows(production: Production): void {
    const { marking } = this;
    const { nesting } = marking;
    const { rhs } = production;
    const mayBeEmpty = (at: number): boolean => nesting.transparent.has(rhs[at].symbol);
    for (const [position, { symbol }] of rhs.entries()) {
      if (!isNonterminal(symbol)) continue;
      const widest = widestSlot(nesting, production, position);
      this.#unforeseen |= marking.askedFromAfar(widest);
      for (let next = position + 1; next < rhs.length; next++) {
        const tokens = this.#first(rhs[next].symbol);
        const slot = slotOf(nesting, production, position, (at) => position < at && at < next);
        add(this.#afterFull, symbol, marking.barredOnRight(slot, 0n), tokens);
        add(this.#afterEmpty, symbol, 0n, tokens);
        const outermost = { ...slot.outermost, left: widest.outermost.left };
        for (const bit of indicesOf(marking.barredOnRight({ ...slot, outermost }, 0n))) {
          const mark = 1n << BigInt(bit);
          this.#barredBefore.set(mark, (this.#barredBefore.get(mark) ?? 0n) | tokens);
        }
        if (!mayBeEmpty(next)) break;
      }
      // The empty children of an empty node are on no edge.
      if (mayBeEmpty(position) && widest.outermost.left && widest.outermost.right)
        add(this.#afterEmpty, symbol, 0n, this.#follow(production.lhs));
    }
  }

  /** What comes after a node comes after its last child too. */
  #handDown(budget: Budget): void {
    const { marking } = this;
    const lastSlots = new Map<GrammarSymbol, Slot[]>();
    for (const production of marking.productions) {
      const slots = marking.nesting
        .outermost(production, "right")
        .filter((position) => isNonterminal(production.rhs[position].symbol))
        .map((position) => slotOf(marking.nesting, production, position, (at) => at > position));
      if (!lastSlots.get(production.lhs)?.push(...slots)) lastSlots.set(production.lhs, slots);
    }
    // Only what is new to a symbol is handed on.
    const fresh: Follows = new Map([...this.#afterFull].map(([it, all]) => [it, new Map(all)]));
    for (const [parent, follows] of fresh) {
      fresh.delete(parent);
      for (const slot of lastSlots.get(parent) ?? []) {
        const { symbol } = slot.production.rhs[slot.position];
        const closes = slot.position > 0 && marking.nesting.transparent.has(symbol);
        for (const [unwanted, tokens] of follows) {
          const marks = unwanted && marking.barredOnRight(slot, unwanted);
          if (closes) add(this.#afterEmpty, symbol, marks, tokens);
          if (add(this.#afterFull, symbol, marks, tokens)) add(fresh, symbol, marks, tokens);
        }
      }
      budget.poll();
    }
  }

  /** A mark is not foreseen if a node that makes it may stand before one of the mark's tokens. */
  #checkReductions(production: Production): void {
    const { marking } = this;
    const mayBeEmpty = production.rhs.every(({ symbol }) =>
      marking.nesting.transparent.has(symbol),
    );
    for (const isEmpty of [false, true]) {
      if (isEmpty ? !mayBeEmpty : production.rhs.length === 0) continue;
      const own = marking.own(production, isEmpty);
      const follows = (isEmpty ? this.#afterEmpty : this.#afterFull).get(production.lhs) ?? [];
      // Its bars are those of an open node, and its places are there whether it is open or not.
      for (const [made, had] of [
        [own, own],
        [marking.barsWhenOpen(production), own | marking.barsWhenOpen(production)],
      ]) {
        if (!made) continue;
        let allowed = 0n;
        for (const [unwanted, tokens] of follows) if (!(unwanted & had)) allowed |= tokens;
        for (const [mark, tokens] of this.#barredBefore)
          if (mark & made && tokens & allowed) this.#unforeseen |= mark;
      }
    }
  }
}

function add(follows: Follows, symbol: GrammarSymbol, unwanted: Marks, tokens: Tokens): boolean {
  const known = follows.get(symbol) ?? new Map<Marks, Tokens>();
  const before = known.get(unwanted) ?? 0n;
  follows.set(symbol, known.set(unwanted, before | tokens));
  return (tokens & ~before) !== 0n;
}

/** Reads rows that have one for each column, from `offset` on. */
function tokensIn(
  grammar: Grammar,
  rows: BitRows,
  offset: number,
): (symbol: GrammarSymbol) => Tokens {
  const known = grammar.nonterminals.map(({ index }) =>
    rows
      .bits(offset + classColumn(grammar, index))
      .reduce((all, it) => all | (1n << BigInt(it)), 0n),
  );
  return ({ kind, index }) => (kind === "terminal" ? 1n << BigInt(index) : known[index]);
}

function indicesOf(bits: bigint): number[] {
  const digits = bits.toString(2);
  return Array.from(digits.matchAll(/1/g), ({ index }) => digits.length - 1 - index);
}

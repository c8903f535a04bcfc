/**
 * All that `priority`, `deep` and `greedy` need to know of a node is a set of *marks* on each of its
 * two edges. Both routes rest on this file: the table works marks out from the leaves up, and the
 * filter hands down those that a node may not have.
 *
 * The marks on an edge are bits:
 * - for each sort with bars, that the edge has a node of the sort;
 * - for each side of each parent, that the first such node is barred as that parent's operand;
 * - for each place, that the edge has one; and that a list has an element which belonged there.
 */

import { opposite, reachableSymbols, SIDES, type Side } from "../../grammar/derives.js";
import type { Entry, Grammar, GrammarSymbol, Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import type { Cause } from "../../semantics/semantics.js";
import type { Place } from "../../semantics/tails.js";
import type { Budget } from "../../text/limits.js";
import type { Slot } from "./slots.js";

/** The bits of the left edge, and below them those of the right. */
export type Marks = bigint;

/** The bits of one sort. */
interface SortBits extends Record<Side, bigint> {
  readonly present: bigint;
  all: bigint;
}

const UNORDERED: SortBits = { present: 0n, left: 0n, right: 0n, all: 0n };

/** With its cause. Every pair of a nonterminal's operators may have one. */
const BYTES_PER_BAR = 500;

const MARKINGS = new WeakMap<Nesting, Marking>();

/** One engine's, made when first asked for. */
export function markingOf(
  nesting: Nesting,
  { grammar, entries, budget }: { grammar: Grammar; entries: readonly Entry[]; budget: Budget },
): Marking {
  if (!MARKINGS.has(nesting)) {
    const reached = reachableSymbols(entries.map(({ symbol }) => symbol));
    const productions = grammar.productions.filter(({ lhs }) => reached.has(lhs));
    MARKINGS.set(nesting, new Marking(nesting, productions, budget));
  }
  return MARKINGS.get(nesting)!;
}

export class Marking {
  readonly #sorts = new Map<GrammarSymbol, SortBits>();
  readonly #bitOf = { left: new Map<Production, bigint>(), right: new Map<Production, bigint>() };
  readonly #barredBy = new Map<Production, bigint>();
  /** The bit after a place's own is the one for a list with a misplaced element. */
  readonly #places = new Map<Place, bigint>();
  readonly #placesIn = new Map<GrammarSymbol, Place[]>();
  #sortBits = 0n;
  #leftBars = 0n;
  #placeBits = 0n;
  #bitCount = 0n;
  #barCount = 0;

  constructor(
    readonly nesting: Nesting,
    readonly productions: readonly Production[],
    budget: Budget,
  ) {
    for (const production of productions) {
      for (const side of SIDES) this.#addBars(production, side);
      for (const { place } of nesting.tails?.of(production) ?? []) this.#addPlace(place);
      const megabytes = (this.#barCount * BYTES_PER_BAR) / 2 ** 20;
      budget.check("memory", megabytes, "MB of barred nestings", production.span);
      budget.poll();
    }
  }

  #newBit(): bigint {
    return 1n << this.#bitCount++;
  }

  #addBars(parent: Production, side: Side): void {
    const barred = this.nesting.barred(parent, side);
    if (barred.size === 0) return;
    const sort = this.#sorts.get(parent.lhs) ?? { ...UNORDERED, present: this.#newBit() };
    const bit = this.#newBit();
    sort[side] |= bit;
    sort.all |= sort.present | bit;
    this.#sorts.set(parent.lhs, sort);
    this.#sortBits |= sort.all;
    this.#leftBars |= sort.left;
    this.#bitOf[side].set(parent, bit);
    for (const child of barred.keys())
      this.#barredBy.set(child, (this.#barredBy.get(child) ?? 0n) | bit);
    this.#barCount += barred.size;
  }

  #addPlace(place: Place): void {
    if (this.#places.has(place)) return;
    this.#places.set(place, this.#newBit());
    this.#bitCount++;
    this.#placeBits |= this.#places.get(place)!;
    this.#placesIn.set(place.symbol, [...(this.#placesIn.get(place.symbol) ?? []), place]);
  }

  #sortOf(symbol: GrammarSymbol): SortBits {
    return this.#sorts.get(symbol) ?? UNORDERED;
  }

  #on(side: Side, bits: bigint): Marks {
    return side === "left" ? bits << this.#bitCount : bits;
  }

  #edge(side: Side, marks: Marks): bigint {
    return side === "left"
      ? marks >> this.#bitCount
      : BigInt.asUintN(Number(this.#bitCount), marks);
  }

  #eitherEdge(marks: Marks): bigint {
    return this.#edge("left", marks) | this.#edge("right", marks);
  }

  onBothEdges(marks: Marks): Marks {
    return this.#on("left", this.#eitherEdge(marks)) | this.#eitherEdge(marks);
  }

  /** The marks that a node has whatever its children are. */
  own(production: Production, isEmpty: boolean): Marks {
    let marks = this.presenceOf(production.lhs, "left") | this.presenceOf(production.lhs, "right");
    for (const place of this.#placesIn.get(production.lhs) ?? [])
      if (place.fits(production, isEmpty)) marks |= this.#places.get(place)!;
    return marks;
  }

  /** The marks that a child gives its parent. */
  up(slot: Slot, child: Marks): Marks {
    const { production } = slot;
    const sort = this.#sortOf(production.lhs);
    let marks = ((child & this.#placesAfter(slot, true)) << 1n) | (child & this.#misplaced(slot));
    for (const side of SIDES) {
      if (!slot.outermost[side]) continue;
      const visible = this.#edge(side, child) & this.#visible(slot, side);
      marks |= this.#on(side, visible & ~sort.all);
      // A node that is open on the right faces the parents of which it is on the left.
      const own = visible & sort.present ? (this.#barredBy.get(production) ?? 0n) : 0n;
      const bars = (this.nesting.deep ? own | visible : own) & sort[opposite(side)];
      marks |= this.#on("left", bars) | bars;
    }
    return marks;
  }

  /**
   * The marks that a child may not have: those that its parent bars, and those by which `up` would
   * give the parent one of `unwanted`.
   */
  down(slot: Slot, unwanted: Marks): Marks {
    const { production } = slot;
    const sort = this.#sortOf(production.lhs);
    let marks = this.#placesAfter(slot, false);
    marks |=
      ((unwanted >> 1n) & this.#placesAfter(slot, true)) | (unwanted & this.#misplaced(slot));
    if (production.lhs.shape === "list") {
      for (const place of this.#placesIn.get(production.lhs) ?? [])
        marks |= this.#places.get(place)! << 1n;
    }
    for (const side of SIDES) {
      if (!slot.outermost[side]) continue;
      const bars = sort.all && this.#eitherEdge(unwanted) & sort[opposite(side)];
      let bits =
        (this.#edge(side, unwanted) & ~sort.all) | (this.#bitOf[side].get(production) ?? 0n);
      if (this.nesting.deep) bits |= bars;
      if (bars & (this.#barredBy.get(production) ?? 0n)) bits |= sort.present;
      marks |= this.#on(side, bits & this.#visible(slot, side));
    }
    return marks;
  }

  /** Of `down`, the marks that are about the child's right edge: bars on a left operand, and places. */
  barredOnRight(slot: Slot, unwanted: Marks): Marks {
    const { lhs, rhs } = slot.production;
    const marks = this.down(slot, unwanted);
    const bits = rhs[slot.position].symbol === lhs ? this.#eitherEdge(marks) : marks;
    return bits & (this.#leftBars | this.#placeBits);
  }

  /** The marks barred at this slot for which the parent's next token does not show that they are. */
  askedFromAfar(slot: Slot): Marks {
    const { production, position, outermost } = slot;
    const { symbol } = production.rhs[position];
    const isPlain = symbol === production.lhs && !this.nesting.transparent.has(symbol);
    const isFar = !isPlain || outermost.right;
    const bars = isFar && this.nesting.possibleOperands(production, "left").includes(position);
    const bit = bars ? (this.#bitOf.left.get(production) ?? 0n) : 0n;
    return bit | this.#placesAfter(slot, true);
  }

  /** The marks that a node of this production has for being open on the right. */
  barsWhenOpen(production: Production): Marks {
    return (this.#barredBy.get(production) ?? 0n) & this.#leftBars;
  }

  /** The bits of an outermost child's edge that are on its parent's too. This is what makes an operand. */
  #visible({ production, position, outermost, isEmpty }: Slot, side: Side): bigint {
    const { lhs, rhs } = production;
    if (lhs.shape === "token") return 0n;
    const direct = rhs[position].symbol === lhs ? this.#sortOf(lhs).all : 0n;
    if (this.nesting.semantics !== "greedy") return direct;
    // An empty child is on no edge, but it is a place if it closes a node that is.
    const isOnEdge = !isEmpty || !outermost.left;
    const places = side === "right" && isOnEdge ? this.#placeBits : 0n;
    return places | (isEmpty ? direct : this.#sortBits);
  }

  #placesAfter({ tails }: Slot, inList: boolean): bigint {
    let bits = 0n;
    for (const tail of tails) if (!!tail.inList === inList) bits |= this.#places.get(tail.place)!;
    return bits;
  }

  /** A misplaced element is remembered from one production of a list's elements to the next. */
  #misplaced({ production: { lhs, rhs }, position }: Slot): bigint {
    return lhs.shape === "inline" && rhs[position].symbol === lhs ? this.#placeBits << 1n : 0n;
  }

  /** Why a node of this production, with an operand on one side, has one of these marks. */
  barAmong(marks: Marks, child: Production, open: Side): Cause | undefined {
    const side = opposite(open);
    const bars = this.#eitherEdge(marks) & (this.#barredBy.get(child) ?? 0n);
    if (!(bars & this.#sortOf(child.lhs)[side])) return undefined;
    const parent = child.lhs.productions.find((it) => bars & (this.#bitOf[side].get(it) ?? 0n))!;
    return this.nesting.barred(parent, side).get(child);
  }

  /** The cause for the first place among these marks, or for the first misplaced element. */
  placeAmong(marks: Marks): Cause | undefined {
    if (!(marks & (this.#placeBits * 3n))) return undefined;
    return [...this.#places].find(([, bit]) => marks & (bit * 3n))![0].cause;
  }

  /** The mark of an edge that has a node of this sort. */
  presenceOf(sort: GrammarSymbol, side: Side): Marks {
    return this.#on(side, this.#sortOf(sort).present);
  }
}

/** What the symbols of a grammar can derive, and what they can be derived from. */

import type { Grammar, GrammarSymbol, Nonterminal, Production } from "./grammar.js";

/** The least set of items such that an item is in it once all the needs of one of its rules are. */
export function leastFixpoint<Item, Rule>(
  rules: readonly Rule[],
  itemOf: (rule: Rule) => Item,
  needsOf: (rule: Rule) => readonly Item[],
): Set<Item> {
  const found = new Set<Item>();
  const waiting = new Map<Item, { item: Item; missing: number }[]>();
  for (const rule of rules) {
    const needs = needsOf(rule);
    const entry = { item: itemOf(rule), missing: needs.length };
    if (entry.missing === 0) found.add(entry.item);
    for (const need of needs) {
      if (!waiting.has(need)) waiting.set(need, []);
      waiting.get(need)!.push(entry);
    }
  }
  // A set's iterator also visits what is added on the way.
  for (const item of found) {
    for (const entry of waiting.get(item) ?? []) if (--entry.missing === 0) found.add(entry.item);
  }
  return found;
}

const lhsOf = ({ lhs }: Production): GrammarSymbol => lhs;
export const symbolsOf = ({ rhs }: Production): GrammarSymbol[] => rhs.map(({ symbol }) => symbol);

export function nullableSymbols({ productions }: Grammar): Set<GrammarSymbol> {
  return leastFixpoint(productions, lhsOf, symbolsOf);
}

/** The productions that derive some text. */
export function productiveProductions({ productions }: Grammar): Production[] {
  const needsOf = (production: Production): GrammarSymbol[] =>
    symbolsOf(production).filter(({ kind }) => kind === "nonterminal");
  const productive = leastFixpoint(productions, lhsOf, needsOf);
  return productions.filter((production) =>
    needsOf(production).every((need) => productive.has(need)),
  );
}

/** The symbols that the roots lead to, by the productions that `follows` picks. */
export function reachableSymbols(
  roots: Iterable<GrammarSymbol>,
  follows: (production: Production) => boolean = () => true,
): Set<GrammarSymbol> {
  const reached = new Set(roots);
  for (const symbol of reached) {
    if (symbol.kind === "terminal") continue;
    for (const { rhs } of symbol.productions.filter(follows))
      for (const part of rhs) reached.add(part.symbol);
  }
  return reached;
}

export const SIDES = ["left", "right"] as const;
export type Side = (typeof SIDES)[number];
export const opposite = (side: Side): Side => (side === "left" ? "right" : "left");

/**
 * The positions of a production's outermost operands on one side: the parts of its own nonterminal
 * that have only empty parts beyond them. A production is recursive on a side where it has one.
 */
export function operandsOf(
  { lhs, rhs }: Production,
  side: Side,
  isEmpty: (position: number) => boolean = () => false,
): number[] {
  const operands = [];
  for (const position of side === "left" ? rhs.keys() : [...rhs.keys()].reverse()) {
    if (rhs[position].symbol === lhs) operands.push(position);
    if (!isEmpty(position)) break;
  }
  return operands;
}

export function isNonterminal(symbol: GrammarSymbol): symbol is Nonterminal {
  return symbol.kind === "nonterminal";
}

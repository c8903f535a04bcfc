/**
 * Removes the cycles of unit productions inside lexicals that embed `syntax` sorts. A token has no
 * inner structure, so going round `X = X | "{" E "}"` gives no other tree, and must not be counted.
 *
 * This is the textbook elimination of unit productions, with the conditions on each path kept.
 */

import type { GrammarBuilder } from "../../../grammar/builder.js";
import { leastFixpoint, reachableSymbols } from "../../../grammar/derives.js";
import type { GrammarSymbol, Nonterminal, Part, Production } from "../../../grammar/grammar.js";
import type { Budget } from "../../../text/limits.js";
import { remembered } from "../memo.js";

/** One nonterminal, and the conditions at its two ends: its own, and those that are empty symbols. */
interface Unit extends Required<Pick<Part, "before" | "after" | "rejects">> {
  readonly symbol: Nonterminal;
  readonly left: readonly GrammarSymbol[];
  readonly right: readonly GrammarSymbol[];
}

const UNCONDITIONAL = { before: [], after: [], rejects: [], left: [], right: [] };
const TESTS = ["before", "after", "rejects", "left", "right"] as const;

/** `inner` are the nonterminals inside tokens, and `tests` those that only test the empty text. */
export function removeUnitCycles(
  builder: GrammarBuilder,
  inner: ReadonlySet<GrammarSymbol>,
  tests: ReadonlySet<GrammarSymbol>,
  budget: Budget,
): void {
  const units = new Map<Production, Unit>();
  for (const production of builder.productions.filter(({ lhs }) => inner.has(lhs))) {
    const symbols = production.rhs.map(({ symbol }) => symbol);
    const [only, ...others] = production.rhs.filter(({ symbol }) => !tests.has(symbol));
    if (!only || others.length > 0 || !inner.has(only.symbol)) continue;
    const at = production.rhs.indexOf(only);
    const [left, right] = [symbols.slice(0, at), symbols.slice(at + 1)];
    units.set(production, { ...UNCONDITIONAL, ...only, left, right } as Unit);
  }
  const cyclic = onCycles(units, budget);
  const members = new Set([...cyclic].map(({ lhs }) => lhs));
  const paths = new Map([...members].map((from) => [from, pathsFrom(from)]));

  function pathsFrom(from: Nonterminal): Unit[] {
    const found: Unit[] = [{ ...UNCONDITIONAL, symbol: from }];
    for (const path of found) {
      budget.check("states", found.length, "paths round a cycle of lexicals", from.span);
      budget.poll();
      for (const production of path.symbol.productions.filter((each) => cyclic.has(each))) {
        const longer = joined(path, units.get(production)!);
        if (!found.some((other) => covers(other, longer))) found.push(longer);
      }
    }
    return found.filter((path) => !found.some((other) => other !== path && covers(other, path)));
  }

  // What a member derives without going round moves to a nonterminal of its own.
  const exits = new Map<Nonterminal, Nonterminal>();
  const old = [...members].flatMap(({ productions }) => productions);
  builder.remove(new Set(old));
  for (const { lhs, rhs, span } of old.filter((each) => !cyclic.has(each))) {
    const exit = remembered(exits, lhs, () => builder.nonterminal(lhs.name, span, "inline"));
    builder.production(exit, rhs, { span });
  }
  const partsOf = (symbols: readonly GrammarSymbol[]): Part[] =>
    symbols.map((symbol) => ({ symbol }));
  for (const [from, all] of paths) {
    for (const { symbol, left, right, ...conditions } of all.filter((it) => exits.has(it.symbol))) {
      const stated = Object.entries(conditions).filter(([, list]) => list.length > 0);
      const part = { symbol: exits.get(symbol)!, ...Object.fromEntries(stated) };
      builder.production(from, [...partsOf(left), part, ...partsOf(right)], { span: from.span });
    }
  }
}

function onCycles(units: ReadonlyMap<Production, Unit>, budget: Budget): Set<Production> {
  const all = [...new Set([...units.values()].map(({ symbol }) => symbol))];
  const below = ({ productions }: Nonterminal): Nonterminal[] =>
    productions.flatMap((each) => units.get(each)?.symbol ?? []);
  const acyclic = leastFixpoint(all, (symbol) => symbol, below);
  const cyclic = [...units].filter(([{ lhs }, { symbol }]) => {
    budget.poll();
    return !acyclic.has(symbol) && reachableSymbols([symbol], (it) => units.has(it)).has(lhs);
  });
  return new Set(cyclic.map(([production]) => production));
}

function joined(outer: Unit, inner: Unit): Unit {
  const lists = TESTS.map((key) => [key, [...new Set([...outer[key], ...inner[key]])]]);
  return { symbol: inner.symbol, ...Object.fromEntries(lists) } as Unit;
}

/** Does the first path lead wherever the second does, under no more conditions? */
function covers(a: Unit, b: Unit): boolean {
  const isAmong = (some: readonly unknown[], all: readonly unknown[]): boolean =>
    some.every((each) => all.includes(each));
  return a.symbol === b.symbol && TESTS.every((key) => isAmong(a[key], b[key]));
}

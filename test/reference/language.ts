/** A grammar's sentences and their prefixes, by brute force. */

import { isNonterminal, nonterminalsOf, type PlainGrammar } from "./grammar.js";

/** The sentences of up to `most` tokens, and with `cut` also the beginnings of longer ones. */
function derivedUpTo(grammar: PlainGrammar, most: number, cut: boolean) {
  const derived = new Map(
    nonterminalsOf(grammar).map((name) => [name, new Map<string, string[]>()]),
  );
  for (let changed = true; changed;) {
    changed = false;
    for (const { lhs, rhs } of grammar.rules) {
      let rows = new Map<string, string[]>([["", []]]);
      for (const symbol of rhs) {
        const all = isNonterminal(symbol)
          ? [...derived.get(symbol)!]
          : [[symbol, [symbol]] as const];
        const fitting: (typeof all)[] = [];
        const longer = new Map<string, string[]>();
        for (const [start, row] of rows) {
          const room = most - row.length;
          if (cut) fitting[room] ??= room === 0 ? all.slice(0, 1) : all;
          else fitting[room] ??= all.filter(([, end]) => end.length <= room);
          for (const [rest, end] of fitting[room]) {
            const added = end.length > room ? end.slice(0, room).join(" ") : rest;
            const key = start && added ? `${start} ${added}` : start + added;
            if (!longer.has(key)) longer.set(key, row.concat(end.slice(0, room)));
          }
        }
        rows = longer;
      }
      for (const [key, row] of rows) {
        changed ||= !derived.get(lhs)!.has(key);
        derived.get(lhs)!.set(key, row);
      }
    }
  }
  return derived;
}

const ofStart = (grammar: PlainGrammar, most: number, cut: boolean) =>
  [...derivedUpTo(grammar, most, cut).get(grammar.rules[0].lhs)!.values()].sort(
    (a, b) => a.length - b.length,
  );

/** Every sentence of up to `most` tokens, the shortest first. */
export const sentencesOf = (grammar: PlainGrammar, most: number) => ofStart(grammar, most, false);

/** The first `most` tokens of every sentence, of whatever length. */
export const beginningsOf = (grammar: PlainGrammar, most: number) => ofStart(grammar, most, true);

/** Does every nonterminal have a place in some sentence? */
export function isReduced(grammar: PlainGrammar): boolean {
  const derived = derivedUpTo(grammar, 0, true);
  const reached = new Set([grammar.rules[0].lhs]);
  for (const name of reached) {
    for (const { lhs, rhs } of grammar.rules)
      if (lhs === name) rhs.filter(isNonterminal).forEach((it) => reached.add(it));
  }
  return [...derived].every(([name, rows]) => reached.has(name) && rows.size > 0);
}

/** Every sequence of up to `most` of the tokens, the shortest first. */
export function sequencesOf(tokens: readonly string[], most: number): string[][] {
  const all: string[][] = [[]];
  for (const row of all) if (row.length < most) all.push(...tokens.map((it) => [...row, it]));
  return all;
}

/** Which layouts a grammar has, and which of them can stand in the gap before each token. */

import { reachableSymbols } from "../../grammar/derives.js";
import type { Entry, Grammar, Layout, Production } from "../../grammar/grammar.js";
import { takesAll } from "../../grammar/takes-all.js";
import { SEVERAL_SLOTS } from "../../runtime/scanning/starts.js";
import { CONDITIONS } from "../../runtime/tables.js";
import { diagnostic, GrammarError } from "../../text/diagnostic.js";
import type { BitRows } from "../automaton/bitset.js";
import { FirstSets } from "../automaton/first.js";
import { plainRules, type RuleSet } from "../automaton/rules.js";

const MOST_LAYOUTS = Math.log2(CONDITIONS);

/** The outer layout first. `undefined` stands for parts that touch. */
export function layoutsOf(
  grammar: Grammar,
  productions: readonly Production[],
): (Layout | undefined)[] {
  const between = productions.flatMap(({ rhs }) => rhs.slice(1).map(({ layout }) => layout));
  const layouts = [...new Set([grammar.layout, ...between])];
  if (layouts.length <= MOST_LAYOUTS) return layouts;
  const message = `the grammar uses ${layouts.length} layouts, and a parser can have ${MOST_LAYOUTS}`;
  throw new GrammarError([diagnostic("error", grammar.source.span(0), message)]);
}

/** For each terminal, a bit for the layout of each slot that it can come next after. */
export function layoutsBefore(
  rules: RuleSet,
  first: FirstSets,
  follows: BitRows,
  layouts: readonly (Layout | undefined)[],
): number[] {
  const before = rules.grammar.terminals.map(() => 0);
  for (const [item, rule] of rules.ruleOf.entries()) {
    const { production, lhs } = rules.rules[rule];
    const dot = rules.dotOf(item);
    if (rules.isComplete(item) || (production && dot === 0)) continue;
    const bit =
      1 << layouts.indexOf(production ? production.rhs[dot].layout : rules.grammar.layout);
    const next = [
      ...first.rows.bits(item),
      ...(first.restMayBeEmpty(item) ? follows.bits(lhs) : []),
    ];
    const besideEmpty =
      rules.mayBeEmpty(rules.after[item]) || (dot > 0 && rules.mayBeEmpty(rules.after[item - 1]));
    for (const terminal of next) before[terminal] |= besideEmpty ? bit | SEVERAL_SLOTS : bit;
  }
  return before;
}

/**
 * For each terminal: does an empty node before it always stand at the end of their gap? With several
 * layouts it may stand inside, unless the first slot takes the whole gap.
 */
export function emptiesTouch(grammar: Grammar, entries: readonly Entry[]): boolean[] {
  const reachable = reachableSymbols(entries.map(({ symbol }) => symbol));
  const productions = grammar.productions.filter(({ lhs }) => reachable.has(lhs));
  const layouts = layoutsOf(grammar, productions);
  if (layouts.length === 1) return grammar.terminals.map(() => true);
  const rules = plainRules(grammar, entries, productions);
  const first = new FirstSets(rules);
  const alone = layouts.flatMap((it, i) => (!it || takesAll(it.pattern) ? [1 << i] : []));
  return layoutsBefore(rules, first, first.follows(), layouts).map((bits) =>
    alone.includes(bits & ~SEVERAL_SLOTS),
  );
}

/** Names the columns of a table, and words its items. */

import type { ItemId, NodeClass, RuleSet } from "../../compile/automaton/rules.js";
import { describeProduction, type Production } from "../../grammar/grammar.js";

/** The most productions that the name of a class lists. */
const MOST_IN_NAME = 3;

/**
 * A name for each column, all different. A nonterminal with several classes
 * names each after its productions: `Exp/add|sub`.
 */
export function columnNames(rules: RuleSet): string[] {
  const classCounts = new Int32Array(rules.grammar.nonterminals.length);
  for (const { symbol } of rules.classes) classCounts[symbol.index]++;
  const taken = new Set<string>();
  return Array.from({ length: rules.width }, (_, column) => {
    const symbol = rules.symbolOf(column);
    if (!symbol) return "";
    if (symbol.kind === "terminal") return symbol.name;
    const wanted = classCounts[symbol.index] > 1 ? className(rules.classOf(column)!) : symbol.name;
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted}#${copy}`;
    taken.add(name);
    return name;
  });
}

function className({ symbol, productions }: NodeClass): string {
  const marks = [...new Set(productions.toSorted((a, b) => a.index - b.index).map(markOf))];
  const shown = marks.length > MOST_IN_NAME ? [...marks.slice(0, MOST_IN_NAME - 1), "…"] : marks;
  return `${symbol.name}/${shown.join("|")}`;
}

/** What tells a production from its siblings at a glance. */
function markOf({ label, rhs }: Production): string {
  const part = rhs.find(({ symbol }) => symbol.kind === "terminal") ?? rhs.at(0);
  return label ?? part?.symbol.name ?? "%empty";
}

/** `e: e • '+' e` */
export function describeItem(rules: RuleSet, item: ItemId): string {
  const { production, rhs } = rules.rules[rules.ruleOf[item]];
  if (production) return describeProduction(production, rules.dotOf(item));
  const names = [rules.entries[rules.ruleOf[item]].symbol.name, rules.symbolOf(rhs[1][0])!.name];
  return `$accept: ${names.toSpliced(rules.dotOf(item), 0, "•").join(" ")}`;
}

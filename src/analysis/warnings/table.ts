/** What a table shows to be amiss in its grammar. Faults of one kind share a warning. */

import type { Table } from "../../compile/table.js";
import { productiveProductions, reachableSymbols, SIDES } from "../../grammar/derives.js";
import { describeProduction } from "../../grammar/grammar.js";
import type { Declaration, Nonterminal, Production, Terminal } from "../../grammar/grammar.js";
import { kindOf, operandOf, REDUCE } from "../../runtime/tables.js";
import type { Nesting } from "../../semantics/nesting.js";
import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import type { Span } from "../../text/source.js";

interface Culprit {
  readonly name: string;
  readonly span: Span;
}

/** The most culprits that one warning names. */
const MOST_NAMED = 40;
const IDLE = "a precedence that decides nothing";
const PREC = /\s*%prec\s*('.+?'|".+?"|[\w.-]+)/;

export function tableWarnings(table: Table): Diagnostic[] {
  const { grammar, entries, nesting } = table.spec;
  const productive = new Set(productiveProductions(grammar));
  const isProductive = (production: Production): boolean => productive.has(production);
  const reached = (from: typeof entries): Set<unknown> =>
    reachableSymbols(
      from.map(({ symbol }) => symbol),
      isProductive,
    );
  const [inGrammar, inTable] = [reached([...grammar.entries, ...entries]), reached(entries)];
  const derives = ({ productions }: Nonterminal): boolean => productions.some(isProductive);
  const written = grammar.nonterminals.filter(isWritten);
  const live = written.filter((it) => inTable.has(it)).flatMap(({ productions }) => productions);
  const reduced = reducedProductions(table);
  return [
    ...warning(
      written.filter((symbol) => !derives(symbol)).map(named),
      ["nonterminal derives no text", "nonterminals derive no text"],
      "each production needs a symbol that never comes to an end: add one that does not",
    ),
    ...warning(
      written.filter((symbol) => derives(symbol) && !inGrammar.has(symbol)).map(named),
      ["nonterminal is never used", "nonterminals are never used"],
      "no sentence of the start symbol has such a node: remove it, or choose it with `--start`",
    ),
    ...warning(
      live.filter((it) => derives(it.lhs) && !productive.has(it)).map(spelled),
      ["rule is useless", "rules are useless"],
      "such a rule needs a nonterminal that derives no text",
    ),
    ...warning(
      live.filter((it) => productive.has(it) && !reduced.has(it)).map(spelled),
      ["rule is never reduced", "rules are never reduced"],
      "it loses every conflict that it is in, or a declaration rules it out: `coppice table --states` shows where",
    ),
    ...(nesting
      ? warning(
          idleDeclarations(table, nesting),
          ["declaration rules out no tree", "declarations rule out no tree"],
          "only productions that start or end with their own nonterminal compete for an operand",
        )
      : warning(
          idleTokens(table),
          [`token has ${IDLE}`, `tokens have ${IDLE}`],
          "precedence matters only where it settles a conflict: the table is the same without it",
        )),
  ];
}

/** Not one that a reader made for a list or a mid-rule action, nor a lexical that tokens may use. */
function isWritten({ shape, name }: Nonterminal): boolean {
  return shape === "node" && !/^\$?@\d+$/.test(name);
}

function named({ name, span }: Culprit): Culprit {
  return { name: quoted(name), span };
}

function spelled(production: Production): Culprit {
  return named({ name: describeProduction(production), span: production.span });
}

function warning(culprits: Culprit[], [one, many]: [string, string], why: string): Diagnostic[] {
  if (culprits.length === 0) return [];
  const names = culprits.map(({ name }) => name);
  const subject = culprits.length === 1 ? `a ${one}` : `${culprits.length} ${many}`;
  const message = `${subject}: ${listed(names, "and", MOST_NAMED)}`;
  return [diagnostic("warning", culprits[0].span, message, [why])];
}

function reducedProductions({ actions, forks, rules }: Table): Set<Production | undefined> {
  const used = new Uint8Array(rules.rules.length);
  for (const list of [actions, forks]) {
    for (let i = 0; i < list.length; i++)
      if (kindOf(list[i]) === REDUCE) used[operandOf(list[i])] = 1;
  }
  return new Set(rules.rules.filter((_, id) => used[id]).map(({ production }) => production));
}

/** The tokens whose precedence settles no cell, as the lookahead or as that of a rule. */
function idleTokens({ spec: { grammar, semantics }, states }: Table): Culprit[] {
  if (semantics === "none") return [];
  const used = new Set<Terminal>();
  const weighed = new Set<Production>();
  for (const { terminal, actions, deleted } of states.flatMap(({ contested }) => contested)) {
    if (![...deleted.values()].some(({ declaration }) => declaration && "level" in declaration))
      continue;
    if (actions.has("shift")) used.add(terminal);
    for (const move of actions.keys()) if (move !== "shift" && move.precedence) weighed.add(move);
  }
  for (const production of weighed)
    for (const token of precedenceTokens(production, grammar.terminals)) used.add(token);
  return grammar.terminals
    .filter((token) => token.precedence && !used.has(token))
    .map(({ name, alias, precedence }) => ({ name: alias ?? name, span: precedence!.span }))
    .sort((a, b) => a.span.start - b.span.start);
}

/** The token that gives a production its precedence, or all on its level if that is not plain. */
function precedenceTokens(production: Production, terminals: readonly Terminal[]): Terminal[] {
  const level = terminals.filter(({ precedence }) => precedence === production.precedence);
  // The model keeps only the level of a `%prec`, which stands in the production or just after it.
  const { source, start, end } = production.span;
  const found = PREC.exec(source.text.slice(start, end + 200));
  const written = found && found.index <= end - start ? found[1] : undefined;
  const last = production.rhs.findLast(({ symbol }) => symbol.kind === "terminal")?.symbol;
  const exact = level.find((token) =>
    written ? token.name === written || token.alias === written : token === last,
  );
  return exact ? [exact] : level;
}

/** Rascal's groups and priorities that have no part in any bar. */
function idleDeclarations({ spec: { grammar, order } }: Table, nesting: Nesting): Culprit[] {
  const barredBy = (parent: Production): Production[] =>
    SIDES.flatMap((side) => [...nesting.barred(parent, side).keys()]);
  const holdsOperand = (it: Production): boolean =>
    SIDES.some((side) => nesting.mayRecurse(it, side));
  // A group that bars nothing may still add a member to a level.
  const levels = grammar.priorities.flatMap(({ higher, lower }) => [higher, lower]);
  const idleGroups = grammar.groups.filter(
    ({ members }) =>
      !members.some((it) => barredBy(it).some((child) => members.includes(child))) &&
      !levels.some((level) => new Set(members.map((it) => level.includes(it))).size > 1),
  );
  // A `>` between productions that bar nothing may still link others that do.
  const idlePriorities = grammar.priorities.filter(({ higher, lower }) => {
    // By custom atoms have a level of their own, which is not meant to bar anything.
    if (!higher.some(holdsOperand) || !lower.some(holdsOperand)) return false;
    const all = higher.at(0)?.lhs.productions ?? [];
    const above = all.filter((it) => higher.some((top) => it === top || order.above(it, top)));
    const below = all.filter((it) => lower.some((end) => it === end || order.above(end, it)));
    return !above.some((parent) => barredBy(parent).some((child) => below.includes(child)));
  });
  // Each instance of a parameterised rule has its own copy of a declaration.
  const idle: Declaration[] = [...idleGroups, ...idlePriorities];
  const bySpan = new Map(idle.map(({ text, span }) => [span, named({ name: text, span })]));
  return [...bySpan.values()].sort((a, b) => a.span.start - b.span.start);
}

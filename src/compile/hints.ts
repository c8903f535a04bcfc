/** Works out what syntax errors need to know of a grammar, when the first of them asks. */

import { nullableSymbols, reachableSymbols, symbolsOf } from "../grammar/derives.js";
import type { GrammarSymbol, Nonterminal, Production } from "../grammar/grammar.js";
import type { Hints, Phrase } from "../runtime/causes/hints.js";
import { FirstSets } from "./automaton/first.js";
import { classColumn, type RuleSet } from "./automaton/rules.js";

/** No message groups fewer tokens. */
const SMALLEST_GROUP = 3;

export function hintsFor(rules: RuleSet): Hints {
  const productions = (): Production[] => [
    ...new Set(rules.rules.flatMap(({ production }) => production ?? [])),
  ];
  let hints: Hints | undefined;
  const all = (): Hints =>
    (hints ??= {
      phrases: phrasesOf(rules),
      operators: indicesOf(productions().flatMap(operatorsIn)),
      closers: indicesOf(productions().flatMap(closerOf)),
    });
  return {
    get phrases() {
      return all().phrases;
    },
    get operators() {
      return all().operators;
    },
    get closers() {
      return all().closers;
    },
  };
}

const indicesOf = (symbols: readonly GrammarSymbol[]): number[] =>
  [...new Set(symbols.map(({ index }) => index))].sort((a, b) => a - b);

const isToken = (symbol: GrammarSymbol | undefined): boolean =>
  symbol?.kind === "terminal" && !symbol.role;

const isSeparator = (symbol: GrammarSymbol): boolean =>
  symbol.kind === "terminal" && /^[,;]$|comma|semi/i.test(symbol.literal ?? symbol.name);

/** The largest first, and of equals the one nearest to the start symbol: an expression before a term. */
function phrasesOf(rules: RuleSet): Phrase[] {
  const { grammar, entries, classes } = rules;
  const nullable = nullableSymbols(grammar);
  const { rows } = new FirstSets(rules);
  const columnsOf = new Map<GrammarSymbol, number[]>();
  for (const [i, { symbol }] of classes.entries())
    if (!columnsOf.get(symbol)?.push(classColumn(grammar, i)))
      columnsOf.set(symbol, [classColumn(grammar, i)]);
  const phrases = [...reachableSymbols(entries.map(({ symbol }) => symbol))].flatMap(
    (symbol): Phrase[] => {
      const isNamed =
        symbol.kind === "nonterminal" && symbol.shape === "node" && /^[\w-]+$/.test(symbol.name);
      if (!isNamed || nullable.has(symbol) || isList(symbol)) return [];
      const columns = columnsOf.get(symbol) ?? [];
      const terminals = columns.flatMap((column) => rows.bits(rules.after.length + column));
      const first = indicesOf(terminals.map((index) => grammar.terminals[index]).filter(isToken));
      return first.length < SMALLEST_GROUP ? [] : [{ name: symbol.name, columns, first }];
    },
  );
  return phrases.sort((a, b) => b.first.length - a.first.length);
}

/** As yacc writes one. A message had better name its element. */
function isList({ productions }: Nonterminal): boolean {
  return productions.some((production) => {
    const symbols = symbolsOf(production).filter((symbol) => !isSeparator(symbol));
    const others = symbols.filter((symbol) => symbol !== production.lhs);
    return (
      symbols.length === 2 &&
      others.length === 1 &&
      others[0].kind === "nonterminal" &&
      productions.length <= 3
    );
  });
}

/** The tokens between the operands of `e: e '+' t`, or of `e: e op t`. */
function operatorsIn(production: Production): GrammarSymbol[] {
  const [left, middle, right, more] = symbolsOf(production);
  const { lhs } = production;
  if (!right || more || lhs.shape !== "node" || (left !== lhs && right !== lhs)) return [];
  if (left.kind === "terminal" || right.kind === "terminal") return [];
  const choices = middle.kind === "terminal" ? [[middle]] : middle.productions.map(symbolsOf);
  const isOneToken = (symbols: GrammarSymbol[]): boolean =>
    symbols.length === 1 && isToken(symbols[0]);
  return choices.every(isOneToken) ? choices.flat().filter((it) => !isSeparator(it)) : [];
}

/** The last token of `'(' e ')'`, `e '[' e ']'` or `BEGIN body END`, and any comma or semicolon. */
function closerOf(production: Production): GrammarSymbol[] {
  const symbols = symbolsOf(production);
  const [inner, last] = symbols.slice(-2);
  const encloses =
    isToken(last) &&
    inner.kind === "nonterminal" &&
    inner.shape !== "option" &&
    symbols.slice(0, -2).some(isToken);
  return [
    ...(encloses && /^\W*$|end|paren|brac|clos/i.test(last.name) ? [last] : []),
    ...symbols.filter(isSeparator),
  ];
}

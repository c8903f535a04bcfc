/** Compiles a Rascal grammar's tokens and layouts to a DFA, and its conditions to guards. */

import { commentsIn } from "../../grammar/comments.js";
import { reachableSymbols } from "../../grammar/derives.js";
import type { Entry, Grammar, Layout, Part, Production } from "../../grammar/grammar.js";
import type { Unrestricted } from "../../runtime/causes/hints.js";
import { DEAD, type DfaState } from "../../runtime/scanning/dfa.js";
import { SEVERAL_SLOTS } from "../../runtime/scanning/starts.js";
import { CONDITIONS, type Guard, type ScannerlessTables } from "../../runtime/tables.js";
import type { Budget } from "../../text/limits.js";
import type { BitRows } from "../automaton/bitset.js";
import { DfaBuilder, type Thread } from "./dfa.js";
import { FirstSets } from "../automaton/first.js";
import { plainRules } from "../automaton/rules.js";
import { layoutsBefore, layoutsOf } from "./layouts.js";
import { Terms, type Term } from "./terms.js";
import { unrestricted } from "./unrestricted.js";

/** Tokens that multiply each other's states past this get DFAs of their own. */
const MOST_SHARED_STATES = 5000;
/** Tokens are labelled by their terminals, and no token is the end of input. */
const LAYOUT_LABEL = 0;
/** For patterns that are only asked whether they match the empty text. */
const EMPTY_LABEL = -2;

export function compileScannerless(
  grammar: Grammar,
  entries: readonly Entry[],
  budget: Budget,
): ScannerlessTables {
  const reachable = reachableSymbols(entries.map(({ symbol }) => symbol));
  const productions = grammar.productions.filter(({ lhs }) => reachable.has(lhs));
  const layouts = layoutsOf(grammar, productions);
  const terminals = grammar.terminals.filter((terminal) => reachable.has(terminal));

  const terms = new Terms(budget);
  const tokens = terminals.flatMap(({ index, pattern }) =>
    pattern ? [{ label: index, term: terms.of(pattern) }] : [],
  );
  const gaps = layouts.map((layout) => layout && terms.of(layout.pattern));
  const comments = commentsIn(layouts.filter((layout) => layout !== undefined));
  const firstLabel = grammar.terminals.length;
  const inComments = comments.map((it, i) => ({
    label: firstLabel + i,
    term: terms.of(it.pattern),
  }));
  const wheres = new Map(
    productions.map((production) => [production, production.where && terms.of(production.where)]),
  );

  const builder = new DfaBuilder(terms, budget, false);
  const rules = plainRules(grammar, entries, productions);
  const skipped = gaps.filter((term) => term !== undefined);
  const first = new FirstSets(rules);
  const follows = first.follows();
  const before =
    layouts.length === 1
      ? grammar.terminals.map(() => 1)
      : layoutsBefore(rules, first, follows, layouts);
  const isShared = before.some((bits) => bits & SEVERAL_SLOTS);
  restrictEnds(builder, follows, tokens, skipped, isShared && splitsMatter(skipped, productions));
  const tokenStarts = startsOf(builder, tokens);
  const layoutStarts = gaps.map((term) =>
    term ? builder.add([{ label: LAYOUT_LABEL, term }]) : DEAD,
  );
  const guards = grammar.productions.map((production) => {
    if (!wheres.has(production)) return null;
    const term = wheres.get(production);
    return guardOf(production, layouts, term && builder.add([{ label: EMPTY_LABEL, term }]));
  });
  const commentStart = builder.add(inComments);
  const names = comments.map(({ name }) => name);
  let forErrors: { value: Unrestricted | undefined } | undefined;
  return {
    kind: "scannerless",
    dfa: builder.finish(),
    tokenStarts,
    layouts: layoutStarts,
    outerLayout: 0,
    layoutsBefore: before,
    literals: terminals.filter(({ literal }) => literal !== undefined).map(({ index }) => index),
    guards,
    unrestricted: () => (forErrors ??= { value: unrestricted(terminals) }).value,
    comments: names.length > 0 ? { start: commentStart, firstLabel, names } : undefined,
  };
}

/** A bit for each run-time check (conditions, kinds of layout) that a rule needs before it may reduce. */
export function checksOf({ where, parts }: Guard): number {
  const conditional =
    where !== undefined || parts.some(({ before, after, rejects }) => before || after || rejects);
  return parts
    .slice(1)
    .reduce((checks, { layout }) => checks | (1 << layout), conditional ? CONDITIONS : 0);
}

/**
 * Tells the DFA what can come right after each token. A token such as `[a-z]+`, with no `!>>`, can
 * end after every letter; but where no letter can follow it, only the last end needs reporting.
 */
function restrictEnds(
  builder: DfaBuilder,
  follows: BitRows,
  tokens: Thread[],
  gaps: Term[],
  splits: boolean,
): void {
  const ofToken = new Map(tokens.map(({ label, term }) => [label, builder.openingsOf(term)]));
  const ofLayouts = gaps.map((term) => builder.openingsOf(term));
  if (!splits) builder.restrict(LAYOUT_LABEL, [...ofToken.values()]);
  for (const { label } of tokens) {
    const next = follows.bits(label).filter((terminal) => ofToken.has(terminal));
    builder.restrict(label, [...ofLayouts, ...next.map((terminal) => ofToken.get(terminal)!)]);
  }
}

/** Can it matter where slots divide a gap? Not if all are one `X*`, and no condition stands among them. */
function splitsMatter(gaps: readonly Term[], productions: readonly Production[]): boolean {
  const isTested = ({ symbol, before, after, rejects }: Part): boolean =>
    symbol.kind === "nonterminal" && Boolean(before ?? after ?? rejects);
  const isOneStar = gaps.length === 1 && gaps[0].kind === "repeat";
  return !isOneStar || productions.some(({ where, rhs }) => where ?? rhs.some(isTested));
}

function startsOf(builder: DfaBuilder, tokens: readonly Thread[]): DfaState[] {
  if (tokens.length < 2) return [builder.add(tokens)];
  const start = builder.tryAdd(tokens, MOST_SHARED_STATES);
  if (start !== undefined) return [start];
  const half = tokens.length >> 1;
  return [...startsOf(builder, tokens.slice(0, half)), ...startsOf(builder, tokens.slice(half))];
}

function guardOf(
  { rhs }: Production,
  layouts: readonly (Layout | undefined)[],
  where?: DfaState,
): Guard {
  const unlessEmpty = <T>(list?: readonly T[]): readonly T[] | undefined =>
    list?.length ? list : undefined;
  const parts = rhs.map(({ layout, before, after, rejects }) => ({
    layout: layouts.indexOf(layout),
    before: unlessEmpty(before),
    after: unlessEmpty(after),
    rejects: unlessEmpty(rejects),
  }));
  return { where, parts };
}

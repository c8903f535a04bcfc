/** The declarations that might decide between a reduction and a shift, and the grammar with each. */

import { GrammarBuilder } from "../../grammar/builder.js";
import { operandsOf } from "../../grammar/derives.js";
import { describeProduction } from "../../grammar/grammar.js";
import type {
  Grammar,
  GrammarSymbol,
  Precedence,
  Production,
  Terminal,
} from "../../grammar/grammar.js";
import { wordOf } from "../../grammar/pattern.js";
import { quoted } from "../../text/excerpt.js";

export interface Dispute {
  readonly reduced: Production;
  readonly terminal: Terminal;
  /** The production that is built if the terminal is shifted. */
  readonly shifted: Production | undefined;
}

export interface Amendment {
  readonly declaration: string;
  readonly advice: string;
  grammar(): Grammar;
}

/** The likeliest first. `byRules`: the semantics ranks productions, and not tokens. */
export function amendments(grammar: Grammar, dispute: Dispute, byRules: boolean): Amendment[] {
  if (grammar.dialect !== "rascal") return directives(grammar, dispute, byRules);
  return [...priorities(grammar, dispute), ...followRestrictions(grammar, dispute)];
}

/** Binary operators mostly group to the left, and anything else reaches as far right as it can. */
function associativities(reduced: Production): ("left" | "right")[] {
  return operandsOf(reduced, "left").length > 0 ? ["left", "right"] : ["right", "left"];
}

const written = ({ label, rhs }: Production): string =>
  label ?? rhs.map(({ symbol }) => symbol.name).join(" ");

function priorities(grammar: Grammar, { reduced, shifted }: Dispute): Amendment[] {
  if (shifted?.lhs !== reduced.lhs) return [];
  const members = [...new Set([reduced, shifted])];
  const { span } = reduced;
  const amendment = (text: string, change: Partial<Grammar>): Amendment => ({
    declaration: text,
    advice: `declare ${quoted(text)} in ${reduced.lhs.name}`,
    grammar: () => ({ ...grammar, ...change }),
  });
  const inOrder = members.toSorted((a, b) => a.index - b.index);
  const ranked = (members.length > 1 ? [inOrder, inOrder.toReversed()] : []).map(([high, low]) => {
    const text = `${written(high)} > ${written(low)}`;
    const priority = { text, span, higher: [high], lower: [low] };
    return amendment(text, { priorities: [...grammar.priorities, priority] });
  });
  const grouped = associativities(reduced).map((associativity) => {
    const names = inOrder.map(written).join(" | ");
    const text = `${associativity} ${members.length > 1 ? `(${names})` : names}`;
    return amendment(text, { groups: [...grammar.groups, { text, span, associativity, members }] });
  });
  return [...ranked, ...grouped];
}

/** The dangling `else`: the shorter form may not stop before the token that the longer one takes. */
function followRestrictions(
  grammar: Grammar,
  { reduced, shifted, terminal }: Dispute,
): Amendment[] {
  const isLonger =
    shifted && reduced.rhs.every(({ symbol }, i) => symbol === shifted.rhs[i]?.symbol);
  if (terminal.literal === undefined || !isLonger || shifted.rhs.length === reduced.rhs.length)
    return [];
  const declaration = `() !>> ${terminal.name}`;
  const condition = { kind: "follow", negated: true, words: [wordOf(terminal.literal)] } as const;
  const amended = (): Grammar =>
    copyOf(grammar, (builder) => {
      const { span, index, rhs } = reduced;
      const symbol = builder.nonterminal("()", span, "sequence");
      builder.production(symbol, [], { where: { kind: "condition", condition }, span });
      const copy = builder.productions[index];
      copy.rhs = [...copy.rhs, { symbol, layout: shifted.rhs[rhs.length].layout }];
    });
  const advice = `write ${quoted(declaration)} at the end of ${quoted(written(reduced))}`;
  return [{ declaration, advice, grammar: amended }];
}

const lastTerminal = ({ rhs }: Production): Terminal | undefined =>
  rhs.map(({ symbol }) => symbol).findLast((symbol) => symbol.kind === "terminal");

function directives(
  grammar: Grammar,
  { reduced, terminal, shifted }: Dispute,
  byRules: boolean,
): Amendment[] {
  const own = lastTerminal(reduced);
  const rival = (byRules && shifted && lastTerminal(shifted)) || terminal;
  const lacking = [...(reduced.precedence || !own ? [] : [own]), rival];
  const tokens = [...new Set(lacking)].filter(({ precedence }) => !precedence);
  const borrows = !reduced.precedence && !own;
  if (tokens.length === 0 && !borrows) return [];

  const levels = grammar.terminals.flatMap(({ precedence }) => precedence?.level ?? []);
  const places = [
    {
      level: Math.max(0, ...levels) + 1,
      where: levels.length > 0 ? " after the last precedence line" : "",
    },
    ...(levels.length > 0
      ? [{ level: Math.min(...levels) - 1, where: " before the first precedence line" }]
      : []),
  ];
  const prec = `%prec ${rival.name}`;
  return places.flatMap(({ level, where }) =>
    associativities(reduced).map((associativity): Amendment => {
      const text = `%${associativity} ${tokens.map(({ name }) => name).join(" ")}`;
      const precedence = { text, span: reduced.span, level, associativity };
      const steps = [
        ...(tokens.length > 0 ? [[text, where]] : []),
        ...(borrows ? [[prec, ` to ${quoted(describeProduction(reduced))}`]] : []),
      ];
      return {
        declaration: steps.map(([what]) => what).join("\n"),
        advice: `add ${steps.map(([what, place]) => quoted(what) + place).join(", and ")}`,
        grammar: () =>
          copyOf(grammar, (builder) => {
            declare(builder, tokens, precedence);
            if (borrows)
              builder.productions[reduced.index].precedence =
                builder.terminals[rival.index].precedence;
          }),
      };
    }),
  );
}

function declare(
  builder: GrammarBuilder,
  tokens: readonly Terminal[],
  precedence: Precedence,
): void {
  for (const { index } of tokens) builder.terminals[index].precedence = precedence;
  for (const production of builder.productions) {
    if (lastTerminal(production)?.precedence === precedence) production.precedence ??= precedence;
  }
}

/** A copy with the same indices, changed by `amend`. */
function copyOf(grammar: Grammar, amend: (builder: GrammarBuilder) => void): Grammar {
  const builder = new GrammarBuilder(grammar.source);
  builder.terminals.splice(0, 1, ...grammar.terminals.map((terminal) => ({ ...terminal })));
  for (const { name, span, shape } of grammar.nonterminals) builder.nonterminal(name, span, shape);
  const symbolFor = ({ kind, index }: GrammarSymbol): GrammarSymbol =>
    kind === "terminal" ? builder.terminals[index] : builder.nonterminals[index];
  for (const { lhs, rhs, ...details } of grammar.productions) {
    const parts = rhs.map((part) => ({ ...part, symbol: symbolFor(part.symbol) }));
    builder.production(builder.nonterminals[lhs.index], parts, details);
  }
  amend(builder);
  const copies = (all: readonly Production[]): Production[] =>
    all.map(({ index }) => builder.productions[index]);
  const { dialect, warnings, layout, lexer, settings } = grammar;
  return builder.finish({
    // A compiled lexer knows its terminals by index, so the same one serves.
    ...{ dialect, warnings, layout, lexer, settings },
    entries: grammar.entries.map((entry) => ({ ...entry, symbol: symbolFor(entry.symbol) })),
    priorities: grammar.priorities.map((it) => ({
      ...it,
      higher: copies(it.higher),
      lower: copies(it.lower),
    })),
    groups: grammar.groups.map((group) => ({ ...group, members: copies(group.members) })),
  });
}

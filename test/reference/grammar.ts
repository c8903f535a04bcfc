/** A plain description of a grammar, apart from the engine's, and its text in each dialect. */

/** A name that starts with a capital is a nonterminal. Any other but `error` is a literal. */
export interface Rule {
  readonly lhs: string;
  readonly rhs: readonly string[];
  /** The token of its `%prec`. */
  readonly prec?: string;
  /** Happy's `%shift`. */
  readonly shift?: boolean;
  /** Rascal's `!label`: the rule with this index is barred at this position. */
  readonly excepts?: readonly { position: number; rule: number }[];
}

export interface Level {
  readonly directive: "left" | "right" | "nonassoc" | "precedence";
  readonly tokens: readonly string[];
}

export interface Group {
  readonly associativity: "left" | "right" | "non-assoc";
  readonly members: readonly number[];
}

/** Rules are known by their indices. The first rule's nonterminal is the start symbol. */
export interface PlainGrammar {
  readonly rules: readonly Rule[];
  /** For yacc and Happy, the loosest first. */
  readonly levels?: readonly Level[];
  /** For Rascal: `[higher, lower]`. */
  readonly priorities?: readonly (readonly [number, number])[];
  readonly groups?: readonly Group[];
  /** More lines for the head of a yacc or Happy file. */
  readonly directives?: readonly string[];
}

export const isNonterminal = (symbol: string) => /^[A-Z]/.test(symbol);

export const nonterminalsOf = ({ rules }: PlainGrammar) => [...new Set(rules.map((it) => it.lhs))];

/** The literals that its rules use. */
export function tokensOf({ rules }: PlainGrammar): string[] {
  const symbols = new Set(rules.flatMap(({ rhs }) => rhs));
  return [...symbols].filter((symbol) => !isNonterminal(symbol) && symbol !== "error").sort();
}

/** A symbol as yacc and Happy name it. */
export function spell(symbol: string): string {
  if (isNonterminal(symbol) || symbol === "error") return symbol;
  return symbol.length === 1 ? `'${symbol}'` : `"${symbol}"`;
}

const levelLines = ({ levels = [] }: PlainGrammar) =>
  levels.map(({ directive, tokens }) => `%${directive} ${tokens.map(spell).join(" ")}`);

const bodyOf = ({ rhs, prec }: Rule) => [
  ...rhs.map(spell),
  ...(prec ? ["%prec", spell(prec)] : []),
];

const linesOf = (lines: string[]) => lines.join("\n") + "\n";

export function asYacc(grammar: PlainGrammar, actionOf: (rule: Rule) => string = () => ""): string {
  return linesOf([
    ...(grammar.directives ?? []),
    ...levelLines(grammar),
    "%%",
    ...grammar.rules.map((rule) => `${rule.lhs}: ${[...bodyOf(rule), actionOf(rule)].join(" ")};`),
  ]);
}

/** Happy wants a nonterminal's rules together, so they are numbered in that order. */
export function asHappy(grammar: PlainGrammar): string {
  const { rules, directives = [`%name parse ${rules[0].lhs}`] } = grammar;
  const alternative = (rule: Rule) =>
    [
      ...bodyOf(rule.shift ? { ...rule, prec: undefined } : rule),
      rule.shift ? "%shift" : "",
      "{ () }",
    ].join(" ");
  const definition = (name: string) =>
    `${name} : ${rules
      .filter(({ lhs }) => lhs === name)
      .map(alternative)
      .join("\n  | ")}`;
  const tokens = tokensOf(grammar).map((token, i) => `${spell(token)} { T${i} }`);
  return linesOf([
    ...directives,
    "%tokentype { Token }",
    ...(tokens.length > 0 ? [`%token ${tokens.join(" ")}`] : []),
    ...levelLines(grammar),
    "%%",
    ...nonterminalsOf(grammar).map(definition),
  ]);
}

/** Rule n has the label `rn`, and spaces are layout. */
export function asRascal({ rules, priorities = [], groups = [] }: PlainGrammar): string {
  const partOf = ({ excepts = [] }: Rule, symbol: string, at: number) =>
    (isNonterminal(symbol) ? symbol : `"${symbol}"`) +
    excepts.map(({ position, rule }) => (position === at ? `!r${rule}` : "")).join("");
  const definition = (rule: Rule, i: number) =>
    `syntax ${rule.lhs} = r${i}: ${rule.rhs.map((symbol, at) => partOf(rule, symbol, at)).join(" ")};`;
  return linesOf([
    "layout Spaces = [\\ ]* !>> [\\ ];",
    `start ${rules.map(definition).join("\n")}`,
    ...priorities.map(([high, low]) => `syntax ${rules[high].lhs} = :r${high} > :r${low};`),
    ...groups.map(
      ({ associativity, members }) =>
        `syntax ${rules[members[0]].lhs} = ${associativity} (${members.map((it) => `:r${it}`).join(" | ")});`,
    ),
  ]);
}

export const PRINTERS = { yacc: asYacc, happy: asHappy, rascal: asRascal };

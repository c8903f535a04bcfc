/** The types of a generated module: its nodes, and the actions that it takes. */

import { shownParts } from "../../compile/ast.js";
import { ruleKey } from "../../forest/values/resolve.js";
import type { Vocabulary } from "../../forest/vocabulary.js";
import type {
  Entry,
  Grammar,
  GrammarSymbol,
  Nonterminal,
  Part,
  Production,
} from "../../grammar/grammar.js";
import type { Tables } from "../../runtime/tables.js";
import { groupBy } from "../write.js";
import { indented, key, literal, union } from "./syntax.js";
import { Uncalled } from "./uncalled.js";

/** What can be a child of a list, in the order of its spine. */
export function listParts(list: Nonterminal): Part[] {
  const spines = list.productions.flatMap(({ rhs }) =>
    rhs.map(({ symbol }) => symbol as Nonterminal),
  );
  return spines.flatMap(({ productions }) => productions.flatMap(shownParts));
}

export function isToken(symbol: GrammarSymbol): boolean {
  return symbol.kind === "terminal" || symbol.shape === "token";
}

/** Such a token's value is its text, so the types offer no action for it. */
function isQuoted({ kind, name }: GrammarSymbol): boolean {
  return kind === "terminal" && /^["']/.test(name);
}

export function treeType(symbol: GrammarSymbol): string {
  return isToken(symbol) ? `YYToken<${literal(symbol.name)}>` : `Nodes[${literal(symbol.name)}]`;
}

/** In terms of `V`, the caller's map from symbols to the types of their values. */
export function valueType(symbol: GrammarSymbol): string {
  const name = literal(symbol.name);
  if (isQuoted(symbol)) return "string";
  if (symbol.kind === "terminal" || symbol.shape === "token") return `YYValue<V, ${name}, string>`;
  if (symbol.shape === "node") return `YYValue<V, ${name}>`;
  const typesOf = (parts: readonly Part[]): string[] => parts.map((part) => valueType(part.symbol));
  if (symbol.shape === "list") {
    return `Array<${union(typesOf(listParts(symbol).filter(({ separator }) => !separator)))}>`;
  }
  const rows = symbol.productions.map((production) => typesOf(shownParts(production)));
  if (symbol.shape === "sequence") return union(rows.map((row) => `[${row.join(", ")}]`));
  return union(rows.map((row) => row[0] ?? "undefined"));
}

/** Where a name is given twice, the later part has it. */
function fieldsType(parts: readonly Part[], typeOf: (symbol: GrammarSymbol) => string): string {
  const named = new Map(
    parts.flatMap(({ name, symbol }) => (name ? [[name, symbol] as const] : [])),
  );
  const fields = [...named].map(([name, symbol]) => `readonly ${key(name)}: ${typeOf(symbol)}`);
  return fields.length > 0 ? `{ ${fields.join("; ")} }` : "{}";
}

export function nodeTypes({ nonterminals }: Grammar, { productions }: Vocabulary): string[] {
  const branch = (production: Production): string => {
    const { symbol, label, rule } = productions[production.index];
    const parts = shownParts(production);
    const isList = production.lhs.shape === "list" && production.rhs.length > 0;
    const children = isList
      ? `ReadonlyArray<${union(listParts(production.lhs).map((part) => treeType(part.symbol)))}>`
      : `readonly [${parts.map((part) => treeType(part.symbol)).join(", ")}]`;
    const names = [literal(symbol), label === null ? "null" : literal(label), literal(rule)];
    return `YYNode<${names.join(", ")}, { children: ${children}; fields: ${fieldsType(parts, treeType)} }>`;
  };
  const shown = nonterminals.filter(({ shape }) => shape !== "inline" && shape !== "token");
  const members = groupBy(shown, ({ name }) => name).flatMap((namesakes) => {
    const branches = [...new Set(namesakes.flatMap(({ productions }) => productions.map(branch)))];
    const lines = branches.length > 0 ? branches : ["never"];
    return [
      `${key(namesakes[0].name)}:`,
      ...indented(lines.map((line, i) => `| ${line}${i + 1 < lines.length ? "" : ";"}`)),
    ];
  });
  return [
    "/** The nodes of each symbol. `symbol`, `label` and `rule` tell them apart. */",
    "export interface Nodes {",
    ...indented(members),
    "}",
    "",
    "export type AnyNode = Nodes[keyof Nodes];",
  ];
}

/** The lines of a member of `Actions`. `whyUncalled` makes it deprecated, and so optional. */
function member(name: string, type: string, whyUncalled?: string, isOptional = false): string[] {
  if (!isOptional && !whyUncalled) return [`${key(name)}: ${type}`];
  const note = whyUncalled ? [`/** @deprecated Never called: ${whyUncalled}. */`] : [];
  // An object that leaves out `toString` still inherits one, which the type must allow.
  return [...note, `${key(name)}?: ${name in Object.prototype ? "Function | " : ""}${type}`];
}

export function actionTypes(grammar: Grammar, entries: readonly Entry[], tables: Tables): string[] {
  const { productions } = tables.vocabulary;
  const uncalled = new Uncalled(grammar, entries, tables);
  const signature = (group: readonly Production[]): string =>
    union(
      group.map((production) => {
        const parts = shownParts(production);
        const children = `[${parts.map((part) => valueType(part.symbol)).join(", ")}]`;
        return `YYAction<C, ${fieldsType(parts, valueType)}, ${children}, ${valueType(production.lhs)}>`;
      }),
    );
  const ofNonterminal = (namesakes: readonly Nonterminal[]): string[] => {
    const [first] = namesakes;
    const all = namesakes.flatMap(({ productions }) => productions);
    const labels = groupBy(all, ({ label }) => label ?? "")
      .filter((group) => group.length === 1)
      .flat();
    // A label that several productions share gives way to their rules, whose children are known.
    const keyOf = (production: Production): string =>
      (labels.includes(production) ? production.label : undefined) ??
      ruleKey(productions[production.index]);
    const why = uncalled.ofSymbols(namesakes);
    const byKey = groupBy(all, keyOf).flatMap((group) =>
      member(
        keyOf(group[0]),
        `${signature(group)};`,
        why ? undefined : uncalled.ofProductions(group),
      ),
    );
    const isMidRule = /^\$?@/.test(first.name);
    return [
      ...member(first.name, `YYEvery<C, ${valueType(first)}> | {`, why, isMidRule),
      ...indented(byKey),
      "};",
    ];
  };
  const ofToken = (namesakes: readonly GrammarSymbol[]): string[] => {
    const [symbol] = namesakes;
    const held = symbol.kind === "terminal" ? "" : ", held: unknown[]";
    const type = `YYAction<C, object, [text: string${held}], ${valueType(symbol)}>;`;
    return member(symbol.name, type, uncalled.ofSymbols(namesakes), true);
  };

  const defined = grammar.nonterminals.filter(({ productions }) => productions.length > 0);
  const nodes = groupBy(
    defined.filter(({ shape }) => shape === "node"),
    ({ name }) => name,
  );
  const taken = new Set(nodes.map(([{ name }]) => name));
  const tokens = [...defined, ...grammar.terminals.slice(1)].filter(
    (symbol) => isToken(symbol) && !isQuoted(symbol) && !taken.has(symbol.name),
  );
  return [
    "/** `V` gives the type of each symbol's value, and `C` is the type of the context. */",
    "export type Actions<V = object, C = undefined> = {",
    ...indented([
      ...nodes.flatMap(ofNonterminal),
      ...groupBy(tokens, ({ name }) => name).flatMap(ofToken),
    ]),
    "};",
  ];
}

/** What the types above are made of. Names that start with `YY` are the parser's own, as in yacc. */
export const HELPER_TYPES = `
type YYToken<Name> = coppice.Token & { readonly token: Name };

interface YYNode<Symbol, Label, Rule, Parts extends { children: unknown; fields: unknown }> {
  readonly symbol: Symbol;
  readonly label: Label;
  readonly rule: Rule;
  readonly start: number;
  readonly end: number;
  readonly children: Parts["children"];
  readonly fields: Parts["fields"];
}

type YYValue<V, Name, Otherwise = unknown> = Name extends keyof V ? V[Name] : Otherwise;
type YYAction<C, Fields, Children extends unknown[], Value> =
  (node: coppice.Reduction<C, Fields>, ...children: Children) => Value;
// With a function's own signatures for its members, labels such as \`call\` would lose their types.
interface YYEvery<C, Value> extends Record<"call" | "apply" | "bind" | keyof Object, {}> {
  (node: coppice.Reduction<C>, ...children: unknown[]): Value;
}

interface YYParser<Start extends keyof YYTrees> {
  parse<C = undefined, S extends keyof YYTrees = Start>(
    input: coppice.Input,
    options: coppice.ParseOptions<C> & { start?: S; repair: true },
  ): coppice.RepairedResult<YYTrees[S]>;
  parse<C = undefined, S extends keyof YYTrees = Start>(
    input: coppice.Input,
    options?: coppice.ParseOptions<C> & { start?: S },
  ): coppice.ParseResult<YYTrees[S]>;
  evaluate<V = object, C = undefined, S extends keyof YYTrees = Start>(
    input: coppice.Input,
    actions: Actions<V, C>,
    options?: coppice.EvaluateOptions<C> & { start?: S },
  ): coppice.Evaluation<YYValues<V>[S]>;
  ast<C = undefined, S extends keyof YYTrees = Start>(
    input: coppice.Input,
    options?: coppice.AstOptions<C> & { start?: S },
  ): coppice.Evaluation<YYAsts[S]>;
  complete<C = undefined>(
    text: string,
    offset: number,
    options?: coppice.CompleteOptions<C> & { start?: keyof YYTrees },
  ): coppice.Completions;
  push<C = undefined, S extends keyof YYTrees = Start>(
    options?: coppice.PushOptions<C, undefined> & { start?: S },
  ): coppice.PushParser<coppice.ParseResult<YYTrees[S]>>;
  push<V = object, C = undefined, S extends keyof YYTrees = Start>(
    options: coppice.PushOptions<C, unknown> & { actions: Actions<V, C>; start?: S },
  ): coppice.PushParser<coppice.Evaluation<YYValues<V>[S]>>;
}`;

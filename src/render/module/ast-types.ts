/** The types of a generated module's AST: a union for each symbol, which `$type` tells apart. */

import { shownParts } from "../../compile/ast.js";
import { partition } from "../../forest/values/ast.js";
import type { Vocabulary } from "../../forest/vocabulary.js";
import type { Grammar, GrammarSymbol, Nonterminal, Production } from "../../grammar/grammar.js";
import { groupBy } from "../write.js";
import { indented, key, literal, union } from "./syntax.js";
import { isToken, listParts } from "./types.js";

export class AstTypes {
  readonly #sorts: Map<string, Production[]>;

  constructor(
    { nonterminals }: Grammar,
    private readonly vocabulary: Vocabulary,
  ) {
    const nodes = nonterminals.filter(({ shape }) => shape === "node");
    this.#sorts = new Map(
      groupBy(nodes, ({ name }) => name).map((group) => [
        group[0].name,
        group.flatMap(({ productions }) => productions),
      ]),
    );
  }

  /** Each union is an alias, since only there may an array or a tuple contain its own type. */
  declarations(): string[] {
    const sorts = [...this.#sorts.keys()];
    const aliases = sorts.flatMap((sort) => {
      const lines = this.#membersOf(sort).map((type) => `| ${type}`);
      return [`type ${this.#alias(sort)} =`, ...indented(lines.with(-1, `${lines.at(-1)};`))];
    });
    return [
      "/** What `ast` gives for each symbol. `$type` tells a symbol's nodes apart. */",
      "export interface Ast {",
      ...indented(sorts.map((sort) => `${key(sort)}: ${this.#alias(sort)};`)),
      "}",
      "",
      ...aliases,
    ];
  }

  #alias(sort: string): string {
    return `YYAst_${sort.replace(/[^A-Za-z0-9_]/g, (unit) => `$${unit.charCodeAt(0)}$`)}`;
  }

  of(symbol: GrammarSymbol): string {
    if (isToken(symbol)) return "string";
    const { shape, name, productions } = symbol as Nonterminal;
    if (shape === "node") return this.#alias(name);
    if (shape !== "list") return union(productions.map((it) => this.#ofProduction(it)));
    const elements = listParts(symbol as Nonterminal).filter(({ separator }) => !separator);
    return `Array<${union(elements.map((part) => this.of(part.symbol)))}>`;
  }

  /**
   * A symbol may hand on another's value, and that one the first's: `E = T; T = bracket "(" E ")"`.
   * TypeScript refuses such a circle of unions, so the productions on it are listed in place.
   */
  #membersOf(sort: string): string[] {
    const productions = new Set(this.#sorts.get(sort));
    const types = new Set<string>();
    for (const production of productions) {
      const handed = this.#handedOn(production);
      if (!handed || !this.#handsOn(handed, sort)) types.add(this.#ofProduction(production));
      else for (const inner of this.#productionsOf(handed)) productions.add(inner);
    }
    return types.size > 0 ? [...types] : ["never"];
  }

  /** Can the symbol's value be that of the sort? */
  #handsOn(symbol: GrammarSymbol, sort: string): boolean {
    const reached = new Set([symbol]);
    for (const next of reached) {
      if (next.name === sort) return true;
      for (const production of this.#productionsOf(next))
        reached.add(this.#handedOn(production) ?? symbol);
    }
    return false;
  }

  #productionsOf(symbol: GrammarSymbol): readonly Production[] {
    if (symbol.kind === "terminal" || symbol.shape === "token" || symbol.shape === "list")
      return [];
    return this.#sorts.get(symbol.name) ?? symbol.productions;
  }

  /** The symbol whose value the production has as its own, if there is one. */
  #handedOn(production: Production): GrammarSymbol | undefined {
    const { form, kept } = this.vocabulary.productions[production.index].ast!;
    const position = form === "child" ? kept[0] : form === "plain" ? 0 : -1;
    return shownParts(production)[position]?.symbol;
  }

  #ofProduction(production: Production): string {
    const handed = this.#handedOn(production);
    if (handed) return this.of(handed);
    const { symbol, label, fields, ast } = this.vocabulary.productions[production.index];
    const { form, kept } = ast!;
    if (form === "plain" || form === "text") return form === "text" ? "string" : "undefined";
    const parts = shownParts(production);
    const tuple = (positions: readonly number[]): string =>
      `[${positions.map((i) => this.of(parts[i].symbol)).join(", ")}]`;
    if (form === "array") return tuple(kept);
    const { named, unnamed } = partition(fields, kept);
    const properties = [
      `$type: ${literal(label ?? symbol)}; $start: number; $end: number`,
      ...named.map((i) => `${key(fields![i]!)}: ${this.of(parts[i].symbol)}`),
      ...(unnamed.length > 0 ? [`$children: ${tuple(unnamed)}`] : []),
    ];
    return `{ ${properties.join("; ")} }`;
  }
}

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

  declarations(): string[] {
    const members = [...this.#sorts.keys()].flatMap((name) => {
      const types = this.#membersOf(name);
      const lines = (types.length > 0 ? types : ["never"]).map((type) => `| ${type}`);
      return [`${key(name)}:`, ...indented(lines.with(-1, `${lines.at(-1)};`))];
    });
    return [
      "/** What `ast` gives for each symbol. `$type` tells a symbol's nodes apart. */",
      "export interface Ast {",
      ...indented(members),
      "}",
    ];
  }

  of(symbol: GrammarSymbol): string {
    if (isToken(symbol)) return "string";
    const { shape, name, productions } = symbol as Nonterminal;
    if (shape === "node") return `Ast[${literal(name)}]`;
    if (shape !== "list") return union(productions.map((it) => this.#ofProduction(it)));
    const elements = listParts(symbol as Nonterminal).filter(({ separator }) => !separator);
    return `Array<${union(elements.map((part) => this.of(part.symbol)))}>`;
  }

  /**
   * A symbol may hand on another's value, and that one the first's, as `E = T; T = bracket "(" E ")"`.
   * TypeScript refuses such a circle of types, so each symbol lists all that it can end up with.
   */
  #membersOf(sort: string): string[] {
    const productions = new Set(this.#sorts.get(sort));
    const types = new Set<string>();
    for (const production of productions) {
      const handed = this.#handedOn(production);
      if (!handed) types.add(this.#ofProduction(production));
      else if (handed.kind === "terminal" || handed.shape === "token") types.add("string");
      else if (handed.shape === "list") types.add(this.of(handed));
      else for (const inner of handed.productions) productions.add(inner);
    }
    return [...types];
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

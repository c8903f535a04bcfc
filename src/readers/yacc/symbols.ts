/** What a yacc file has said so far about each of its symbols. */

import type { Precedence } from "../../grammar/grammar.js";
import type { Diagnostics } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { placeOf, type Source, type Span } from "../../text/source.js";
import type { Token } from "./scanner.js";

export interface YaccSymbol {
  readonly name: string;
  kind?: "terminal" | "nonterminal";
  /** Where it was given its kind, or else first named. Symbols are numbered in this order. */
  span: Span;
  alias?: string;
  literal?: string;
  character?: number;
  code?: number;
  precedence?: Precedence;
  valueType?: string;
  /** Has a `%token` or a rule defined it? */
  defined?: boolean;
  /** For a string that turned out to be an alias: the token that it stands for. */
  aliasOf?: YaccSymbol;
}

export class SymbolTable {
  readonly error: YaccSymbol;
  readonly invalid: YaccSymbol;
  readonly #byName = new Map<string, YaccSymbol>();
  readonly #byCode = new Map<number, YaccSymbol>();

  constructor(
    source: Source,
    private readonly diagnostics: Diagnostics,
  ) {
    const builtIn = { kind: "terminal", span: source.span(0), defined: true } as const;
    this.error = { name: "error", ...builtIn };
    this.invalid = { name: "$undefined", ...builtIn };
    this.#byName.set("error", this.error).set("YYerror", this.error).set("YYUNDEF", this.invalid);
    this.#byName.set("YYEOF", { name: "YYEOF", code: 0, ...builtIn });
  }

  all(): YaccSymbol[] {
    return [...new Set(this.#byName.values())];
  }

  /** The symbol that a token names. A quoted one is a terminal without being declared. */
  get({ kind, text: name, literal, span }: Token): YaccSymbol {
    let symbol = this.#byName.get(name);
    if (symbol) return symbol;
    symbol = { name, kind: literal === undefined ? undefined : "terminal", span, literal };
    if (kind === "character") {
      symbol.character = literal!.codePointAt(0)!;
      if (symbol.character < 256) this.setCode(symbol, symbol.character, span);
    }
    this.#byName.set(name, symbol);
    return symbol;
  }

  /** A symbol that the file does not name. */
  add(name: string, span: Span): YaccSymbol {
    const symbol: YaccSymbol = { name, kind: "nonterminal", span, defined: true };
    this.#byName.set(name, symbol);
    return symbol;
  }

  /** Gives the symbol its kind, unless it has the other one. */
  classify(symbol: YaccSymbol, kind: "terminal" | "nonterminal", span: Span): void {
    if (!symbol.kind) Object.assign(symbol, { kind, span });
    if (symbol.kind === kind) return;
    const name = quoted(symbol.name);
    const [is, cannot] =
      kind === "terminal" ? ["a nonterminal", "be a token"] : ["a token", "have rules"];
    const note = `it became ${is} at ${placeOf(symbol.span)}; rename one of the two`;
    const notes = symbol.span.end > 0 ? [note] : ["that name is built in; choose another"];
    this.diagnostics.error(span, `${name} is ${is}, so it cannot ${cannot}`, ...notes);
  }

  /** `%token`, or the left-hand side of a rule. The first of these fixes the symbol's number. */
  define(symbol: YaccSymbol, kind: "terminal" | "nonterminal", span: Span): void {
    this.classify(symbol, kind, span);
    if (symbol.kind !== kind || symbol.defined) return;
    symbol.defined = true;
    symbol.span = span;
  }

  setAlias(symbol: YaccSymbol, alias: Token): void {
    const earlier = this.#byName.get(alias.text);
    if (earlier === symbol) return;
    if (earlier?.alias !== undefined || symbol.alias !== undefined || symbol === this.error) {
      const message = earlier?.alias
        ? `${quoted(alias.text)} is already the alias of ${quoted(earlier.name)}`
        : `${quoted(symbol.name)} cannot take another alias`;
      this.diagnostics.warn(alias.span, message, "so this alias is not given to it");
      this.get(alias);
      return;
    }
    symbol.alias = alias.text;
    symbol.literal ??= alias.literal;
    this.#byName.set(alias.text, symbol);
    if (!earlier) return;
    earlier.aliasOf = symbol;
    if (earlier.span.start < symbol.span.start) symbol.span = earlier.span;
    if (earlier.precedence) this.setPrecedence(symbol, earlier.precedence, alias.span);
    if (earlier.valueType) this.setType(symbol, earlier.valueType, alias.span);
  }

  setCode(symbol: YaccSymbol, code: number, span: Span): void {
    const owner = this.#byCode.get(code) ?? symbol;
    if (owner !== symbol) {
      const message = `the number ${code} already belongs to ${quoted(owner.name)}`;
      this.diagnostics.error(span, message, `give ${quoted(symbol.name)} another, or none`);
    } else if ((symbol.code ?? code) !== code) {
      this.diagnostics.error(span, `${quoted(symbol.name)} already has the number ${symbol.code}`);
    } else {
      symbol.code = code;
      this.#byCode.set(code, symbol);
    }
  }

  setPrecedence(symbol: YaccSymbol, precedence: Precedence, span: Span): void {
    if (symbol.precedence) {
      const note = `the first is at ${placeOf(symbol.precedence.span)}; keep only one`;
      this.diagnostics.error(span, `${quoted(symbol.name)} is given a precedence twice`, note);
    }
    symbol.precedence ??= precedence;
  }

  setType(symbol: YaccSymbol, valueType: string, span: Span): void {
    symbol.valueType ??= valueType;
    if (symbol.valueType === valueType) return;
    const message = `${quoted(symbol.name)} already has the type ${quoted(symbol.valueType)}`;
    this.diagnostics.error(span, message, "keep only one of its types");
  }
}

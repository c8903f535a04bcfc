/** Turns what a yacc file says into a grammar, numbered as Bison numbers it. */

import { GrammarBuilder, type Draft } from "../../grammar/builder.js";
import type { Entry, Grammar, GrammarSymbol, InlineAction } from "../../grammar/grammar.js";
import type { Part, Precedence } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import { didYouMean } from "../../text/suggest.js";
import { findReferences } from "../c/code.js";
import type { Alternative, Use, YaccFile } from "./file.js";
import { steeringReader } from "./steering.js";
import type { YaccSymbol } from "./symbols.js";

export function assemble(file: YaccFile): Grammar {
  return new Assembler(file).assemble();
}

class Assembler {
  readonly #builder: GrammarBuilder;
  readonly #built = new Map<YaccSymbol, Draft<GrammarSymbol>>();
  readonly #symbols: YaccSymbol[];
  readonly #steeringOf: ReturnType<typeof steeringReader>;

  constructor(private readonly file: YaccFile) {
    this.#builder = new GrammarBuilder(file.source);
    this.#symbols = file.symbols.all().sort((a, b) => a.span.start - b.span.start);
    this.#steeringOf = steeringReader(file.prologue, file.input.scanner.language);
  }

  assemble(): Grammar {
    const { alternatives, settings } = this.file;
    const firstUses = this.#firstUses();
    this.#checkDefinitions(firstUses);
    for (const symbol of this.#symbols) {
      if (symbol.kind !== "terminal") {
        if (symbol.defined || firstUses.has(symbol)) this.#addNonterminal(symbol);
      } else if (symbol.code === 0) this.#addEnd(symbol);
      else if (symbol !== this.file.symbols.invalid || firstUses.has(symbol))
        this.#addTerminal(symbol);
    }
    for (const alternative of alternatives) this.#addProductions(alternative);
    const entries = this.#entries();
    return this.#builder.finish({ dialect: "yacc", entries, settings, warnings: [] });
  }

  #firstUses(): Map<YaccSymbol, Use> {
    const uses = new Map<YaccSymbol, Use>();
    for (const list of [this.file.starts, ...this.file.alternatives.map(({ rhs }) => rhs)]) {
      for (const use of list) if (!uses.has(use.symbol)) uses.set(use.symbol, use);
    }
    return uses;
  }

  #checkDefinitions(firstUses: ReadonlyMap<YaccSymbol, Use>): void {
    const { diagnostics } = this.file;
    const known = this.#symbols.filter(({ kind }) => kind).map(({ name }) => name);
    for (const symbol of this.#symbols) {
      if (symbol.kind === "terminal" || symbol.defined) continue;
      const name = quoted(symbol.name);
      const use = firstUses.get(symbol);
      if (symbol.kind || !use) {
        diagnostics.warn(symbol.span, `${name} is declared, but has no rules`);
      } else if (diagnostics.wants(use.span)) {
        const notes = didYouMean(symbol.name, known, "declare it with `%token`, or give it a rule");
        const message = `${name} is used, but is not declared as a token and has no rules`;
        diagnostics.error(use.span, message, ...notes);
      }
    }
  }

  #addEnd(symbol: YaccSymbol): void {
    const { end } = this.#builder;
    const { settings } = this.file;
    this.#built.set(symbol, end);
    if (symbol.alias) end.alias = symbol.alias;
    if (symbol.precedence) end.precedence = symbol.precedence;
    if (symbol.name !== "YYEOF") settings.endNames = [symbol.name];
  }

  #addTerminal(symbol: YaccSymbol): void {
    const { name, alias, literal, character, code, precedence, valueType, span } = symbol;
    const role = symbol === this.file.symbols.error ? "error" : undefined;
    const details = { alias, role, literal, character, code, precedence, valueType, span } as const;
    this.#built.set(symbol, this.#builder.terminal(name, details));
  }

  #addNonterminal(symbol: YaccSymbol): void {
    const nonterminal = this.#builder.nonterminal(symbol.name, symbol.span);
    nonterminal.valueType = symbol.valueType;
    this.#built.set(symbol, nonterminal);
  }

  #resolve(symbol: YaccSymbol): Draft<GrammarSymbol> {
    return this.#built.get(symbol.aliasOf ?? symbol)!;
  }

  #addProductions(alternative: Alternative): void {
    const { preference, merge, expects, span } = alternative;
    const lhs = this.#resolve(alternative.lhs.symbol);
    const rhs = alternative.rhs.map(({ symbol, name, span }): Part => {
      const part = { symbol: this.#resolve(symbol), ...(name && { name }) };
      const isAlias = (symbol.aliasOf ?? symbol).alias && span.source.text[span.start] === '"';
      return isAlias ? { ...part, byAlias: true } : part;
    });
    if (alternative.rhs.some(({ action }) => action)) this.#addMidRuleActions(alternative, rhs);
    if (lhs.kind === "terminal") return;
    const precedence = this.#precedenceOf(alternative, rhs);
    const action = alternative.action && this.#withSteering(alternative.action);
    const marks = { precedence, preference, merge, expects };
    this.#builder.production(lhs, rhs, { lhsName: alternative.lhs.name, ...marks, action, span });
  }

  #withSteering(action: InlineAction): InlineAction {
    const steering = action.isPredicate ? undefined : this.#steeringOf(action.span);
    return steering ? { ...action, steering } : action;
  }

  #precedenceOf({ prec }: Alternative, rhs: readonly Part[]): Precedence | undefined {
    if (prec) return (prec.aliasOf ?? prec).precedence;
    if (!this.file.defaultPrecedence) return undefined;
    const last = rhs.findLast(({ symbol }) => symbol.kind === "terminal")?.symbol;
    return last?.kind === "terminal" ? last.precedence : undefined;
  }

  #addMidRuleActions(host: Alternative, rhs: readonly Part[]): void {
    const valued = this.#valuesUsed(host);
    host.rhs.forEach(({ symbol, name, action: code, expects, span }, index) => {
      const lhs = this.#resolve(symbol);
      if (!code || lhs.kind === "terminal") return;
      // Bison calls it `@1` in place of `$@1` where its value is set or read.
      if (valued.has(index + 1) || (name && valued.has(name))) lhs.name = lhs.name.slice(1);
      const action = {
        ...this.#withSteering(code),
        // Copying these for every action would be quadratic in the length of the rule.
        get after(): readonly Part[] {
          return rhs.slice(0, index);
        },
      };
      this.#builder.production(lhs, [], { action, expects, span });
    });
  }

  /** The positions and names whose values the actions of a rule mention. */
  #valuesUsed({ rhs, action }: Alternative): Set<number | string> {
    const used = new Set<number | string>();
    [...rhs.map((use) => use.action), action].forEach((code, index) => {
      const references = code ? findReferences(code.span, this.file.input.scanner.language) : [];
      for (const { kind, target } of references) {
        if (kind === "value") used.add(target === "$" ? index + 1 : target);
      }
    });
    return used;
  }

  #entries(): Entry[] {
    const { starts, alternatives, diagnostics } = this.file;
    const uses = starts.length > 0 ? starts : alternatives.slice(0, 1).map(({ lhs }) => lhs);
    for (const { symbol, span } of starts) {
      if (symbol.kind !== "terminal") continue;
      const message = `the start symbol ${quoted(symbol.name)} is a token`;
      diagnostics.error(span, message, "name a symbol that has rules");
    }
    const symbols = new Set(uses.map(({ symbol }) => this.#resolve(symbol)));
    return [...symbols].map((symbol) => ({ name: symbol.name, symbol }));
  }
}

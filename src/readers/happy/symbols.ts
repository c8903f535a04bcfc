/** The symbols of a Happy grammar, by name. */

import type { GrammarBuilder } from "../../grammar/builder.js";
import type { GrammarSymbol, Nonterminal, Terminal } from "../../grammar/grammar.js";
import type { Diagnostics } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { placeOf, type Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Directives } from "./directives.js";
import { unescaped } from "./haskell.js";
import { isInstance, type Instance, type Reference } from "./instances.js";
import type { Rule } from "./rules.js";
import type { Lexeme } from "./scanner.js";

export class Symbols {
  readonly #byName = new Map<string, GrammarSymbol>();
  readonly #nonterminals = new Map<Instance, Nonterminal>();
  readonly #ruleNames: ReadonlySet<string>;

  constructor(
    private readonly builder: GrammarBuilder,
    private readonly directives: Directives,
    private readonly diagnostics: Diagnostics,
    rules: readonly Rule[],
  ) {
    this.#ruleNames = new Set(rules.map(({ name }) => name.text));
  }

  /** The order of these steps is the order of the terminals. */
  declare(instances: readonly Instance[]): void {
    this.#addTerminal("error", { role: "error", span: this.builder.end.span });
    this.#addCatch(instances);
    for (const token of this.directives.tokens) {
      if (!this.#isFree(token)) continue;
      this.#addTerminal(token.text, { ...literalOf(token.text), span: spanOf(token) });
    }
    instances.forEach((instance, i) => this.#addNonterminal(instance, instances[i - 1]));
  }

  nonterminalOf(instance: Instance): Nonterminal {
    return this.#nonterminals.get(instance)!;
  }

  find(reference: Reference): GrammarSymbol | undefined {
    if (isInstance(reference)) return this.nonterminalOf(reference);
    const symbol = this.#byName.get(reference.text);
    if (symbol) return symbol;
    const name = quoted(reference.text);
    if (this.#ruleNames.has(reference.text)) {
      const wayOut = `give them in brackets, in a rule: ${quoted(`${reference.text}(…)`)}`;
      this.diagnostics.error(reference, `${name} needs arguments`, wayOut);
    } else if (this.diagnostics.wants(reference)) {
      const wayOut = "declare it under `%token`, or write a rule for it";
      const notes = didYouMean(reference.text, this.#byName.keys(), wayOut);
      this.diagnostics.error(reference, `${name} is neither a token nor a nonterminal`, ...notes);
    }
    return undefined;
  }

  #addTerminal(name: string, details: Omit<Terminal, "kind" | "name" | "index">): void {
    const precedence = this.directives.precedences.get(name);
    const terminal = this.builder.terminal(name, details);
    if (precedence) terminal.precedence = precedence;
    this.#byName.set(name, terminal);
  }

  /** `catch` is not reserved: grammars older than it use the name for their own symbols. */
  #addCatch(instances: readonly Instance[]): void {
    const isCatch = (it: Reference): it is Lexeme => !isInstance(it) && it.text === "catch";
    const use = instances.flatMap(({ bodies }) => bodies.flatMap(({ rhs }) => rhs)).find(isCatch);
    if (!use || this.directives.tokens.some(isCatch)) return;
    if (instances.some(({ name }) => name === "catch")) return;
    this.#addTerminal("catch", { role: "catch", span: spanOf(use) });
    if (this.directives.resumptive) return;
    this.diagnostics.warn(
      use,
      "`catch` is read as the recovery token, which Happy knows only with a two-part `%error`",
      "write `%error { abort } { report }`, or declare `catch` under `%token`",
    );
  }

  /** Happy joins two rules for one name only if no other plain rule stands between them. */
  #addNonterminal(instance: Instance, previous: Instance | undefined): void {
    const { name, rule, round } = instance;
    if (previous?.name === name) {
      this.#nonterminals.set(instance, this.nonterminalOf(previous));
      return;
    }
    const nonterminal = this.builder.nonterminal(name, spanOf(rule.name));
    this.#nonterminals.set(instance, nonterminal);
    if (round === 0 && this.#isFree(rule.name)) this.#byName.set(name, nonterminal);
  }

  #isFree(name: Lexeme): boolean {
    const earlier = this.#byName.get(name.text);
    if (!earlier) return true;
    const already = `${quoted(name.text)} is already`;
    const place = placeOf(earlier.span);
    if (earlier.kind === "nonterminal") {
      this.diagnostics.error(name, `${already} defined`, `join this rule to the one at ${place}`);
    } else if (earlier.role) {
      this.diagnostics.error(name, `${already} Happy's own token`, "choose another name");
    } else {
      this.diagnostics.error(name, `${already} a token`, `rename this, or the one at ${place}`);
    }
    return false;
  }
}

export const spanOf = ({ source, start, end }: Lexeme): Span => source.span(start, end);

function literalOf(name: string): Pick<Terminal, "literal" | "character"> {
  const literal = /^['"]/.test(name) ? unescaped(name.slice(1, -1)) : "";
  if (literal === "") return {};
  const isCharacter = name.startsWith("'") && /^.$/su.test(literal);
  return isCharacter ? { literal, character: literal.codePointAt(0) } : { literal };
}

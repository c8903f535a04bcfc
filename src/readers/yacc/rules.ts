/** Reads the rules of a yacc file. */

import type { InlineAction } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import type { Span } from "../../text/source.js";
import { directiveName, isDeclaration, reportDirective } from "./declarations.js";
import type { Use, YaccFile } from "./file.js";
import { codeOf, type Token } from "./scanner.js";
import type { YaccSymbol } from "./symbols.js";

const AFTER_ALTERNATIVE = new Set(["|", ";", "lhs", "prologue", "%%", "end"]);
const FOR_ONE_RULE = new Set(["%prec", "%empty", "%dprec", "%merge", "%expect", "%expect-rr"]);

/** `lhs: … | … ;`, where the semicolon may be left out, doubled, or followed by another `|`. */
export function readRule(file: YaccFile): void {
  const { input, symbols } = file;
  const token = input.take();
  const name = input.accept("reference")?.text;
  const lhs: Use = { symbol: symbols.get(token), span: token.span, name };
  symbols.define(lhs.symbol, "nonterminal", token.span);
  do {
    new AlternativeReader(file, lhs).read();
    while (input.at(";")) input.take();
  } while (input.at("|"));
}

interface Action {
  readonly token: Token;
  readonly name?: string;
  readonly valueType?: string;
}

/** A predicate is left with no code, so that a generated parser does not run it as an action. */
function actionOf(token: Token): InlineAction {
  return { span: token.kind === "code" ? codeOf(token) : token.span.source.span(token.span.end) };
}

class AlternativeReader {
  readonly #rhs: Use[] = [];
  /** The latest action. It becomes a mid-rule action if anything but a directive follows it. */
  #action: Action | undefined;
  #prec: YaccSymbol | undefined;
  #empty: Span | undefined;

  constructor(
    private readonly file: YaccFile,
    private readonly lhs: Use,
  ) {}

  /** Starts at the `:` or `|`. */
  read(): void {
    const { input, diagnostics } = this.file;
    const opener = input.take();
    const first = input.peek();
    while (!this.#atEnd()) this.#readItem();
    if (this.#empty && this.#rhs.length > 0) {
      diagnostics.error(this.#empty, "`%empty` is in a rule that is not empty", "remove it");
    }
    const action = this.#action && actionOf(this.#action.token);
    const span = input.peek() === first ? opener.span : this.#spanFrom(first);
    this.file.alternatives.push({ lhs: this.lhs, rhs: this.#rhs, prec: this.#prec, action, span });
  }

  /** A final action is left out, unless there is nothing else. */
  #spanFrom(first: Token): Span {
    const whole = this.file.input.spanFrom(first);
    const last = this.#rhs.at(-1);
    return last ? whole.source.span(whole.start, last.span.end) : whole;
  }

  #atEnd(): boolean {
    const token = this.file.input.peek();
    if (token.kind !== "directive") return AFTER_ALTERNATIVE.has(token.kind);
    return !FOR_ONE_RULE.has(token.text) && isDeclaration(token);
  }

  #readItem(): void {
    const { input, symbols } = this.file;
    if (input.atSymbol()) {
      this.#placeAction();
      const token = input.take();
      const name = input.accept("reference")?.text;
      this.#rhs.push({ symbol: symbols.get(token), span: token.span, name });
    } else if (input.at("code") || input.at("tag") || input.at("=")) this.#readAction();
    else if (input.at("directive")) this.#readDirective(input.take());
    else if (input.at("predicate")) {
      this.#placeAction();
      this.#action = { token: input.take() };
      this.#warnIgnored(this.#action.token, "a predicate", "it is taken to be true");
    } else {
      input.unexpected("a symbol, an action, `|` or `;`");
      input.take();
    }
  }

  #readAction(): void {
    const { input } = this.file;
    // The oldest grammars write `= { … }`.
    input.accept("=");
    const valueType = input.accept("tag")?.text;
    const token = input.expect("code", "an action in braces");
    if (!token) return;
    this.#placeAction();
    this.#action = { token, valueType, name: input.accept("reference")?.text };
  }

  /** An action in the middle of a rule is an empty nonterminal of its own. */
  #placeAction(): void {
    if (!this.#action) return;
    const { token, name, valueType } = this.#action;
    const symbol = this.file.symbols.add(`$@${++this.file.midRuleActions}`, token.span);
    symbol.valueType = valueType;
    this.#rhs.push({ symbol, span: token.span, name, code: actionOf(token).span });
    this.#action = undefined;
  }

  #readDirective(directive: Token): void {
    const { input } = this.file;
    const name = directiveName(directive);
    if (name === "%empty") this.#empty = directive.span;
    else if (name === "%prec") this.#readPrec(directive);
    else if (name === "%dprec" || name === "%merge") {
      if (name === "%dprec") input.expect("number", "a number");
      else input.expect("tag", "a function's name in angle brackets");
      this.#warnIgnored(directive, quoted(name), "every tree that it would choose from is kept");
    } else if (FOR_ONE_RULE.has(name)) input.expect("number", "a number of conflicts");
    else reportDirective(this.file, directive);
  }

  #readPrec(directive: Token): void {
    const { input, symbols, diagnostics } = this.file;
    if (!input.atSymbol()) return input.unexpected("a token after `%prec`");
    if (this.#prec) diagnostics.error(directive.span, "a rule can have only one `%prec`");
    const token = input.take();
    this.#prec = symbols.get(token);
    if (!this.#prec.kind) {
      const note = "give it a precedence with `%left`, `%right`, `%nonassoc` or `%precedence`";
      diagnostics.warn(token.span, `${quoted(token.text)} has not been declared`, note);
    }
    symbols.classify(this.#prec, "terminal", token.span);
  }

  #warnIgnored({ span }: Token, what: string, effect: string): void {
    this.file.diagnostics.warn(span, `${what} is not supported, and is ignored`, effect);
  }
}

/** Reads the rules of a yacc file. */

import type { Draft } from "../../grammar/builder.js";
import type { InlineAction } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import type { Span } from "../../text/source.js";
import { directiveName, isDeclaration, reportDirective } from "./declarations.js";
import type { Alternative, Use, YaccFile } from "./file.js";
import { codeOf, type Token } from "./scanner.js";
import { readExpectation } from "./settings.js";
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

function actionOf(token: Token): InlineAction {
  return token.kind === "code"
    ? { span: codeOf(token) }
    : { span: codeOf(token), isPredicate: true };
}

class AlternativeReader {
  readonly #rhs: Use[] = [];
  /** The latest action. It becomes a mid-rule action if anything but a directive follows it. */
  #action: Action | undefined;
  #prec: YaccSymbol | undefined;
  #empty: Span | undefined;
  readonly #marks: Draft<Pick<Alternative, "preference" | "merge" | "expects">> = {};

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
    const [lhs, rhs, prec] = [this.lhs, this.#rhs, this.#prec];
    this.file.alternatives.push({ lhs, rhs, prec, action, span, ...this.#marks });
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
      if (input.scanner.language === "typescript") return;
      const note = 'only with `%language "typescript"` does Coppice run the code of a grammar';
      this.file.diagnostics.warn(
        this.#action.token.span,
        "this predicate is taken to be true",
        note,
      );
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
    const { expects } = this.#marks;
    this.#rhs.push({ symbol, span: token.span, name, action: actionOf(token), expects });
    this.#action = this.#marks.expects = undefined;
  }

  #readDirective(directive: Token): void {
    const name = directiveName(directive);
    const marks = this.#marks;
    if (name === "%empty") this.#empty = directive.span;
    else if (name === "%prec") this.#readPrec(directive);
    else if (name === "%dprec") this.#readDprec(directive);
    else if (name === "%merge") {
      this.file.forGlr ??= directive;
      marks.merge = this.file.input.expect("tag", "a function's name in angle brackets")?.text;
    } else if (FOR_ONE_RULE.has(name)) {
      marks.expects = { ...marks.expects, ...readExpectation(this.file, directive) };
    } else reportDirective(this.file, directive);
  }

  #readDprec(directive: Token): void {
    const { input, diagnostics } = this.file;
    const number = input.expect("number", "a number");
    const [rank, span] = [Number(number?.text), input.spanFrom(directive)];
    this.file.forGlr ??= directive;
    if (rank === 0 || this.#marks.preference)
      diagnostics.warn(
        span,
        "this is ignored: a rule can have one `%dprec`, with a number above 0",
      );
    else this.#marks.preference = { rank, text: `%dprec ${rank}`, span };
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
}

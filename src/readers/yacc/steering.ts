/**
 * Finds what an action does to the parser on every path through its code: `yyerrok`, `yyclearin`,
 * `YYACCEPT`, `YYABORT` and `YYERROR`. It knows only the statements that C, C++, D, Java and
 * TypeScript share, and takes whatever stands in any other to be conditional.
 */

import type { Steering } from "../../text/shape.js";
import { textOf, type Span } from "../../text/source.js";
import { CodeScanner, type CodeKind, type CodeLanguage } from "../c/code.js";
import { unescaped } from "../c/escapes.js";

/** What a piece of code does for certain, and whether it may leave the action by another way. */
interface Effect extends Steering {
  /** By `return`, `goto` or `break`, after which nothing is certain. */
  readonly mayLeave?: boolean;
  readonly mayAccept?: boolean;
}

const STEERING_WORDS = new Map<string, Steering>([
  ["yyerrok", { errok: true }],
  ["yyclearin", { clearin: true }],
  ["YYACCEPT", { exit: "accept" }],
  ["YYABORT", { exit: "abort" }],
  ["YYERROR", { exit: "error" }],
]);

const MENTIONS = /\b(?:yyerrok|yyclearin|YYACCEPT|YYABORT|YYERROR)\b/;
const DEFINE = /^[ \t]*#[ \t]*define[ \t]+(\w+)(?:\([^)\n]*\))?((?:\\\r?\n|.)*)/gm;
/** The start of a statement that tells of an error: `yyerror(`, `driver.error(`, `fprintf(stderr`. */
const REPORTS = /^(?!yyerrok)[\w.:>-]*?(?:(?:error|complain|fatal)\w*\(|\(stderr|cerr<<)/i;
const MOST_NESTING = 100;

/** Gives the way to read the actions of one grammar, whose prologue may wrap the words in macros. */
export function steeringReader(
  prologue: readonly Span[],
  language: CodeLanguage,
): (action: Span) => Steering | undefined {
  const macros = new Map<string, Effect>();
  const mentions = (code: string): boolean =>
    MENTIONS.test(code) || (macros.size > 0 && code.split(/\W+/).some((word) => macros.has(word)));
  const effectOf = (code: string): Effect =>
    mentions(code) ? new Statements(code, language, macros).block(0) : {};
  const defined = new Set<string>();
  for (const [, name, body] of prologue.flatMap((code) => [...textOf(code).matchAll(DEFINE)])) {
    // Of two definitions, either may be the one that `#if` picks.
    if (defined.has(name) || mentions(body)) {
      const effect = effectOf(body);
      macros.set(name, defined.has(name) ? either(macros.get(name) ?? {}, effect) : effect);
    }
    defined.add(name);
  }
  return (action) => {
    const { errok, clearin, exit, message } = effectOf(textOf(action));
    if (!errok && !clearin && !exit) return undefined;
    const fails = exit === "abort" || exit === "error";
    return {
      errok: errok || undefined,
      clearin: clearin || undefined,
      exit,
      message: fails ? message : undefined,
    };
  };
}

/** A conditional `YYABORT` or `YYERROR` is taken not to run, so what follows it is still certain. */
function then(first: Effect, second: Effect): Effect {
  if (first.exit || first.mayLeave) return first;
  const isInDoubt = first.mayAccept && second.exit !== "accept";
  return {
    errok: first.errok || second.errok,
    clearin: first.clearin || second.clearin,
    exit: isInDoubt ? undefined : second.exit,
    message: first.message ?? second.message,
    mayLeave: second.mayLeave,
    mayAccept: first.mayAccept || second.mayAccept,
  };
}

function either(a: Effect, b: Effect): Effect {
  return {
    errok: a.errok && b.errok,
    clearin: a.clearin && b.clearin,
    exit: a.exit === b.exit ? a.exit : undefined,
    message: a.message && b.message && (a.message === b.message ? a.message : "syntax error"),
    mayLeave: a.mayLeave || b.mayLeave,
    mayAccept: a.mayAccept || b.mayAccept || a.exit === "accept" || b.exit === "accept",
  };
}

class Statements {
  readonly #scanner: CodeScanner;
  #kind: CodeKind = "end";
  #token = "";
  /** How many `#if`s, and how many loops and switches, are open. */
  #conditionals = 0;
  #loops = 0;

  constructor(
    private readonly code: string,
    private readonly language: CodeLanguage,
    private readonly macros: ReadonlyMap<string, Effect>,
  ) {
    this.#scanner = new CodeScanner(code, 0, language);
    this.#next();
  }

  /** The statements up to a `}`, or to the end. */
  block(depth: number): Effect {
    let effect: Effect = {};
    while (this.#kind !== "end" && !this.#accept("}")) {
      const isConditional = this.#conditionals > 0;
      const next = this.#statement(depth);
      effect = then(effect, isConditional ? either(next, {}) : next);
    }
    return effect;
  }

  #statement(depth: number): Effect {
    if (depth > MOST_NESTING) return { ...either(this.#simple(), {}), mayLeave: true };
    if (this.#accept("{")) return this.block(depth + 1);
    if (this.#accept("try")) return this.#statement(depth + 1);
    if (this.#accept("if")) {
      this.#skipBrackets();
      const first = this.#statement(depth + 1);
      return either(first, this.#accept("else") ? this.#statement(depth + 1) : {});
    }
    if (this.#accept("do")) {
      // `do { … } while (0)` runs its body, and a `break` in it may skip any of that.
      const body = this.#statement(depth + 1);
      if (this.#accept("while")) this.#skipBrackets();
      this.#accept(";");
      return body;
    }
    if (!["for", "while", "switch", "catch"].some((word) => this.#accept(word)))
      return this.#simple();
    this.#skipBrackets();
    this.#loops++;
    const body = this.#statement(depth + 1);
    this.#loops--;
    return either(body, {});
  }

  /** A word counts only at the start of a statement. In Java and D it follows `return`. */
  #simple(): Effect {
    const returns = this.#accept("return");
    const word = this.#token;
    const own: Effect = STEERING_WORDS.get(word) ?? this.macros.get(word) ?? {};
    const rest = this.#skipStatement();
    if (own.exit) return own;
    const has = (...words: string[]): boolean => words.some((it) => rest.includes(it));
    return {
      ...own,
      message: REPORTS.test(rest.slice(0, 12).join("")) ? messageIn(rest) : own.message,
      mayLeave:
        own.mayLeave ||
        returns ||
        has("goto") ||
        (this.language !== "typescript" && has("return")) ||
        (word === "break" && this.#loops === 0),
      mayAccept: own.mayAccept || has("YYACCEPT"),
    };
  }

  /** Gives the tokens that it passes. */
  #skipStatement(): string[] {
    const tokens: string[] = [];
    for (let depth = 0; this.#kind !== "end" && (depth > 0 || this.#token !== "}");) {
      const [kind, token] = [this.#kind, this.#token];
      tokens.push(token);
      if (kind === "mark") depth += "([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0;
      this.#next();
      if (depth > 0) continue;
      // A macro may stand for a loop, as in `foreach (x, list) { … }`.
      if (token === ";" || (token === "}" && this.#kind === "word")) break;
      const mayEnd = kind !== "mark" || /(?:[)\]}$]|\+\+|--)$/.test(tokens.slice(-2).join(""));
      if (
        this.language === "typescript" &&
        this.#scanner.startsLine &&
        mayEnd &&
        this.#kind === "word"
      )
        break;
    }
    return tokens;
  }

  #skipBrackets(): void {
    if (!this.#accept("(")) return;
    for (let depth = 1; depth > 0 && this.#kind !== "end"; this.#next())
      depth += Number(this.#token === "(") - Number(this.#token === ")");
  }

  #accept(token: string): boolean {
    const found = this.#token === token;
    if (found) this.#next();
    return found;
  }

  /** Passes over the lines of C's preprocessor. */
  #next(): void {
    const scanner = this.#scanner;
    const advance = (): void => {
      this.#kind = scanner.next();
      this.#token = this.code.slice(scanner.start, scanner.end);
    };
    for (advance(); this.#token === "#" && scanner.startsLine && this.language.startsWith("c");) {
      advance();
      this.#conditionals += /^if/.test(this.#token) ? 1 : /^endif/.test(this.#token) ? -1 : 0;
      while (this.#kind !== "end" && !scanner.startsLine) advance();
    }
  }
}

/** The one string that such a statement has, unless it is a format. */
function messageIn(call: readonly string[]): string {
  const strings = call.filter((token) => token.startsWith('"'));
  const text = strings.length === 1 ? unescaped(strings[0].slice(1, -1))?.trim() : undefined;
  return text && !text.includes("%") ? text : "syntax error";
}

/**
 * Parses C expressions, by precedence climbing. The headers that declare types are not at hand, so
 * a cast is told from a bracket by its shape.
 */

import { unescaped } from "./escapes.js";
import type { Expression, Type } from "./syntax.js";
import { closing, isAssignment, isName, type Token } from "./tokens.js";

/** Abandons the statement or declaration being read. */
class Unparsable extends Error {}
const UNPARSABLE = new Unparsable();

export const QUALIFIER =
  /^(?:const(?:expr)?|static|extern|volatile|register|(?:__)?inline(?:__)?|(?:__)?restrict|typedef|typename|mutable|virtual|thread_local|__thread|_Thread_local|_Noreturn)$/;
export const BASIC_TYPE =
  /^(?:void|char|short|int|long|float|double|(?:un)?signed|bool|_Bool|auto)$/;
export const TAG = /^(?:struct|union|enum|class)$/;
const KEYWORD =
  /^(?:if|else|for|while|do|switch|case|default|return|break|continue|goto|new|delete|throw|sizeof|using)$/;

const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, i) => level.split(" ").map((it) => [it, i + 1])));
/** A chain such as `a || b || c` nests to the left, but is allowed to be this many times as long. */
const CHAIN = 4;

export const number = (value: number): Expression => ({ kind: "number", value });
const unary = (operator: string, operand: Expression): Expression => ({
  kind: "unary",
  operator,
  operand,
});
export const binary = (operator: string, left: Expression, right: Expression): Expression => ({
  kind: "binary",
  operator,
  left,
  right,
});

export class ExpressionParser {
  protected at = 0;
  #depth = 0;

  /** `checkDepth` throws if the code nests too deeply. */
  constructor(
    protected readonly tokens: readonly Token[],
    private readonly checkDepth: (depth: number) => void,
    protected readonly typedefs = new Map<string, Type>(),
  ) {}

  get done(): boolean {
    return this.at >= this.tokens.length;
  }

  /** What `read` gives; or if it cannot, nothing, and the place stays. */
  attempt<T>(read: () => T): T | undefined {
    const [at, depth] = [this.at, this.#depth];
    try {
      return read();
    } catch (error) {
      if (error !== UNPARSABLE) throw error;
      [this.at, this.#depth] = [at, depth];
      return undefined;
    }
  }

  expression(): Expression {
    let left = this.assignment();
    for (let links = 0; this.accept(","); this.#link(++links))
      left = binary(",", left, this.assignment());
    return left;
  }

  protected assignment(): Expression {
    return this.nested(() => {
      const target = this.#binary(1);
      if (this.accept("?")) {
        const yes = this.expression();
        this.expect(":");
        return { kind: "conditional", test: target, yes, no: this.assignment() };
      }
      if (!isAssignment(this.peek())) return target;
      const operator = this.take().slice(0, -1);
      return { kind: "assignment", operator, target, value: this.assignment() };
    });
  }

  #binary(least: number): Expression {
    let left = this.#unary();
    for (let links = 0; (PRECEDENCE.get(this.peek()) ?? 0) >= least; this.#link(++links)) {
      const operator = this.take();
      left = binary(operator, left, this.#binary(PRECEDENCE.get(operator)! + 1));
    }
    return left;
  }

  #unary(): Expression {
    const operand = (): Expression => this.nested(() => this.#unary());
    const operator = this.peek();
    if (this.accept("++") || this.accept("--"))
      return { kind: "assignment", operator: operator[0], target: operand(), value: number(1) };
    if (/^[-+!~*&]$/.test(operator)) return unary(this.take(), operand());
    if (this.accept("throw")) return unary("throw", this.peek() === ";" ? number(0) : operand());
    if (this.accept("sizeof")) return unary("sizeof", this.attempt(operand) ?? this.#passOver());
    const type = operator === "(" ? this.attempt(() => this.#castType()) : undefined;
    return type ? { kind: "cast", type, operand: operand() } : this.#postfix(this.#primary());
  }

  /** `(name)` is a cast only where an operand follows that no operator could start. */
  #castType(): Type {
    const open = this.at++;
    const type = this.abstractType();
    const isOneName =
      type.pointers === 0 && !/ |^(?:char|int|long|short|unsigned|bool|void)$|_t$/.test(type.name);
    this.expect(")");
    const follows =
      isOneName && !TAG.test(this.tokens[open + 1].text) ? /^[\w"'(~]|^!$/ : /^[\w"'(~!*&+{-]/;
    return follows.test(this.peek()) ? type : this.fail();
  }

  #postfix(primary: Expression): Expression {
    for (let value = primary, links = 0; ; this.#link(++links)) {
      const mark = this.peek();
      if (this.accept("(")) value = { kind: "call", callee: value, args: this.#items(")") };
      else if (this.accept("[")) {
        value = unary("*", binary("+", value, this.expression()));
        this.expect("]");
      } else if (this.accept(".") || this.accept("->")) {
        const object = mark === "." ? value : unary("*", value);
        value = { kind: "member", object, name: this.name() };
      } else if (this.accept("++") || this.accept("--")) {
        value = {
          kind: "assignment",
          operator: mark[0],
          target: value,
          value: number(1),
          givesOld: true,
        };
      } else return value;
    }
  }

  #primary(): Expression {
    const text = this.peek();
    if (/^\.?\d|^'/.test(text)) return { kind: "number", value: numberOf(this.take()), text };
    if (text.startsWith('"')) return this.#string();
    if (this.accept("{")) return { kind: "list", items: this.#items("}") };
    if (this.accept("(")) return this.closed(this.expression(), ")");
    if (this.accept("new")) return this.#construction();
    if (text.endsWith("_cast") && this.peek(1) === "<") {
      this.at += 2;
      const type = this.closed(this.abstractType(), ">");
      return { kind: "cast", type, operand: this.#primary() };
    }
    if (!BASIC_TYPE.test(text)) return { kind: "name", name: this.name() };
    if (this.peek(1) !== "(") this.fail();
    return { kind: "cast", type: { name: this.take(), pointers: 0 }, operand: this.#primary() };
  }

  #string(): Expression {
    let text = "";
    while (this.peek().startsWith('"')) text += unescaped(this.take().slice(1, -1)) ?? this.fail();
    return { kind: "string", text };
  }

  /** `new T(a, b)` is as good as a call of a function that is defined elsewhere. */
  #construction(): Expression {
    const callee = { kind: "name", name: `new ${this.abstractType().name}` } as const;
    return { kind: "call", callee, args: this.accept("(") ? this.#items(")") : [] };
  }

  /** An item that is no expression, such as a type given to a macro of a header, has no known value. */
  #items(closer: string): Expression[] {
    const items = [];
    while (!this.accept(closer)) {
      items.push(this.attempt(() => this.assignment()) ?? (this.abstractType(), number(NaN)));
      if (this.peek() !== closer) this.expect(",");
    }
    return items;
  }

  #passOver(): Expression {
    this.at = closing(this.tokens, this.at) + 1;
    return number(NaN);
  }

  /** A type without a declared name, as in a cast. */
  protected abstractType(): Type {
    const words: string[] = [];
    let pointers = 0;
    for (let word = this.peek(); ; word = this.peek()) {
      if (BASIC_TYPE.test(word)) words.push(this.take());
      else if (QUALIFIER.test(word) || TAG.test(word)) this.at++;
      else if (words.length === 0) words.push(this.name(true));
      else if (word === "*" || word === "&") pointers += Number(this.take() === "*");
      else return this.typeNamed(words.join(" "), pointers);
    }
  }

  protected typeNamed(name: string, pointers: number): Type {
    const base = this.typedefs.get(name) ?? { name, pointers: 0 };
    return { name: base.name, pointers: base.pointers + pointers };
  }

  /** The last part of a name such as `yy::parser::token::NUM`. A template's name gets a `<>`. */
  protected name(isType = false): string {
    this.accept("::");
    for (;;) {
      let name = this.take();
      if (!isName(name) || KEYWORD.test(name)) this.fail();
      if (this.#passTemplateArguments(isType)) name += "<>";
      if (!this.accept("::")) return name;
    }
  }

  /** In an expression, `a < b > c` is taken as a template only before `(` or `::`. */
  #passTemplateArguments(isType: boolean): boolean {
    if (this.peek() !== "<") return false;
    let ahead = 0;
    for (let depth = 0; ahead === 0 || depth > 0; ahead++) {
      const text = this.peek(ahead);
      if (!/^(?:\w+|[<>,*&]|>>|::)$/.test(text)) return false;
      depth += text === "<" ? 1 : text.startsWith(">") ? -text.length : 0;
    }
    if (!isType && !["(", "::"].includes(this.peek(ahead))) return false;
    this.at += ahead;
    return true;
  }

  protected closed<T>(inside: T, closer: string): T {
    this.expect(closer);
    return inside;
  }

  #link(links: number): void {
    this.checkDepth(this.#depth + links / CHAIN);
  }

  protected nested<T>(read: () => T): T {
    this.checkDepth(++this.#depth);
    const result = read();
    this.#depth--;
    return result;
  }

  protected peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? "";
  }

  protected take(): string {
    return this.done ? this.fail() : this.tokens[this.at++].text;
  }

  protected accept(text: string): boolean {
    const found = this.peek() === text;
    if (found) this.at++;
    return found;
  }

  protected expect(text: string): void {
    if (!this.accept(text)) this.fail();
  }

  protected fail(): never {
    throw UNPARSABLE;
  }
}

/** The value of an integer or character constant, or NaN. `char` is signed, as it is on x86. */
function numberOf(text: string): number {
  if (text.startsWith("'")) {
    const [character, other] = unescaped(text.slice(1, -1)) ?? "";
    const code = character && !other ? character.codePointAt(0)! : NaN;
    return text[1] === "\\" && code >= 128 && code < 256 ? code - 256 : code;
  }
  const digits = text.replace(/'|[ul]+$/gi, "");
  if (!/^(?:\d+|0[xb][\da-f]+)$/i.test(digits)) return NaN;
  const value = Number(digits.replace(/^0(?=\d)/, "0o"));
  return Number.isSafeInteger(value) ? value : NaN;
}

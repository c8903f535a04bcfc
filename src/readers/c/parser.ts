/**
 * Parses C statements and declarations, by recursive descent. It never refuses: a statement that it
 * cannot read is kept as its tokens, and a declaration outside functions is passed over.
 */

import { BASIC_TYPE, binary, ExpressionParser, number, QUALIFIER, TAG } from "./expressions.js";
import type { Arm, Declaration, Expression, FunctionDefinition, Statement } from "./syntax.js";
import { closing, isName, nestingOf } from "./tokens.js";

/** What stands outside functions. */
export interface TranslationUnit {
  readonly declarations: Declaration[];
  readonly functions: FunctionDefinition[];
  /** The members of each `struct`, in order. */
  readonly structs: string[][];
}

interface Specifiers {
  readonly name: string;
  readonly qualifiers: ReadonlySet<string>;
}

const CONSTANT = { type: { name: "int", pointers: 0 }, qualifiers: new Set(["static", "const"]) };
/** What may follow the parameters of a function. */
const ATTRIBUTE = /^(?:__attribute__|throw|noexcept|const|override)$/;
const EMPTY: Statement = { kind: "block", body: [] };

export class Parser extends ExpressionParser {
  readonly #structs: string[][] = [];

  translationUnit(): TranslationUnit {
    const unit: TranslationUnit = { declarations: [], functions: [], structs: this.#structs };
    while (!this.done) {
      if (this.#entersNamespace()) continue;
      const definition = this.attempt(() => this.#function());
      const declared = definition ? [] : this.attempt(() => this.#declarations());
      if (definition) unit.functions.push(definition);
      for (const declaration of declared ?? []) unit.declarations.push(declaration);
      if (!declared) this.#unparsed();
    }
    return unit;
  }

  /** All the tokens, as the body of a function or an action. */
  statements(): Statement[] {
    const body = [];
    while (!this.done) body.push(this.#statement());
    return body;
  }

  #entersNamespace(): boolean {
    if (this.peek() === "extern" && this.peek(1).startsWith('"')) this.at += 2;
    else if (this.accept("namespace")) while (!this.done && !/[{;]/.test(this.peek())) this.at++;
    else return false;
    this.accept("{");
    return true;
  }

  /** The name is the word before the last `(…)` that comes before the body. */
  #function(): FunctionDefinition {
    const start = this.at;
    let open = -1;
    while (this.peek() !== "{" && !(open >= 0 && this.#startsOldParameters(open))) {
      if (/^[;=}]$/.test(this.peek())) this.fail();
      if (this.peek() === "(" && !ATTRIBUTE.test(this.peek(-1))) open = this.at;
      this.at = closing(this.tokens, this.at);
      this.take();
    }
    const name = this.tokens[open - 1]?.text;
    if (open <= start || !isName(name)) this.fail();
    const before = this.tokens.slice(start, open - 1).map(({ text }) => text);
    const basic = before.filter((word) => BASIC_TYPE.test(word)).join(" ");
    const result = { name: basic, pointers: before.filter((word) => word === "*").length };
    const declared: Declaration[] = [];
    while (this.peek() !== "{") declared.push(...this.#declarations());
    const body = this.at;
    this.at = open;
    // In the old style, a parameter is a bare name, which has been read as a type.
    const parameters = this.#parameters().map(
      (it) => declared.find(({ name }) => name === it.type.name) ?? it,
    );
    this.at = closing(this.tokens, body) + 1;
    return { name, result, parameters, body: this.tokens.slice(body + 1, this.at - 1) };
  }

  /** As after the `)` of `f(a, b) int a, b; { … }`. */
  #startsOldParameters(open: number): boolean {
    const first = this.tokens[open + 1]?.text;
    if (this.peek(-1) !== ")" || !isName(first) || !/^[,)]$/.test(this.tokens[open + 2]?.text))
      return false;
    return !BASIC_TYPE.test(first) && isName(this.peek()) && !ATTRIBUTE.test(this.peek());
  }

  #parameters(): Declaration[] {
    const end = closing(this.tokens, this.at++);
    const parameters = [];
    for (; this.at < end; this.at++) {
      const parameter = this.attempt(() => this.#declarator(this.#specifiers([])));
      parameters.push(parameter ?? { ...CONSTANT, name: "" });
      while (this.at < end && this.peek() !== ",") this.at = closing(this.tokens, this.at) + 1;
    }
    return parameters;
  }

  /** Up to and past the `;`. Functions and types that are declared are left out. */
  #declarations(): Declaration[] {
    const declared: Declaration[] = [];
    const specifiers = this.#specifiers(declared);
    const declaresType = TAG.test(this.peek(-2)) || this.peek(-1) === "}";
    if (declaresType && this.accept(";")) return declared;
    do {
      const declaration = this.#declarator(specifiers);
      if (declaration.name === "") this.fail();
      if (!specifiers.qualifiers.has("typedef")) declared.push(declaration);
      else if (!declaration.isArray) this.typedefs.set(declaration.name, declaration.type);
    } while (this.accept(","));
    this.expect(";");
    return declared;
  }

  #specifiers(enumerators: Declaration[]): Specifiers {
    const qualifiers = new Set<string>();
    const words = [];
    for (let word = this.peek(); ; word = this.peek()) {
      if (QUALIFIER.test(word)) qualifiers.add(this.take());
      else if (BASIC_TYPE.test(word)) words.push(this.take());
      else if (words.length > 0) return { name: words.join(" "), qualifiers };
      else words.push(TAG.test(word) ? this.#tagged(enumerators) : this.name(true));
    }
  }

  /** `struct name`, `enum { … }` and the like. Gives the tag. */
  #tagged(enumerators: Declaration[]): string {
    const tag = this.take();
    this.accept("class");
    if (isName(this.peek())) this.name(true);
    if (tag === "enum" && this.accept(":")) this.abstractType();
    if (!this.accept("{")) return tag;
    if (tag === "enum") this.#enumerators(enumerators);
    else this.nested(() => this.#members(enumerators));
    return tag;
  }

  #enumerators(declared: Declaration[]): void {
    for (let next = number(0); !this.accept("}"); this.accept(",")) {
      const name = this.name();
      declared.push({ ...CONSTANT, name, initial: this.accept("=") ? this.assignment() : next });
      next = binary("+", { kind: "name", name }, number(1));
    }
  }

  #members(enumerators: Declaration[]): void {
    const end = closing(this.tokens, this.at - 1);
    const members = [];
    while (this.at < end) {
      const declared = this.attempt(() => this.#declarations());
      if (!declared) break;
      for (const member of declared) {
        if (member.qualifiers === CONSTANT.qualifiers) enumerators.push(member);
        else members.push(member.name);
      }
    }
    this.#structs.push(members);
    this.at = end + 1;
  }

  #declarator({ name: typeName, qualifiers }: Specifiers): Declaration {
    let pointers = 0;
    let isReference = false;
    for (; /^[*&]$/.test(this.peek()) || QUALIFIER.test(this.peek()); this.at++) {
      pointers += Number(this.peek() === "*");
      isReference ||= this.peek() === "&";
    }
    const name = isName(this.peek()) ? this.name() : "";
    const isArray = this.peek() === "[";
    // After a name, a `(` begins the parameters of a function or the arguments of a constructor.
    let initial = /^[({]$/.test(this.peek()) ? number(NaN) : undefined;
    const length = isArray ? this.attempt(() => this.#length()) : undefined;
    for (let dimensions = Number(Boolean(length)); /^(?:[[({]|__attribute__)$/.test(this.peek());) {
      // An array of arrays is read as one of pointers.
      if (this.peek() === "[" && dimensions++ > 0) pointers++;
      this.at = closing(this.tokens, this.at) + 1;
    }
    if (this.accept("=")) initial = this.assignment();
    const type = this.typeNamed(typeName, pointers);
    return { name, type, qualifiers, isArray, length, isReference, initial };
  }

  #length(): Expression {
    this.expect("[");
    return this.closed(this.expression(), "]");
  }

  #statement(): Statement {
    return this.attempt(() => this.nested(() => this.#parsed())) ?? this.#unparsed();
  }

  #parsed(): Statement {
    const word = this.take();
    switch (word) {
      case ";":
        return EMPTY;
      case "{":
        return this.#block();
      case "if":
        return this.#if();
      case "while":
        return { kind: "loop", test: this.#bracketed(), body: this.#statement() };
      case "do":
        return this.#do();
      case "for":
        return this.#for();
      case "switch":
        return { kind: "switch", value: this.#bracketed(), body: this.#statement() };
      case "case":
      case "default":
        return this.#case(word);
      case "try":
        return this.#try();
      case "goto":
        return this.#ended({ kind: "goto", label: this.name() });
      case "break":
      case "continue":
        return this.#ended({ kind: word });
      case "return":
        return this.#ended({ kind: "return", value: this.#optional(";") });
    }
    if (isName(word) && this.accept(":")) return { kind: "label", label: word };
    this.at--;
    return this.#simple();
  }

  #simple(): Statement {
    const declarations = this.attempt(() => this.#declarations());
    if (declarations) return { kind: "declarations", declarations };
    return this.#ended({ kind: "expression", value: this.expression() });
  }

  #block(): Statement {
    const body = [];
    while (!this.done && !this.accept("}")) body.push(this.#statement());
    return { kind: "block", body };
  }

  #if(): Statement {
    const arms: Arm[] = [];
    do {
      arms.push({ test: this.#bracketed(), body: this.#statement() });
      if (!this.accept("else")) return { kind: "if", arms };
    } while (this.accept("if"));
    return { kind: "if", arms, otherwise: this.#statement() };
  }

  #do(): Statement {
    const body = this.#statement();
    this.expect("while");
    return this.#ended({ kind: "loop", body, test: this.#bracketed(), testsLast: true });
  }

  #for(): Statement {
    this.expect("(");
    const first = this.accept(";") ? EMPTY : this.#simple();
    const test = this.#optional(";");
    this.expect(";");
    const step = this.#optional(")");
    this.expect(")");
    return { kind: "block", body: [first, { kind: "loop", test, step, body: this.#statement() }] };
  }

  #case(word: string): Statement {
    const values = word === "case" ? [this.assignment()] : [];
    if (this.accept("...")) values.push(this.assignment());
    this.expect(":");
    return { kind: "case", values };
  }

  /** A handler runs only after an error, and such paths are left out. */
  #try(): Statement {
    const body = this.#statement();
    while (this.accept("catch"))
      this.at = closing(this.tokens, closing(this.tokens, this.at) + 1) + 1;
    return body;
  }

  #bracketed(): Expression {
    this.expect("(");
    return this.closed(this.expression(), ")");
  }

  #optional(closer: string): Expression | undefined {
    return this.peek() === closer ? undefined : this.expression();
  }

  /** The last `;` of a block is not insisted on, as a macro of a header may bring its own. */
  #ended(statement: Statement): Statement {
    if (!this.done && this.peek() !== "}") this.expect(";");
    return statement;
  }

  #unparsed(): Statement {
    const start = this.at;
    do this.at = closing(this.tokens, this.at) + 1;
    while (!this.done && !/^[;}]$/.test(this.peek(-1)) && nestingOf(this.tokens[this.at]) >= 0);
    return { kind: "unparsed", tokens: this.tokens.slice(start, this.at) };
  }
}

/** Lowers the statements of an action to a flow graph, with the functions that it calls inlined. */

import type { Formula } from "../../../text/lexer-program.js";
import type { Call, Expression, FunctionDefinition, Loop, Statement } from "../../c/syntax.js";
import { spell, writesIn, type Token } from "../../c/tokens.js";
import { apply, constant, label, rewrite, UNKNOWABLE, variable } from "../graph.js";
import type { Action, Node } from "../graph.js";
import { Scope } from "./builder.js";
import { nameOf } from "./calls.js";
import { DeclarationLowering } from "./declarations.js";
import { CONVERSION, REPORTS } from "./library.js";

/** Where the jumps inside one function or action lead. */
interface Frame {
  readonly labels: Map<string, Node>;
  readonly onReturn: (value: Expression | undefined) => void;
  readonly breakTo?: Node;
  readonly continueTo?: Node;
  readonly cases?: { readonly values: readonly Formula[]; readonly to: Node }[];
}

/** Past these, a call is no longer inlined. */
const MOST_CALLS_DEEP = 8;
const MOST_NODES = 4000;

export class Lowering extends DeclarationLowering {
  #frame!: Frame;
  readonly #calling: FunctionDefinition[] = [];

  /** Declares the file's variables, and lowers the code before the first rule. Call it first. */
  prelude(): Action {
    this.declareGlobals();
    return this.#action([this.unit.prelude], false, this.yylex);
  }

  /** `isDefault`: it is the rule that flex adds, for text that no other matches. */
  rule(tokens: readonly Token[], isAtEnd: boolean, isDefault: boolean): Action {
    const action = this.#action(
      isAtEnd ? [tokens] : [this.unit.beforeAction, tokens],
      isAtEnd,
      new Scope(this.yylex),
    );
    const { entry } = action;
    if (isDefault) entry.next = [{ kind: "drop", next: entry.next }];
    return action;
  }

  #action(pieces: readonly (readonly Token[])[], isAtEnd: boolean, scope: Scope): Action {
    this.action = { entry: (this.last = label()), isAtEnd, caveats: new Map() };
    this.scope = scope;
    this.size = 0;
    const skip: Node = { kind: "skip", next: [] };
    const labels = new Map<string, Node>();
    this.#frame = {
      labels,
      onReturn: (value) => this.#give(value),
      breakTo: skip,
      continueTo: skip,
    };
    for (const tokens of pieces) this.#statements(tokens);
    this.jump(skip);
    // All actions are in one function, so a `goto` may lead into another.
    for (const [name, node] of labels) {
      const other =
        node.next.length === 0 &&
        [...this.unit.actions.values(), this.unit.prelude].find((it) => hasLabel(it, name));
      if (other && !pieces.includes(other)) this.#within({}, () => this.#statements(other));
      this.jump(skip);
    }
    this.#closeLabels();
    this.settleOpenSteps();
    return this.action;
  }

  #closeLabels(): void {
    for (const [name, node] of this.#frame.labels) {
      if (node.next.length === 0)
        rewrite(node, {
          kind: "undecided",
          origin: { kind: "name", name: `goto ${name}` },
          next: [],
        });
    }
  }

  /** Returns from `yylex`. Branches and calls return by themselves, so that each token stays a constant. */
  #give(value: Expression | undefined): void {
    if (!value) return this.exit({ kind: "undecided", origin: { kind: "name", name: "return" } });
    if (value.kind === "conditional")
      return this.branch(
        value.test,
        () => this.#give(value.yes),
        () => this.#give(value.no),
      );
    if (value.kind === "cast" && !/char|short|bool/.test(value.type.name))
      return this.#give(value.operand);
    if (value.kind === "binary" && value.operator === ",")
      return (this.effect(value.left), this.#give(value.right));
    if (value.kind === "call" && this.#givesByCall(value)) return;
    // A start condition may have the name of a token.
    const named =
      value.kind === "name" && this.scope.get(value.name)?.index === undefined
        ? this.codes.byName.get(value.name)
        : undefined;
    const code = value.kind === "string" ? (this.codes.byLiteral.get(value.text) ?? NaN) : named;
    this.exit({
      kind: "return",
      value: code === undefined ? this.value(value) : constant(code),
      origin: value,
    });
  }

  #givesByCall(call: Call): boolean {
    const name = nameOf(call.callee);
    const callee = this.calleeOf(call);
    if (name === "yylex") this.exit({ kind: "skip" });
    else if (CONVERSION.test(name)) this.#give(call.args[0]);
    else if (
      !callee ||
      REPORTS.test(name) ||
      /char|short|bool/.test(callee.result.name) ||
      !this.#canInline(callee)
    )
      return false;
    else this.#enter(callee, call, (value) => this.#give(value));
    return true;
  }

  protected inline(callee: FunctionDefinition, call: Call): Formula | undefined {
    if (!this.#canInline(callee)) return undefined;
    const result = { index: this.newVariable(), type: callee.result };
    const after = label();
    this.#enter(callee, call, (value) => {
      this.write(result, value ? this.value(value) : UNKNOWABLE);
      this.jump(after);
    });
    this.place(after);
    return variable(result.index);
  }

  #canInline(callee: FunctionDefinition): boolean {
    return (
      this.size < MOST_NODES &&
      this.#calling.length < MOST_CALLS_DEEP &&
      !this.#calling.includes(callee)
    );
  }

  #enter(callee: FunctionDefinition, { args }: Call, onReturn: Frame["onReturn"]): void {
    const scope = new Scope(this.globals);
    const writes = writesIn(callee.body);
    args.forEach((argument, i) => {
      const parameter = callee.parameters.at(i);
      if (!parameter?.name) this.value(argument);
      else scope.set(parameter.name, this.bind(parameter, argument, writes.has(parameter.name)));
    });
    this.#calling.push(callee);
    const frame = {
      labels: new Map(),
      onReturn,
      breakTo: undefined,
      continueTo: undefined,
      cases: undefined,
    };
    this.#within(frame, () => {
      this.scope = scope;
      this.#statements(callee.body);
      onReturn(undefined);
      this.#closeLabels();
    });
    this.#calling.pop();
  }

  #statements(tokens: readonly Token[]): void {
    for (const statement of this.unit.statementsOf(tokens)) this.#statement(statement);
  }

  #statement(statement: Statement): void {
    const frame = this.#frame;
    switch (statement.kind) {
      case "block":
        return this.#within({}, () => statement.body.forEach((it) => this.#statement(it)));
      case "expression":
        return statement.value.kind === "name"
          ? this.suspect(statement.value)
          : this.effect(statement.value);
      case "declarations":
        return statement.declarations.forEach((it) => this.scope.set(it.name, this.declare(it)));
      case "if":
        return this.#if(statement);
      case "loop":
        return this.#loop(statement);
      case "switch":
        return this.#switch(statement.value, statement.body);
      case "case":
        return void frame.cases?.push({
          values: statement.values.map((it) => this.value(it)),
          to: this.place(label()),
        });
      case "label":
      case "goto": {
        const node = frame.labels.get(statement.label) ?? label();
        frame.labels.set(statement.label, node);
        if (statement.kind === "goto") this.jump(node);
        else if (node.next.length === 0 && node !== this.last) this.place(node);
        return;
      }
      case "break":
      case "continue":
        return this.jump(
          (statement.kind === "break" ? frame.breakTo : frame.continueTo) ?? {
            kind: "fail",
            next: [],
          },
        );
      case "return":
        return frame.onReturn(statement.value);
      case "unparsed":
        return this.#unparsed(statement.tokens);
    }
  }

  #if({ arms, otherwise }: Statement & { kind: "if" }): void {
    const after = label();
    for (const { test, body } of arms)
      this.branch(
        test,
        () => (this.#statement(body), this.jump(after)),
        () => {},
      );
    if (otherwise) this.#statement(otherwise);
    this.place(after);
  }

  #loop({ test, step, body, testsLast }: Loop): void {
    const [top, inside, continueTo, breakTo] = [label(), label(), label(), label()];
    if (testsLast) this.jump(inside);
    this.place(top);
    if (test) this.condition(test, inside, breakTo);
    this.place(inside);
    this.#within({ breakTo, continueTo }, () => this.#statement(body));
    this.place(continueTo);
    if (step) this.effect(step);
    this.jump(top);
    this.place(breakTo);
  }

  #switch(origin: Expression, body: Statement): void {
    const value = this.value(origin);
    const [dispatch, breakTo] = [label(), label()];
    const cases: Frame["cases"] = [];
    this.jump(dispatch);
    this.#within({ breakTo, cases }, () => this.#statement(body));
    this.jump(breakTo);
    this.place(dispatch);
    for (const { values, to } of cases) {
      const [low, high] = values;
      if (!low) continue;
      const next = label();
      const matches = high
        ? apply("&", apply(">=", value, low), apply("<=", value, high))
        : apply("==", value, low);
      this.test(matches, to, next, origin);
      this.place(next);
    }
    this.jump(cases.find(({ values }) => values.length === 0)?.to ?? breakTo);
    this.place(breakTo);
  }

  /** Such as a lambda, or a loop that is a macro of a header. It may or may not take its jumps. */
  #unparsed(tokens: readonly Token[]): void {
    const origin = { kind: "name", name: spell(tokens.slice(0, 40)) } as const;
    this.passOver(tokens, origin);
    if (!tokens.some(({ text }) => text === "return" || text === "goto")) return;
    const leave = (): void => this.#frame.onReturn({ kind: "name", name: origin.name });
    this.branch(origin, leave, () => {});
  }

  #within(changes: Partial<Frame>, lower: () => void): void {
    const [frame, scope] = [this.#frame, this.scope];
    this.#frame = { ...frame, ...changes };
    this.scope = new Scope(scope);
    lower();
    [this.#frame, this.scope] = [frame, scope];
  }
}

function hasLabel(tokens: readonly Token[], name: string): boolean {
  return tokens.some(({ text }, at) => text === name && tokens[at + 1]?.text === ":");
}

/** What lowering works with: the graph that it extends, and the names that are in scope. */

import { UNKNOWN } from "../../../text/c-values.js";
import { YYTEXT, type Formula } from "../../../text/lexer-program.js";
import type { Expression, Type } from "../../c/syntax.js";
import { apply, constant, label, variable, type Action, type Node } from "../graph.js";
import type { TokenCodes } from "../tokens.js";
import { SCANNER_NAMES, scannerVariables, type Variable } from "../variables.js";
import { VOLATILE } from "./library.js";
import type { Unit } from "./unit.js";

/** What a name stands for: a constant, or a variable. */
export interface Binding {
  readonly constant?: Formula;
  readonly index?: number;
  readonly type?: Type;
  readonly isArray?: boolean;
  /** The number of elements that an array is declared with. */
  readonly length?: Formula;
  /** The object outside the action that it is, or points to, such as `yyextra`. */
  path?: string;
  /** For a parameter that was given `&x`: the binding of `x`. */
  readonly pointee?: Binding;
}

export class Scope {
  readonly #bindings = new Map<string, Binding>();

  constructor(private readonly outer?: Scope) {}

  get(name: string): Binding | undefined {
    return this.#bindings.get(name) ?? this.outer?.get(name);
  }

  set(name: string, binding: Binding): void {
    if (!this.outer || !SCANNER_NAMES.includes(name)) this.#bindings.set(name, binding);
  }
}

export class Builder {
  readonly variables = scannerVariables();
  /** The names of flex and of the grammar, and within those the file's own. */
  protected readonly globals: Scope;
  protected scope: Scope;
  protected action: Action = { entry: label(), isAtEnd: false, caveats: new Map() };
  /** The last node, whose successor comes next. */
  protected last = this.action.entry;
  /** The number of nodes made for this action. */
  protected size = 0;

  readonly #foreign = new Map<string, Binding>();
  /** Pointers that were copied from each other share a set. `yytext` has one for each action. */
  readonly #aliases = new Map<number | Action, Set<number | Action>>();
  readonly #stores: {
    readonly node: Node;
    readonly old: number;
    readonly through: number | Action;
  }[] = [];

  constructor(
    protected readonly unit: Unit,
    protected readonly codes: TokenCodes,
    modes: ReadonlyMap<string, number>,
  ) {
    const given = new Scope();
    for (const [name, value] of [...codes.byName, ...modes])
      given.set(name, { constant: constant(value) });
    SCANNER_NAMES.forEach((name, index) => given.set(name, { index }));
    this.scope = this.globals = new Scope(given);
  }

  protected emit(node: Omit<Node, "next">): Node {
    this.size++;
    return this.place({ ...node, next: [] });
  }

  protected place(node: Node): Node {
    this.last.next.push(node);
    return (this.last = node);
  }

  /** After these three, code is dead until a label is placed. */
  protected jump(to: Node): void {
    this.place(to);
    this.last = label();
  }

  protected exit(node: Omit<Node, "next">): void {
    this.emit(node);
    this.last = label();
  }

  protected test(value: Formula, yes: Node, no: Node, origin: Expression): void {
    this.emit({ kind: "test", value, origin }).next.push(yes, no);
    this.last = label();
  }

  protected assign(index: number, value: Formula, origin?: Expression): Node {
    return this.emit({ kind: "assign", variable: index, value, origin });
  }

  protected newVariable(name = "", storage: Variable["storage"] = "local"): number {
    return this.variables.push({ name, storage, initial: UNKNOWN }) - 1;
  }

  protected lookUp(name: string): Binding {
    return this.scope.get(name) ?? this.foreign(name);
  }

  /** A variable that the file does not define. It stays unknown unless a rule assigns to it. */
  protected foreign(path: string): Binding {
    if (!this.#foreign.has(path)) {
      const index = this.newVariable(path, "foreign");
      this.variables[index].isOpaque = VOLATILE.test(path);
      this.#foreign.set(path, { index, path });
    }
    return this.#foreign.get(path)!;
  }

  /** The variables that code which assigns to this name may change. */
  protected variablesCalled(name: string): number[] {
    const members = [...this.#foreign].filter(([path]) => path.endsWith(`.${name}`));
    return [this.lookUp(name), ...members.map(([, it]) => it)].flatMap(({ index }) => index ?? []);
  }

  protected noteCopy(target: number, source: number): void {
    const [a, b] = [target, source]
      .map((index) => this.#aliasesOf(this.#keyOf(index)))
      .sort((x, y) => y.size - x.size);
    if (a !== b) for (const key of b) this.#aliases.set(key, a.add(key));
  }

  /** `array` is the new value of the pointer, whose array has changed. */
  protected store(pointer: number, array: Formula): void {
    const old = this.newVariable();
    this.assign(old, variable(pointer));
    this.#stores.push({ node: this.assign(pointer, array), old, through: this.#keyOf(pointer) });
  }

  /** A store makes a new array. Now that all copies of its pointer are known, they are moved to it. */
  finish(): void {
    for (const { node, old, through } of this.#stores) {
      const copies = new Set(
        [...this.#aliasesOf(through)].map((key) => (typeof key === "number" ? key : YYTEXT)),
      );
      copies.delete(node.variable!);
      for (const copy of copies) {
        const value = apply("moved", variable(copy), variable(old), variable(node.variable!));
        node.next = [{ kind: "assign", variable: copy, value, next: node.next }];
      }
    }
  }

  #keyOf(index: number): number | Action {
    return index === YYTEXT ? this.action : index;
  }

  #aliasesOf(key: number | Action): Set<number | Action> {
    if (!this.#aliases.has(key)) this.#aliases.set(key, new Set([key]));
    return this.#aliases.get(key)!;
  }
}

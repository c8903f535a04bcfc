/** Lowers declarations: each name becomes a constant, or a variable with its first value. */

import type { Formula } from "../../../text/lexer-program.js";
import type { Declaration, Expression } from "../../c/syntax.js";
import { constant, constantIn, substituted, UNKNOWABLE, variablesIn } from "../graph.js";
import type { Variable } from "../variables.js";
import { Scope, type Binding } from "./builder.js";
import { CallLowering } from "./calls.js";
import { converted, isUnmodelled } from "./types.js";

const emptyArray = (): Formula => constant({ cells: [], at: 0 });

export abstract class DeclarationLowering extends CallLowering {
  readonly #statics = new Map<Declaration, Binding>();
  /** The names that the code before the first rule declares, which all actions can see. */
  protected readonly yylex = new Scope(this.globals);

  protected declareGlobals(): void {
    const { library, own } = this.unit;
    for (const declaration of [...library.declarations, ...own.declarations]) {
      if (declaration.qualifiers.has("extern") && !declaration.initial) continue;
      if (this.codes.byName.has(declaration.name)) continue;
      const storage = declaration.qualifiers.has("static") ? "static" : "global";
      this.globals.set(declaration.name, this.#static(declaration, storage));
    }
  }

  /** A parameter, or a C++ reference. `isAssigned`: does its function assign to it? */
  protected bind(
    { name, type, isArray, isReference }: Declaration,
    given: Expression,
    isAssigned: boolean,
  ): Binding {
    const shared = isReference && !isUnmodelled(type) ? this.placeOf(given) : undefined;
    if (shared) return shared;
    const isAddress = given.kind === "unary" && given.operator === "&";
    const pointee = isAssigned
      ? undefined
      : isAddress
        ? this.placeOf(given.operand)
        : this.placeOf(given)?.pointee;
    const binding = { index: this.newVariable(name), type, isArray, pointee };
    this.write(binding, pointee ? UNKNOWABLE : this.value(given), given);
    return binding;
  }

  protected declare(declaration: Declaration): Binding {
    const { name, type, qualifiers, isArray, initial } = declaration;
    if (qualifiers.has("extern")) return this.globals.get(name) ?? this.foreign(name);
    if (qualifiers.has("static")) return this.#static(declaration, "static");
    if (declaration.isReference && initial) return this.bind(declaration, initial, false);
    const binding = {
      index: this.newVariable(name, this.scope === this.yylex ? "static" : "local"),
      type,
      isArray,
      length: declaration.length && this.value(declaration.length),
    };
    this.variables[binding.index].initial = 0;
    if (initial) this.write(binding, this.value(initial), initial);
    else if (isArray) this.assign(binding.index, emptyArray());
    else this.variables[binding.index].isOpaque = isUnmodelled(type);
    return binding;
  }

  #static(declaration: Declaration, storage: Variable["storage"]): Binding {
    let binding = this.#statics.get(declaration);
    if (binding) return binding;
    const { name, type, qualifiers, isArray, initial } = declaration;
    // A pointer that nothing in the file sets must be set by a macro of a header.
    const isUnset = type.pointers > 0 && storage === "static" && !this.unit.writes.has(name);
    const isRecord = type.name === "struct" && type.pointers === 0;
    const blank = isArray || isRecord ? emptyArray() : isUnset ? UNKNOWABLE : constant(0);
    const given = initial ? this.value(initial) : blank;
    const start = substituted(given, (other) => constant(this.variables[other].initial));
    const value = constantIn(isArray ? start : converted(start, type)) ?? NaN;
    const isConstant =
      (qualifiers.has("const") || qualifiers.has("constexpr")) && type.pointers === 0;
    const index = isConstant ? undefined : this.newVariable(name, storage);
    if (index !== undefined) this.variables[index].initial = value;
    if (index !== undefined) for (const other of variablesIn(given)) this.noteCopy(index, other);
    binding = {
      length: declaration.length && this.value(declaration.length),
      constant: isConstant ? constant(value) : undefined,
      index,
      type,
      isArray,
      path: name,
    };
    this.#statics.set(declaration, binding);
    return binding;
  }
}

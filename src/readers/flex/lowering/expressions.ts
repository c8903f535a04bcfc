/** Lowers C expressions: their effects become steps, and what is left is a formula without any. */

import { integer, stringValue, type Operator } from "../../../text/c-values.js";
import { SCANNER_VARIABLES, type Formula } from "../../../text/lexer-program.js";
import type { Assignment, Binary, Call, Expression, Type } from "../../c/syntax.js";
import { apply, constant, constantIn, label, UNKNOWABLE, variable, type Node } from "../graph.js";
import { Builder, type Binding } from "./builder.js";
import { INTERNAL } from "./library.js";
import { converted, isUnsigned } from "./types.js";

const ZERO = constant(0);

export abstract class ExpressionLowering extends Builder {
  /** `isUsed`: does anything take its value? */
  protected abstract call(call: Call, isUsed: boolean): Formula;
  /** Takes `throw x` and `cerr << x`. */
  protected abstract announce(how: "throw" | "<<", expression: Expression): void;

  protected effect(expression: Expression): void {
    if (expression.kind === "call") this.call(expression, false);
    else if (expression.kind === "cast") this.effect(expression.operand);
    else if (expression.kind === "assignment") this.#assignment({ ...expression, givesOld: false });
    else if (expression.kind === "binary" && expression.operator === ",") {
      this.effect(expression.left);
      this.effect(expression.right);
    } else {
      this.value(expression);
      if (expression.kind === "binary" && expression.operator === "<<")
        this.announce("<<", expression);
    }
  }

  protected value(expression: Expression): Formula {
    switch (expression.kind) {
      case "number":
        return constant(expression.value);
      case "string":
        return constant(stringValue(expression.text));
      case "name":
        return read(this.lookUp(expression.name));
      case "unary":
        return this.#unary(expression);
      case "binary":
        return this.#binary(expression);
      case "assignment":
        return this.#assignment(expression);
      case "conditional":
        return this.#either(expression.test, expression.yes, expression.no);
      case "call":
        return this.call(expression, true);
      case "member":
        return this.#member(expression);
      case "cast":
        return converted(this.value(expression.operand), expression.type);
      case "list": {
        const cells = expression.items.map((item) => constantIn(this.value(item)) ?? NaN);
        return constant({ cells, at: 0 });
      }
    }
  }

  protected condition(test: Expression, yes: Node, no: Node): void {
    if (test.kind === "unary" && test.operator === "!")
      return this.condition(test.operand, no, yes);
    if (!isLogical(test)) return this.test(this.value(test), yes, no, test);
    const second = label();
    if (test.operator === "&&") this.condition(test.left, second, no);
    else this.condition(test.left, yes, second);
    this.place(second);
    this.condition(test.right, yes, no);
  }

  protected branch(test: Expression, ifTrue: () => void, ifFalse: () => void): void {
    const [yes, no, after] = [label(), label(), label()];
    this.condition(test, yes, no);
    this.place(yes);
    ifTrue();
    this.jump(after);
    this.place(no);
    ifFalse();
    this.place(after);
  }

  #either(test: Expression, yes: Expression, no: Expression): Formula {
    const index = this.newVariable();
    const giving = (it: Expression) => (): void => this.write({ index }, this.value(it), it);
    this.branch(test, giving(yes), giving(no));
    return variable(index);
  }

  #unary(expression: Expression & { kind: "unary" }): Formula {
    const { operator, operand } = expression;
    if (operator === "sizeof")
      return operand.kind === "string"
        ? apply("+", apply("strlen", this.value(operand)), constant(1))
        : UNKNOWABLE;
    const place = this.placeOf(operator === "&" ? operand : expression);
    if (operator === "&") {
      if (operand.kind === "unary" && operand.operator === "*" && !place)
        return this.value(operand.operand);
      if (place?.index !== undefined && place.index >= SCANNER_VARIABLES)
        this.variables[place.index].isOpaque = true;
      return UNKNOWABLE;
    }
    if (place) return read(place);
    const value = this.value(operand);
    if (operator === "*")
      return converted(apply("element", ...indexed(value)), this.#pointeeType(operand));
    if (operator === "throw") this.announce(operator, operand);
    if (operator === "!") return apply("==", value, ZERO);
    return operator === "+" ? value : apply("-", constant(operator === "~" ? -1 : 0), value);
  }

  #binary(expression: Binary): Formula {
    const { operator, left, right } = expression;
    if (operator === "&&" || operator === "||")
      return this.#either(expression, { kind: "number", value: 1 }, { kind: "number", value: 0 });
    if (operator === ",") return (this.effect(left), this.value(right));
    const length = operator === "/" ? this.#arrayLength(left, right) : undefined;
    if (length !== undefined) return constant(length);
    const wraps =
      /^(?:[<>]=?|[=!]=|[/%])$/.test(operator) &&
      this.#isUnsigned({ ...expression, operator: "+" });
    const operands = [left, right].map((it) =>
      wraps ? apply("unsigned", this.value(it), constant(32)) : this.value(it),
    );
    // In C++ this compares texts, and in C addresses.
    const comparesText =
      /^[=!]=$/.test(operator) && (left.kind === "string" || right.kind === "string");
    return comparesText ? UNKNOWABLE : apply(operator as Operator, ...operands);
  }

  /** C compares and divides such a value, and what it is combined with, without a sign. */
  #isUnsigned(it: Expression): boolean {
    if (it.kind === "number") return /^\d.*u/i.test(it.text ?? "");
    if (it.kind === "call") return it.callee.kind === "name" && it.callee.name === "strlen";
    if (it.kind === "binary")
      return (
        /^[-+*]$/.test(it.operator) && [it.left, it.right].some((part) => this.#isUnsigned(part))
      );
    const { type, isArray }: Binding =
      it.kind === "cast" ? it : it.kind === "name" ? this.lookUp(it.name) : {};
    return !isArray && isUnsigned(type);
  }

  /** `sizeof table / sizeof table[0]` */
  #arrayLength(whole: Expression, one: Expression): number | undefined {
    if (whole.kind !== "unary" || whole.operator !== "sizeof") return undefined;
    const binding =
      one.kind === "unary" && one.operator === "sizeof" ? this.placeOf(whole.operand) : undefined;
    if (!binding?.isArray) return undefined;
    const array = constantIn(binding.constant) ?? this.variables[binding.index!].initial;
    if (binding.length) return integer(constantIn(binding.length) ?? NaN);
    return (typeof array === "object" && array.cells.length) || undefined;
  }

  /** A member that no code assigns to can only be a column of a table. */
  #member(expression: Expression & { kind: "member" }): Formula {
    const place = this.placeOf(expression);
    if (place) return read(place);
    const record = this.value(expression.object);
    const whole = record.op === "variable" ? this.variables[record.index] : undefined;
    if (whole?.initial === 0 && whole.storage !== "local") return UNKNOWABLE;
    return this.unit.writes.has(expression.name)
      ? UNKNOWABLE
      : this.#column(record, expression.name);
  }

  #column(record: Formula, member: string): Formula {
    const columns = new Set(this.unit.own.structs.map((members) => members.indexOf(member)));
    columns.delete(-1);
    return columns.size === 1 ? apply("element", record, constant([...columns][0])) : UNKNOWABLE;
  }

  #assignment(assignment: Assignment): Formula {
    const { operator, target, givesOld } = assignment;
    const given = this.value(assignment.value);
    const updated = (old: Formula): Formula =>
      operator ? apply(operator as Operator, old, given) : given;
    const { name = "" } = target.kind === "name" || target.kind === "member" ? target : {};
    if (INTERNAL.test(name)) this.exit({ kind: "undecided", origin: assignment });
    const place = this.placeOf(target);
    if (place) {
      const result = givesOld ? this.#copy(read(place)) : read(place);
      this.write(place, updated(read(place)), assignment.value);
      return result;
    }
    if (target.kind !== "unary" || target.operator !== "*") return (this.value(target), UNKNOWABLE);
    const [array, index] = indexed(this.value(target.operand));
    const old = apply("element", array, index);
    const value = converted(updated(old), this.#pointeeType(target.operand));
    const result = this.#copy(givesOld ? old : value);
    this.overwrite(array, apply("withElement", array, index, value));
    return result;
  }

  #copy(value: Formula): Formula {
    const index = this.newVariable();
    this.write({ index }, value);
    return variable(index);
  }

  protected write(place: Binding, value: Formula, origin?: Expression): void {
    const { index, type, isArray } = place;
    if (index === undefined) return;
    const known = this.variables[index];
    if (known.storage === "foreign") known.initial = this.#firstValue(known.name);
    if (known.storage === "local") place.path = origin && this.pathOf(origin);
    const source = baseOf(value);
    if (source !== undefined) this.noteCopy(index, source);
    this.assign(index, isArray ? value : converted(value, type), origin);
  }

  /** A foreign variable is taken to start at 0, unless it is a member of a struct that the file fills in. */
  #firstValue(path: string): number {
    const [root, member] = path.split(".");
    const index = this.globals.get(root)?.index;
    const record = index === undefined ? UNKNOWABLE : constant(this.variables[index].initial);
    return integer(constantIn(this.#column(record, member)) ?? 0) || 0;
  }

  /** The array that the pointer points into has changed. */
  protected overwrite(pointer: Formula, array: Formula): void {
    // An array of arrays is given up on.
    if (pointer.op === "element") return this.overwrite(pointer.operands[0], UNKNOWABLE);
    const index = baseOf(pointer);
    if (index === undefined) return;
    const known = this.variables[index];
    if (known.storage === "foreign" && Number.isNaN(known.initial))
      known.initial = { cells: [], at: 0 };
    this.store(index, pointer.op === "variable" ? array : UNKNOWABLE);
  }

  /** The variable that the expression names, if it names one. It has no effects then. */
  protected placeOf(expression: Expression): Binding | undefined {
    if (expression.kind === "name") return this.lookUp(expression.name);
    if (expression.kind === "unary" && expression.operator === "*")
      return this.placeOf(expression.operand)?.pointee;
    const path =
      expression.kind === "member" &&
      this.unit.writes.has(expression.name) &&
      this.pathOf(expression);
    return path ? this.foreign(path) : undefined;
  }

  /** `state.depth`, for `((struct s *) state)->depth` and any other way to write it. */
  protected pathOf(expression: Expression): string | undefined {
    if (expression.kind === "name") return this.lookUp(expression.name).path;
    if (
      expression.kind === "cast" ||
      (expression.kind === "unary" && "*&".includes(expression.operator))
    )
      return this.pathOf(expression.operand);
    const object = expression.kind === "member" && this.pathOf(expression.object);
    return object ? `${object}.${expression.name}` : undefined;
  }

  #pointeeType(pointer: Expression): Type | undefined {
    if (pointer.kind === "binary") return this.#pointeeType(pointer.left);
    if (pointer.kind === "assignment") return this.#pointeeType(pointer.target);
    const { type, isArray }: Binding =
      pointer.kind === "cast" ? pointer : (this.placeOf(pointer) ?? {});
    return type && { name: type.name, pointers: Math.max(type.pointers - Number(!isArray), 0) };
  }
}

export function read({ constant, index }: Binding): Formula {
  return constant ?? variable(index!);
}

function isLogical(expression: Expression): expression is Binary {
  return (
    expression.kind === "binary" && (expression.operator === "&&" || expression.operator === "||")
  );
}

/** An address as an array and an index. */
function indexed(address: Formula): [Formula, Formula] {
  if (address.op !== "+" && address.op !== "-") return [address, ZERO];
  const [array, first] = indexed(address.operands[0]);
  const [, offset] = address.operands;
  return [array, first === ZERO && address.op === "+" ? offset : apply(address.op, first, offset)];
}

/** If the formula is a pointer: the variable whose array it points into. */
function baseOf(formula: Formula): number | undefined {
  if (formula.op === "variable") return formula.index;
  const keepsArray = formula.op === "+" || formula.op === "-" || formula.op === "strstr";
  return keepsArray ? baseOf(formula.operands[0]) : undefined;
}

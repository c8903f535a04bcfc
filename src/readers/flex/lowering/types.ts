/** What C's types do to a value, with the sizes that they have on 64-bit Linux. */

import type { Formula } from "../../../text/lexer-program.js";
import type { Type } from "../../c/syntax.js";
import { apply, constant, UNKNOWABLE } from "../graph.js";

/** The value as a variable of this type would hold it. A type from a header is taken to hold any. */
export function converted(value: Formula, type: Type | undefined): Formula {
  if (!type || type.pointers > 0) return value;
  if (isUnmodelled(type)) return UNKNOWABLE;
  const { name } = type;
  if (name === "bool" || name === "_Bool") return apply("!=", value, constant(0));
  const bits = /char|int8/.test(name) ? 8 : /short|int16/.test(name) ? 16 : 32;
  if (
    /long/.test(name) ||
    !/^(?:u_?)?(?:char|short|int(?:8|16|32)?)(?:_t)?$| |^unsigned$/.test(name)
  )
    return value;
  if (/^u|unsigned/.test(name)) return apply("unsigned", value, constant(bits));
  return bits < 32 || mayOverflow(value) ? apply("signed", value, constant(bits)) : value;
}

/** Narrower types become `int` before they are used. */
export function isUnsigned(type: Type | undefined): boolean {
  return (
    type?.pointers === 0 &&
    /^(?:size_t|uint(?:32|64)_t|(?!.*(?:char|short)).*unsigned.*)$/.test(type.name)
  );
}

/** Floating-point numbers, and C++'s strings and containers. */
export function isUnmodelled({ name, pointers }: Type): boolean {
  return pointers === 0 && /float|double|string|<>/i.test(name);
}

/** No count comes near the end of an `int`, but a hash does. */
function mayOverflow(value: Formula): boolean {
  if (value.op === "constant") return true;
  return (
    "operands" in value &&
    (/^(?:\*|<<|unsigned)$/.test(value.op) ||
      value.operands.some((it) => it.op !== "constant" && mayOverflow(it)))
  );
}

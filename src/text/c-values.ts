/**
 * The values of a lexer's programs, and C's operators on them. The flex reader folds constants with
 * these, and the interpreter computes with them.
 */

/** An integer, a pointer, or `UNKNOWN`. The null pointer is 0. */
export type Value = number | Pointer;

/** Arrays never change: a store makes a copy. A string is its bytes in UTF-8, as signed `char`s. */
export interface Pointer {
  /** Zeros follow the last. */
  readonly cells: readonly Value[];
  readonly at: number;
}

/** What only C code could compute. Any operator that is given it gives it back. */
export const UNKNOWN = NaN;

const LONGEST_ARRAY = 1 << 16;

export function stringValue(text: string): Pointer {
  const cells: number[] = [];
  for (const character of text) {
    const point = character.codePointAt(0)!;
    const following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    cells.push(following === 0 ? point : (-128 >> following) | (point >> (6 * following)));
    for (let i = following - 1; i >= 0; i--) cells.push(-128 | ((point >> (6 * i)) & 63));
  }
  return { cells, at: 0 };
}

/** In UTF-8, every byte of a character but the first is 10xxxxxx. */
export const continuesCharacter = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** An integer, or `UNKNOWN` for a pointer. */
export const integer = (value: Value): number => (typeof value === "number" ? value : UNKNOWN);

type Operation = (a: Value, b: Value, c: Value) => Value;

const arithmetic =
  (compute: (a: number, b: number) => number): Operation =>
  (a, b) => {
    const result = Number.isNaN(integer(a) + integer(b)) ? NaN : compute(a as number, b as number);
    return Number.isSafeInteger(result) ? result + 0 : UNKNOWN;
  };

/** JavaScript's bitwise operators cut their operands to 32 bits. */
const bitwise = (compute: (a: bigint, b: bigint) => bigint): Operation =>
  arithmetic((a, b) => Number(compute(BigInt(a), BigInt(b))));

const comparison =
  (holds: (difference: number) => boolean): Operation =>
  (a, b) => {
    const isOneNull = typeof a !== typeof b && (a === 0 || b === 0);
    const difference = isOneNull ? (a === 0 ? -1 : 1) : integer(subtract(a, b));
    return Number.isNaN(difference) ? UNKNOWN : Number(holds(difference));
  };

function add(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "object") return add(b, a);
  const sum = (typeof a === "number" ? a : a.at) + integer(b);
  if (!Number.isSafeInteger(sum)) return UNKNOWN;
  return typeof a === "number" ? sum : { cells: a.cells, at: sum };
}

function subtract(a: Value, b: Value): Value {
  if (typeof b === "number") return add(a, -b);
  return typeof a === "object" && a.cells === b.cells ? a.at - b.at : UNKNOWN;
}

function element(array: Value, index: Value): Value {
  if (typeof array === "number") return UNKNOWN;
  const at = array.at + integer(index);
  return at >= 0 ? (array.cells[at] ?? 0) : UNKNOWN;
}

function withElement(array: Value, index: Value, value: Value): Value {
  if (typeof array === "number") return UNKNOWN;
  const at = array.at + integer(index);
  if (!(at >= 0 && at < LONGEST_ARRAY)) return UNKNOWN;
  const cells = [...array.cells];
  while (cells.length < at) cells.push(0);
  cells[at] = value;
  return { cells, at: array.at };
}

/** A pointer as it is once the array of `old` has become that of `now`. */
function moved(pointer: Value, old: Value, now: Value): Value {
  if (typeof pointer === "number") return pointer;
  if (typeof old === "number") return UNKNOWN;
  if (pointer.cells !== old.cells) return pointer;
  return typeof now === "number" ? UNKNOWN : { cells: now.cells, at: pointer.at };
}

const comparing =
  (fold: (byte: number) => number): Operation =>
  (a, b, most) => {
    if (Number.isNaN(integer(most))) return UNKNOWN;
    for (let i = 0; i < integer(most); i++) {
      const [x, y] = [integer(element(a, i)), integer(element(b, i))];
      if (Number.isNaN(x + y)) return UNKNOWN;
      const difference = fold(x & 255) - fold(y & 255);
      if (difference !== 0 || x === 0) return difference;
    }
    return 0;
  };

const strncmp = comparing((byte) => byte);

function strlen(text: Value): number {
  for (let length = 0; ; length++) {
    const byte = integer(element(text, length));
    if (!byte) return byte + length;
  }
}

function strstr(text: Value, part: Value): Value {
  const length = strlen(part);
  const last = strlen(text) - length;
  for (let at = 0; at <= last; at++) {
    if (strncmp(add(text, at), part, length) === 0) return add(text, at);
  }
  return Number.isNaN(last) ? UNKNOWN : 0;
}

function strndup(text: Value, most: Value): Value {
  const length = Math.min(strlen(text), integer(most));
  if (typeof text === "number" || !(length >= 0)) return UNKNOWN;
  return { cells: text.cells.slice(text.at, text.at + length), at: 0 };
}

/** Generated modules store an operator as its place in this list, which may only grow at the end. */
export const OPERATIONS = {
  "+": add,
  "-": subtract,
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => Math.trunc(a / b)),
  "%": arithmetic((a, b) => a % b),
  "<<": arithmetic((a, b) => a * 2 ** b),
  ">>": arithmetic((a, b) => Math.floor(a / 2 ** b)),
  "&": bitwise((a, b) => a & b),
  "|": bitwise((a, b) => a | b),
  "^": bitwise((a, b) => a ^ b),
  "==": comparison((difference) => difference === 0),
  "!=": comparison((difference) => difference !== 0),
  "<": comparison((difference) => difference < 0),
  "<=": comparison((difference) => difference <= 0),
  ">": comparison((difference) => difference > 0),
  ">=": comparison((difference) => difference >= 0),
  /** Conversions to a type of so many bits, 32 at most. */
  signed: arithmetic((value, bits) => (value << (32 - bits)) >> (32 - bits)),
  unsigned: arithmetic((value, bits) => (value << (32 - bits)) >>> (32 - bits)),
  element,
  withElement,
  moved,
  strlen,
  strncmp,
  strncasecmp: comparing((byte) => (byte >= 65 && byte <= 90 ? byte + 32 : byte)),
  strstr,
  strndup,
} satisfies Record<string, Operation>;

export type Operator = keyof typeof OPERATIONS;

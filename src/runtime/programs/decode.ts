/** Reads the stored programs of a lexer. It mirrors render/module/programs.ts. */

import { OPERATIONS, UNKNOWN, type Operator, type Value } from "../../text/c-values.js";
import { STEP_KINDS, type Formula, type Program } from "../../text/lexer-program.js";
import { decodeLexer } from "../stored/decode.js";
import type { Reader } from "../stored/reader.js";
import type { LexerTables } from "../tables.js";

/** A choice is stored as its place in one of these lists. */
export const VALUE_KINDS = ["integer", "unknown", "pointer"] as const;
export const formulaKinds = (): Formula["op"][] => [
  "constant",
  "variable",
  ...(Object.keys(OPERATIONS) as Operator[]),
];

export function decodeProgramLexer(input: Reader): LexerTables {
  const lexer = decodeLexer(input);
  const kinds = formulaKinds();
  const arrays: Value[][] = [];

  function value(): Value {
    const kind = input.choice(VALUE_KINDS);
    if (kind === "pointer") {
      const number = input.natural() || arrays.push(input.list(value));
      return { cells: arrays[number - 1], at: input.integer() };
    }
    return kind === "integer" ? (input.flag() ? -1 : 1) * input.natural() : UNKNOWN;
  }

  function formula(): Formula {
    const op = input.choice(kinds);
    if (op === "constant") return { op, value: value() };
    return op === "variable"
      ? { op, index: input.natural() }
      : { op, operands: input.list(formula) };
  }

  const program = (): Program => ({
    line: input.natural(),
    steps: input.list(() => ({
      kind: input.choice(STEP_KINDS),
      variable: input.optional(input.natural),
      value: input.optional(formula),
      message: input.optional(input.text),
      next: input.naturals(),
    })),
  });

  const programs = {
    file: input.text(),
    conditions: input.list(input.text),
    variables: input.list(value),
    codes: input.list(() => [input.natural(), input.natural()] as const),
    prelude: input.optional(program) ?? null,
    rules: input.list(() => ({
      head: input.optional(input.natural) ?? null,
      program: input.optional(program) ?? null,
    })),
  };
  return { ...lexer, programs };
}

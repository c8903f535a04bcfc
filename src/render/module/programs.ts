/** Stores the programs of a lexer. It mirrors runtime/programs/decode.ts. */

import { formulaKinds, VALUE_KINDS } from "../../runtime/programs/decode.js";
import type { LexerPrograms } from "../../runtime/tables.js";
import type { Value } from "../../text/c-values.js";
import { STEP_KINDS, type Formula, type Program } from "../../text/lexer-program.js";
import type { Writer } from "./writer.js";

export function encodePrograms(out: Writer, programs: LexerPrograms): void {
  const kinds = formulaKinds();
  const arrays = new Map<readonly Value[], number>();

  function value(it: Value): void {
    out.choice(
      typeof it === "object" ? "pointer" : Number.isNaN(it) ? "unknown" : "integer",
      VALUE_KINDS,
    );
    if (typeof it === "object") {
      // Pointers into one array must stay so: an array is spelled out once, and then named by number.
      out.natural(arrays.get(it.cells) ?? 0);
      if (!arrays.has(it.cells)) {
        out.list(it.cells, value);
        arrays.set(it.cells, arrays.size + 1);
      }
      out.integer(it.at);
    } else if (!Number.isNaN(it)) {
      out.flag(it < 0);
      out.natural(Math.abs(it));
    }
  }

  function formula(it: Formula): void {
    out.choice(it.op, kinds);
    if (it.op === "constant") value(it.value);
    else if (it.op === "variable") out.natural(it.index);
    else out.list(it.operands, formula);
  }

  function program({ line, steps }: Program): void {
    out.natural(line);
    out.list(steps, (step) => {
      out.choice(step.kind, STEP_KINDS);
      out.optional(step.variable, out.natural);
      out.optional(step.value, formula);
      out.optional(step.message, out.text);
      out.naturals(step.next);
    });
  }

  out.text(programs.file);
  out.list(programs.conditions, out.text);
  out.list(programs.variables, value);
  out.list(programs.codes, (pair) => pair.forEach((number) => out.natural(number)));
  out.optional(programs.prelude, program);
  out.list(programs.rules, (rule) => {
    out.optional(rule.head, out.natural);
    out.optional(rule.program, program);
  });
}

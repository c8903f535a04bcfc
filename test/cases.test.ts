import { describe, expect, test } from "vitest";
import { Engine } from "../src/compile/engine.js";
import { brackets, createParser } from "../src/index.js";
import { grammarOf, optionsOf, readCases } from "./support/cases.js";
import { firstTrees, sexp } from "./support/trees.js";

const suites = [
  "all-parses",
  "priority",
  "deep",
  "greedy",
  "translated",
  "yacc",
  "happy",
  "recovery",
  "recovery-actions",
  "dprec",
  "fidelity",
  "scannerless",
  "examples",
];

describe.each(suites)("recorded cases: %s", (suite) => {
  test.each(readCases(suite))("$name", (recorded) => {
    const grammar = grammarOf(recorded);
    const options = optionsOf(recorded);
    if (recorded.conflicts)
      expect(new Engine(grammar, options).table.conflicts).toEqual(recorded.conflicts);
    for (const via of recorded.via ?? ["table"]) {
      const parser = createParser(grammar, { ...options, via });
      for (const input of recorded.inputs ?? []) {
        const where = `${JSON.stringify(input.text)} via ${via}`;
        const { forest, errors } = parser.parse(input.text);
        const trees = firstTrees(forest, 8);
        expect(String(forest?.count() ?? 0), where).toBe(input.count);
        if (input.trees) expect(trees.map(sexp).sort(), where).toEqual(input.trees.toSorted());
        if (input.brackets)
          expect(trees.map(brackets).sort(), where).toEqual(input.brackets.toSorted());
        if (input.errors && via === "table") {
          expect(
            errors.map(({ offset }) => offset),
            where,
          ).toEqual(input.errors);
        }
      }
    }
  });
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SEMANTICS } from "../../src/semantics/semantics.js";
import {
  anyGrammars,
  oneOf,
  operatorGrammars,
  SHAPES,
  withDirectives,
  withPriorities,
} from "../reference/arbitraries.js";
import { PRINTERS } from "../reference/grammar.js";
import { sentencesOf } from "../reference/language.js";
import { holds, inputsFor, isSmall, KINDS, parserFor, ROUTES, shownUpTo } from "./support.js";

const mixed = (tokens?: string[]) =>
  fc
    .oneof(
      anyGrammars(tokens),
      operatorGrammars({ shapes: Object.values(SHAPES).flat(), sharing: true }),
    )
    .filter((grammar) => sentencesOf(grammar, 4).length > 0);

const OVERLAPPING = ["a", "aa", "ab", "b"];

const families = {
  "yacc grammars": { dialect: "yacc", grammars: withDirectives(mixed(OVERLAPPING)) },
  "Happy grammars": { dialect: "happy", grammars: withDirectives(mixed(), "happy") },
  "scannerless grammars": { dialect: "rascal", grammars: withPriorities(mixed(OVERLAPPING)) },
};

describe.each(Object.keys(families))("both routes give the same trees for %s", (family) => {
  const { dialect, grammars } = families[family];

  test.each(SEMANTICS)("under %s", (semantics) => {
    holds(
      25,
      fc.tuple(grammars, oneOf(KINDS), oneOf(["", " "])),
      ([grammar, tables, separator]) => {
        const parsers = ROUTES.map((via) =>
          parserFor(grammar, dialect, { semantics, tables, via }),
        );
        for (const text of inputsFor(grammar, 4, separator)) {
          const [byTable, byForest] = parsers.map((parser) => {
            const { forest } = parser.parse(text);
            const count = forest?.count() ?? 0n;
            return { count, trees: shownUpTo(forest, isSmall(count) ? Infinity : 6) };
          });
          expect(byTable, `${PRINTERS[dialect](grammar)}${JSON.stringify(text)}`).toEqual(byForest);
        }
      },
    );
  });
});

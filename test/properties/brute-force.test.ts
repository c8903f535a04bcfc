import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  anyGrammars,
  oneOf,
  operatorGrammars,
  SHAPES,
  withDirectives,
  withPriorities,
} from "../reference/arbitraries.js";
import { PRINTERS } from "../reference/grammar.js";
import { filterFor } from "../reference/nesting.js";
import {
  bruteForce,
  holds,
  inputsFor,
  KINDS,
  parserFor,
  ROUTES,
  shownUpTo,
  sortedShows,
} from "./support.js";

function equalsBruteForce(grammar, dialect, semantics, variants, inputs = inputsFor(grammar)) {
  const parsers = variants.map((variant) => parserFor(grammar, dialect, { semantics, ...variant }));
  const survives = filterFor(grammar, semantics);
  for (const text of inputs) {
    const { count, size, trees } = bruteForce(grammar, text);
    const wanted = sortedShows(trees.filter(survives), dialect);
    for (const [i, parser] of parsers.entries()) {
      const where = `${PRINTERS[dialect](grammar)}${JSON.stringify([text, variants[i]])}`;
      const { forest, errors } = parser.parse(text);
      expect(shownUpTo(forest, size), where).toEqual(wanted);
      expect(errors.length, where).toBe(forest ? 0 : 1);
      if (semantics === "none") expect(forest?.count() ?? 0n, where).toBe(count);
    }
  }
}

const kinds = KINDS.map((tables) => ({ tables }));

describe("under none, with each kind of table, the forest equals brute force", () => {
  test.each(["yacc", "happy", "rascal"])("for any %s grammar", (dialect) => {
    holds(30, anyGrammars(), (grammar) => equalsBruteForce(grammar, dialect, "none", kinds));
  });

  test("for scannerless tokens that overlap", () => {
    holds(30, anyGrammars(["a", "aa", "ab", "b"]), (grammar) =>
      equalsBruteForce(grammar, "rascal", "none", kinds, inputsFor(grammar, 3, "")),
    );
  });
});

describe.each(["priority", "deep"])("under %s, both routes equal brute force", (semantics) => {
  const operators = (shapes) =>
    fc.boolean().chain((sharing) => operatorGrammars({ shapes, sharing }));
  const families = {
    "any grammar": anyGrammars(),
    operators: operators([...SHAPES.plain, ...SHAPES.juxtaposed]),
    "hidden recursion": operators(Object.values(SHAPES).flat()),
  };
  const check =
    (dialect) =>
    ([grammar, tables]) =>
      equalsBruteForce(
        grammar,
        dialect,
        semantics,
        ROUTES.map((via) => ({ via, tables })),
      );

  test.each(Object.keys(families))("with priorities on %s", (family) => {
    holds(20, fc.tuple(withPriorities(families[family]), oneOf(KINDS)), check("rascal"));
  });

  test.each(Object.keys(families))("with directives on %s", (family) => {
    holds(15, fc.tuple(withDirectives(families[family]), oneOf(KINDS)), check("yacc"));
  });
});

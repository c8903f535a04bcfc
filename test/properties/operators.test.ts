import fc from "fast-check";
import { expect, test } from "vitest";
import {
  listOf,
  oneOf,
  operatorGrammars,
  SHAPES,
  withPriorities,
  withTotalOrder,
} from "../reference/arbitraries.js";
import { asRascal, asYacc, isNonterminal } from "../reference/grammar.js";
import { sexp } from "../support/trees.js";
import { allShown, holds, isSmall, parserFor, ROUTES } from "./support.js";

/** Sentences of up to five operators: each choice picks the rule for one more nonterminal. */
function withSentences(grammars) {
  const choices = listOf(listOf(fc.noBias(fc.nat(1000)), 2, 10), 8, 8);
  return fc.tuple(grammars, choices, oneOf(ROUTES)).map(([grammar, all, via]) => {
    const texts = all.map((numbers) => {
      const row = ["E"];
      for (let i = 0; i + 1 < numbers.length; i += 2) {
        const open = [...row.keys()].filter((at) => isNonterminal(row[at]));
        if (open.length === 0) break;
        const at = open[numbers[i] % open.length];
        const rules = grammar.rules.filter(({ lhs, rhs }) => lhs === row[at] && rhs[0] !== "a");
        row.splice(at, 1, ...rules[numbers[i + 1] % rules.length].rhs);
      }
      return row
        .filter((it) => it !== "N")
        .join(" ")
        .replaceAll("E", "a");
    });
    return { grammar, texts, via };
  });
}

const sharingOrNot = (shapes) =>
  fc.boolean().chain((sharing) => operatorGrammars({ shapes, sharing }));
const ordinary = [...SHAPES.plain, ...SHAPES.juxtaposed];
const hiding = [...ordinary, ...SHAPES.hidden];

test.each([
  ["priority", "operators", ordinary],
  ["deep", "operators", ordinary],
  ["priority", "hidden recursion", hiding],
  ["deep", "hidden recursion", hiding],
])("without non-assoc, %s loses no sentence of %s", (semantics, _, shapes) => {
  holds(
    60,
    withSentences(withPriorities(sharingOrNot(shapes), { safe: true })),
    ({ grammar, texts, via }) => {
      const parser = parserFor(grammar, "rascal", { semantics, via });
      for (const text of texts)
        expect(parser.parse(text).errors, asRascal(grammar) + text).toEqual([]);
    },
  );
});

test("deep keeps a subset of priority", () => {
  holds(60, withSentences(withPriorities(sharingOrNot(hiding))), ({ grammar, texts, via }) => {
    const [priority, deep] = ["priority", "deep"].map((semantics) =>
      parserFor(grammar, "rascal", { semantics, via }),
    );
    for (const text of texts) {
      const { forest } = priority.parse(text);
      if (!isSmall(forest?.count() ?? 0n)) continue;
      const allowed = new Set(allShown(forest));
      const others = allShown(deep.parse(text).forest).filter((tree) => !allowed.has(tree));
      expect(others, asRascal(grammar) + text).toEqual([]);
    }
  });
});

test("under a total order deep gives one tree, which is yacc's, whichever family declares it", () => {
  holds(60, withSentences(withTotalOrder(operatorGrammars())), ({ grammar, texts, via }) => {
    const yacc = parserFor(grammar, "yacc", { semantics: "yacc" });
    const others = [
      parserFor(grammar, "rascal", { semantics: "deep", via }),
      parserFor(grammar, "yacc", { semantics: "deep", via }),
      parserFor(grammar, "rascal", { semantics: "yacc", via }),
      parserFor(grammar, "happy", { semantics: "happy", via }),
    ];
    for (const text of texts) {
      const wanted = [sexp(yacc.parse(text).forest.tree())];
      for (const parser of others)
        expect([...parser.parse(text).forest.trees()].map(sexp), asYacc(grammar) + text).toEqual(
          wanted,
        );
    }
  });
});

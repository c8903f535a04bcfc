import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { DepthFirst } from "../../../src/runtime/glr/depth-first.js";
import { Reducer } from "../../../src/runtime/glr/reducer.js";
import { parserOf } from "../../forest/support.js";
import { sexp } from "../../support/trees.js";

afterEach(() => vi.restoreAllMocks());

const yacc = (rules) => parserOf(`%%\n${rules}`, { semantics: "none" });

test("a fork whose stacks never meet needs no general round", () => {
  const general = vi.spyOn(Reducer.prototype, "round");
  const parser = yacc("s : x 'a' '!' | y 'a' '?' ; x : 'a' e ; y : e 'a' ; e : %empty ;");
  expect(sexp(parser.parse("aa?").forest.tree())).toBe("(s (y (e) a) a ?)");
  expect(general).not.toHaveBeenCalled();
});

test("a reduction with exponentially many paths is left to the general round", () => {
  // Each `a` doubles the stacks, and none of them is reduced before the end.
  const parser = yacc("s : l '!' ; l : x l | y l | '.' ; x : 'a' ; y : 'a' ;");
  expect(parser.parse("a".repeat(200) + ".!").forest.count()).toBe(2n ** 200n);
});

test.each([
  "s : s s | x 'b' | y 'b' 'b' | 'a' ; x : e 'a' | 'b' ; y : 'a' e e ; e : %empty ;",
  "s : e s 'a' | f s 'b' | 'a' ; e : %empty ; f : %empty | 'b' ;",
  "s : l ; l : l i | %empty ; i : x e 'a' | y e 'a' | x 'b' ; x : 'a' ; y : 'a' | 'b' ; e : %empty ;",
  "s : x 'b' s | y 'a' | %empty ; x : x | 'a' ; y : 'a' | 'b' y ;",
])("general rounds alone give the same result for %s", (rules) => {
  const parser = yacc(rules);
  const resultOf = (text) => {
    const { forest, errors } = parser.parse(text);
    return { errors, count: forest?.count(), ambiguities: forest?.ambiguities() };
  };
  const texts = fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 24, size: "max" });
  const sample = fc.sample(texts, { seed: 1, numRuns: 150 });
  const results = sample.map(resultOf);
  expect(results.some(({ count }) => count !== undefined)).toBe(true);
  vi.spyOn(DepthFirst.prototype, "round").mockReturnValue(false);
  expect(sample.map(resultOf)).toEqual(results);
});

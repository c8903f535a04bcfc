import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../../src/index.js";
import { sexp } from "../../support/trees.js";

const parserOf = (grammar, dialect = "yacc") =>
  createParser(readGrammar(grammar, { dialect }), { semantics: "none" });

/** The integers that the forest's one tree needs. */
function liveSize({ store, root }) {
  const reached = new Set([root]);
  let size = 1;
  for (const node of reached) {
    size += store.width(node);
    if (!store.isToken(node))
      for (let i = 0; i < store.arity(node); i++) reached.add(store.child(node, i));
  }
  return size;
}

// Only the letter after a run of `a` tells which list it is.
const LISTS = "x : %empty | x e 'a' ; y : %empty | y f 'a' ; e : %empty ; f : %empty ;";
const run = (letter) => "a".repeat(60) + letter;
const listOf = (symbol, empty) =>
  `(${symbol} `.repeat(60) + `(${symbol})` + ` (${empty}) a)`.repeat(60);

test.each([
  ["at a join", "s : i i ; i : x 'x' | y 'y' ;", run("y") + run("x"), ["y", "x"]],
  ["at the end of input", "s : x | y 'y' ;", run(""), ["x"]],
])("the nodes of dead stacks are dropped %s", (_, rules, text, lists) => {
  const { forest } = parserOf(`%%\n${rules} ${LISTS}`).parse(text);
  expect(forest.store.size).toBe(liveSize(forest));
  for (const list of lists)
    expect(sexp(forest.tree())).toContain(listOf(list, list === "x" ? "e" : "f"));
});

test("a fork that is ambiguous keeps all its trees", () => {
  const { forest } = parserOf(`%%\ns : i i i ; i : x 'x' | y 'y' | x 'z' | y 'z' ; ${LISTS}`).parse(
    run("z") + run("y") + run("z"),
  );
  expect(forest.count()).toBe(4n);
});

test("what was known of a gap does not pass to the node that takes another's place", () => {
  const parser = parserOf(
    `layout U = @manual " "; start syntax S = I+; syntax I = X+ "x" | Y+ "y";
    syntax X = A "." | "b"; syntax Y = A "." | "b"; syntax A = "a" U "!"? | "c" "!"? | "d" U "!"? U "?"?;`,
    "rascal",
  );
  const items = ["a .", "c.", "d  .", "b", "a !.", "d ! ?."];
  const line = (n) => Array.from({ length: 20 }, (_, i) => items[(i * n + (i >> 2)) % 6]).join("");
  const text = Array.from({ length: 12 }, (_, n) => line(n) + "xy"[n % 2]).join("");
  expect(parser.parse(text).forest.count()).toBe(1n);
  for (const wrong of ["a.", "c .", "d ."])
    expect(parser.parse(`${text}${wrong}x`).forest).toBeUndefined();
});

test("a forest is untouched by the parses that follow it", () => {
  const parser = parserOf(`%%\ns : i i ; i : x 'x' | y 'y' ; ${LISTS}`);
  const { forest } = parser.parse(run("x") + run("y"));
  const before = sexp(forest.tree());
  expect(parser.parse(run("y") + run("y")).forest.count()).toBe(1n);
  expect(parser.parse(run("y") + run("")).forest).toBeUndefined();
  expect(sexp(forest.tree())).toBe(before);
});

test("a fork as long as the input drops its dead nodes on the way", () => {
  // At each `a`, one stack builds nine nodes and dies.
  const chain = Array.from({ length: 8 }, (_, i) => `d${i} : d${i + 1} ;`).join(" ");
  const parser = parserOf(`%%\ns : x 'x' | y 'y' ; y : %empty | y 'a' 'b' ;
    x : %empty | x 'a' 'b' | x d0 'b' 'c' ; ${chain} d8 : 'a' ;`);
  // 20 integers for each `ab` are alive until the end, and 45 are not.
  const { forest } = parser.parse("ab".repeat(40_000) + "y", { limits: { memory: 8 } });
  expect(forest.count()).toBe(1n);
  expect(forest.store.size).toBe(liveSize(forest));
});

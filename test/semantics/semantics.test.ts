import { describe, expect, test } from "vitest";
import { brackets, createParser, readGrammar } from "../../src/index.js";
import { sexp } from "../support/trees.js";

const rascal = (text, options = {}) =>
  createParser(readGrammar(text, { dialect: "rascal" }), options);
const treesOf = (parser, text) =>
  [...(parser.parse(text).forest?.trees() ?? [])].map(brackets).sort();

describe.each(["table", "forest"])("by the %s route", (via) => {
  test("only deep looks past an empty child", () => {
    const grammar = 'syntax E = "a" | "n"? E "*" E > E "+" E;';
    expect(treesOf(rascal(grammar, { via }), "a+a*a")).toEqual(["((a + a) * a)", "(a + (a * a))"]);
    const deep = rascal(grammar, { via, semantics: "deep" });
    expect(treesOf(deep, "a+a*a")).toEqual(["(a + (a * a))"]);
    expect(treesOf(deep, "na+a*a")).toEqual(["(n (a + a) * a)"]);
  });

  test("inside a group, a member's own associativity and `>` are lost", () => {
    const parser = rascal('syntax E = "a" | left (right E "^" E > E "+" E);', { via });
    expect(treesOf(parser, "a^a^a")).toEqual(["((a ^ a) ^ a)"]);
    expect(treesOf(parser, "a+a^a")).toEqual(["((a + a) ^ a)"]);
  });

  test("an operator joins a level by a group, and groups that overlap are one", () => {
    const parser = rascal(
      `syntax E = "a" | left mul: E "*" E > left add: E "+" E;
       syntax E = left (:add | sub: E "-" E) | left (:sub | E "#" E) | left (:mul | E "/" E);`,
      { via },
    );
    expect(treesOf(parser, "a#a*a+a")).toEqual(["((a # (a * a)) + a)"]);
    expect(treesOf(parser, "a+a/a")).toEqual(["(a + (a / a))"]);
    expect(treesOf(parser, "a-a/a")).toHaveLength(2);
  });

  test.each(["yacc", "happy"])(
    "%s takes the longest token, then a literal, then the first",
    (semantics) => {
      const grammar =
        'lexical A = [a-z]+; lexical B = [a-z]+; syntax S = a: A | b: B | word: "if" | pair: "if" A;';
      const parser = rascal(grammar, { via, semantics });
      expect(["iffy", "if", "x"].map((text) => parser.parse(text).forest.tree().label)).toEqual([
        "a",
        "word",
        "a",
      ]);
    },
  );
});

test("a cycle of priorities is reported once, with its path", () => {
  const { warnings } = rascal(
    'syntax E = "a" | x: E "*" E > y: E "+" E > z: E "-" E; syntax E = :z > :x;',
  );
  expect(warnings.map(({ message }) => message)).toEqual([
    "priorities form a cycle: `*` > `+` > `-` > `*`",
  ]);
});

test("with parse.lac, a token that is kept after `error` is checked again", () => {
  const text = "%define parse.lac full\n%%\nS: E ';'; E: E '+' E | 'a' | error;";
  const { forest, errors } = createParser(readGrammar(text)).parse("a+??;");
  expect(errors.map(({ offset }) => offset)).toEqual([2]);
  expect(sexp(forest.tree())).toBe("(S (E (E a) + (E error)) ;)");
});

test("under precedence, an error straight after a recovery keeps the recovered nodes", () => {
  const grammar = readGrammar("%%\nS: 'a' 'a' 'a' | error | S error;");
  const [forked, plain] = ["precedence", "yacc"].map((semantics) =>
    sexp(createParser(grammar, { semantics }).parse("a a ? a").forest.tree()),
  );
  expect(forked).toBe(plain);
});

test.each(["none", "priority", "deep", "precedence", "yacc", "happy"])(
  "under %s, a partial entry point stops at the first token that does not fit",
  (semantics) => {
    const grammar = "%partial p E %tokentype {T} %token a {A} '+' {P} %% E : E '+' a {} | a {}";
    const parser = createParser(readGrammar(grammar, { dialect: "happy" }), { semantics });
    expect(["a", "a + a a", "+"].map((text) => treesOf(parser, text))).toEqual([
      ["a"],
      ["(a + a)"],
      [],
    ]);
  },
);

test("an ambiguity's notes show two trees only if their brackets differ", () => {
  const parser = createParser(readGrammar("%% s : x | y | s s ; x : 'a' | 'b' ; y : 'a' ;"), {
    semantics: "none",
  });
  expect(() => parser.parse("a").forest!.tree()).toThrow(/as `x` or `y`$/);
  expect(() => parser.parse("bbb").forest!.tree()).toThrow(/tree 2 is \(/);
});

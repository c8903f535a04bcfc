import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { brackets, createParser, readGrammar } from "../../src/index.js";
import { oneOf } from "../../src/text/options.js";

function faultsIn(text, options = {}) {
  try {
    readGrammar(text, options);
  } catch (error) {
    return error.diagnostics;
  }
  return [];
}

const withLexer = (lex) => ["%token NUMBER\n%%\ns: NUMBER;", { lex }];

describe("in every dialect", () => {
  test.each([
    ["NUMBER", "%token NUMBER\n%%\ns: NUMBRE;"],
    ["number", "%token number { N }\n%%\ns: numbre { }"],
    ["%left", "%token a { A }\n%lfet a\n%%\ns: a { }"],
    ["list", "%token a { A }\n%%\ns: lsit(a) { }\nlist(x): x { }"],
    ["Number", "syntax S = Numbre; lexical Number = [0-9];"],
    ["add", 'syntax S = add: S "+" S | "a" > :adds;'],
    ["digit", ...withLexer("digit [0-9]\n%%\n{digti} return NUMBER;")],
  ])("a slip gets a guess: %s", (meant, text, options) => {
    expect(faultsIn(text, options).map(({ notes }) => notes)).toEqual([
      [`did you mean \`${meant}\`?`],
    ]);
  });

  test.each([
    ["%%\ns: 'a' \u200b;"],
    ["%token a { A }\n%%\ns: a \u200b { }"],
    ['syntax S = "a" \u200b;'],
    withLexer("\u200bd [0-9]\n%%\n1 return NUMBER;"),
  ])("a pasted character is named: %j", (text, options) => {
    expect(faultsIn(text, options)[0]).toMatchObject({
      message: "unexpected zero-width space (U+200B)",
      notes: ["delete it"],
    });
  });

  const many = (make) => Array.from({ length: 700 }, (_, i) => make(i)).join("");
  test.each([
    ["yacc", `%%\ns: ${many((i) => ` x${i}`)};`],
    ["happy", `%name p\n%%\ns: ${many((i) => ` x${i}`)} { }`],
    ["rascal", `syntax S = ${many((i) => ` X${i}`)};`],
    ["flex", ...withLexer(`%%\n${many((i) => `{x${i}} ;\n`)}`)],
  ])("a flood of errors is cut short: %s", (_, text, options) => {
    const faults = faultsIn(text, options);
    expect(faults).toHaveLength(500);
    expect(faults.at(-1).notes).toContain("only the first 500 errors are shown");
  });
});

test("a slip in an option gets a guess", () => {
  expect(() => oneOf("route", "froest", ["table", "forest"])).toThrow("did you mean `forest`?");
});

test("a flex file serves a Happy grammar as it does a yacc one", () => {
  const [yacc, happy, lex] = ["y", "ly", "l"].map((ending) =>
    readFileSync(new URL(`../../grammars/calculator/calc.${ending}`, import.meta.url), "utf8"),
  );
  for (const text of [yacc, happy]) {
    const parser = createParser(readGrammar(text, { lex }));
    expect(brackets(parser.parse("x = 1.5 + y * 2;").forest.tree())).toBe(
      "(x = (1.5 + (y * 2)) ;)",
    );
    expect(parser.parse("x = 1 ? 2;").errors[0].offset).toBe(6);
  }
});

describe.each(["table", "forest"])("tokens that share a name, by the %s route", (via) => {
  const grammar = readGrammar(`syntax S = "1" N!b | "2" N | "3" L[N!a] L[N];
    lexical N = a: "a" | b: "b"; lexical L[&T] = &T "!";`);
  const parser = createParser(grammar, { via });

  test("have terminals that do not", () => {
    const names = grammar.terminals.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(["N", "N!b", "L[N]", "L[N]#2"]));
  });

  test("go by the sort's name in trees and actions", () => {
    const actions = { N: () => "N", S: (_, __, value) => value };
    for (const input of ["1a", "2b"]) {
      expect(parser.parse(input).forest.tree().children[1]).toMatchObject({ token: "N" });
      expect(parser.evaluate(input, actions).value).toBe("N");
    }
    expect(parser.parse("1b").forest).toBeUndefined();
    expect(createParser(grammar, { via, start: "N" }).parse("b").errors).toEqual([]);
  });
});

import { describe, expect, test } from "vitest";
import { AmbiguityError, createParser } from "../../../src/index.js";
import { writeAst } from "../../../src/render/trees/ast.js";
import { written } from "../../../src/render/write.js";
import { grammarOf, optionsOf, readCases } from "../../support/cases.js";
import { parserOf, SUM } from "../support.js";

const withoutSpans = (ast) =>
  JSON.parse(
    JSON.stringify(ast, (key, value) => (/^\$(start|end)$/.test(key) ? undefined : value)),
  );

const rascal = (rules: string) =>
  `layout L = [\\ ]* !>> [\\ ]; lexical Id = [a-z] !>> [a-z]; start syntax S = ${rules};`;

describe("in a Rascal grammar", () => {
  test.each([
    ['set: Id name "=" Id "!" Id', "a=b!c", { $type: "set", name: "a", $children: ["b", "c"] }],
    [`'go' "!"`, "GO!", { $type: "S" }],
    ['sign: "+" text', "+", { $type: "sign", text: "+" }],
    ['Id | bracket group: "(" S inner ")"', "((a))", "a"],
    ["named: Id", "a", { $type: "named", $children: ["a"] }],
    ["Id name", "a", { $type: "S", name: "a" }],
    ['"(" Id ")"', "(a)", { $type: "S", $children: ["a"] }],
    ["[0-9]", "7", { $type: "S", $children: ["7"] }],
    ['{Id ","}*', "a,b,c", ["a", "b", "c"]],
    ['two: Id* x ";" Id? y', ";a", { $type: "two", x: [], y: "a" }],
    ['("+" | "-" | Id)*', "+a-", ["+", "a", "-"]],
    ['(":" Id)*', ":a:b", ["a", "b"]],
    ['(Id ":" Id)*', "a:b", [["a", "b"]]],
    ['("!" "!")?', "! !", "! !"],
    ['(Id key ":" Id)', "a:b", { $type: '(Id ":" Id)', key: "a", $children: ["b"] }],
    ['Text; lexical Text = "[" S "]" | "."', "[[.]]", "[[.]]"],
  ])("%s makes %j", (rules, text, expected) => {
    expect(withoutSpans(parserOf(rascal(rules)).ast(text).value)).toEqual(expected);
  });

  test("a node is a plain object, and an absent option is a property", () => {
    const { value } = parserOf(rascal('call: Id name Id? operand "!"')).ast(" f ! ");
    const node = { $type: "call", $start: 1, $end: 4, name: "f", operand: undefined };
    expect(value).toStrictEqual(node);
    expect(Object.keys(value!)).toEqual(Object.keys(node));
  });

  test("empty nodes stand where they do in a tree", () => {
    const parser = parserOf(rascal("s: E a Id E b Id (E E) c; syntax E = e: F f; syntax F = f: "));
    const starts = (node) =>
      typeof node !== "object"
        ? []
        : [node.$start ?? [], ...Object.values(node).map(starts)].flat();
    expect(starts(parser.ast("  x  y  ").value)).toEqual([2, 2, 2, 3, 3, 6, 6, 6, 6]);
    expect(parserOf(rascal("none: ")).ast("  ").value).toMatchObject({ $start: 0, $end: 0 });
  });
});

test("every name that objects and functions have can be a label and a field", () => {
  const names = [Object.prototype, Function.prototype].flatMap(Object.getOwnPropertyNames);
  for (const name of new Set([...names, "prototype"])) {
    const parser = parserOf(`%%\ns : 'a'[${name}] ;`);
    const node = parser.ast("a").value!;
    expect(Object.entries(node).at(-1)).toEqual([name, "a"]);
    expect(Object.getPrototypeOf(node)).toBe(Object.prototype);
    const own = parserOf(`%%\n${name} : 'a' ;`);
    expect(own.evaluate("a", {}).value).toBe("a");
    expect(own.evaluate("a", { [name]: () => 1 }).value).toBe(1);
    if (name.startsWith("_")) continue;
    const labelled = parserOf(rascal(`${name}: "a"`));
    expect(labelled.evaluate("a", { S: {} }).value).toBe("a");
    expect(labelled.evaluate("a", { S: { [name]: () => 1 } }).value).toBe(1);
  }
});

describe("in a yacc grammar", () => {
  const parser = parserOf(`%token N\n%left '+'\n%%
    s : e ; e : e[l] '+' { mid(); } e[r] | N | error ;`);
  const leaf = (text) => ({ $type: "e", $children: [text] });

  test("named references give the names, and mid-rule actions leave nothing", () => {
    const sum = { $type: "e", l: leaf("N"), r: leaf("N") };
    expect(withoutSpans(parser.ast("N + N").value)).toEqual(sum);
  });

  test("a token written as its alias is a literal, unless its value has a type", () => {
    const source = `%token IF "if" ELSE "else"\n%token <int> N "number"\n%%\ns : "if" "number" ELSE ;`;
    expect(parserOf(source).ast("if number else").value).toMatchObject({
      $children: ["number", "else"],
    });
  });

  test("a token is its text, whatever value its lexer gave it", () => {
    const lexer = [{ type: "N", text: "07", value: 7 }];
    expect(withoutSpans(parser.ast("07", { lexer }).value)).toEqual(leaf("07"));
  });

  test.each(["yacc", "precedence"])("there is an AST after recovery, under %s", (semantics) => {
    const source = "%%\ns : e ';' ; e : e '+' e | 'a' | error ;";
    const { value, errors } = parserOf(source, { semantics }).ast(";");
    expect(errors).toHaveLength(1);
    expect(withoutSpans(value)).toEqual({ $type: "s", $children: [leaf("")] });
  });
});

test("a Happy grammar has only `$children`", () => {
  const source =
    "%name p\n%token\n n { N $$ }\n '+' { Plus }\n%%\nE : E '+' T { } | T { }\nT : n { }";
  const term = { $type: "T", $children: ["n"] };
  const { value } = parserOf(source).ast("n + n");
  expect(withoutSpans(value)).toEqual({ $type: "E", $children: [term, term] });
});

test("an ambiguous input is refused, or merged", () => {
  const parser = parserOf(SUM, { semantics: "none" });
  expect(() => parser.ast("a+a+a")).toThrow(AmbiguityError);
  const { value } = parser.ast("a+a+a", { merge: (readings) => readings });
  expect(value).toMatchObject([{ $children: [{ $end: 1 }, {}] }, { $children: [{ $end: 3 }, {}] }]);
});

test("both routes give one AST, which prints as `JSON.stringify` prints it", () => {
  let compared = 0;
  for (const found of readCases("scannerless")) {
    const [table, forest] = ["table", "forest"].map((via) =>
      createParser(grammarOf(found), { ...optionsOf(found), via }),
    );
    for (const { text } of found.inputs ?? []) {
      if (table.parse(text).forest?.count() !== 1n) continue;
      const { value } = table.ast(text);
      expect(value, `${found.name} ${text}`).toStrictEqual(forest.ast(text).value);
      const printed = written((write) => writeAst(value, write));
      expect(JSON.parse(printed)).toEqual(JSON.parse(JSON.stringify(value ?? null)));
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(40);
});

test("an AST 100,000 deep is built and printed", () => {
  const { value } = parserOf(rascal('not: "!" S operand | Id')).ast(`${"!".repeat(100_000)}a`);
  const printed = written((write) => writeAst(value, write));
  expect(printed.endsWith(`"operand":"a"${"}".repeat(100_000)}`)).toBe(true);
});

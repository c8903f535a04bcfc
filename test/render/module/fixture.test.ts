/** Modules that an earlier release generated must go on running. */

import { brackets, loadTables, lexerPart } from "coppice/runtime";
import { expect, test } from "vitest";
import * as calls from "../../fixtures/generated/calls-1.js";
import * as lines from "../../fixtures/generated/lines-2.js";
import * as sums from "../../fixtures/generated/sums-1.js";
import * as words from "../../fixtures/generated/words-2.js";

test("format 1 with a lexer runs its actions and recovers", () => {
  const text = "1 + /* 5; */ 2;\n# 6;\n1 < 2 < 3;\n3 < 4;";
  expect(sums.parser.evaluate(text, sums.actions)).toMatchObject({
    value: [3, -3, 1],
    errors: [{ line: 3, column: 7, notes: ["declared at sums.y:6:1, `%nonassoc '<'`"] }],
  });
});

test("format 1 without a lexer gives every tree", () => {
  const { forest } = calls.parser.parse("not é { a { b } } & f(x, y) & z");
  expect([...forest!.trees()].map(brackets).sort()).toEqual([
    "(((not é) & (f ( (x , y) ))) & z)",
    "((not é) & ((f ( (x , y) )) & z))",
  ]);
  expect(calls.parser.parse("f(not)").errors).toMatchObject([{ offset: 5, found: '")"' }]);
  expect(calls.entries.Names.parse("a b").forest!.tree().fields.names.children).toHaveLength(2);
  expect(calls.entries.Names.parse(" a b").forest).toBeUndefined();
});

test("format 1 also repairs and completes", () => {
  expect(calls.parser.parse("f(a, b", { repair: true }).errors).toMatchObject([
    { message: "missing `)`" },
  ]);
  expect(sums.parser.complete("1 ", 2).tokens.map(({ text }) => text)).toEqual(["<", "+", ";"]);
});

test("format 2 with a lexer runs its programs and steers recovery", () => {
  const { forest, errors } = lines.parser.parse("a { b { c } d } e; f; g;");
  expect(errors.map(({ offset }) => offset)).toEqual([20, 23]);
  expect(forest!.comments().map(({ text }) => text)).toEqual(["{ b { c } d }"]);
});

test("format 2 without a lexer has an AST, preferences, comments and causes", () => {
  const text = 'é + if "{a}" : b + c # d';
  expect(words.parser.ast(text).value).toMatchObject({
    $type: "add",
    lhs: { $type: "name", name: "é" },
    rhs: { $type: "when", test: { text: '"{a}"' }, result: { $type: "add" } },
  });
  expect(words.parser.parse(text).forest!.comments()).toMatchObject([{ text: "# d" }]);
  expect(words.parser.parse('a + "b').errors[0].message).toMatch(/never closed|end of input/);
});

test("an unknown format is refused on loading, and damaged tables on use", () => {
  const stored = { words: [], numbers: ["10"] };
  expect(() => loadTables({ ...stored, format: 99 }, lexerPart)).toThrow(
    /format 99.*upgrade coppice/,
  );
  expect(() => loadTables({ ...stored, format: 1 }, lexerPart)("s").parse("")).toThrow("damaged");
});

import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../../src/index.js";
import { encode } from "../../../src/render/module/encode.js";
import { Engine } from "../../../src/compile/engine.js";
import { contains } from "../../../src/text/charset.js";
import { attempt, read } from "./support.js";

const setOf = (text) => read(`syntax S = ${text};`).terminals[1].pattern.set;

test.each([
  String.raw`[\p{L}_]`,
  String.raw`[\P{ID_Continue}]`,
  String.raw`[\p{Script=Han}\p{Nd}]`,
  String.raw`[\p{Cs}\p{Co}]`,
])("%s is what it is in a regular expression", (text) => {
  const [set, wanted] = [setOf(text), new RegExp(text, "u")];
  const edges = set.flatMap((flip) => [flip - 1, flip]);
  const spread = Array.from({ length: 5000 }, (_, i) => i * 222);
  const points = [...edges, ...spread].filter((point) => point >= 0 && point < 0x110000);
  const wrong = points.filter((it) => contains(set, it) !== wanted.test(String.fromCodePoint(it)));
  expect(wrong).toEqual([]);
});

test("properties serve in conditions and with the class operators", () => {
  const grammar = String.raw`layout L = " "* !>> " ";
    lexical Name = [\p{L}] !<< ([\p{L}] - [\p{Lu}])+ !>> [\p{L}];
    start syntax S = Name+;`;
  const parser = createParser(readGrammar(grammar, { dialect: "rascal" }));
  expect(parser.parse("été 名前 𐐨").forest.count()).toBe(1n);
  expect(parser.parse("été Été").errors[0].offset).toBe(4);
});

test("a generated module stores a property once, however many conditions have it", () => {
  const sizeWith = (count) => {
    const words = Array.from({ length: count }, (_, i) => `[\\p{L}] !<< "k${i}" | "-" "k${i}"`);
    const { tables } = new Engine(read(`syntax S = ${words.join(" | ")};`));
    return encode(tables).numbers.join("").length;
  };
  expect(sizeWith(10)).toBeLessThan(2 * sizeWith(1));
});

test.each([
  [String.raw`[\p{Leter}]`, "unknown Unicode property `Leter`"],
  [String.raw`[\pL]`, "expected `{` and a property"],
  [String.raw`[\p{L}-z]`, "a range cannot start at a property"],
  [String.raw`[a-\p{L}]`, "a range cannot end at a property"],
])("%s is an error", (text, message) => {
  expect(attempt(`syntax S = ${text};`).messages).toEqual([`error 1: ${message}`]);
});

import { describe, expect, test } from "vitest";
import { createParser, readGrammar } from "../../../src/index.js";
import { textOf } from "../../../src/text/source.js";
import { attempt, read, sortOf } from "./support.js";

describe("@semantics", () => {
  const rules = 'start syntax E = "a" | left E "+" E;';
  const count = (text, options = {}, modules = {}) => {
    const resolve = (name) => ({ name, text: modules[name] });
    const grammar = readGrammar(text, { name: "g.rsc", resolve });
    return createParser(grammar, options).parse("a+a+a").forest.count();
  };

  test.each(["@semantics{none} module M", '@semantics="none"', "@doc{x}\n@semantics{ none }"])(
    "%j sets the default, and an option overrides it",
    (head) => {
      expect(count(`${head}\n${rules}`)).toBe(2n);
      expect(count(`${head}\n${rules}`, { semantics: "priority" })).toBe(1n);
    },
  );

  test("a module without the tag takes that of one that it extends", () => {
    const modules = { Base: `@semantics{none} module Base ${rules}` };
    expect(count("module M extend Base;", {}, modules)).toBe(2n);
    expect(count("@semantics{deep} module M extend Base;", {}, modules)).toBe(1n);
  });

  test("a bad name is an error at the tag", () => {
    expect(() => count(`\n@semantics{depe} ${rules}`)).toThrow(
      /unknown semantics `depe`\s+--> g.rsc:2:1[^]*did you mean `deep`/,
    );
    expect(() => count(`@semantics ${rules}`)).toThrow("names no semantics");
  });

  test("after the header it draws a warning", () => {
    expect(attempt(`module M @semantics{none} ${rules}`).messages).toEqual([
      "warning 1: `@semantics` is ignored here: it is a tag of the module",
    ]);
  });
});

test("@prefer and @avoid rank productions", () => {
  const grammar = read('syntax S = @prefer a: "a" | left @avoid S S | @avoid {"b" ","}+ | "c";');
  const ranks = sortOf(grammar, "S").productions.map(({ preference }) => preference?.rank);
  expect(ranks).toEqual([1, -1, -1, undefined]);
});

test("`bracket` marks its production", () => {
  const { productions } = read('syntax S = "a" | @x bracket "(" S ")" | bracket: "b";');
  expect(productions.map(({ bracket }) => bracket)).toEqual([undefined, true, undefined]);
});

test("@category reaches tokens, productions and the alternatives of a layout", () => {
  const grammar = read(String.raw`
    layout L = (" " | C)*;
    lexical C = @category="Comment" "#" ![\n]* $;
    lexical N = @category{number} [0-9]+;
    lexical Alias = N;
    lexical Mixed = N | "x";
    @category = "string" lexical Text = "<" S ">";
    syntax S = @category="Constant" Alias | Mixed | Text;`);
  const ofToken = (name) => grammar.terminals.find((each) => each.name === name).category;
  expect(["N", "Alias", "Mixed"].map(ofToken)).toEqual(["number", "number", undefined]);
  expect(sortOf(grammar, "Text").category).toBe("string");
  const { productions } = sortOf(grammar, "S");
  expect(productions.map(({ category }) => category)).toEqual(["Constant", undefined, undefined]);
  expect(JSON.stringify(grammar.layout.pattern)).toContain('"name":"C","category":"Comment"');
});

test("productions, parts and groups know their whole text", () => {
  const grammar = read('syntax E = left (@x left pow: E!a l "^" !>> "^" E | a: "a");');
  const [pow] = sortOf(grammar, "E").productions;
  expect(textOf(pow.extent)).toBe('@x left pow: E!a l "^" !>> "^" E');
  expect(pow.rhs.map(({ extent }) => textOf(extent))).toEqual(["E!a l", '"^" !>> "^"', "E"]);
  expect(textOf(grammar.groups[0].extent)).toMatch(/^left \(.*"a"\)$/);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";
import { loadGrammar } from "../../src/node/index.js";
import { sentences } from "../../src/testing/fast-check.js";
import { ROOT } from "../support/command.js";

const settings = { seed: 1965, numRuns: 200 };
const yacc = (text) => readGrammar(text, { dialect: "yacc" });
const calc = yacc("%nonassoc '<'\n%left '+'\n%%\ne: 'a' | '(' e ')' | e '<' e | e '+' e | '-' e;");

test.each([
  "calculator/calc.y",
  "calculator/calc.ly",
  "calculator/Calc.rsc",
  "json/json.y",
  "ml/ML.rsc",
])("the sentences of %s parse, and vary", (path) => {
  const grammar = loadGrammar(`${ROOT}/grammars/${path}`);
  const parser = createParser(grammar, { semantics: "none" });
  const texts = fc.sample(sentences(grammar), settings);
  expect(texts.filter((text) => parser.parse(text).errors.length > 0)).toEqual([]);
  expect(new Set(texts).size).toBeGreaterThan(100);
  expect(Math.max(...texts.map((text) => text.split(" ").length))).toBeGreaterThan(20);
});

test("a failure shrinks to a shortest sentence", () => {
  const parser = createParser(calc);
  const parses = fc.property(sentences(calc), (text) => parser.parse(text).errors.length === 0);
  expect(fc.check(parses, settings).counterexample).toEqual(["a < a < a"]);
});

test("the texts of tokens shrink too", () => {
  const grammar = loadGrammar(`${ROOT}/grammars/calculator/calc.y`);
  const property = fc.property(sentences(grammar), (text) => !text.includes("^"));
  expect(fc.check(property, settings).counterexample![0]).toMatch(/^a = [1a] \^ [1a] ;$/);
});

const commented = {
  Rascal: readGrammar(
    String.raw`
      layout L = ([\ \n] | Comment)* !>> [\ \n#] !>> "/*";
      lexical Comment = "#" ![\n]* $ | "/*" ![*]* "*/";
      lexical Text = [\"] (![\"\\] | ([\\] [nt]) | ([\\] "u" [0-9] [0-9]))* [\"];
      start syntax S = {Text ","}+;`,
    { dialect: "rascal" },
  ),
  flex: readGrammar("%token TEXT\n%%\ns: TEXT | s ',' TEXT;", {
    dialect: "yacc",
    lex: String.raw`%x STRING COMMENT
%%
\"  BEGIN(STRING);
<STRING>[^"\\]+|\\[nt]|\\u[0-9][0-9]  ;
<STRING>\"  { BEGIN(INITIAL); return TEXT; }
"/*"  BEGIN(COMMENT);
<COMMENT>[^*]  ;
<COMMENT>"*/"  BEGIN(INITIAL);
#.*  ;
[ \n]  ;
,  return ',';
`,
  }),
};

test.each(Object.keys(commented))("they have comments and escapes, from %s", (name) => {
  const grammar = commented[name];
  const parser = createParser(grammar);
  const texts = fc.sample(sentences(grammar), { ...settings, numRuns: 60 });
  expect(texts.filter((text) => parser.parse(text).errors.length > 0)).toEqual([]);
  for (const wanted of [/\\u\d\d/, /\\n/, /\/\*.+\*\//, /#.+\n/])
    expect(
      texts.some((text) => wanted.test(text)),
      `${wanted}`,
    ).toBe(true);

  const uncommented = fc.property(sentences(grammar), (text) => !text.includes("*/"));
  expect(fc.check(uncommented, settings).counterexample![0]).toMatch(
    /^("" , )?[^,"]*\*\/[^"]*""$/s,
  );
});

test("`semantics` and `maxTokens` narrow them", () => {
  const parser = createParser(calc);
  for (const text of fc.sample(sentences(calc, { semantics: "yacc", maxTokens: 7 }), settings)) {
    expect(parser.parse(text).errors).toEqual([]);
    expect(text.split(" ").length).toBeLessThanOrEqual(7);
  }
});

test("cycles and empty rules come to an end, and `error` is never used", () => {
  const texts = fc.sample(sentences(yacc("%%\ns: s s | s | %empty | 'a' | error 'b';")), {
    ...settings,
    numRuns: 30,
  });
  expect(texts.join("")).toMatch(/^[a ]+$/);
});

test("a grammar without sentences is refused", () => {
  expect(() => sentences(yacc("%%\ns: s 'a';"))).toThrow("derives no sentence");
  const lexed = readGrammar("%token A\n%%\ns: A;", { dialect: "yacc", lex: "%%\n. ;\n" });
  expect(() => sentences(lexed)).toThrow("no text was found");
});

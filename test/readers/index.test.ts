import { expect, it } from "vitest";
import { readGrammar } from "../../src/readers/index.js";

const YACC = "%token NUM\n%%\ns: NUM;";
const HAPPY = "%token NUM { N }\n%%\nS : NUM { }";
const RASCAL = 'start syntax S = "a";';
const FLEX = "%%\n[0-9]+ return NUM;\n";

it.each([
  ["yacc", YACC],
  ["happy", HAPPY],
  ["rascal", RASCAL],
])("reads %s, past a byte-order mark", (dialect, text) => {
  const grammar = readGrammar(`\ufeff${text}`);
  expect([grammar.dialect, grammar.source.text]).toEqual([dialect, text]);
});

it("adds a flex lexer to yacc and Happy grammars", () => {
  for (const text of [YACC, HAPPY]) {
    const { lexer } = readGrammar(text, { lex: `\ufeff${FLEX}` });
    expect(lexer?.rules[0].result).toMatchObject({ name: "NUM" });
  }
});

it("gives the warnings", () => {
  const { warnings } = readGrammar(`%left NUM NUM\n${HAPPY}`, { name: "twice.y" });
  expect(warnings).toMatchObject([{ severity: "warning", file: "twice.y", column: 11 }]);
});

it.each([
  [" \r\n", { dialect: "yacc" }, "the grammar is empty"],
  [RASCAL, { lex: { name: "scan.l", text: FLEX } }, /takes no flex file.*\n.*scan\.l:1:1/],
  [YACC, { dialect: "antlr" }, "use yacc, happy or rascal"],
  [YACC, { dialect: "happy" }, "has no pattern"],
  [YACC, { limits: { grammar: 10 } }, "--limit grammar=N"],
  [YACC, { limits: { grammar: 30 }, lex: FLEX.repeat(2) }, "characters in lexer"],
  [YACC, { deadline: 0 }, "deadline"],
  [YACC, { lex: 1 }, "the lexer must be a string"],
  [YACC, { resolve: "src" }, "must be a function"],
  [YACC, "yacc", "must be an object"],
  [Buffer.from(YACC), {}, "the grammar must be a string"],
])("refuses bad call %#", (text, options, message) => {
  expect(() => readGrammar(text, options)).toThrow(message);
});

it("reads files whose lines end in a bare carriage return", () => {
  const withCr = (text) => text.replaceAll("\n", "\r");
  const { lexer } = readGrammar(withCr(`// a comment\n${YACC}`), { lex: withCr(FLEX) });
  expect(lexer.rules[0].result).toMatchObject({ name: "NUM" });
  const resolve = (name) => ({ name, text: withCr('module B\n// a comment\nsyntax T = "t";') });
  const main = withCr("module A\n// a comment\nimport B;\nstart syntax S = T;");
  expect(readGrammar(main, { resolve }).nonterminals.map(({ name }) => name)).toContain("T");
});

it('takes `lex: "none"` as `loadGrammar` does', () => {
  expect(readGrammar(YACC, { lex: "none" }).lexer).toBeUndefined();
});

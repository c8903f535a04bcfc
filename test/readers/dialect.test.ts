import { expect, it } from "vitest";
import { detectDialect } from "../../src/readers/dialect.js";
import { Source } from "../../src/text/source.js";

const detect = (name, text) => detectDialect(new Source(name, text));

it.each([
  ["yacc", "g.y", "%token A\n%%\ns: A { x--; };"],
  ["yacc", "G.Y", "/* %name p\n%tokentype { T } */\n%union { int i; }\n%%\ns: ;"],
  ["yacc", "g", '%name-prefix "x"\n%token DEC "--" \'{\'\n%%\ns: DEC;'],
  ["yacc", "g", "%{\nint i = n--;\n%}\n%%\ns: 'a' { keyword k = 1; };"],
  ["yacc", "g", "%% s: 'a';"],
  ["yacc", "g.y", "s: 'a';"],
  ["yacc", "g.YY", "anything"],
  ["happy", "g.y", "{ module P where }\n%token a { A }\n%%\nS : a { }"],
  ["happy", "g.y", "-- %union\n%token a { A }\n%%\nS : a { }"],
  ["happy", "g", "%left a\n%token a { A }\n%%\nS : a { }"],
  ["happy", "g", "%name p %token a { A } %% S : a { }"],
  ["happy", "g", "Prose\n\n> %token a { A }\n> %%\n> S : a { }"],
  ["happy", "g.LY", "anything"],
  ["rascal", "g", 'start syntax E =\n  add: E "%%" E;'],
  ["rascal", "g", "module a::B\nextend a::C;"],
  ["rascal", "g.RSC", "anything"],
])("finds %s in %s: %j", (dialect, name, text) => {
  expect(detect(name, text)).toBe(dialect);
});

it.each([
  ["scan.L", "%%\nx ECHO;", "--lex"],
  ["g", "%option noyywrap\n%%\nx ECHO;", "--lex"],
  ["g.y", "%%\n[0-9]+ return NUM;", "--lex"],
  ["input.txt", "1 + 2 * 3", "the grammar comes first"],
  ["input.y", "1 + 2 * 3", "--dialect"],
  ["input.yaml", "key: value", "--dialect"],
])("refuses %s: %j", (name, text, wayOut) => {
  expect(() => detect(name, text)).toThrow(wayOut);
});

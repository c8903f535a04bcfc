import { expect, it } from "vitest";
import { readGrammar } from "../../src/index.js";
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
  ["yacc", "g.y", '%token Q "\\"" L "{"\n%%\ns: Q L;'],
  ["yacc", "g.y", "%token <a--b> A--B '\\'' '{'\n%%\ns: A--B;"],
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

it.each([
  ["yacc", "g.y", "%token A-- B\n%%\ns: A-- B;"],
  ["yacc", "g.ly", "%token A\n%%\ns: A;"],
  ["happy", "g.yy", "%name p\n%token a { A }\n%%\nS : a { }"],
])("takes %s for %s where only that reads cleanly: %j", (dialect, name, text) => {
  expect(readGrammar(text, { name }).dialect).toBe(dialect);
});

function errorsOf(text, options) {
  try {
    readGrammar(text, options);
  } catch ({ diagnostics }) {
    return diagnostics.map(({ message, notes }) => [message, ...notes].join(" | "));
  }
}

const ALEX = "{\nmodule Lexer where\n}\n$digit = 0-9\n\ntokens :-\n  $digit+ { \\s -> Int s }\n";

it.each([
  ["Lexer.x", ALEX, /Alex.*--lexer FILE\.js/],
  ["Lexer.y", `%wrapper "basic"\n:-\n a ;`, /Alex/],
  ["g.y", "%lex\n%%\n\\s+ {}\n[a-z]+ return 'W'\n/lex\n%%\ns: W;\n", /Jison.*--lex/],
  ["g.jison", "%ebnf\n%start s\n%%\ns: W+;\n", /Jison/],
  ["g.y", "%token A\n%%\ns: A* ('b' | s)+ 'c'?;", /EBNF.*%empty \| items item/],
  ["g.y", "%token a { A }\n%%\nS : a* a+ { }", /EBNF/],
  ["g.y", '<sum> ::= <sum> "+" <n> | <n>\n<n> ::= "1"', /BNF.*Rascal/],
  ["g.y", "%token N\n%%\nsum ::= sum '+' N | N ;\nn ::= N ;", /BNF/],
  ["g", 'digit = "0" | "1" ;\nnumber = digit, { digit } ;', /EBNF/],
  ["g.ebnf", "a = b ;", /EBNF/],
  ["E.g4", "grammar E;\ne: e '+' e | INT;\nINT: [0-9]+;", /ANTLR/],
])("has one message for %s: %j", (name, text, message) => {
  expect(errorsOf(text, { name })).toEqual([expect.stringMatching(message)]);
});

it("knows an Alex file that is given as the lexer", () => {
  const lex = { name: "Lexer.x", text: ALEX };
  expect(errorsOf("%token a { A }\n%%\nS : a { }", { lex })).toEqual([
    expect.stringMatching(/Alex/),
  ]);
});

it.each(["%%\n/*\nsum ::= n\n*/\nsum: n;", "%%\ne: e + e | 'n';", "x = 'a' || y;"])(
  "takes %j for no other notation",
  (text) => expect(errorsOf(text, { name: "g.y" }).join()).not.toMatch(/BNF/),
);

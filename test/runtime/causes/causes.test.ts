/** Syntax errors name their cause, in the library and from stored tables alike. */

import { describe, expect, test } from "vitest";
import { createParser, readGrammar } from "../../../src/index.js";
import { encode } from "../../../src/render/module/encode.js";
import { parseWith } from "../../../src/runtime/parser.js";
import { decode, decodeLexer, decodeScannerless } from "../../../src/runtime/stored/decode.js";

/** Gives the first error of each input. */
function errorsOf(text: string, lex?: string) {
  const parser = createParser(readGrammar(text, { name: /%%/.test(text) ? "g.y" : "g.rsc", lex }));
  const { tables } = parser.engine;
  const stored = decode(
    encode(tables),
    tables.scanning.kind === "lexer" ? decodeLexer : decodeScannerless,
  );
  return (input: string) => {
    const [error] = parser.parse(input).errors;
    expect(parseWith(stored, input, {}).errors[0]).toEqual(error);
    return error;
  };
}

describe("in a Rascal grammar", () => {
  const errorIn = errorsOf(String.raw`
    layout L = (Blank | Comment)* !>> [\ \n];
    lexical Blank = [\ \n];
    lexical Comment = "/*" (![*] | "*" !>> "/")* "*/" | "#" ![\n]* $ | Nested;
    lexical Nested = "{-" (Nested | ![{\-])* "-}";
    keyword Words = "nil" | "let" | "in";
    lexical Name = ([a-z] !<< [a-z]+ !>> [a-z]) \ Words;
    lexical Num = [0-9]+ !>> [0-9.];
    lexical Str = "\"" (![\"\\\n] | "\\n")* "\"";
    lexical Call = "@" [a-z]+ !>> [a-z] >> "(";
    lexical Head = ^ "%";
    start syntax Exp = Name | Num | Str | "nil" | "(" Exp ")" | Call "(" ")" | Head | "-" Exp
      | "[" Pair \ "1:1" "]" | "?" Pair !>> " " "?"
      > left (Exp "*" Exp | Exp "/" Exp) > left (Exp "+" Exp | Exp "&" Exp | Exp "|" Exp | Exp "~" Exp)
      > "let" Name "=" Exp "in" Exp;
    syntax Pair = Num ":" Num;`);

  test.each([
    ["let nil = 1 in 2", "`nil` is a reserved word, so it cannot be a Name"],
    ["1 + in", "`in` is a reserved word, so it cannot be a Name; expected an Exp"],
    ["letx = 1", 'unexpected "="; expected an operator or end of input'],
    ["@go ()", "`@go` must be followed directly by `(`; expected an Exp"],
    ["1.", "`1` cannot be followed directly by `.`; expected an Exp"],
    ["1 + %", "`%` must start its line; expected an Exp"],
    ["[1:1]", "`1:1` is a reserved word, so it cannot be used here"],
    ["?1:2 ?", "`1:2` cannot be followed directly by space (U+0020)"],
    ['1 + "abc', "this Str is never closed"],
    ['1 + "abc\n+ 2', "this Str is still unclosed at the end of its line"],
    ['"a\\qb"', "this Str cannot go on with `q`"],
    ["1 /* note\n+ 2", "this comment is never closed"],
    ["1 {- a {- b -} c", "this comment is never closed"],
    ['"#"1', "unexpected Num `1`; expected an operator or end of input"],
    ["(1 ]", 'unexpected "]"; expected an operator or ")"'],
    ["1 + ABC", "unexpected `ABC`; expected an Exp"],
  ])("%j", (input, message) => expect(errorIn(input).message).toBe(message));

  test("a reserved word is marked whole, with the definition that reserves it", () => {
    expect(errorIn("let nil = 1 in 2")).toMatchObject({
      offset: 4,
      end: 7,
      expected: ["Name"],
      notes: [expect.stringMatching(/^the grammar defines Name at g.rsc:7:/)],
    });
  });

  test("a word that may not follow is named whole", () => {
    const errorIn = errorsOf('start syntax S = "a" !>> "-b" "-" [a-z];');
    expect(errorIn("a-b").message).toBe("`a` cannot be followed directly by `-b`");
  });

  test("a long string in the wrong place is not called unclosed", () =>
    expect(errorIn(`1 "${"a".repeat(5000)}"`).message).toMatch(/^unexpected/));

  test("a token that lacks the layout before it is not called unexpected", () => {
    const errorIn = errorsOf('layout L = [\\ ]+; start syntax S = "a" "b";');
    expect(errorIn(" ab ").message).toBe("white space is missing or not allowed before `b`");
  });
});

describe("with a flex lexer", () => {
  const errorIn = errorsOf(
    "%token N STR\n%%\ne: t | e '/' t | e '*' t;\nt: N | STR;",
    String.raw`%x C
%%
[0-9]+ return N;
\"[^"\n]*\" return STR;
"/*"([^*]|"*"+[^*/])*"*"+"/" ;
"(*" BEGIN(C);
<C>"*)" BEGIN(INITIAL);
<C>.|\n ;
[ \n] ;
. return yytext[0];
`,
  );

  test.each([
    ['1 / "abc', "this STR is never closed"],
    ['1 / "\n', "this STR is still unclosed at the end of its line"],
    ["1 /* note", "this comment is never closed"],
    ["1 /\n(* note\n2", "a comment or a string that starts on line 2 is never closed"],
    ["1 / (* note *)", "unexpected end of input; expected N or STR"],
    ["1 / / 2", "unexpected '/'; expected N or STR"],
  ])("%j", (input, message) => expect(errorIn(input).message).toBe(message));
});

describe("a long list of expected tokens", () => {
  test("names a list's element, and not the list", () => {
    const errorIn = errorsOf(
      "%%\ns: '{' items '}'; items: item | items item;\nitem: 'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g';",
    );
    expect(errorIn("{ }").message).toBe("unexpected '}'; expected an item");
    expect(errorIn("{ a {").expected).toHaveLength(8);
  });

  test("keeps what closes a construct, however much is cut", () => {
    const postfixes = [..."abcdefghijklmnopqrst"].map((it) => `| e '${it}'`).join(" ");
    const errorIn = errorsOf(
      `%token BEGIN END\n%%\ne: '0' ${postfixes} | '[' e ']' | BEGIN e END;`,
    );
    expect(errorIn("[0").message).toMatch(/expected 'a', .*'k', ']' or 9 more$/);
    expect(errorIn("BEGIN 0").message).toMatch(/expected END, .* or 9 more$/);
  });
});

describe("where the grammar derives the input", () => {
  const notesOf = (text: string, input: string, via = "table") => {
    const [{ message, notes }] = createParser(readGrammar(text), { via }).parse(input).errors;
    return [message, ...notes].join("\n");
  };
  const CAST = `%token ID
%precedence '>'
%left '+'
%%
e: ID | '(' e ')' | e '+' e | '(' p ')' '>' e;
p: ID;`;

  test.each(["table", "forest"])(
    "the first cause is blamed, and not a later one, by the %s",
    (via) => {
      for (const before of ["", "ID + ".repeat(9)]) {
        const notes = notesOf(CAST, `${before}( ID ) > ID + ID`, via);
        expect(notes).toContain("between finishing `e: ID` and finishing `p: ID`");
        expect(notes).not.toContain("%left");
      }
    },
  );

  test("a declaration is blamed if the parser outlives an earlier conflict", () => {
    const text = "%left '+'\n%%\ns: x e; x: | x 'i' | x x 'j'; e: 'n' | e '+' e | e '+' e '+' '!';";
    expect(notesOf(text, "i j n + n + !")).toContain("`%left '+'`");
  });
});

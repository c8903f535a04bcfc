import { describe, expect, test } from "vitest";
import { brackets, createParser } from "../../../src/index.js";
import { loadGrammar } from "../../../src/node/index.js";
import { parserOf } from "../../forest/support.js";
import { coppice } from "../../support/command.js";
import { edited, leavesOf } from "../../support/repair.js";

const example = (file, options = {}) =>
  createParser(loadGrammar(new URL(`../../../grammars/${file}`, import.meta.url)), options);

const BLOCKS = parserOf(String.raw`
  layout L = ([\ \n] | Comment)* !>> [\ \n] !>> "/*" !>> "//";
  lexical Comment = "/*" (![*] | [*] !>> [/])* "*/" | "//" ![\n]* $;
  lexical Name = ([a-z] !<< [a-z]+ !>> [a-z]) \ "if" \ "let";
  lexical Text = [\"] (![\"\\\n] | ([\\] [\"\\]))* [\"];
  start syntax Program = Statement* statements;
  syntax Statement = let: "let" Name name "=" Expression value ";"
    | call: Name name "(" {Expression ","}* arguments ")" ";"
    | when: "if" Expression test "{" Statement* body "}";
  syntax Expression = name: Name | text: Text | bracket "(" Expression ")"
    > left add: Expression "+" Expression;`);

/** The messages, once it is checked that the edits mend the text. */
function mended(parser, text, options = {}) {
  const { forest, errors } = parser.parse(text, { ...options, repair: true });
  const result = edited(
    text,
    errors.flatMap(({ edits }) => edits),
  );
  expect(parser.parse(result, options).errors, result).toEqual([]);
  return { forest, errors, result, messages: errors.map(({ message }) => message) };
}

describe.each(["calculator/calc.y", "calculator/Calc.rsc"])("with %s", (file) => {
  const parser = example(file);

  test("each mistake is reported once, with its range", () => {
    const text = "a = 1\nb = (2 + 3));\nc = 4 +;\nd 5;\ne = (6;\nf = 7 ? ;\ng = 8;;";
    const { errors } = mended(parser, text);
    expect(
      errors.map(({ line, offset, end, message }) => [
        line,
        text.slice(offset, end),
        message.toLowerCase(),
      ]),
    ).toEqual([
      [1, "", "missing `;`"],
      [2, ")", "unexpected `)`, remove it"],
      [3, "", expect.stringMatching(/^missing (an? e\w+|name)$/)],
      [4, "", "missing `=`"],
      [5, "", "missing `)`"],
      [6, "?", "unexpected `?`, remove it"],
      [7, ";", "unexpected `;`, remove it"],
    ]);
  });

  test("an inserted token is marked for trees, walks, folds and actions", () => {
    const text = "a = (1 + 2;";
    const { forest } = mended(parser, text);
    const missing = leavesOf(forest.tree()).filter((token) => token.missing);
    expect(missing).toMatchObject([{ text: "", start: 10, end: 10 }]);
    const walked = [];
    forest.walk({ token: (token) => void walked.push(Boolean(token.missing)) });
    expect(walked).toEqual([false, false, false, false, false, false, true, false]);
    const marks = [];
    const actions = { [missing[0].token]: (node) => marks.push(node.missing) };
    expect(parser.evaluate(text, actions, { repair: true }).parsed).toBe(true);
    forest.fold(actions);
    expect(marks).toEqual([true, true]);
  });

  test("parse, evaluate and ast make the same repair", () => {
    const text = "a = 1 +\nb = 2;";
    const { errors } = mended(parser, text);
    expect(parser.evaluate(text, {}, { repair: true, eager: true }).errors).toEqual(errors);
    expect(parser.ast(text, { repair: true })).toMatchObject({ parsed: true, errors });
  });

  test("correct input has the same result, and an error has an end without repair", () => {
    const text = "a = 1 + 2;";
    expect(parser.parse(text, { repair: true }).forest.tree()).toEqual(
      parser.parse(text).forest.tree(),
    );
    const [error] = parser.parse("a = 1 234;").errors;
    expect([error.offset, error.end, error.edits]).toEqual([6, 9, undefined]);
  });

  test("onError hears each error, and can refuse", () => {
    const heard = [];
    const onError = ({ line }) => heard.push(line) < 2;
    const { forest, errors } = parser.parse("a = ;\nb = 1 + 2 + ;\nc = ;", {
      repair: true,
      onError,
    });
    expect([heard, errors.length, forest]).toEqual([[1, 2], 2, undefined]);
  });

  test("noise and deep nesting end in a tree", () => {
    let seed = 1;
    const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
    const noise = (characters) => Array.from({ length: 5000 }, characters).join("");
    mended(
      parser,
      noise(() => String.fromCharCode(random(256))),
    );
    mended(
      parser,
      noise(() => "a1=+;() "[random(8)]),
    );
    expect(mended(parser, `a = ${"(".repeat(5000)}`).errors).toHaveLength(1);
  });
});

describe("strings and comments", () => {
  test("a string is closed before the brackets that it took in", () => {
    const { result, messages } = mended(BLOCKS, 'say("hello);\nsay(b);');
    expect(result).toBe('say("hello");\nsay(b);');
    expect(messages).toEqual([expect.stringMatching(/never closed: missing `"`/)]);
  });

  test("a comment is closed on its line if the rest is code, and else at the end", () => {
    expect(mended(BLOCKS, "/* a */ f(); /* b\ng();").result).toBe("/* a */ f(); /* b*/\ng();");
    expect(mended(BLOCKS, "f(); /* b\nand so on, here").result).toBe(
      "f(); /* b\nand so on, here*/",
    );
  });

  test("a flex lexer with start conditions goes on after the line", () => {
    const parser = parserOf(
      "%token TEXT\n%%\nall : %empty | all TEXT ';' ;",
      {},
      String.raw`%x S
%%
\"          { BEGIN(S); yymore(); }
<S>[^"\n]+  yymore();
<S>\"       { BEGIN(INITIAL); return TEXT; }
<S>\n       { yyerror("open string"); BEGIN(INITIAL); }
;           return ';';
[ \n]       ;
`,
    );
    const { result, errors } = mended(parser, '"a;\n"b";');
    expect([result, errors.length]).toEqual(['"a";\n"b";', 1]);
    expect(mended(parser, '"a"";\n"b"; "c";').result).toBe('"a";\n"b"; "c";');
    expect(mended(parser, '"a" "b c"; "d";').errors).toHaveLength(1);
  });

  test.each([
    [String.raw`say("a\qb");`, String.raw`say("a\\qb");`],
    ["say(“hi”);", 'say("hi");'],
    ["say('hi');", 'say("hi");'],
  ])("%s is one mistake", (text, wanted) => {
    const { result, errors } = mended(BLOCKS, text);
    expect([result, errors.length]).toEqual([wanted, 1]);
  });

  test("they do not hide a mistake just before them", () => {
    expect(mended(BLOCKS, 'let a = b\nsay("c\\q");').result).toBe('let a = b;\nsay("c\\\\q");');
    expect(mended(BLOCKS, "if a {\n  f()\n}\n/* b c").result).toBe("if a {\n  f();\n}\n/* b c*/");
  });

  test("a deletion keeps its neighbours apart", () => {
    expect(mended(BLOCKS, "let)a = b;").result).toBe("let a = b;");
  });
});

test("indentation says where a brace is missing, far before the error shows", () => {
  const body = "  g(a, b, c);\n".repeat(5);
  const text = `if a {\n  if b {\n    f();\n${body}}\nh();\n`;
  expect(mended(BLOCKS, text).result).toBe(text.replace("f();", "f();}"));
});

test("a text that only non-associativity refuses is repaired", () => {
  const parser = parserOf("%nonassoc '<'\n%%\ne : e '<' e | 'a' ;");
  const { errors } = mended(parser, "a < a < a");
  expect(errors.map(({ message }) => message)).toEqual([expect.stringMatching(/associat/)]);
});

test("Rascal's non-assoc is named as the cause, and a guessed operator is not named at all", () => {
  const parser = example("calculator/Calc.rsc");
  expect(mended(parser, "a = 1 < 2 < 3;").messages).toEqual([
    "`<` cannot follow `<` without brackets",
  ]);
  expect(mended(parser, "a = 1 && 2;").messages).toEqual([
    "unexpected `&&`, replace it with an operator",
  ]);
});

test("a reserved word is named as the cause", () => {
  const parser = parserOf(String.raw`
    layout L = [\ ]* !>> [\ ];
    lexical Name = ([a-z]+ !>> [a-z]) \ "nil";
    start syntax Let = "let" Name "=" Name;`);
  const { result, messages } = mended(parser, "let nil = b");
  expect([result, messages]).toEqual([
    "let x = b",
    [expect.stringMatching(/^`nil` is a reserved word/)],
  ]);
});

test("a repaired text keeps all its readings", () => {
  const parser = parserOf("%%\ne : e '+' e | 'a' ;", { semantics: "none" });
  expect(mended(parser, "a + + a + a").forest.count()).toBeGreaterThan(1n);
});

test("the search for an ending stops where stacks only get deeper", () => {
  const parser = parserOf(
    'layout L = " "* !>> " "; start syntax S = S | S B "b" S | "a"; syntax B = "a";',
    { semantics: "yacc" },
  );
  expect(parser.parse("a b a b", { repair: true }).forest.count()).toBe(1n);
});

test("a grammar that has no sentence says so", () => {
  const { forest, errors } = parserOf('start syntax S = "a" S;').parse("a", { repair: true });
  expect(forest.tree().children).toEqual([]);
  expect(errors[0].notes.at(-1)).toMatch(/no way was found/);
});

describe("error rules go first", () => {
  const parser = parserOf("%%\nall : %empty | all 'a' '=' 'a' ';' | all error ';' ;");

  test("their tree and errors stay, and gain edits", () => {
    const text = "a = ; a = a; a a; a = a;";
    const { forest, errors } = mended(parser, text);
    const plain = parser.parse(text);
    expect(forest.tree()).toEqual(plain.forest.tree());
    expect(errors).toMatchObject(plain.errors);
    expect(errors.map(({ edits }) => edits.length)).toEqual([1, 1]);
  });

  test("repair takes over where they fail", () => {
    const { forest, messages } = mended(parser, "a = ; a = a; a = a");
    expect(messages).toEqual([expect.stringMatching(/^unexpected/), "missing `;`"]);
    expect(leavesOf(forest.tree()).map(({ token }) => token)).toContain("error");
  });
});

describe("with a caller's tokens", () => {
  const SUMS = "%token N\n%left '+'\n%%\nall : %empty | all e ';' ;\ne : e '+' e | N ;";

  test.each(["yacc", "precedence", "none"])(
    "each is drawn once, and keeps its value, under %s",
    (semantics) => {
      function* tokens() {
        for (const value of [1, "+", 2, ";", "+", 3])
          yield value > 0 ? { type: "N", text: "n", value } : value;
      }
      const { forest, errors } = parserOf(SUMS, { semantics }).parse(tokens(), { repair: true });
      const leaves = leavesOf(forest.tree());
      expect(leaves.map(({ value }) => value).filter(Boolean)).toEqual([1, 2, 3]);
      expect(leaves.at(-1)).toMatchObject({ token: "';'", missing: true });
      expect(errors).toHaveLength(2);
    },
  );

  test("patterns supply the text of an inserted token", () => {
    const options = { lexer: { N: /\d+/, blank: / +/ }, skip: ["blank"] };
    expect(mended(parserOf(SUMS), "1; 2 +", options).result).toMatch(/^1; 2 \+\d;$/);
  });

  test("actions that steer the lexer run once, as it reads", () => {
    const parser = parserOf(
      "%token NEW OLD\n%%\nall : %empty | all item ;\nitem : def ';' | OLD '!' ';' ;\ndef : NEW ;",
    );
    const known = new Set();
    const lexer = ({ text, offset }) => {
      const word = text[offset];
      return (
        word && { type: /\w/.test(word) ? (known.has(word) ? "OLD" : "NEW") : word, text: word }
      );
    };
    const defined = [];
    const def = (_, name) => void (known.add(name), defined.push(name));
    const { parsed, errors } = parser.evaluate(
      "a;a!a!;a!;a!;a!;a!;b;b!;",
      { def },
      { lexer, repair: true },
    );
    expect([parsed, defined, errors.map(({ message }) => message)]).toEqual([
      true,
      ["a", "b"],
      ["missing `;`"],
    ]);
  });

  test("a lexer that gives up leaves a tree of what it read", () => {
    const lexer = ({ text, offset, fail }) =>
      text[offset] === "?" ? fail("no such token") : { type: "N", text: "1" };
    const { forest, errors } = parserOf(SUMS).parse("1?1", { lexer, repair: true });
    expect([brackets(forest.tree()), errors[0].message]).toEqual([
      "1",
      "no such token, replace it with `;`",
    ]);
  });
});

test("--repair prints every error and a tree, and still fails", () => {
  const args = ["parse", "grammars/calculator/calc.y", "--repair", "-e", "a = 1 +; b = 2 + 3 + 4"];
  const { status, stdout, stderr } = coppice([...args, "--format", "brackets"]);
  expect([status, stdout]).toEqual([1, "((a = (1 +) ;) (b = ((2 + 3) + 4)))\n"]);
  expect(stderr.match(/^error: .*/gm)).toEqual([
    expect.stringMatching(/^error: missing /),
    "error: missing `;`",
  ]);
  const { errors } = JSON.parse(coppice([...args, "--format", "json"]).stdout);
  expect(errors[1]).toMatchObject({
    offset: 22,
    end: 22,
    edits: [{ start: 22, end: 22, text: ";" }],
  });
});

describe("complete", () => {
  const at = (parser, marked) => {
    const { start, tokens } = parser.complete(marked.replace("|", ""), marked.indexOf("|"));
    return [start, ...tokens.map(({ name, text }) => text ?? `<${name}>`).sort()];
  };

  test.each([
    ["|", [0, "<Name>", "if", "let"]],
    ["f(); le|t", [5, "<Name>", "if", "let"]],
    ["let a = b |", [10, "+", ";"]],
    ["let = ) ; if a { f(|", [19, "(", ")", "<Name>", "<Text>"]],
    ['f("a |b");', [5]],
    ["f(); /* a\n |", [11]],
    ["f(); // a |\ng();", [10]],
  ])("%j", (marked, wanted) => expect(at(BLOCKS, marked)).toEqual(wanted));

  test("a flex file says which tokens are literals", () => {
    const lex = '%%\nif return IF;\n[a-z]+ return ID;\n"#".* ;\n" " ;';
    const parser = parserOf("%token IF ID\n%%\ns : IF ID | ID ;", {}, lex);
    expect([at(parser, "|"), at(parser, "if x |"), at(parser, "# a |")]).toEqual([
      [0, "<ID>", "if"],
      [5],
      [4],
    ]);
  });

  test("the built-in lexer's names are no literals", () => {
    expect(at(parserOf("%token NUM\n%%\ns : NUM | '-' NUM ;"), "|")).toEqual([0, "-", "<NUM>"]);
  });

  test("an offset outside the text is refused", () => {
    expect(() => BLOCKS.complete("a", 2)).toThrow(/needs an offset in the text/);
  });
});

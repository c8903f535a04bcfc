import fc from "fast-check";
import moo from "moo";
import { describe, expect, test } from "vitest";
import { holds } from "../properties/support.js";
import { parserOf } from "./support.js";

const shown = (forest) => forest.comments().map(({ token, text }) => `${token} ${text}`);
const leavesOf = (tree) => ("token" in tree ? [tree] : tree.children.flatMap(leavesOf));

const COMMENTS = `
  lexical Line = "//" ![\\n]* $; lexical Space = [\\ \\n];
  lexical Block = "/*" (Block | ![*/] | "*" !>> "/" | "/" !>> "*")* "*/";
  start syntax S = Word*; lexical Word = [a-z]+ !>> [a-z];`;
const GREEDY = '!>> [\\ \\n] !>> "//" !>> "/*"';

const FLEX = `%x NOTE
%%
"/*"        BEGIN(NOTE);
<NOTE>"*/"  BEGIN(INITIAL);
<NOTE>.|\\n  ;
"//".*      ;
[ \\n]+      ;
[a-z]+      return WORD;
";"         return ';';
`;
const WORDS = "%token WORD\n%%\ns : %empty | s WORD ;";
const PATTERNS = { WORD: /[a-z]+/, space: /[ \n]+/, Line: /\/\/.*/, Block: /\/\*[^]*?\*\// };
const SKIP = ["space", "Line", "Block"];

const rascal = (layout: string) => [parserOf(`layout L = ${layout}; ${COMMENTS}`), {}];
const SETUPS = {
  "a list of items": rascal(`Item* ${GREEDY}; lexical Item = Space | Line | Block`),
  "spaces around comments": rascal(`Space* ((Line | Block) Space*)* ${GREEDY}`),
  "an optional run": rascal(`(Space | Line | Block)+? ${GREEDY}`),
  "a recursive layout": rascal(`R ${GREEDY}; lexical R = | Space R | Line R | Block R`),
  "a flex file": [parserOf(WORDS, {}, FLEX), {}],
  "the forest route": [parserOf(WORDS, { via: "forest", semantics: "precedence" }, FLEX), {}],
  "regular expressions": [parserOf(WORDS), { lexer: PATTERNS, skip: SKIP }],
  "a function that calls `scan`": [parserOf(WORDS, {}, FLEX), { lexer: ({ scan }) => scan() }],
};

describe.each(Object.entries(SETUPS))("with %s", (_, [parser, options]) => {
  test("the comments are those that were written, each by itself", () => {
    const pieces = ["ab ", " ", "\n", "// x /* y \n", "//\n", "/**/", "/* a\n // b */"];
    holds(40, fc.array(fc.constantFrom(...pieces)), (parts) => {
      const text = parts.join("");
      const { forest } = parser.parse(text, options);
      const comments = forest.comments();
      const written = parts.filter((part) => part.startsWith("/"));
      expect(comments.map((it) => it.text)).toEqual(written.map((it) => it.replace(/\n$/, "")));
      const spelled = Array.from(text, (unit) => (/\s/.test(unit) ? unit : "?"));
      for (const token of [...leavesOf(forest.tree()), ...comments])
        spelled.splice(token.start, token.end - token.start, ...token.text);
      expect(spelled.join("")).toBe(text);
    });
  });
});

test("a comment is named by its sort, or by its type of token", () => {
  const text = "a /* b /* c */ */// d";
  const [parser] = SETUPS["a list of items"];
  expect(shown(parser.parse(text).forest)).toEqual(["Block /* b /* c */ */", "Line // d"]);
  const lexer = moo.compile({ WORD: /[a-z]+/, space: / +/, note: /#.*/ });
  const { forest } = parserOf(WORDS).parse("a # b", { lexer, skip: ["space", "note"] });
  expect(forest!.comments()).toStrictEqual([{ token: "note", text: "# b", start: 2, end: 5 }]);
  expect(shown(forest!.filter(() => true))).toEqual(["note # b"]);
});

test("text that a lexer passes over in silence is a comment", () => {
  const { forest } = parserOf(WORDS).parse("a (* b *) c ", {
    lexer: ["a", "c"].map((text) => ({ type: "WORD", text })),
  });
  expect(shown(forest)).toEqual(["comment (* b *)"]);
});

test("pushed tokens that are skipped are comments", () => {
  const push = parserOf(WORDS).push({ skip: ["note"] });
  for (const type of ["WORD", "note", "WORD"]) push.write({ type, text: `<${type}>` });
  expect(shown(push.end().forest)).toEqual(["note <note>"]);
});

test("what `error` rules throw away, and what `%partial` leaves, is no comment", () => {
  const parser = parserOf("%token WORD\n%%\ns : WORD ';' | error ';' ;", {}, FLEX);
  expect(shown(parser.parse("a b /* c */ d ; // e").forest)).toEqual([
    "comment /* c */",
    "comment // e",
  ]);
  const partial = parserOf("%partial p S\n%token\n WORD { W }\n%%\nS : WORD { }", {}, FLEX);
  expect(shown(partial.parse("a /* b */ c /* d */").forest)).toEqual(["comment /* b */"]);
});

test("a lexical is one token, with any comments inside it", () => {
  const source = `layout L = (Space | Block)* ${GREEDY}; ${COMMENTS}
    syntax S = "!" Text; syntax Pair = Word Word; lexical Text = "[" Pair "]";`;
  expect(shown(parserOf(source).parse("!/*1*/[a/*2*/b]").forest)).toEqual(["Block /*1*/"]);
});

test("an ambiguous forest has the comments of its first tree", () => {
  const source = `layout L = (Space | Block)* ${GREEDY}; ${COMMENTS} syntax S = Word Word;`;
  const { forest } = parserOf(source).parse("a /*1*/ b");
  expect([forest!.count(), shown(forest)]).toEqual([2n, ["Block /*1*/"]]);
});

test.each(["a list of items", "a flex file", "regular expressions"])(
  "with %s, what repair deletes is no comment",
  (name) => {
    const [parser, options] = SETUPS[name];
    const { forest } = parser.parse("a /*1*/ ; /*2*/ b //3", { ...options, repair: true });
    expect(forest.comments().map(({ text }) => text)).toEqual(["/*1*/", "/*2*/", "//3"]);
  },
);

/** The examples that come with the page. */

import { sideOf, type Side, type State } from "./state.js";

export interface Example extends State {
  /** What to look for. Code stands between backticks. */
  readonly lesson: string;
}

const DANGLING_ELSE = `/* Which if does an else belong to? */
%%
stmt : "if" test stmt
     | "if" test stmt "else" stmt
     | "go"
     | "stop"
     ;
test : "red"
     | "late"
     ;
`;

const DEEP = `// A total order, and yet ambiguous.
module Deep

layout Space = [\\ \\n]* !>> [\\ \\n];

start syntax E
  = atom: "a"
  > left mul: E "*" E
  > left add: E "+" E
  > \\if: "if" E
  ;
`;

const LOST_SENTENCE = `/* %left settles one conflict too many. */
%left '+'
%%
sum : sum '+' sum
    | sum '+' sum '+' "etc"
    | "one"
    ;
`;

const REDUCE_REDUCE = `/* Is the word a type, or a value? */
%%
phrase : '(' type ')'
       | '(' value ')'
       ;
type   : "word" ;
value  : "word" ;
`;

/** `file` gives the text of a file in `grammars/`. */
export function examplesFrom(file: (path: string) => string): Example[] {
  const example = (
    title: string,
    lesson: string,
    [grammar, input, lexer = ""]: readonly string[],
    ...sides: [Side, Side]
  ): Example => ({ title, lesson, sources: { grammar, lexer, modules: [] }, input, sides });
  return [
    example(
      "A search box",
      "Nothing says how `and` and `or` nest, so the query has two trees. Put `>` for the last `|`, and one goes.",
      [file("search/Search.rsc"), "oak and ash or elm"],
      sideOf("priority"),
      sideOf("yacc"),
    ),
    example(
      "The dangling else",
      "The `else` may belong to either `if`. yacc shifts, and so gives it to the nearer.",
      [DANGLING_ELSE, "if red if late go else stop"],
      sideOf("none"),
      sideOf("yacc"),
    ),
    example(
      "a + if a + a",
      "`priority` looks only at a node's children, and misses an `if` further down. `deep` looks all the way down.",
      [DEEP, "a + if a + a"],
      sideOf("priority"),
      sideOf("deep"),
    ),
    example(
      "A precedence that loses a sentence",
      "The grammar derives this input in just one way, but `%left` makes yacc reduce before it can see `etc`.",
      [LOST_SENTENCE, "one + one + etc"],
      sideOf("none"),
      sideOf("yacc", "removed"),
    ),
    example(
      "yacc and Happy disagree",
      "On a reduce/reduce conflict yacc takes the earlier rule, and Happy the later.",
      [REDUCE_REDUCE, "( word )"],
      sideOf("yacc"),
      sideOf("happy"),
    ),
    example(
      "A calculator, with a lexer",
      "Without its declarations the grammar is ambiguous. The grey nodes are what they remove.",
      [file("calculator/calc.y"), "x = 1 + 2 * 3;", file("calculator/calc.l")],
      sideOf("none"),
      sideOf("yacc", "removed"),
    ),
    example(
      "JSON",
      "A grammar without conflicts means the same under every semantics.",
      [file("json/json.y"), '{ "cut": [2012, 2019] }', file("json/json.l")],
      sideOf("yacc"),
      sideOf("none"),
    ),
    example(
      "A small ML",
      "`deep` does not see the operand inside a case. Under `greedy` a case reaches as far right as it can, and joins the nearest `match`.",
      [file("ml/ML.rsc"), "match x with A -> match y with B -> 1 | C -> 2 + 3"],
      sideOf("deep"),
      sideOf("greedy"),
    ),
  ];
}

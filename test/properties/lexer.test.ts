import fc from "fast-check";
import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";
import { listOf, oneOf } from "../reference/arbitraries.js";
import { referenceTokens } from "../reference/lexer.js";
import { holds } from "./support.js";

const GRAMMAR = "%token A B C\n%%\nall: %empty | all A | all B | all C | all 'a';";

function patterns(depth: number): fc.Arbitrary<string> {
  const atom = oneOf(["a", "a", "b", "b", "c", "😀", "\\n", "[ab]", "[^a]", ".", '"ab"']);
  if (depth === 0) return atom;
  const inner = patterns(depth - 1);
  const repeated = fc
    .tuple(inner, oneOf(["*", "+", "?", "{2}", "{1,3}"]))
    .map(([it, mark]) => `(${it})${mark}`);
  const joined = fc.tuple(inner, oneOf(["", "", "|"]), inner).map((parts) => `(${parts.join("")})`);
  return fc.oneof(atom, repeated, joined, joined);
}

/** Every rule keeps at least one character, so the lexer always makes progress. */
const rules = fc
  .tuple(
    oneOf(["", "", "", "<X>", "<S>", "<*>"]),
    oneOf(["", "", "", "", "^"]),
    fc.oneof(
      patterns(3),
      fc.tuple(patterns(0), patterns(2), oneOf(["$", "/b", "/ab"])).map((it) => it.join("")),
    ),
    oneOf([
      "",
      "",
      "",
      "",
      "BEGIN X;",
      "BEGIN S;",
      "BEGIN INITIAL;",
      "yy_push_state(X);",
      "yy_pop_state();",
    ]),
    oneOf(["return A;", "return B;", "return C;", "", "yymore();"]),
  )
  .map(
    ([modes, anchor, pattern, change, result]) =>
      `${modes}${anchor}${pattern} { ${change} ${result} }`,
  );

const lexers = fc
  .tuple(
    oneOf(["", "", " nodefault"]),
    listOf(rules, 1, 6),
    oneOf(["", "<X><<EOF>> { BEGIN INITIAL; return C; }"]),
  )
  .map(
    ([option, rules, atEnd]) =>
      `%option stack${option}\n%x X\n%s S\n%%\n${rules.join("\n")}\n${atEnd}\n`,
  );

const characters = oneOf(["a", "a", "b", "b", "c", "😀", "\n"]);

/** A tree moves an empty token next to its neighbour. */
const placed = (token) => (token.start === token.end ? token.name : token);

function agrees([lex, texts]) {
  const grammar = readGrammar(GRAMMAR, { dialect: "yacc", lex });
  const parser = createParser(grammar);
  for (const text of texts) {
    const wanted = referenceTokens(grammar.lexer, grammar.terminals, text);
    const { forest, errors } = parser.parse(text);
    const where = lex + JSON.stringify(text);
    expect(errors[0]?.offset, where).toBe(wanted.find(({ name }) => name === "invalid")?.start);
    if (!forest) continue;
    const tokens = [];
    for (let list = forest.tree(); list.children.length > 0; list = list.children[0]) {
      const { token, start, end } = list.children[1];
      tokens.unshift({ name: token, start, end });
    }
    expect(tokens.map(placed), where).toEqual(wanted.map(placed));
  }
}

test("the DFA lexer gives the tokens of the reference lexer", () => {
  const text = listOf(characters, 0, 12).map((all) => all.join(""));
  holds(150, fc.tuple(lexers, listOf(text, 10, 10)), agrees);
});

test("it does so on long runs too, where it remembers dead ends", () => {
  const run = fc.tuple(oneOf(["a", "b", "ab", "😀"]), oneOf([1, 1, 255, 256, 300]));
  const text = listOf(run, 2, 3).map((runs) =>
    runs.map(([unit, n]) => unit.repeat(Math.ceil(n / unit.length))).join(""),
  );
  const far = oneOf([
    "[ab]*c",
    "a*b",
    "(ab)*😀",
    "[^b]*b",
    "(aa)*b",
    "b[^c]*c",
    "(😀😀)+a",
    "a",
    "ab",
    ".",
  ]);
  const lexer = listOf(far, 1, 3).map(
    (all) => `%%\n${all.map((it, i) => `${it} return ${"ABC"[i]};`).join("\n")}\n`,
  );
  holds(10, fc.tuple(lexer, listOf(text, 2, 2)), agrees);
});

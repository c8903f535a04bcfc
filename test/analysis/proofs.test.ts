import { describe, expect, test } from "vitest";
import { check, compare } from "../../src/analysis/index.js";
import { createParser, readGrammar } from "../../src/index.js";
import { withoutEnumerating } from "./support.js";

const yacc = (text) => readGrammar(`%%\n${text}`, { dialect: "yacc", name: "g.y" });
const rascal = (text) => readGrammar(text, { dialect: "rascal", name: "g.rsc" });
const SPACES = "layout L = [\\ ]* !>> [\\ ];\n";
const NESTED = 'lexical C = "/*" (C | ![*/] | ("*" !>> "/") | ("/" !>> "*"))* "*/";\n';

describe("no sentence is ambiguous", () => {
  const TWINS = "a: 'a'; b: 'a';";
  test.each([
    [
      "the fourth token decides",
      `l: %empty | l s; s: a 'x' 'x' 'x' 'y' | b 'x' 'x' 'x' 'z'; ${TWINS}`,
    ],
    ["a token after a list decides", `s: a l 'y' | b l 'z'; l: 'x' | l 'x'; ${TWINS}`],
    ["the left context decides", `s: 'l' a 'x' | 'l' b 'y' | 'r' a 'y' | 'r' b 'x'; ${TWINS}`],
    [
      "a token after brackets decides, which they may hold too",
      `s: a e 'y' | b e 'z'; e: '(' l ')'; l: %empty | l e | l 'y' | l 'z'; ${TWINS}`,
    ],
  ])("where %s", (_, rules) => {
    expect(withoutEnumerating(yacc(rules))).toMatchObject({ verdict: "proved", assumptions: [] });
  });

  test.each([
    [
      "comments nest",
      `layout L = (" " | C)* !>> " " !>> "/*"; ${NESTED} start syntax S = ("a" | "/")+;`,
    ],
    [
      "a keyword is also a name, and what follows decides",
      `${SPACES}lexical Id = [a-z] !<< [a-z]+ !>> [a-z]; start syntax S = T*; syntax T = "let" Id ";" | Id "=" Id ";";`,
    ],
  ])("where %s", (_, source) => {
    expect(withoutEnumerating(rascal(source)).verdict).toBe("proved");
  });

  test("with a comment up to `$`, if lines end as usual", () => {
    const source = 'layout L = ([\\ \\n] | ("#" ![\\n]* $))* !>> [\\ \\n#]; start syntax S = "a"*;';
    expect(withoutEnumerating(rascal(source))).toMatchObject({
      verdict: "proved",
      assumptions: [expect.stringContaining("bare CR")],
    });
  });
});

test.each([
  [
    "two classes share one character",
    "lexical A = [a-m]; lexical B = [m-z]; start syntax S = A | B;",
    "m",
  ],
  [
    "a comment may end early",
    'layout L = ([\\ \\n] | ("#" ![\\n]*))*; start syntax S = ("go" ";")*;',
    "#go ;",
  ],
  [
    "a comment may or may not nest",
    'layout L = C* !>> "{"; lexical C = "{" (C | ![}])* "}"; start syntax S = "}"?;',
    "{{}}",
  ],
  [
    "a name can swallow the head of either of two loops",
    `${SPACES}lexical Id = [a-z]+ !>> [a-z]; start syntax P = {S ";"}+; syntax S = Id "!" | "do" P "od";`,
    "dodo ! ; doa ! od",
  ],
])("a witness is found where %s", (_, source, witness) => {
  const grammar = rascal(source);
  expect(withoutEnumerating(grammar)).toMatchObject({ verdict: "found", witness });
  expect(createParser(grammar).parse(witness).forest!.count()).toBeGreaterThan(1n);
});

describe("no sentence is lost", () => {
  const safetyOf = (rules) => check(yacc(rules), { only: "safety", bound: 5 }).safety;
  test.each([
    ["in a helper rule", "s: 'i' s e | 'x'; e: %empty | 'e' s;"],
    ["two helpers down", "s: 'i' s t | 'x'; t: e; e: %empty | f; f: 'e' s | 'l' s e;"],
    ["in a rule of its own", "s: short | long | 'x'; short: 'i' s; long: 'i' s 'e' s;"],
  ])("to an `else` %s", (_, rules) => {
    expect(safetyOf(rules).verdict).toBe("proved");
  });

  test.each([
    ["p: s 'e' 'y'; s: 'i' s e | 'x'; e: %empty | 'e' s;", "i x e y"],
    ["p: 'i' short 'e' s; s: short | long | 'x'; short: 'j' s; long: 'j' s 'e' s;", "i j j x e x"],
  ])("unless something else takes the token: %s", (rules, witness) => {
    expect(safetyOf(rules)).toMatchObject({ verdict: "found", witness });
  });
});

test("a finite language is proved by trying all of it, and only then", () => {
  const grammar = yacc(`s: a 'x' t | 'a' 'x' t; a: 'a'; t: ${"'t' ".repeat(13)};`);
  const reason = expect.stringContaining("finitely many");
  expect(check(grammar, { only: "safety" }).safety).toMatchObject({ verdict: "proved", reason });
  expect(compare(grammar, { semantics: ["yacc", "happy"] }).difference.verdict).toBe("proved");
  expect(check(grammar, { only: "safety", bound: 14 }).safety).toMatchObject({
    verdict: "bounded",
    obstacle:
      "the parser decides against reducing `a: 'a'` before 'x' in state 1, and some sentence may need that",
  });
});

test("an unambiguous grammar beyond the proofs has its conflict named", () => {
  const palindromes = yacc("s: 'a' s 'a' | 'b' s 'b' | 'a' | 'b';");
  expect(withoutEnumerating(palindromes)).toMatchObject({
    verdict: "bounded",
    obstacle: expect.stringMatching(/^there is a conflict on '[ab]' in state \d+, and/),
  });
});

test("`only` asks one question", () => {
  const grammar = yacc("s: 'i' s | 'i' s 'e' s | 'x';");
  expect(check(grammar, { only: "safety" })).toMatchObject({
    safety: { verdict: "proved" },
    ambiguity: null,
    conflicts: [],
  });
  expect(check(grammar, { only: "ambiguity" })).toMatchObject({
    safety: null,
    ambiguity: { verdict: "found" },
  });
  expect(() => check(grammar, { only: "safe" })).toThrow("safety");
});

describe("what Rascal alone finds ambiguous gets a warning", () => {
  const warningsOf = (source) =>
    check(rascal(source), { bound: 0 })
      .warnings.map(({ message }) => message)
      .filter((it) => it.includes("Rascal"));

  test.each([
    ['layout L = [\\ ]*; start syntax S = "a" "b"? "c";', 'an empty `"b"?`'],
    ['layout L = [\\ ]*; start syntax S = "a" T; syntax T = "b"* "c";', 'an empty `"b"*`'],
    [
      'layout L = W* !>> " "; lexical W = " "+; start syntax S = "a";',
      '`L` would be ambiguous: it matches `"  "`',
    ],
    ['lexical N = [0-9]+ | [0-7]+ "o"?; start syntax S = N;', "`N` would be ambiguous"],
  ])("%s", (source, part) => {
    expect(warningsOf(source)).toEqual([expect.stringContaining(part)]);
  });

  test.each([
    `${SPACES}start syntax S = "a" "b"? "c";`,
    'layout L = [\\ ]*; start syntax S = "a" "c";',
    `layout L = (" " | C)* !>> " " !>> "/*"; ${NESTED} start syntax S = "a"*;`,
    'lexical T = "int" | ([a-z]+ \\ "int"); start syntax S = T;',
    'lexical T = "a" | "a" | left T "+" T; start syntax S = T;',
  ])("but not %s", (source) => {
    expect(warningsOf(source)).toEqual([]);
  });
});

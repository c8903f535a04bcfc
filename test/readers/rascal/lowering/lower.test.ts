import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { attempt, derivations, endsOf, read, rulesOf, sortOf } from "../support.js";

const SPACE = String.raw`layout L = [\ ]* !>> [\ ];`;
const counts = (grammar, ...texts) => texts.map((text) => derivations(grammar, text).length);
const terminalOf = (grammar, name) => grammar.terminals.find((each) => each.name === name);

// The counts are those of Rascal's own parser.
const cases = JSON.parse(readFileSync(new URL("../counts.json", import.meta.url), "utf8"));
test.each(cases)("$name has as many trees as in Rascal", ({ grammar, counts: wanted }) => {
  expect(counts(read(grammar), ...Object.keys(wanted))).toEqual(Object.values(wanted));
});

test("the examples in the manual read", () => {
  const page = readFileSync(new URL("../../../../docs/rascal.md", import.meta.url), "utf8");
  const examples = [...page.matchAll(/```rascal.*\n([^`]*)```/g)].map((m) => attempt(m[1]).grammar);
  const [settings, template] = ["Settings", "Text"].map((name) =>
    examples.find((grammar) => sortOf(grammar, name)),
  );
  expect(counts(settings, "width = 2 * 3; on = yes;", "yes = 1;")).toEqual([1, 0]);
  expect(derivations(template, '"a{b}c"')).toEqual(["Exp0-7 Exp3-4"]);
});

describe("tokens", () => {
  test("equal literals and classes are one terminal", () => {
    const { terminals } = read(String.raw`syntax S = "a" "\a61" 'a' | [a-c] [cba] | "\<" ![a];`);
    expect(terminals.map(({ name, literal }) => [name, literal]).slice(1)).toEqual([
      ['"a"', "a"],
      ["'a'", "a"],
      ["[a-c]", undefined],
      ['"\\<"', "<"],
      ["![a]", undefined],
    ]);
  });

  test.each([
    ["[a-f] - [b] && [a-c] || [x]", "acx"],
    ["[a-f] - ([b] || [c])", "adef"],
    ["![a-w] && [a-z]", "xyz"],
    ["[a-c /* why */ x // why\n]", "abcx"],
  ])("the class %s holds %s", (written, members) => {
    const { pattern } = terminalOf(read(`lexical C = ${written};`), "C");
    const letters = [..."abcdefghwxyz"].filter((each) => endsOf(pattern, each, 0).length > 0);
    expect(letters.join("")).toBe(members);
  });

  test("a lexical that may be empty is a nonterminal", () => {
    const grammar = read(`syntax S = A B; lexical A = [a]*; lexical B = [b]* !>> [b];`);
    const empties = ["A", "B"].map((name) => sortOf(grammar, name).productions[1]);
    expect(rulesOf(grammar, "A")).toEqual(["A", ""]);
    expect(empties.map(({ lhs, where }) => [lhs.shape, where?.name])).toEqual([
      ["token", undefined],
      ["token", "B"],
    ]);
  });

  test("`!label` takes alternatives out of a lexical", () => {
    const grammar = read(`syntax S = "1" N!b | "2" N; lexical N = a: "a" | b: "b";`);
    expect(counts(grammar, "1a", "1b", "2b")).toEqual([1, 0, 1]);
  });
});

describe("conditions", () => {
  test("those that all uses share move into the terminal", () => {
    const grammar = read(`syntax S = "a" !>> "x" !>> "y" | "b" "a" !>> "x";`);
    const [first, second] = sortOf(grammar, "S").productions;
    expect([first.rhs[0].after.length, second.rhs[1].after]).toEqual([1, undefined]);
    const { pattern } = terminalOf(grammar, '"a"');
    expect(["ax", "ay"].map((text) => endsOf(pattern, text, 0))).toEqual([[], [1]]);
  });

  test("an except after an operand belongs to the subject", () => {
    const grammar = read(`syntax S = "#" T t !>> "[" !selector; syntax T = selector: "s" | "t";`);
    const { name, excepts } = sortOf(grammar, "S").productions[0].rhs[1];
    expect([name, excepts[0].text]).toEqual(["t", "T!selector"]);
  });

  test("excepts reach list elements and parameters", () => {
    const grammar = read(`syntax S = {E!b ","}+ ";" P[E]; syntax P[&T] = &T!a;
      syntax E = a: "a" | b: "b";`);
    expect(counts(grammar, "a,a;b", "a,b;b", "b;b", "a;a")).toEqual([1, 0, 0, 0]);
  });

  test("operands that Rascal ignores are ignored, with a warning", () => {
    const { grammar, messages } = attempt(`syntax S = W \\ K \\ X; lexical W = [a-z];
      keyword K = "a" | ("b" | [c]) | X | K; lexical X = "x";`);
    expect(counts(grammar, "a", "b", "c", "x")).toEqual([0, 0, 0, 1]);
    expect(messages).toEqual([
      "warning 1: `X` is ignored in a condition, as it is in Rascal",
      "warning 2: `X` is ignored in a condition, as it is in Rascal",
    ]);
  });

  test("`@` tests the column at which a symbol starts", () => {
    expect(counts(read(`${SPACE} syntax S = "a"@2;`), "  a", " a")).toEqual([1, 0]);
  });
});

describe("layout", () => {
  const grammar = read(`${SPACE} layout N = @manual [_]*;
    syntax A = "a" N "b" "c" | N "d" | "e" N | "f" N N "g"; syntax B = {"a" N}+ | ("a" "b");`);

  test("a written layout takes the place of the module's", () => {
    const rules = ['"a" <N> "b" <L> "c"', '() <N> "d"', '"e" <N> ()', '"f" <N> () <N> "g"'];
    expect(rulesOf(grammar, "A")).toEqual(rules);
    expect(rulesOf(grammar, '{"a" N}…')).toEqual(['"a"', '{"a" N}… <N> "a"']);
    expect(rulesOf(grammar, '("a" "b")')).toEqual(['"a" <L> "b"']);
  });

  test("a `syntax` sort in layout is read as text", () => {
    const noted = read(String.raw`start syntax S = "a" "b"; layout L = ([\ ] | Note)*;
      syntax Note = "{" "n" "}";`);
    expect(counts(noted, "a{ n {n}}b", "a{}b")).toEqual([1, 0]);
  });
});

describe("regular symbols", () => {
  test("equal ones are one nonterminal, and lists share a spine", () => {
    const grammar = read(`syntax S = {S ","}* a | "x" {S ","}* b | {S ","}+ | S? | (S | S | "x");`);
    expect(grammar.nonterminals.map(({ name, shape }) => `${shape} ${name}`)).toEqual([
      "node S",
      'inline {S ","}…',
      'list {S ","}*',
      'list {S ","}+',
      "option S?",
      'alternative (S | S | "x")',
    ]);
    expect(rulesOf(grammar, '(S | S | "x")')).toEqual(["S", '"x"']);
    const { rhs } = sortOf(grammar, '{S ","}…').productions[1];
    expect(rhs.map(({ separator }) => separator)).toEqual([undefined, true, undefined]);
  });

  test("an empty text is no elements or one empty element, and nothing else", () => {
    expect(counts(read(`syntax S = {A ","}*; syntax A = "a" | ;`), "", ",")).toEqual([2, 1]);
    expect(counts(read(`syntax S = {A ","}+; syntax A = "a" | ();`), "")).toEqual([1]);
  });
});

describe("priorities and groups", () => {
  const textsOf = ({ priorities, groups }) => [...priorities, ...groups].map(({ text }) => text);

  test("all inside a group is a plain choice, with a warning where that loses something", () => {
    const { grammar, messages } =
      attempt(`syntax E = "n" > assoc (left a: E "a" E > right (b: E "b" E | left c: E "c" E))
      > non-assoc E "=" E;`);
    expect(textsOf(grammar)).toEqual([
      '"n" > (a | b | c)',
      '(a | b | c) > E "=" E',
      "assoc (a | b | c)",
      'non-assoc E "=" E',
    ]);
    expect(grammar.groups[0].associativity).toBe("left");
    expect(messages).toEqual([
      "warning 1: `>` is ignored inside `assoc (…)`, as it is in Rascal",
      "warning 1: `right` is ignored inside `assoc (…)`, as it is in Rascal",
    ]);
  });

  test("brackets after `left` are a group only if they end the alternative", () => {
    const grammar = read(`syntax E = left (E | "x") | left ("a" | "b") E | left: "l";`);
    expect(rulesOf(grammar, "E")).toEqual(["E", '"x"', '("a" | "b") E', '"l"']);
  });

  test("a repeated production is one, and `:label` and `...` name others", () => {
    const grammar = read(`syntax E = a: "a" x | \\b: "b"; syntax E = a: "a" y > c: "c" > :b;
      syntax E = d: "d" > ... > :c;`);
    expect(grammar.productions).toHaveLength(4);
    expect(textsOf(grammar)).toEqual(["a > c", "c > b", "d > (a | b)", "(a | b) > c"]);
  });
});

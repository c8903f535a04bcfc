/** Below the limits, depth is no obstacle. Past one, the refusal names it and the way out. */

import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createParser, LimitError, readGrammar } from "../src/index.js";
import { DEFAULT_LIMITS } from "../src/text/limits.js";
import { coppice, folderWith, MAIN, ROOT } from "./support/command.js";

const MILLION = 1_000_000;
const SUM = "%%\ne : e '+' e | 'a' ;";
const SPACE = "layout Space = [\\ ]* !>> [\\ ];";
const NESTED_COMMENT = 'lexical C = "(*" (![(*] | "(" !>> "*" | "*" !>> ")" | C)* "*)";';
const sum = (operands) => Array(operands).fill("a").join("+");
const nest = (open, inner, close, depth = MILLION) =>
  open.repeat(depth) + inner + close.repeat(depth);
const parserOf = (text, options = {}) => createParser(readGrammar(text, options), options);

describe.each([
  {
    name: "nesting",
    grammar: "%%\ne : '(' e ')' | 'a' ;",
    input: () => nest("(", "a", ")"),
    tokens: 2 * MILLION + 1,
  },
  {
    name: "a right-recursive list",
    grammar: `${SPACE} start syntax E = "a" > right E "+" E;`,
    input: () => sum(MILLION),
    tokens: 2 * MILLION - 1,
    options: { semantics: "deep" },
  },
  {
    name: "a token of 50 MB",
    grammar: "lexical Word = [a-z]+; start syntax S = Word;",
    input: () => "x".repeat(50 * MILLION),
    tokens: 1,
  },
])("$name", ({ grammar, input, tokens, options }) => {
  test("parses, counts, filters and folds", () => {
    const forest = parserOf(grammar, options).parse(input()).forest!;
    expect(forest.count()).toBe(1n);
    const count = (_, ...children) =>
      children.reduce((n, child) => n + (typeof child === "number" ? child : 1), 0);
    const symbol = /(\w) [:=] (?!\[)/.exec(grammar.replace(SPACE, ""))![1];
    expect(forest.filter(() => true)!.fold({ [symbol]: count })).toBe(tokens);
  });

  test.each(["json", "brackets", "text"])("prints as %s, in a size that is linear", (format) => {
    const text = input();
    const folder = folderWith({ grammar, input: text });
    const output = openSync(join(folder, "output"), "w");
    const args = [MAIN, "parse", "grammar", "input", "--format", format];
    const { status, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      stdio: ["ignore", output, "pipe"],
    });
    closeSync(output);
    expect([status, String(stderr)]).toEqual([0, ""]);
    const { size } = statSync(join(folder, "output"));
    expect(size).toBeGreaterThan(tokens);
    expect(size).toBeLessThan(text.length + 400 * tokens);
  });
});

test("two stacks stay alive through deep nesting, and the forest route filters it", () => {
  const grammar = `${SPACE} start syntax S = A "x" | B "y"; syntax A = "a" | "(" A ")"; syntax B = "a" | "(" B ")";`;
  expect(
    parserOf(grammar, { via: "forest" })
      .parse(`${nest("(", "a", ")")}y`)
      .forest!.count(),
  ).toBe(1n);
});

test("comments nest a million deep", () => {
  const parser = parserOf(`${NESTED_COMMENT} layout L = C* !>> "(*"; start syntax S = "a";`);
  expect(parser.parse(`${nest("(*", "", "*)")}a`).forest!.count()).toBe(1n);
  expect(parser.parse(`a${"(*".repeat(1000)}`).errors).toMatchObject([
    { offset: 1, message: "this comment is never closed" },
  ]);
});

// Were any of these quadratic, they would read 10^11 characters or more.
describe("an opening that is never closed, again and again, is scanned once", () => {
  test("by a flex lexer", () => {
    const lex = '%%\n"/*"([^*]|\\*+[^*/])*\\*+"/" return C;\n" " ;\n. return yytext[0];\n';
    const parser = parserOf("%token C\n%%\ns : | s '/' | s '*' | s C ;", { lex });
    expect(parser.parse("/* ".repeat(MILLION / 2)).forest!.count()).toBe(1n);
  });

  test.each([
    ["a comment", 'lexical C = "(*" (![*] | "*" !>> ")")* "*)";'],
    ["a nested comment", NESTED_COMMENT],
  ])("as %s in a scannerless grammar", (_, comment) => {
    const parser = parserOf(`${comment} start syntax S = ("(" | "*" | "a" | C)*;`);
    expect(parser.parse("(*a".repeat(MILLION / 4)).forest!.count()).toBe(1n);
  });
});

test("a lexer rule that would make a backtracking matcher take exponential time does not", () => {
  const parser = parserOf("%token X\n%%\ns : | s 'a' | s X ;", {
    lex: "%%\n(a*)*(a|aa)+b return X;\na return 'a';\n",
  });
  expect(parser.parse("a".repeat(MILLION)).forest!.count()).toBe(1n);
});

describe("past a limit", () => {
  const cases = {
    grammar: [SUM, "a", 10],
    input: [SUM, sum(100), 100],
    nesting: [`start syntax S = ${nest('("a" ', '"a"', ")", 30)};`, "a".repeat(31), 20],
    instances: ['syntax P[&T] = &T; start syntax S = P[P[P["a"]]];', "a", 2],
    states: [SUM, "a", 3],
    dfa: ['lexical X = [ab]* "a" [ab] [ab] [ab] [ab] [ab]; start syntax S = X;', "aaaaaa", 20],
    memory: [SUM, sum(100), 1],
    work: [SUM, sum(100), 1000],
  };

  test.each(Object.keys(DEFAULT_LIMITS))("`%s` is refused by name, and can be raised", (limit) => {
    const [grammar, input, amount] = cases[limit];
    const run = (limits) => parserOf(grammar, { semantics: "none", limits }).parse(input).errors;
    expect(() => run({ [limit]: amount })).toThrow(
      expect.objectContaining({ name: "LimitError", limit }),
    );
    expect(run({})).toEqual([]);

    const args = [
      "parse",
      "grammar",
      "input",
      "--semantics",
      "none",
      "--limit",
      `${limit}=${amount}`,
    ];
    const { status, stderr } = coppice(args, { cwd: folderWith({ grammar, input }) });
    expect([status, stderr]).toEqual([3, expect.stringContaining(`--limit ${limit}=N`)]);
  });

  test("a sum of 20,000 operands is refused, with the span that is so ambiguous", () => {
    const { status, stderr } = coppice(["parse", "sum.y", "--semantics", "none"], {
      cwd: folderWith({ "sum.y": SUM }),
      input: sum(20_000),
    });
    expect([status, stderr]).toEqual([
      3,
      expect.stringMatching(/from here to 1:\d+ is so ambiguous[^]*\^{20}/),
    ]);
  });

  test("so is a token that can end anywhere, in a long run of text", () => {
    const parser = parserOf("lexical Word = [a-z]+; start syntax S = Word+;", {
      limits: { memory: 64 },
    });
    expect(() => parser.parse("x".repeat(MILLION))).toThrow(LimitError);
  });

  test("the docs state each default", () => {
    const page = readFileSync(join(ROOT, "docs/limits.md"), "utf8");
    for (const [name, amount] of Object.entries(DEFAULT_LIMITS)) {
      expect(page).toMatch(new RegExp(`\\| \`${name}\` +\\| ${amount.toLocaleString("en")} `));
    }
  });
});

describe("a caller can stop a parse, and the parser is good afterwards", () => {
  const parser = parserOf(SUM, { semantics: "none" });

  test("by a deadline", () => {
    const refusal = expect.objectContaining({ name: "LimitError", limit: "deadline" });
    expect(() => parser.parse(sum(20_000), { deadline: Date.now() + 20 })).toThrow(refusal);
    expect(parser.parse(sum(4)).forest!.count()).toBe(5n);
  });

  test("by a signal, whose reason is thrown", () => {
    const reason = new Error("enough");
    expect(() => parser.parse("a", { signal: AbortSignal.abort(reason) })).toThrow(reason);
    expect(parser.parse(sum(4)).forest!.count()).toBe(5n);
  });
});

test("a sum of 200 operands has its Catalan number of trees, and stays valid after later parses", () => {
  let catalan = 1n;
  for (let n = 0n; n < 199n; n++) catalan = (catalan * (4n * n + 2n)) / (n + 2n);
  const parser = parserOf(SUM, { semantics: "none" });
  const forest = parser.parse(sum(200)).forest!;
  parser.parse(sum(50));
  expect(forest.count()).toBe(catalan);
  expect(forest.treeAt(catalan - 1n)).toMatchObject({ start: 0, end: 399 });
  expect(forest.treeAt(catalan)).toBeUndefined();
});

import { describe, expect, test } from "vitest";
import { AmbiguityError } from "../../src/index.js";
import { parserOf } from "../forest/support.js";

/** Whether `a` is an `A` or a `B` shows only after the brackets that follow it. */
const FORKING = `
  layout L = [\\ ]* !>> [\\ ];
  start syntax S = {Item ","}*;
  syntax Item = A Nest "x" | B Nest "y";
  syntax A = "a"; syntax B = "a"; syntax Nest = "(" Nest? ")";`;
const TWO_LAYOUTS = `${FORKING} syntax Item = Text; lexical Text = "\\<" Nest "\\>";`;

function logged(parser, text: string, options = {}) {
  const log: string[] = [];
  const note = ({ symbol }) => void log.push(symbol);
  const result = parser.evaluate(
    text,
    { A: note, B: note, Item: note },
    { eager: true, ...options },
  );
  return { ...result, log: log.join(" ") };
}

describe.each([FORKING, TWO_LAYOUTS])("eager actions", (source) => {
  const parser = parserOf(source);

  test("run in order, and never for a fork that dies", () => {
    expect(logged(parser, "a(())y, a()x, a()y").log).toBe("B Item A Item B Item");
  });

  test("run before a syntax error is found, which is reported once and as ever", () => {
    const heard = [];
    const onError = (error) => void heard.push(error);
    const { parsed, errors, log } = logged(parser, "a()x, a()z", { onError });
    expect([parsed, log]).toEqual([false, "A Item"]);
    expect(errors).toEqual(parser.parse("a()x, a()z").errors);
    expect(heard).toEqual(errors);
    expect(logged(parser, "a()x, a()z", { eager: false }).log).toBe("");
  });

  test("may fail at a join", () => {
    const { errors } = parser.evaluate(
      "a()x, a()y",
      { B: ({ fail }) => fail("no") },
      { eager: true },
    );
    expect(errors).toMatchObject([{ message: "no", offset: 6 }]);
  });

  test("keep their values through a fork that is 50,000 deep", () => {
    const text = `a()x, a${"(".repeat(50_000)}${")".repeat(50_000)}y, a()x`;
    const actions = { Nest: (_, _open, inner = 0) => inner + 1, Item: (_, _a, depth) => depth };
    expect(parser.evaluate(text, actions, { eager: true }).value).toEqual([1, 50_000, 1]);
  });
});

test("the nodes of one fork make room for those of the next", () => {
  const parser = parserOf(FORKING);
  const text = Array(20_000).fill("a((((()))))x").join();
  const options = { limits: { memory: 2 } };
  expect(parser.evaluate(text, {}, { ...options, eager: true }).value).toHaveLength(20_000);
  expect(() => parser.evaluate(text, {}, options)).toThrow("`memory` limit");
});

test("an ambiguous input is refused or merged, and no action runs twice", () => {
  const parser = parserOf('start syntax S = N ";" E ";"; syntax N = "n"; syntax E = E E | "a";');
  let runs = 0;
  const actions = { N: () => ++runs, E: () => 1, S: (_, _n, _semicolon, count) => count };
  expect(() => parser.evaluate("n;aaa;", actions, { eager: true })).toThrow(AmbiguityError);
  const merge = (values) => values.length;
  expect(parser.evaluate("n;aaa;", actions, { eager: true, merge }).value).toBe(2);
  expect(runs).toBe(2);
});

test("actions that have changed since the last parse are looked at again", () => {
  const parser = parserOf('start syntax S = a: "a" | b: "b";');
  const actions = { S: { a: () => 1 } };
  const values = () => ["a", "b"].map((text) => parser.evaluate(text, actions).value);
  expect(values()).toEqual([1, "b"]);
  actions.S.b = () => 2;
  expect(values()).toEqual([1, 2]);
  actions.S.a = () => 3;
  expect(values()).toEqual([3, 2]);
  expect(parserOf('start syntax S = b: "a" | a: "b";').evaluate("a", actions).value).toBe(2);
  delete actions.S;
  expect(values()).toEqual(["a", "b"]);
});

test("no action runs twice where a preference settles an ambiguity", () => {
  const source =
    "%glr-parser\n%%\ns : n e ; n : 'n' ; e : x %dprec 1 | y %dprec 2 ; x : 'a' ; y : 'a' ;";
  let runs = 0;
  const { value } = parserOf(source).evaluate(
    "na",
    { n: () => ++runs, y: () => "y" },
    { eager: true },
  );
  expect([value, runs]).toEqual([[1, "y"], 1]);
});

test("an ambiguity in a stack that dies does not end an eager parse", () => {
  const parser = parserOf("%%\nS : | | 'b' 'b' | 'a' S 'b' S ;", { semantics: "none" });
  let runs = 0;
  expect(parser.evaluate("abbbbb", { "'a'": () => ++runs }, { eager: true }).parsed).toBe(true);
  expect(runs).toBe(1);
});

test("a parse inside an action shares no array with the parse around it", () => {
  const parser = parserOf(FORKING);
  const Item = ({ text }) => {
    const inner = parser.evaluate("a(())y, a()x", { Item: ({ end }) => end }, { eager: true });
    return `${text} ${inner.value} ${parser.parse(text).forest.tree().end}`;
  };
  for (let round = 0; round < 2; round++) {
    const { value } = parser.evaluate("a()x, a((()))y", { Item }, { eager: true });
    expect(value).toEqual(["a()x 6,12 4", "a((()))y 6,12 8"]);
  }
});

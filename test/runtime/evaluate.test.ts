import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createParser } from "../../src/index.js";
import { loadGrammar } from "../../src/node/index.js";
import { ActionError, foldTree, LimitError } from "../../src/runtime/index.js";
import { parserOf } from "../forest/support.js";
import { holds } from "../properties/support.js";
import { grammarOf, optionsOf, readCases } from "../support/cases.js";
import { sexp } from "../support/trees.js";

const example = (file) =>
  createParser(loadGrammar(new URL(`../../grammars/${file}`, import.meta.url)));

/** The value by each way of running actions: while parsing, on the forest, and on the tree. */
function everyWay(parser, text, actions) {
  const { forest } = parser.parse(text);
  const values = [
    parser.evaluate(text, actions).value,
    forest.fold(actions),
    foldTree(forest.tree(), actions),
  ];
  expect(values.slice(1)).toEqual([values[0], values[0]]);
  return values[0];
}

test("the JSON grammar with actions gives what JSON.parse gives", () => {
  const parser = example("json/json.y");
  const actions = {
    STRING: (_, text) => JSON.parse(text),
    NUMBER: (_, text) => Number(text),
    TRUE: () => true,
    FALSE: () => false,
    NULL: () => null,
    value: {
      "'{' '}'": () => ({}),
      "'[' ']'": () => [],
      "'{' members '}'": (_, __, members) => Object.fromEntries(members),
      "'[' elements ']'": (_, __, elements) => elements,
    },
    members: {
      "STRING ':' value": (_, key, __, value) => [[key, value]],
      "members ',' STRING ':' value": (_, all, __, key, ___, value) => [...all, [key, value]],
    },
    elements: {
      value: (_, value) => [value],
      "elements ',' value": (_, all, __, value) => [...all, value],
    },
  };
  holds(300, fc.tuple(fc.jsonValue({ stringUnit: "binary" }), fc.nat(2)), ([value, indent]) => {
    const text = JSON.stringify(value, null, indent);
    expect(everyWay(parser, text, actions)).toStrictEqual(JSON.parse(text));
  });
});

test.each(["yacc", "happy", "recovery"])(
  "actions build the trees and errors of the %s cases",
  (suite) => {
    let compared = 0;
    for (const testCase of readCases(suite)) {
      const grammar = grammarOf(testCase);
      const parser = createParser(grammar, optionsOf(testCase));
      const node = ({ symbol }, ...children) => `(${[symbol, ...children].join(" ")})`;
      const actions = Object.fromEntries([
        ...grammar.productions.map(({ lhs }) => [lhs.name, node]),
        ...grammar.terminals
          .filter(({ role }) => role && role !== "end")
          .map(({ name }) => [name, () => name]),
      ]);
      for (const { text } of testCase.inputs ?? []) {
        const { forest, errors } = parser.parse(text);
        if (forest && forest.count() !== 1n) continue;
        expect(parser.evaluate(text, actions)).toEqual({
          parsed: forest !== undefined,
          value: forest && sexp(forest.tree()),
          errors,
        });
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(50);
  },
);

describe("an action", () => {
  const LIST = "%%\nlist : %empty | list[rest] item[last] ;\nitem : 'a' gap 'b' ;\ngap : %empty ;";

  test("is told its node's names, place and text", () => {
    const item = ({ symbol, rule, label, start, end, line, column, text, location, value }) => ({
      symbol,
      rule,
      label,
      start,
      end,
      line,
      column,
      text,
      third: location(3),
      first: value(1),
    });
    const list = { "%empty": () => [], "list item": ({ fields }) => [...fields.rest, fields.last] };
    expect(everyWay(parserOf(LIST), " ab\n  a b ", { item, list })[1]).toEqual({
      ...{ symbol: "item", rule: "'a' gap 'b'", label: null, start: 6, end: 9, line: 2, column: 3 },
      ...{ text: "a b", third: { start: 8, end: 9, line: 2, column: 5 }, first: "a" },
    });
  });

  test("may be missing: one child stands for itself, and several make an array", () => {
    expect(everyWay(parserOf(LIST), "ab", {})).toEqual([undefined, ["a", undefined, "b"]]);
  });

  test("runs before the input after it is read", () => {
    const log: string[] = [];
    function* tokens() {
      for (const type of "abab") yield (log.push(type), type);
    }
    parserOf(LIST).evaluate(tokens(), { item: () => log.push("item") });
    expect(log.join(" ")).toBe("a b item a b item");
  });

  test("runs in constant memory on a left-recursive list", () => {
    const options = { limits: { memory: 0.01 } };
    const list = { "%empty": () => 0, "list item": (_, count: number) => count + 1 };
    expect(parserOf(LIST).evaluate("ab".repeat(200_000), { list }, options).value).toBe(200_000);
    expect(() => parserOf(LIST).parse("ab".repeat(200_000), options)).toThrow(LimitError);
  });

  test("runs on a nest 1,000,000 deep", () => {
    const e = { "'a'": () => 0, "'(' e ')'": (_, __, depth: number) => depth + 1 };
    const text = `${"(".repeat(1e6)}a${")".repeat(1e6)}`;
    expect(parserOf("%%\ne : '(' e ')' | 'a' ;").evaluate(text, { e }).value).toBe(1e6);
  });

  test("can fail the parse at a place", () => {
    const parser = parserOf(LIST);
    const item = ({ line, fail, location }) => line > 1 && fail("one line only", location(3));
    const error = { message: "one line only", line: 2, column: 3, excerpt: "a b\n  ^" };
    expect(parser.evaluate("ab\na b", { item })).toMatchObject({ parsed: false, errors: [error] });
    expect(() => parser.parse("ab\na b").forest!.fold({ item })).toThrow(ActionError);
    expect(parser.evaluate("ab", { item }).parsed).toBe(true);
  });

  test("lets its own exception through, even that of a fold inside it", () => {
    const parser = parserOf(LIST);
    for (const thrown of [new RangeError(), undefined, false]) {
      const item = () => {
        throw thrown;
      };
      let caught: unknown = "nothing";
      try {
        parser.evaluate("ab", { item });
      } catch (error) {
        caught = error;
      }
      expect(caught).toBe(thrown);
    }
    const inner = () => parser.parse("ab").forest!.fold({ item: ({ fail }) => fail("inner") });
    expect(() => parser.evaluate("ab", { item: inner })).toThrow(ActionError);
  });

  test("can use its own parser", () => {
    const parser = parserOf(LIST);
    const list = { "%empty": () => "", "list item": (_, a, b) => a + b };
    const item = (node) =>
      `${parser.evaluate("abab", { list, item: () => "x" }).value}${node.start}`;
    expect(parser.evaluate("ab ab", { list, item }).value).toBe("xx0xx3");
  });

  test("sees the lookahead, and can drop it", () => {
    const parser = parserOf(LIST);
    const seen: unknown[] = [];
    parser.evaluate("ab\nab", { item: ({ lookahead }) => seen.push(lookahead) });
    expect(seen).toMatchObject([
      { token: "'a'", text: "a", line: 2, column: 1 },
      { token: "$end" },
    ]);
    const item = ({ lookahead, discard }) => lookahead.text === "!" && discard();
    expect(parser.evaluate("ab!ab!", { item }).errors).toEqual([]);
    expect(() => parser.parse("ab").forest!.fold({ item })).toThrow("as the parser reduces");
  });
});

describe("keys", () => {
  test("may be the names of an object's own machinery", () => {
    const parser = parserOf(
      "%%\n__proto__ : constructor toString ;\nconstructor : 'a' ;\ntoString : 'b' ;",
    );
    expect(everyWay(parser, "ab", {})).toEqual(["a", "b"]);
    expect(
      everyWay(parser, "ab", { ["__proto__"]: (_, a, b) => a + b, constructor: () => "A" }),
    ).toBe("Ab");
    expect(() => parser.evaluate("ab", { __proto__: () => 0 } as never)).toThrow("plain object");
  });

  test.each([
    [{ Exq: () => 0 }, "`Exq`, which is no symbol"],
    [{ Exp: { plus: () => 0 } }, "`Exp` has no label or rule `plus`: use `number`"],
    [{ Exp: { add: 1 } }, "`add` must be a function"],
    [{ Name: {} }, "`Name` must be a function"],
    [undefined, "must be a plain object"],
  ])("are checked before the input is: %j", (actions, message) => {
    expect(() => example("calculator/Calc.rsc").evaluate("?", actions as never)).toThrow(message);
  });
});

test("Rascal's regular symbols and lexicals have their own kinds of value", () => {
  const parser = parserOf(`
    layout Space = [\\ ]* !>> [\\ ];
    lexical Name = [a-z]+ !>> [a-z];
    lexical Text = "\\"" ([a-z] | ("{" Call "}"))* "\\"";
    start syntax Call = call: Name name "(" {Argument? ","}+ arguments ")" ("!" Name)* flags ("." | "?")? mark;
    syntax Argument = Name | Text;`);
  const actions = { Call: { call: ({ fields }) => fields }, Text: (_, text, held) => [text, held] };
  const inner = { name: "g", arguments: [undefined], flags: [], mark: undefined };
  expect(everyWay(parser, 'f(x, , "a{g()}") !p !q ?', actions)).toEqual({
    name: "f",
    arguments: ["x", undefined, ['"a{g()}"', [inner]]],
    flags: [
      ["!", "p"],
      ["!", "q"],
    ],
    mark: "?",
  });
});

test("a forest outlives the signal of its parse", () => {
  const controller = new AbortController();
  const { forest } = parserOf("%%\ns : s 'a' | 'a' ;").parse("a".repeat(50_000), {
    signal: controller.signal,
  });
  controller.abort();
  expect(forest!.fold({ s: () => 1 })).toBe(1);
});

import moo from "moo";
import { describe, expect, test } from "vitest";
import { createParser } from "../../../src/index.js";
import { brackets } from "../../../src/runtime/index.js";
import { drawing, parserOf } from "../../forest/support.js";
import { grammarOf, optionsOf, readCases } from "../../support/cases.js";

const SUMS = `%token NUM IF "if"\n%left '+'\n%%\ne : e '+' e | NUM | "if" NUM ;`;
const adding = {
  e: { "e '+' e": (_, a, __, b) => a + b, "IF NUM": (_, __, n) => -n },
  NUM: (_, n) => Number(n),
};
const mooLexer = () =>
  moo.compile({ space: { match: /\s+/, lineBreaks: true }, NUM: /\d+/, word: /[a-z]+/, sign: "+" });

const lexers = {
  "a map of patterns": () => ({ NUM: /\d+/, space: /\s+/ }),
  "a moo lexer": mooLexer,
  "an iterable": (text) =>
    [...text.matchAll(/\d+|if|\S/g)].map(([text]) => ({
      type: /\d/.test(text) ? "NUM" : text,
      text,
    })),
  "a function":
    () =>
    ({ text, offset }) => {
      const [word] = /\d+|if|\S/.exec(text.slice(offset)) ?? [];
      return word && { type: /\d/.test(word) ? "NUM" : word, text: word };
    },
};

describe.each(Object.keys(lexers))("%s", (kind) => {
  const options = (text) => ({ lexer: lexers[kind](text), skip: ["space"] });

  test.each([{}, { via: "forest" }, { semantics: "priority" }])(
    "gives values and trees with %j",
    (settings) => {
      const [parser, text] = [parserOf(SUMS, settings), "12 + if 3\n+ 4 "];
      expect(parser.evaluate(text, adding, options(text)).value).toBe(13);
      const tree = parser.parse(text, options(text)).forest!.tree();
      expect([brackets(tree), tree.end]).toEqual(["((12 + (if 3)) + 4)", 13]);
    },
  );

  test.each(["table", "forest"])("places errors by the %s route", (via) => {
    const errorsIn = (text) => parserOf(SUMS, { via }).parse(text, options(text)).errors;
    expect(errorsIn("1 +\n + 2")).toMatchObject([
      { line: 2, column: 2, found: "'+'", expected: ["NUM", "IF"] },
    ]);
    expect(errorsIn("1 + ?")).toMatchObject([{ offset: 4, found: "?", excerpt: "1 + ?\n    ^" }]);
    expect(errorsIn("1 +  ")).toMatchObject([{ offset: 5, found: "$end" }]);
  });
});

describe("tokens without a text", () => {
  const parser = parserOf(SUMS);

  test("carry their values into actions, trees and folds", () => {
    const tokens = [{ type: "NUM", value: 40 }, "+", { type: "NUM", value: 2 }];
    expect(parser.evaluate(tokens, { e: adding.e }).value).toBe(42);
    const { forest } = parser.parse(tokens);
    expect(forest!.fold({ e: adding.e })).toBe(42);
    expect(forest!.tree().children[2].children).toEqual([
      { token: "NUM", text: "NUM", value: 2, start: 6, end: 9 },
    ]);
  });

  test("keep their lines and columns", () => {
    const tokens = [
      { type: "NUM", text: "1", line: 3, column: 5 },
      { type: "NUM", text: "22", line: 7, column: 2 },
    ];
    expect(parser.parse(tokens).errors).toMatchObject([
      { line: 7, column: 2, excerpt: " 22\n ^^" },
    ]);
    expect(parser.parse(mooLexer().reset("1 +\n  if +"), { skip: ["space"] }).errors).toMatchObject(
      [{ offset: 9, line: 2, column: 6 }],
    );
  });

  test("are closed when the parse ends early", () => {
    let closed = false;
    function* endless() {
      try {
        for (;;) yield "+";
      } finally {
        closed = true;
      }
    }
    expect([parser.parse(endless()).forest, closed]).toEqual([undefined, true]);
  });

  test("are refused past the `input` limit", () => {
    expect(() => parser.parse([{ type: "NUM", text: "1", offset: 1e12 }])).toThrow("`input` limit");
  });
});

describe("a threaded lexer", () => {
  const MODES = "%token WORD RAW\n%%\ns : mark RAW | mark WORD WORD ;\nmark : '#' | '#' '#' ;";

  test("is asked again for a lookahead that was put back", () => {
    const lexer = ({ text, offset, context }) => {
      const rest = text.slice(offset);
      const [word] = /#|\w+/.exec(rest) ?? [];
      return (
        word &&
        (context.raw
          ? { type: "RAW", text: rest }
          : { type: word === "#" ? word : "WORD", text: word })
      );
    };
    const mark = ({ context, reread }) => ((context.raw = true), reread());
    expect(
      parserOf(MODES).evaluate("# a b c", { mark }, { lexer, context: { raw: false } }).value,
    ).toEqual([undefined, " a b c"]);
  });

  test("may be a moo lexer whose state an action sets", () => {
    const lexer = moo.states({ main: { "#": "#", WORD: /\w+/, space: / +/ }, raw: { RAW: /.+/ } });
    const mark = ({ reread }) => (lexer.setState("raw"), reread());
    expect(parserOf(MODES).evaluate("# a b c", { mark }, { lexer, skip: ["space"] }).value).toEqual(
      [undefined, " a b c"],
    );
  });

  test("may be a moo lexer that an action uses too", () => {
    const [parser, options] = [parserOf(SUMS), { lexer: mooLexer(), skip: ["space"] }];
    const NUM = (_, n) => parser.evaluate(`${n} + ${n}`, adding, options).value;
    expect(parser.evaluate("1 + 20 + 300", { ...adding, NUM }, options).value).toBe(642);
  });

  test("is told what the parser expects, and can fail", () => {
    const lexer = ({ offset, expected, scan, fail }) =>
      offset < 3 ? scan() : fail(`wanted ${expected}`);
    expect(parserOf(SUMS).parse("NUM\n", { lexer }).errors).toMatchObject([
      { offset: 3, message: "wanted $end,'+'" },
    ]);
  });
});

test.each([
  [42, {}, "must be a string, or an iterable"],
  [Buffer.from("1"), {}, "must be a string, or an iterable"],
  [[{ text: "1" }], {}, "has no `type`"],
  [["NUM", undefined], {}, "has no `type`"],
  [[{ type: "NUM", text: 1 }], {}, "`text` must be a string"],
  [["NUM", { type: "+", offset: 1 }], {}, "the one before it ends at 3"],
  [["NUM"], { lexer: {} }, "already tokens"],
  ["1", { lexer: [{ type: "NUM", text: "2" }] }, "is not in the input"],
  ["1", { lexer: { NUMBER: /\d/ } }, "`NUMBER`, which is no token"],
  ["1", { lexer: { NUM: "1" } }, "must be a regular expression"],
  ["1", { lexer: 1 }, "`lexer` must be"],
  ["1", { lexer: () => "space", skip: ["space"] }, "stood still"],
])("a bad input or lexer is refused: %j, %j", (input, options, message) => {
  expect(() => parserOf(SUMS).parse(input as never, options as never)).toThrow(message);
});

test("a Rascal grammar takes no tokens", () => {
  const parser = parserOf('start syntax S = "a";');
  expect(() => parser.parse(["a"])).toThrow("scans text by itself");
  expect(() => parser.push()).toThrow("scans text by itself");
});

describe("pushing", () => {
  test.each(["yacc", "none"])("says what may come next, under %s", (semantics) => {
    const push = parserOf(SUMS, { semantics }).push();
    const steps = ["if", "NUM", "+", "NUM"].map((type) => [push.expected(), push.write(type)]);
    expect(steps).toEqual(
      [["NUM", "IF"], ["NUM"], ["$end", "'+'"], ["NUM", "IF"]].map((next) => [next, true]),
    );
    expect(brackets(push.end().forest!.tree())).toBe("((if NUM) + NUM)");
    expect(() => push.write("+")).toThrow("after `end`");
  });

  test("runs actions as soon as it can", () => {
    const sums: number[] = [];
    const push = parserOf(SUMS).push({
      actions: { e: { "e '+' e": (_, a: number, __, b: number) => (sums.push(a + b), a + b) } },
    });
    for (const token of [{ type: "NUM", value: 1 }, "+", { type: "NUM", value: 2 }])
      push.write(token);
    expect([sums, push.end().value]).toEqual([[3], 3]);
  });

  test("takes no more after an error, or an exception", () => {
    const push = parserOf(SUMS).push();
    expect([push.write("+"), push.write("NUM"), push.expected()]).toEqual([false, false, []]);
    expect(push.end().errors).toMatchObject([{ found: "'+'" }]);
    const broken = parserOf(SUMS).push({ actions: { NUM: () => broken.write("+") } });
    expect(() => broken.write("NUM")).toThrow("still running");
    expect(() => broken.end()).toThrow("an exception has ended it");
  });

  test.each(["all-parses", "yacc", "happy", "recovery"])(
    "gives what a whole parse gives, on the %s cases",
    (suite) => {
      const seen = ({ forest, errors }) => [
        forest && drawing(forest),
        errors.map(({ found, expected }) => [found, expected]),
      ];
      let compared = 0;
      for (const testCase of readCases(suite)) {
        const grammar = grammarOf(testCase);
        if (grammar.dialect === "rascal") continue;
        const parser = createParser(grammar, optionsOf(testCase));
        for (const { text } of testCase.inputs ?? []) {
          const tokens = [];
          const lexer = ({ scan }) => (tokens.push(scan()), tokens.at(-1));
          const whole = seen(parser.parse(text));
          expect(seen(parser.parse(text, { lexer }))).toEqual(whole);
          const push = parser.push();
          for (const token of tokens.filter(Boolean)) {
            // Asking must not change what follows.
            push.expected();
            push.write(token);
          }
          expect(seen(push.end()), `${testCase.name}: ${text}`).toEqual(whole);
          compared++;
        }
      }
      expect(compared).toBeGreaterThan(50);
    },
  );
});

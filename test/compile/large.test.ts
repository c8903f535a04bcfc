/** Grammars far larger than real ones are built, or refused by a limit. */

import { expect, test } from "vitest";
import { parserOf } from "../forest/support.js";

const times = (count: number, item: (i: number) => string, separator = " ") =>
  Array.from({ length: count }, (_, i) => item(i)).join(separator);

test("a long chain of nonterminals is empty if its last is", () => {
  const parser = parserOf(`%%\n${times(3000, (i) => `n${i} : n${i + 1} ;`)} n3000 : 'a' | ;`);
  expect(["", "a", "aa"].map((text) => parser.parse(text).errors.length)).toEqual([0, 0, 1]);
});

test("a long chain of priorities is not closed in order to find its cycles", () => {
  const parser = parserOf(`start syntax E = ${times(2000, (i) => `"o${i};"`, " > ")};`);
  expect([parser.warnings, parser.parse("o7;").errors]).toEqual([[], []]);
});

test.each([
  ["memory", `start syntax E = "a" | ${times(500, (i) => `left E "o${i};" E`, " > ")};`],
  [
    "states",
    `start syntax E = "a" | left ${times(300, () => "O")} E "+" E ${times(300, () => "O")};
     syntax O = "o" | ;`,
  ],
  [
    "dfa",
    `start syntax S = N0; lexical N40 = "a"?;
     ${times(40, (i) => `lexical N${i} = N${i + 1} N${i + 1};`)}`,
  ],
])("the `%s` limit stops what would grow out of bounds", (limit, grammar) => {
  const options = { semantics: "deep", limits: { memory: 20, dfa: 2000 } };
  expect(() => parserOf(grammar, options)).toThrow(expect.objectContaining({ limit }));
});

test("a deadline stops reductions that consume no input", () => {
  const parser = parserOf(`%%\n${times(40, (i) => `n${i} : n${i + 1} n${i + 1} ;`)} n40 : ;`);
  expect(() => parser.parse("", { deadline: Date.now() + 20 })).toThrow("deadline");
});

test("a refusal of canonical LR(1) says how few states LALR needs", () => {
  const grammar = "%%\ns : c c ; c : 'c' c | 'd' ;";
  expect(parserOf(grammar, { limits: { states: 8 } }).parse("dd").errors).toEqual([]);
  expect(() => parserOf(grammar, { tables: "lr1", limits: { states: 8 } })).toThrow(
    "`lalr` needs 8",
  );
});

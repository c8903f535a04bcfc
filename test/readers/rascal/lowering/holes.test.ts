import fc from "fast-check";
import { expect, test } from "vitest";
import { createParser } from "../../../../src/index.js";
import { derivations, read } from "../support.js";

const withToken = (body) => read(`start syntax S = T; syntax E = "e"; lexical T = ${body};`);
const holesIn = (grammar, text) => derivations(grammar, text).map((nodes) => nodes.slice(5));

test.each([
  ['"a"* "a"* E "b"? "b"?', "aaeb"],
  ['"a" E "b" | "a" E "b" "c"?', "aeb"],
  ['"a" E "b" | [a-z] E "b"', "aeb"],
  ['E? E? "a"', "ea"],
  ["(E+ | E)*", "eee"],
  ['{E? ","}+ ","?', "e,,e,"],
  ['"(" ("a" | "aa" | E | T)* ")"', "(aa(aa)e(aae(e)))"],
  ['("a" E?) \\ "ab" "b"', "aeb"],
])("the inner structure of %s does not make %s ambiguous", (body, text) => {
  expect(derivations(withToken(body), text)).toHaveLength(1);
});

test("conditions and rejects hold around holes", () => {
  const grammar = withToken('(E "a"?) \\ "ea" | "b" (E E) !>> "c" [cd] | "f" () !>> "e" E');
  const accepted = ["e", "ea", "beec", "beed", "fe"].filter((t) => holesIn(grammar, t).length > 0);
  expect(accepted).toEqual(["e", "beed"]);
});

test.each([
  ['X | "{" E "}"', { "{e}": 1 }],
  ['Y; lexical Y = Z | X; lexical Z = X | Y | "{" E "}"', { "{e}": 1 }],
  ['X "a"? | "{" E "}"', { "{e}": 1, "{e}aa": 1 }],
  ['X+ | "{" E "}"', { "{e}": 1, "{e}{e}": 1 }],
  ['Y >> "!" | "<" X ">"; lexical Y = X | "{" E "}"', { "{e}!": 1, "{e}": 0, "<{e}>!": 0 }],
  ['Y (() >> "!"); lexical Y = X | "{" E "}"', { "{e}!": 1, "{e}": 0 }],
])("a cycle inside a token adds no trees: X = %s", (body, counts) => {
  const parser = createParser(
    read(`start syntax S = X "!"?; syntax E = "e"; lexical X = ${body};`),
  );
  for (const [text, count] of Object.entries(counts))
    expect(parser.parse(text).forest?.count() ?? 0n, text).toBe(BigInt(count));
});

test("segments are named for messages", () => {
  const names = withToken('"(" (E ",")* ")"').terminals.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["T", '"(" (start of T)', '",)" (end of T)']));
});

// Each symbol comes with a regular expression in which a hole is a capital.
const { symbol } = fc.letrec((tie) => {
  const pair = (write) =>
    fc.tuple(tie("symbol"), tie("symbol")).map(([a, b]) => write(a[0], b[0], a[1], b[1]));
  const repeated = fc
    .tuple(tie("symbol"), fc.constantFrom("*", "+", "?"))
    .map(([[a, x], mark]) => [a + mark, `(?:${x})${mark}`]);
  return {
    symbol: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(["E", "E"], ["E", "E"], ['"a"', "a"], ['"e"', "e"], ["[ae]", "[ae]"]),
      pair((a, b, x, y) => [`(${a} ${b})`, x + y]),
      pair((a, b, x, y) => [`(${a} | ${b})`, `(?:${x}|${y})`]),
      pair((a, b, x, y) => [`{${a} ${b}}+`, `${x}(?:${y}${x})*`]),
      repeated,
    ),
  };
});

const textsOver = (letters, length) =>
  length === 0 ? [""] : textsOver(letters, length - 1).flatMap((t) => letters.map((c) => t + c));

test("a token has just the placings of holes that its definition allows", () => {
  const property = fc.property(symbol, ([written, expression]) => {
    const grammar = withToken(written);
    const allows = new RegExp(`^${expression}$`);
    for (const text of [0, 1, 2, 3].flatMap((length) => textsOver(["a", "e"], length))) {
      const wanted = textsOver(["a", "e", "E"], text.length)
        .filter((marked) => marked.toLowerCase() === text && allows.test(marked))
        .map((marked) => [...marked.matchAll(/E/g)].map((m) => `E${m.index}-${m.index + 1}`));
      expect(new Set(holesIn(grammar, text))).toEqual(new Set(wanted.map((w) => w.join(" "))));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeCharacter } from "../../../src/text/excerpt.js";
import { LimitError } from "../../../src/text/limits.js";
import { mutationsOf } from "../../fuzz/mutate.js";
import { attempt, read } from "./support.js";

test("all faults are reported at once", () => {
  const { messages } = attempt(String.raw`syntax A = B | {A}* | "\q" | (A A | A)
    syntax B = Missing | P | &T | :nope;
    lexical A = "a";
    syntax P[&T] = "open ;
    syntax D = [a] - "b" | A!none;`);
  expect(messages).toEqual([
    "error 1: expected a separator, found `}`",
    "error 1: a backslash before `q` is not an escape",
    "error 1: expected `)`, found `|`",
    "error 1: expected `;`, found the end of the definition",
    "error 2: the sort `Missing` is not defined",
    "error 2: `P` takes 1 argument, not 0",
    "error 2: unknown parameter `&T`",
    "error 2: `B` has no alternative labelled `nope`",
    "error 3: `A` is defined both as `syntax` and as `lexical`",
    "error 4: this literal is not closed",
    "error 5: `!`, `-`, `&&` and `||` work only on character classes",
    "warning 5: `!none` rules out nothing: `A` has no such label",
  ]);
});

test.each([
  ["", "error 1: this grammar has no sort to start from"],
  ['A = "a";', "error 1: a definition starts with `syntax`, `lexical`, `keyword` or `layout`"],
  ["syntax A = [a-z;", "error 1: this class is not closed"],
  ['syntax A = "a"; /*', "error 1: this comment is not closed"],
  ["syntax A = “a”;", `error 1: unexpected ${describeCharacter(0x201c)}`],
  ['syntax A =\u00a0"a";', `warning 1: ${describeCharacter(0xa0)} is read as white space`],
  ['syntax A = "a\n b";', "warning 1: this literal holds a line break"],
  ['lexical N = "n" | non-assoc "-" N;', "warning 1: `non-assoc` is ignored inside a token"],
])("%j gets one message", (text, message) => {
  expect(attempt(text).messages).toEqual([message]);
});

test.each([
  ["nesting", `syntax A = ${"(".repeat(50_000)};`],
  ["nesting", `syntax A = ${"left (".repeat(50_000)};`],
  ["nesting", `syntax A = ${"!".repeat(50_000)}[a];`],
  ["nesting", `syntax A = "a"${"?".repeat(50_000)};`],
  ["nesting", `syntax S = P["a"]; syntax P[&T] = P[(&T &T)];`],
  ["instances", `syntax S = P["a"]; syntax P[&T] = P[&T?] | P[&T+];`],
])("the %s limit refuses case %#", (limit, text) => {
  expect(() => attempt(text)).toThrow(expect.objectContaining({ name: "LimitError", limit }));
});

test.each([
  ["lexicals", 10_000, (i) => `lexical A${i} = A${i + 1} "a"?;`, "lexical"],
  ["sorts", 10_000, (i) => `syntax A${i} = A${i + 1};`, "syntax"],
  ["lexicals around a hole", 200, (i) => `lexical A${i} = "a" A${i + 1};`, "syntax"],
  ["doubling lexicals", 30, (i) => `lexical A${i} = A${i + 1} A${i + 1};`, "syntax"],
])("a long chain of %s reads", { timeout: 60_000 }, (_, length, link, last) => {
  const links = Array.from({ length }, (_, i) => link(i)).join("\n");
  const { entries } = read(`start syntax S = A0; ${links} ${last} A${length} = "z";`);
  expect(entries).toHaveLength(1);
});

test("a mutated grammar gives a grammar or a located diagnostic", () => {
  const cases = JSON.parse(readFileSync(new URL("counts.json", import.meta.url), "utf8"));
  const mutants = fc.constantFrom(...cases).chain(({ grammar }) => mutationsOf(grammar));
  const property = fc.property(mutants, (text) => {
    try {
      const { grammar, found } = attempt(text);
      expect(found.every(({ offset }) => offset <= text.length)).toBe(true);
      if (!found.some(({ severity }) => severity === "error"))
        expect(grammar.entries).not.toEqual([]);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

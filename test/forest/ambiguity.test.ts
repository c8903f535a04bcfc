import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";

const LAYOUT = 'layout L = ([\\ ] | ("#" ![\\n]*))*;';
const ambiguitiesOf = (rules: string, text: string) =>
  createParser(readGrammar(LAYOUT + rules))
    .parse(text)
    .forest.ambiguities();

test("trees that end in different places part at the root", () => {
  expect(ambiguitiesOf('start syntax S = one: "a" | two: "a" "b";', "a #b")).toEqual([
    {
      symbol: "S",
      start: 0,
      end: 4,
      productions: [
        { label: "one", rule: '"a"' },
        { label: "two", rule: '"a" "b"' },
      ],
    },
  ]);
});

test("one production may compete with itself there, as may an empty tree", () => {
  expect(ambiguitiesOf('start syntax S = "a";', "#a#a")).toMatchObject([{ start: 1, end: 4 }]);
  expect(ambiguitiesOf('start syntax S = "a"?;', "#a")).toMatchObject([{ symbol: "S", start: 1 }]);
});

import { expect, test } from "vitest";
import { takesAll } from "../../src/grammar/takes-all.js";
import { readGrammar } from "../../src/index.js";

const NESTED = 'lexical C = "(*" (![(*] | C)* "*)";';

test.each([
  ["[\\ \\n]* !>> [\\ \\n]", true],
  ["[\\ \\n]* !>> [\\ ] !>> [\\n]", true],
  ['([\\ ] | C)* !>> [\\ ] !>> "(*"', true],
  ["([\\ ] | C)* !>> [\\ (]", true],
  ["[\\ ]*", false],
  ['" "', false],
  ["[\\ \\n]* !>> [\\ ]", false],
  ["([\\ ] | C)* !>> [\\ ]", false],
  ['([\\ ] | C)* !>> [\\ ] !>> "(**"', false],
  ["[\\ ]* !>> [\\ ] | [\\ ]", false],
])("`%s` takes all: %s", (pattern, wanted) => {
  const text = `${NESTED} layout L = ${pattern}; start syntax S = "a" "b";`;
  expect(takesAll(readGrammar(text, { dialect: "rascal" }).layout.pattern)).toBe(wanted);
});

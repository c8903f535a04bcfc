import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../../src/index.js";

test("as in flex, a rule that matches no text does not take a character that no rule has", () => {
  const lex = "%option nodefault\n%%\na* return A;\n";
  const parser = createParser(readGrammar("%token A\n%%\nS: A 'x';", { lex }));
  expect(parser.parse("b").errors).toMatchObject([{ offset: 0, found: "b", expected: ["A"] }]);
});

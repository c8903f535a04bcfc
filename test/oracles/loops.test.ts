import { describe, expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";
import { folderWith } from "../support/command.js";
import { findTool } from "../support/tools.js";
import { parserFor } from "../properties/support.js";
import { runBison } from "./bison-parser.js";

const tools = { bison: findTool("bison"), cc: findTool("cc", "gcc", "clang") };

const rulesOf = (...lines: string[]) =>
  lines.map((line) => line.split(" ")).map(([lhs, ...rhs]) => ({ lhs, rhs }));

const above = { levels: [{ directive: "left", tokens: ["a", "b"] }] };
const cycle = {
  rules: [...rulesOf("S A b"), { lhs: "A", rhs: ["A"], prec: "a" }, ...rulesOf("A a")],
  ...above,
};
const pile = { rules: [...rulesOf("S N S b", "S a"), { lhs: "N", rhs: [], prec: "a" }], ...above };

const LOOPS = [
  ["reduces in a cycle", cycle, "ab"],
  ["piles up empty nodes", pile, "a"],
  ["loops without a lookahead", { rules: rulesOf("S B", "A A", "B A", "A a") }, "a"],
  [
    "loops while it corrects a lookahead",
    { ...cycle, directives: ["%define parse.lac full"] },
    "ab",
  ],
  [
    "loops after it has recovered",
    { ...cycle, rules: [...cycle.rules, ...rulesOf("A error")] },
    "b",
  ],
];

describe.each(LOOPS)("a yacc parser that %s", (_, grammar, text) => {
  test("says that it would never end", () => {
    const { forest, errors } = parserFor(grammar, "yacc").parse(text);
    expect(forest).toBeUndefined();
    expect(errors.at(-1).message).toMatch(/^the parser would reduce or recover forever at /);
  });

  test.skipIf(!tools.bison || !tools.cc)("never ends in Bison", () => {
    expect(runBison(tools, folderWith(), grammar, [text])[0]).toMatch(/forever$/);
  });
});

test.each([
  ["reduces in a cycle", "S : B {} \nB : A {} \nA : A {} | 'a' {}", "a"],
  ["piles up empty nodes", "S : N S 'b' {} | 'a' {} \nN : %prec 'a' {}", "a"],
  ["inserts `error` again and again", "S : L 'a' {} \nL : L error {} | {}", "b"],
  ["piles up `error`", "S : error S {} | 'a' {}", "b"],
  ["piles up `error` at the end of input", "S : error S {} | 'a' {}", ""],
])("a Happy parser that %s says that it would never end", (_, rules, text) => {
  const source = `%name parse S\n%tokentype { T }\n%token 'a' { A } 'b' { B }\n%left 'a'\n%%\n${rules}\n`;
  const { forest, errors } = createParser(readGrammar(source, { dialect: "happy" })).parse(text);
  expect(forest).toBeUndefined();
  expect(errors.at(-1).message).toMatch(/^the parser would reduce or recover forever at /);
});

test("a yacc parser that shifts the end of input again and again says that it would never end", () => {
  const grammar = readGrammar("%token END 0\n%%\nS: L 'a'; L: %empty | L END;", {
    dialect: "yacc",
  });
  expect(createParser(grammar).parse("").errors.at(-1).message).toMatch(/forever/);
});

test.each(["none", "precedence"])("under %s a cycle forks, and the parse ends", (semantics) => {
  const { forest } = parserFor(LOOPS[2][1], "yacc", { semantics }).parse("a");
  expect(forest.count()).toBe("infinite");
});

test("under precedence, a cycle that no stack can leave is an error", () => {
  const { forest, errors } = parserFor(cycle, "yacc", { semantics: "precedence" }).parse("ab");
  expect(forest).toBeUndefined();
  expect(errors.at(-1).message).toMatch(/forever/);
});

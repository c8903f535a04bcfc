import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { coppice, folderWith } from "../../support/command.js";
import { findTool } from "../../support/tools.js";

const bison = findTool("bison");
const table = (grammar, ...args) =>
  coppice(["table", "g.y", ...args], { cwd: folderWith({ "g.y": grammar }) });

test("JSON has every action, under any name", () => {
  const grammar =
    "%token __proto__\n%nonassoc '<'\n%%\nconstructor: constructor '<' constructor | __proto__;";
  const { states, rules, starts } = JSON.parse(
    table(grammar, "--format", "json", "--states").stdout,
  );
  const operand = states[states[starts[0]].gotos.constructor];
  const last = states[states[operand.actions["'<'"][0].shift].gotos.constructor];
  expect(Object.keys(states[0].actions)).toEqual(["__proto__"]);
  expect(rules[1]).toEqual({ lhs: "constructor", rhs: ["__proto__"] });
  expect(operand.actions.$end).toEqual([{ accept: true }]);
  expect(last.actions).toEqual({ $end: [{ reduce: 0 }], "'<'": [{ error: true }] });
  expect(last.deleted).toContainEqual({
    token: "'<'",
    action: { shift: true },
    reason: "`<` is non-associative",
    declaration: { text: "%nonassoc '<'", file: "g.y", line: 2, column: 1 },
  });
});

test("the JSON of a table with classes is enough to parse with", () => {
  const grammar = "%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | 'a';";
  const { states, rules } = JSON.parse(
    table(grammar, "--format", "json", "--semantics", "priority").stdout,
  );
  const tokens = [..."a+a*a+a"].map((text) => `'${text}'`);
  const stack = [{ state: 0, text: "" }];
  for (;;) {
    const [action] = states[stack.at(-1)!.state].actions[tokens[0] ?? "$end"];
    if (action.accept) break;
    if ("shift" in action) stack.push({ state: action.shift, text: tokens.shift()![1] });
    else {
      const texts = stack.splice(-rules[action.reduce].rhs.length).map(({ text }) => text);
      const state = states[stack.at(-1)!.state].gotos[action.class];
      stack.push({ state, text: texts.length > 1 ? `(${texts.join("")})` : texts[0] });
    }
  }
  expect(stack[1].text).toBe("((a+(a*a))+a)");
});

test("tokens that share a conflict share an entry", () => {
  const { stdout } = table("%%\ns: x 'a' | x 'b' | y 'a' | y 'b';\nx: 'c';\ny: 'c';");
  expect(stdout.split("\n\n").slice(1)).toEqual([
    `reduce/reduce conflict on 'a', 'b'
  state    1
  reduce   x: 'c' •   (line 3)
  reduce   y: 'c' •   (line 4)
  result   reduce x: 'c', by default
`,
  ]);
});

test("--examples adds a sentence to the JSON", () => {
  const { examples } = JSON.parse(
    table("%% e: e '+' e | 'a';", "--examples", "--format", "json").stdout,
  );
  expect(examples).toMatchObject([
    { token: "'+'", sentence: "a + a + a", offset: 6, ambiguous: true },
  ]);
});

const SHIFT_REDUCE = "e: e '+' e | 'a';";
const REDUCE_REDUCE = "s: x | y; x: 'a'; y: 'a';";
const EXPECTATIONS = [
  ["", SHIFT_REDUCE, 0],
  ["%expect 1", SHIFT_REDUCE, 0],
  ["%expect 0", SHIFT_REDUCE, 1],
  ["%expect 2", SHIFT_REDUCE, 1],
  ["%expect 0", REDUCE_REDUCE, 1],
  ["%expect-rr 5", REDUCE_REDUCE, 0],
  ["%expect 0 %expect-rr 1", REDUCE_REDUCE, 1],
  ["%glr-parser %expect-rr 1", REDUCE_REDUCE, 0],
  ["%glr-parser %expect-rr 2", REDUCE_REDUCE, 1],
  ["%glr-parser %expect-rr 0", SHIFT_REDUCE, 1],
  ["", "e: e '+' e %expect 2 | e '*' e | 'a';", 0],
  ["", "e: e '+' e %expect 1 | e '*' e | 'a';", 1],
  ["", "s: 'a' 'b' | %expect 1 {} 'a' %expect 0 | u 'c'; u: u %expect 7;", 0],
  ["", "s: x | y; x: 'a' %expect 0; y: 'a';", 1],
  ["%glr-parser", "s: x | y | z; x: 'a' %expect-rr 2; y: 'a'; z: 'a';", 0],
  ["%glr-parser", "s: x | y | z; x: 'a' %expect-rr 1; y: 'a'; z: 'a';", 1],
] as const;

test.each(EXPECTATIONS)("`%s` on `%s` gives status %i", (declarations, rules, status) => {
  const run = table(`${declarations}\n%%\n${rules}`);
  expect(run.status).toBe(status);
  expect(run.stdout).toContain("conflict on");
});

test.skipIf(!bison)("Bison judges those expectations alike", () => {
  for (const [declarations, rules, status] of EXPECTATIONS) {
    const cwd = folderWith({ "g.y": `${declarations}\n%%\n${rules}` });
    expect(spawnSync(bison!, ["g.y"], { cwd }).status, declarations).toBe(status);
  }
});

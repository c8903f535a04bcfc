import { join } from "node:path";
import { expect, test } from "vitest";
import { coppice, folderWith, ROOT } from "../support/command.js";

const recipe = (name) => join(ROOT, "grammars/recipe", name);

const FILES = {
  "g.y": "%token N\n%left '+'\n%%\ne: e '+' e | N;",
  "g.l": "%%\n[0-9] return N;\n\"+\" return '+';\n",
  "G.rsc": 'syntax E = "e";',
  "patterns.mjs": "export default { N: /n+/, space: / +/ }; export const skip = ['space'];",
  "once.mjs": "export default (function* () { yield { type: 'N', text: 'n' }; })();",
  "counts.cjs":
    "module.exports = ({ context: c }) => (c.done ? undefined : ((c.done = true), { type: 'N', text: 'n' }));",
  "nothing.mjs": "export const lexer = 1;",
  "broken.mjs": "export default (",
  "throws.mjs": "\nexport default () => missing;",
};
const run = (...args) => coppice(args, { cwd: folderWith(FILES) });

test("a module decides the undecided rule of the example", () => {
  const args = [recipe("recipe.y"), recipe("pancakes.txt"), "--lexer", recipe("units.js")];
  const { status, stdout } = run("parse", ...args, "--format", "brackets");
  expect([status, stdout]).toEqual([
    0,
    "((((250 g) (plain flour)) , (2 eggs)) , ((1/2 tsp) salt))\n",
  ]);
});

test.each(["patterns.mjs", "once.mjs", "counts.cjs"])("%s serves every parse of a run", (lexer) => {
  expect(run("parse", "g.y", "--lexer", lexer, "-e", "n", "-e", "n").status).toBe(0);
  expect(
    run("compare", "g.y", "--lexer", lexer, "--semantics", "yacc,none", "-e", "n").status,
  ).toBe(0);
});

test("`compare` finds a difference in its tokens", () => {
  const args = ["g.y", "--lexer", "patterns.mjs", "--semantics", "yacc,none"];
  expect(run("compare", ...args, "-e", "n + nn + n").status).toBe(1);
  expect(run("compare", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching("give files"),
  });
});

test.each([
  ["g.y", "absent.js", /cannot read `absent.js`: there is no such file/],
  ["g.y", "nothing.mjs", /no lexer as its default export/],
  ["g.y", "broken.mjs", /cannot load `broken.mjs`.*SyntaxError/],
  ["g.y", "throws.mjs", /`throws.mjs`, line 2: ReferenceError/],
  ["g.y", "g.l", /give it with `--lex`/],
  ["G.rsc", "patterns.mjs", /leave out `--lexer`/],
])("%s with %s is refused", (grammar, lexer, message) => {
  expect(run("parse", grammar, "--lexer", lexer, "-e", "n")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test("dropped text gets a warning, and does not fail the parse", () => {
  expect(run("parse", "g.y", "-e", "1+-2")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*`-`/),
  });
});

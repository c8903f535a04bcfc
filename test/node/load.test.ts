import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { loadGrammar } from "../../src/node/index.js";
import { folderWith } from "./support.js";

const YACC = "%token NUM\n%%\ns: NUM; /* é */";
const FLEX = "%%\n[0-9]+ return NUM; /* é */\n";

it("takes the lexer beside a grammar, unless told otherwise", () => {
  const at = folderWith({ "A.Y": YACC, "A.L": FLEX, "b.y": YACC });
  expect(loadGrammar(at("A.Y")).lexer).toBeDefined();
  expect(loadGrammar(at("A.Y"), { lex: "none" }).lexer).toBeUndefined();
  expect(loadGrammar(pathToFileURL(at("b.y"))).lexer).toBeUndefined();
  expect(loadGrammar(at("b.y"), { lex: at("A.L") }).lexer).toBeDefined();
  expect(() => loadGrammar(at("b.y"), { lex: at("b.l") })).toThrow("no such file");
});

it("warns of each guessed encoding, beside errors too", () => {
  const latin1 = (text) => Buffer.from(text, "latin1");
  const at = folderWith({ "g.y": latin1(YACC), "g.l": latin1(FLEX), "bad.y": latin1(`${YACC} ?`) });
  expect(loadGrammar(at("g.y")).warnings.map(({ file }) => file)).toEqual([at("g.y"), at("g.l")]);
  expect(loadGrammar(at("g.y"), { encoding: "latin1" }).warnings).toEqual([]);
  expect(() => loadGrammar(at("bad.y"))).toThrow(/Windows-1252[^]*error: /);
});

it("finds imports from the module's root and on the path", () => {
  const at = folderWith({
    "src/lang/Main.rsc": "module lang::Main\nextend lang::A;\nextend B;\nstart syntax S = A B;",
    "src/lang/A.rsc": 'module lang::A\nsyntax A = "a";',
    "lib/B.rsc": 'module B\nsyntax B = "b";',
  });
  const main = at("src/lang/Main.rsc");
  const names = loadGrammar(main, { path: [at("lib")] }).nonterminals.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["S", "A", "B"]));
  expect(() => loadGrammar(main)).toThrow(/Main\.rsc:\d/);
  expect(() => loadGrammar(main, { path: [at("missing")] })).toThrow("is not a folder");
});

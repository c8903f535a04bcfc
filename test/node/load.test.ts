import { symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { loadGrammar } from "../../src/node/index.js";
import { SEED_GROUPS } from "../fuzz/seeds.js";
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

it("follows no import out of the search path", () => {
  const uses = (name) => `module Main\nimport ${name};\nsyntax S = Outside;`;
  const names = ["Out", "Link", "up::Out", "../Out", "..::Out", "\\..::Out", "::Out"];
  const at = folderWith({
    "Out.rsc": 'syntax Outside = "o";',
    "src/Far.rsc": "module ..::Far\nimport Out;\nsyntax S = Outside;",
    "src/Named.rsc": "module other::Named\nimport Out;\nsyntax S = Outside;",
    ...Object.fromEntries(names.map((name, i) => [`src/${i}.rsc`, uses(name)])),
  });
  symlinkSync(at("Out.rsc"), at("src/Link.rsc"));
  symlinkSync(at(), at("src/up"));
  for (const name of [...names.keys(), "Far", "Named"]) {
    expect(() => loadGrammar(at(`src/${name}.rsc`))).toThrow("`Outside` is not defined");
  }
  expect(loadGrammar(at("src/0.rsc"), { path: [at()] }).nonterminals).toHaveLength(2);
});

const SAVED = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "no final newline": (text) => text.trimEnd(),
  "Windows-1252": (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
};

/** The whole model but its places and warnings, with each object spelled out where it first appears. */
function modelOf(files, save) {
  const at = folderWith(Object.fromEntries(files.map(({ name, text }) => [name, save(text)])));
  const lexer = files.find(({ name }) => name.endsWith(".l"));
  const grammar = loadGrammar(at(files[0].name), { lex: lexer && at(lexer.name) });
  const numbers = new Map();
  return JSON.stringify({ ...grammar, source: null, files: null, warnings: null }, (_, value) => {
    if (typeof value !== "object" || value === null) return value;
    if (value.source && "start" in value) return undefined;
    if (numbers.has(value)) return `#${numbers.get(value)}`;
    numbers.set(value, numbers.size);
    return value;
  });
}

it.each(SEED_GROUPS.slice(0, 2).flat())(
  "reads $files.0.name alike, however it is saved",
  (seed) => {
    const files = seed.files.map((file) => ({
      ...file,
      text: file.text.replace(/[^\0-\xff]/gu, "€"),
    }));
    const clean = modelOf(files, (text) => text);
    for (const [way, save] of Object.entries(SAVED)) expect(modelOf(files, save), way).toBe(clean);
  },
);

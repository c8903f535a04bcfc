import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../../src/index.js";
import { attempt, endsOf, read } from "./support.js";

const accepted = (grammar, texts) => {
  const parser = createParser(readGrammar(grammar, { dialect: "rascal" }));
  return texts.filter((text) => parser.parse(text).forest?.count() === 1n);
};

test("the standard layout has Unicode's white space and line comments, and `Id` its boundaries", () => {
  const grammar = 'extend lang::std::Layout; import lang::std::Id; start syntax S = "to" Id;';
  const good = ["to x", "to // c\r\n x_1 //", "\u3000to\u00a0\u180e\vX9\u2029"];
  const bad = ["tox", "to _x", "to 1", "to /* */ x", "to\u200bx", "to // x"];
  expect(read(grammar).warnings).toEqual([]);
  expect(accepted(grammar, [...good, ...bad])).toEqual(good);
});

test.each([
  ["Ascii", /[\0-\x7f]/],
  ["Alnum", /[a-z\d]/i],
  ["Alpha", /[a-z]/i],
  ["Upper", /[A-Z]/],
  ["Lower", /[a-z]/],
  ["Blank", /[ \t]/],
  ["Ctrl", /(?=[\0-\x7f])\p{Cc}/u],
  ["Digit", /\d/],
  ["Graph", /[\x21-\x7e]/],
  ["HexNumber", /[\da-f]/i],
  ["Print", /[\x20-\x7e]/],
  ["Punt", /(?![A-Z\d])[!-~]/],
  ["Space", /[ \t\n\v\f\r]/],
])("`%s` of `lang::std::ASCII`", (sort, wanted) => {
  const { terminals } = read(`import lang::std::ASCII; syntax S = ${sort};`);
  const { pattern } = terminals.find(({ name }) => name === sort);
  const all = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
  const taken = all.filter((character) => endsOf(pattern, character, 0).length > 0);
  expect(taken).toEqual(all.filter((character) => wanted.test(character)));
});

test("a file of the same name wins, also where a standard module asks for it", () => {
  const modules = { "lang::std::Comment": 'lexical Comment = "#";' };
  const { layout } = read('extend lang::std::Layout; syntax S = "a";', modules);
  expect(endsOf(layout.pattern, "# a", 0)).toEqual([0, 2]);
});

test("a sort of the same kind adds to a standard one, and one of another kind replaces it", () => {
  const withComment = (kind) => `extend lang::std::Layout; syntax S = "a"; ${kind} Comment = "#";`;
  expect(accepted(withComment("lexical"), ["a#", "a//"])).toEqual(["a#", "a//"]);
  expect(accepted(withComment("syntax"), ["a#", "a//"])).toEqual(["a#"]);
  expect(attempt(withComment("syntax")).messages).toEqual([
    "warning 1: this replaces the `lexical` `Comment` of `lang::std::Comment`, there too",
  ]);
});

test("standard modules without syntax draw no warning", () => {
  const imports = "import IO; extend ParseTree; import util::Maybe; import lang::json::IO;";
  expect(attempt(`${imports} syntax S = "a";`).messages).toEqual([]);
  const { found } = attempt("import IO; import util::Names; syntax S = Name;");
  expect(found.map(({ notes }) => notes.at(-1))).toEqual([
    expect.stringContaining("it may be in `util::Names`, which"),
  ]);
});

test("an undefined sort is only a warning if it stands only in conditions", () => {
  const name = 'lexical N = [a-z]+ \\ Reserved !>> ("a" | Reserved);';
  expect(attempt(name).messages).toEqual([
    "warning 1: the sort `Reserved` is not defined, so a condition on it has no effect",
  ]);
  expect(attempt(`${name} syntax S = Reserved;`).messages).toEqual([
    "error 1: the sort `Reserved` is not defined",
  ]);
});

import { describe, expect, test } from "vitest";
import { attempt, read, rulesOf } from "./support.js";

describe("imports", () => {
  const layout = (name) => `layout ${name} = "${name}"*;`;

  test("definitions merge, and the main module's start comes first", () => {
    const grammar = read(`module m import a::\\syntax::B; start syntax S = E; syntax E = "m";`, {
      "a::syntax::B": `module a::\\syntax::B import m; start syntax E = "b";`,
    });
    expect(rulesOf(grammar, "E")).toEqual(['"m"', '"b"']);
    expect(grammar.entries.map(({ name }) => name)).toEqual(["S", "E"]);
  });

  test("an imported sort keeps the alternatives that its own module imports", () => {
    const modules = { B: `syntax E = "b"; syntax F = G; syntax G = "g";` };
    const via = (kind) =>
      read(`import A; syntax E = F;`, { ...modules, A: `${kind} B; syntax E = "a";` });
    expect(rulesOf(via("extend"), "E")).toEqual(["F", '"a"', '"b"']);
    expect(rulesOf(via("import"), "E")).toEqual(["F", '"a"', '"b"']);
    expect(rulesOf(via("import"), "G")).toEqual(['"g"']);
  });

  test("a namesake in a grammar that only code imports stays out", () => {
    const modules = { Code: "import Other;", Other: `start syntax E = "o"; syntax Id = "i";` };
    const grammar = read(`import Code; syntax E = Id; lexical Id = [a-z];`, modules);
    expect(rulesOf(grammar, "E")).toEqual(["Id"]);
    expect(grammar.nonterminals).toHaveLength(1);
  });

  test("a module that only gathers others stands for them", () => {
    const grammar = read("import A;", { A: "import B;", B: `start syntax S = "b";` });
    expect(rulesOf(grammar, grammar.entries[0].name)).toEqual(['"b"']);
  });

  test("the layout of an import's import is the last resort, with a warning", () => {
    const modules = { A: `import W; syntax A = "a";`, W: layout("W") };
    const { grammar, messages } = attempt("import A; syntax S = A A;", modules);
    expect(rulesOf(grammar, "S")).toEqual(["A <W> A"]);
    expect(messages).toEqual([expect.stringContaining("warning 1: this module takes the layout")]);
  });

  test("each rule has the layout of its module", () => {
    const grammar = read(`import A; import B; extend C; ${layout("M")} syntax S = A B;`, {
      A: `import W; syntax A = "a" "a";`,
      B: `syntax B = "b" "b";`,
      C: `syntax C = "c" "c";`,
      W: layout("W"),
    });
    expect(["S", "A", "B", "C"].flatMap((name) => rulesOf(grammar, name))).toEqual([
      "A <M> B",
      '"a" <W> "a"',
      '"b" "b"',
      '"c" <M> "c"',
    ]);
    expect(grammar.layout.name).toBe("M");
  });

  test("a missing module is a warning, and is named where a sort is undefined", () => {
    const { found, messages } = attempt(`import __proto__; import constructor;\nsyntax S = Id;`);
    expect(messages).toEqual([
      "warning 1: module `__proto__` was not found",
      "warning 1: module `constructor` was not found",
      "error 2: the sort `Id` is not defined",
    ]);
    expect(found[2].notes.join()).toContain("`__proto__` or `constructor`");
  });

  test("a module's name cannot be a path", () => {
    const { messages } = attempt(`import ../x; syntax S = "a";`, { "../x": "?" });
    expect(messages).toEqual(["error 1: expected a module's name, such as `lang::pico::Syntax`"]);
  });
});

test.each([
  String.raw`data D = d(int x, str s = "}") | e();`,
  String.raw`@doc{a {b} \} syntax X = "x";} @memo public int f(int x) { return x / 2; }`,
  String.raw`str f(x) = "syntax X = <x> ; <for (y <- ["\"}"]) {> <y> <}> <x > 1 ? "(" : ";">";`,
  String.raw`bool f(s) = /^["{(]<x:\w+>;/ := s && /g(x) := s;`,
  'T f() = (T) `{ " \\` ; syntax X = <T t>`;',
  String.raw`loc l = |http://x/{<f(1)>/;|;`,
  String.raw`set[int] s = {1} + { x | x <- y }; /* " */ // {`,
  String.raw`@author=|mailto://a@b| anno int T@size;`,
])("%s is skipped", (declaration) => {
  const grammar = read(`@license{x} module m\nsyntax A = B;\n${declaration}\nsyntax B = "b";`);
  expect(grammar.nonterminals.map(({ name }) => name)).toEqual(["A", "B"]);
});

test("tags, CRLF and text beyond ASCII read as clean text does", () => {
  const text = `// é\nsyntax S\n = @a @b{c} @d="e;" bracket f: "é😀\n  'x"\n | @g {S ","}+\n;`;
  for (const grammar of [read(text), read(text.replaceAll("\n", "\r\n"))]) {
    expect(rulesOf(grammar, "S")).toEqual(['"é😀\\nx"', '{S ","}+']);
    expect(grammar.terminals[1].literal).toBe("é😀\nx");
  }
});

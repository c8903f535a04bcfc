import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeProduction } from "../../../src/grammar/grammar.js";
import { GrammarError } from "../../../src/text/diagnostic.js";
import { LimitError } from "../../../src/text/limits.js";
import { mutationsOf } from "../../fuzz/mutate.js";
import { read, rulesOf } from "./support.js";

const HEAD = "%name p\n%tokentype { T }\n%token a { A } b { B }\n%%\n";
const WHOLE = readFileSync(new URL("../fixtures/happy.y", import.meta.url), "utf8");

const productionsOf = (text, name?) =>
  read(text, name).productions.map((p) => describeProduction(p));

function faultsIn(text) {
  try {
    return read(text).warnings.map(({ line, message }) => `warning ${line}: ${message}`);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    return error.diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`);
  }
}

describe("a Happy grammar", () => {
  const grammar = read(WHOLE);

  it("has its productions, whatever the code holds", () => {
    expect(productionsOf(WHOLE)).toEqual([
      'S: S "=>" S error',
      "S: opt(T)",
      "S: '\\\\' int",
      "T: catch",
      "T: 'λ'",
      "opt(T): %empty",
      "opt(T): T",
    ]);
    expect(grammar.warnings).toEqual([]);
  });

  it("has the special terminals first, and decodes quoted names", () => {
    expect(grammar.terminals.map((t) => t.role ?? t.literal ?? t.name)).toEqual(
      "end error catch int ' => \\ \\/ λ".split(" "),
    );
    const escapes = read(String.raw`%token "\n\65\x41\o101\SOH\SO\&H\^A" {} %% S : {}`);
    expect(escapes.terminals[2].literal).toBe("\nAAA\x01\x0eH\x01");
  });

  it("has its declarations", () => {
    const [arrow, high, shift] = grammar.productions;
    expect(arrow.precedence).toMatchObject({ level: 1, associativity: "right" });
    expect(high.precedence).toMatchObject({ level: 2, text: "%nonassoc '\\\\' HIGH" });
    expect([shift.precedence, shift.yields?.text]).toEqual([undefined, "%shift"]);
    expect(grammar.settings.expectShiftReduce?.count).toBe(2);
    expect(grammar.entries.map((e) => [e.name, e.symbol.name, e.partial])).toEqual([
      ["whole", "S", undefined],
      ["part", "T", true],
    ]);
  });

  it("leaves the name catch to a grammar that defines it", () => {
    for (const text of ["%token catch {} %% S : catch {}", `${HEAD}S : catch {} catch : a {}`]) {
      expect(read(text).terminals.some(({ role }) => role === "catch")).toBe(false);
    }
  });

  it("orders instances by round, name and arguments", () => {
    const text = `${HEAD}S : z(b) z(a) {} z(x) : m(x) {} m(x) : x {} T : y(m(b)) {} y(x) : {}`;
    const names = read(text).nonterminals.map(({ name }) => name);
    expect(names).toEqual(["S", "T", "m(b)", "y(m(b))", "z(a)", "z(b)", "m(a)"]);
  });

  it.each([
    ["CRLF", WHOLE.replaceAll("\n", "\r\n"), "g.y"],
    ["form feeds and tabs", WHOLE.replaceAll("\n", "\n\f\t"), "g.y"],
    ["a literate name", `Prose {\n\n${WHOLE.replace(/^/gm, "> ")}\n>`, "G.LY"],
    ["literate text", `%% Prose '\r\n${WHOLE.replace(/^/gm, ">\t").replaceAll("\n", "\r\n")}`, "g"],
  ])("is the same with %s, and its spans are in the file", (_, text, name) => {
    expect(productionsOf(text, name)).toEqual(productionsOf(WHOLE));
    const { start, end } = read(text, name).productions[0].span;
    expect(text.slice(start, end)).toBe('S "=>" S error');
  });

  it("may use the names of Object's properties", () => {
    const text = "%token constructor {} '__proto__' {} %% toString : constructor '__proto__' {}";
    expect(productionsOf(text)).toEqual(["toString: constructor '__proto__'"]);
  });

  it("is read from the manual", () => {
    const manual = readFileSync(new URL("../../../docs/happy.md", import.meta.url), "utf8");
    const example = read(/```happy file=\S+\n([^`]*)/.exec(manual)![1]);
    expect(example.nonterminals.at(-1)?.name).toBe("sep(Sum,',')");
    expect(rulesOf(example)[0]).toBe("Sums -> sep__Sum__','__");
  });
});

describe("a faulty Happy grammar", () => {
  it("has all its faults reported at once", () => {
    const text = [
      "%token a { A } a { A } b error { E }",
      "%union { int i; }",
      "%expect 1 %expect 2",
      "%%",
      "S : a c { } | a %prec P { } | f(a, a) g(a) f { }",
      "T : a",
      "S : 'b { }",
      "f(x) : x { }",
    ].join("\n");
    expect(faultsIn(text)).toEqual([
      "1:16 `a` is already a token",
      "1:24 the token `b` has no pattern",
      "1:26 `error` is already Happy's own token",
      "2:1 unknown directive `%union`",
      "3:11 `%expect` is given twice",
      "5:7 `c` is neither a token nor a nonterminal",
      "5:23 `P` has no precedence",
      "5:31 `f` takes 1 argument, not 2",
      "5:39 there is no parameterised rule `g`",
      "5:44 `f` needs arguments",
      "6:5 this alternative has no action",
      "7:1 `S` is already defined",
      "7:5 this quoted name is never closed",
    ]);
  });

  it.each([
    ['S : T { f " }\nT : a {}', "5:7 this code is never closed"],
    ["S : T {} {- {- -}\nT : a {}", "5:10 this comment is never closed"],
    ["S : ‘a’ {}", "5:5 unexpected typographic quote `‘` (U+2018)"],
    ["S :\u00a0a\u00a0b {}", "warning 5: no-break space (U+00A0) is read as a space"],
    ["S : a\u200b {}", "5:6 unexpected zero-width space (U+200B)"],
    ["S : a {} /* b | c */", "5:10 unexpected `/`"],
    ["S' : a {}", "5:2 unexpected `'`"],
    ["S : a {}\n%%\n", "6:1 expected a rule, found `%%`"],
    ["f(x) : x {}", "5:1 every rule has parameters"],
    ["", "5:1 expected a rule, found the end of the file"],
  ])("gets one message for %j", (rules, message) => {
    expect(faultsIn(HEAD + rules)).toEqual([message]);
  });

  it.each([
    ["nesting", `S : ${"f(".repeat(100_000)}a {}`],
    ["instances", "S : f(a) {} f(x) : f(g(x, x)) {} g(x, y) : {}"],
    ["grammar", `S : f0(a) {} g(x, y) : {} f60(x) : {} ${doubling(60)}`],
  ])("is refused at the %s limit", (limit, rules) => {
    expect(() => read(HEAD + rules)).toThrow(expect.objectContaining({ limit }));
  });

  it("has only its first errors reported if it is all faults", () => {
    expect(faultsIn(HEAD + "? ".repeat(100_000))).toHaveLength(500);
  });

  it("gives a grammar or a located error, however it is mutated", () => {
    const property = fc.property(mutationsOf(WHOLE), (text) => {
      try {
        expect(read(text).entries.length).toBeGreaterThan(0);
      } catch (error) {
        if (error instanceof LimitError) return;
        if (!(error instanceof GrammarError)) throw error;
        for (const { offset } of error.diagnostics) expect(offset).toBeLessThanOrEqual(text.length);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

function doubling(rounds) {
  return Array.from({ length: rounds }, (_, i) => `f${i}(x) : f${i + 1}(g(x, x)) {}`).join("\n");
}

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeProduction } from "../../../src/grammar/grammar.js";
import { GrammarError } from "../../../src/text/diagnostic.js";
import { textOf } from "../../../src/text/source.js";
import { mutationsOf } from "../../fuzz/mutate.js";
import { findTool } from "../../support/tools.js";
import { asBisonReads, asCoppiceReads, read } from "./bison.js";

const bison = findTool("bison");

const EVERYTHING = readFileSync(new URL("../fixtures/yacc.y", import.meta.url), "utf8");

function faults(text) {
  try {
    read(text);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    return error.diagnostics.map(({ line, message, notes }) =>
      [line, message, ...notes].join(" | "),
    );
  }
  return [];
}

describe.skipIf(!bison)("beside Bison", () => {
  it("numbers and spells symbols and rules alike", () => {
    expect(asCoppiceReads(EVERYTHING)).toEqual(asBisonReads(bison, EVERYTHING));
  });

  it("agrees on declarations in any order", () => {
    const lines = [
      `%token A "a"`,
      "%token C B",
      `%left "a" B`,
      "%right '+' D",
      "%token D",
      "%nterm u t",
      "%type <x> C",
    ];
    const item = fc.constantFrom("A", '"a"', "B", "C", "D", "'+'", "'-'", '"z"', "t", "{}");
    const rhs = fc.array(item, { maxLength: 5 }).map((items) => items.join(" "));
    const order = fc.shuffledSubarray(lines, { minLength: lines.length });
    const property = fc.property(order, rhs, rhs, (declarations, first, second) => {
      const text = `${declarations.join("\n")}\n%%\ns: ${first} | t u;\nt: ${second} | ;\nu: ;`;
      expect(asCoppiceReads(text)).toEqual(asBisonReads(bison, text));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  }, 60_000);
});

describe("readYacc", () => {
  it("keeps what a generator and a lexer need", () => {
    const { terminals, productions, settings } = read(EVERYTHING);
    expect(terminals[0]).toMatchObject({ name: "$end", alias: '"eof"', role: "end" });
    expect(terminals[1]).toMatchObject({ name: "error", role: "error" });
    expect(terminals.find(({ name }) => name === "S1").literal).toBe('aA\n"');
    expect(settings).toMatchObject({ tokenPrefix: "T_", endNames: ["END"] });
    expect(settings.prologue.map(textOf)[1]).toBe(" struct a { int b; }; ");
    expect(textOf(settings.epilogue)).toBe("\nanything {\n");
    expect(describeProduction(productions[5])).toBe('s: c b $@1 A @2 $@3 B $@4 @5 "foo"');
    expect(productions[5].lhsName).toBe("top");
    expect(textOf(productions[5].action.span)).toBe(" $m; ");
    expect(productions[1].action.after).toEqual(productions[5].rhs.slice(0, 4));
  });

  it("reads the settings that shape the table", () => {
    const { settings, entries, productions } = read(`%glr-parser %expect 2 %expect-rr 0x10
      %define lr.type ielr %define lr.default-reduction accepting %define parse.lac full
      %define lr.keep-unreachable-state %no-default-prec %left '+' %start b a
      %% a: '+' | '+' %prec '+'; b: a`);
    expect(settings).toMatchObject({
      glr: true,
      lrType: "ielr",
      defaultReduction: "accepting",
      lookaheadCorrection: true,
      keepUnreachableStates: true,
      expectShiftReduce: { count: 2, text: "%expect 2" },
      expectReduceReduce: { count: 16 },
    });
    expect(entries.map(({ name }) => name)).toEqual(["b", "a"]);
    expect(productions.map(({ precedence }) => precedence?.text)).toEqual([
      undefined,
      "%left '+'",
      undefined,
    ]);
  });

  it("skips TypeScript, even before the language is named", () => {
    const text =
      '%code { const a = `}`; }\n%language "TypeScript"\n%type <Map<a, () => b>> s\n%%\ns: { /}/ }';
    const { settings, nonterminals } = read(text);
    expect([settings.language, nonterminals[0].valueType]).toEqual([
      "typescript",
      "Map<a, () => b>",
    ]);
  });

  it("takes files as people save them", () => {
    const saved = EVERYTHING.replace("%start", "\f%start").replaceAll("\n", "\r\n").trimEnd();
    expect(asCoppiceReads(saved)).toEqual(asCoppiceReads(EVERYTHING));
    const { terminals } = read("%token __proto__\n%%\nconstructor: '😀' 'é' __proto__");
    expect(terminals.slice(3)).toMatchObject([
      { name: "'😀'", character: 0x1f600 },
      { name: "'é'", literal: "é" },
    ]);
  });

  it("reads the oldest actions, which have no braces", () => {
    const { productions } = read(`%%\ns: 'a' = f(";"); | 'b' = $$ = 1; | 'c' ={ g(); }`);
    expect(productions.map(({ action }) => textOf(action.span).trim())).toEqual([
      'f(";")',
      "$$ = 1",
      "g();",
    ]);
  });

  it("warns of what it ignores", () => {
    const warned = (text) => read(text).warnings.map(({ message }) => message);
    expect(warned("%glr-parser %% s: 'a' %dprec 1 | 'b' %merge <f>")).toEqual([]);
    expect(warned("%% s: 'a' %merge <f> %dprec 0 | %?{ x } 'b'")).toEqual([
      "`%merge` affects only a parser that forks",
      expect.stringContaining("a number above 0"),
      "this predicate is taken to be true",
    ]);
  });

  it("reports every fault at once", () => {
    const text = "%token NUMBER\n%lfet A\n%%\ns: NUMBRE\n | 'ab'\n | “+”\n | %empty s ;\nNUMBER: ;";
    expect(faults(text)).toEqual([
      "2 | unknown directive `%lfet` | did you mean `%left`?",
      expect.stringMatching(/^4 .* has no rules \| did you mean `NUMBER`/),
      expect.stringMatching(/^5 .* exactly one character/),
      expect.stringMatching(/^6 .* straight quotes/),
      expect.stringMatching(/^7 .* not empty/),
      expect.stringMatching(/^8 .* is a token, so it cannot have rules/),
    ]);
  });

  it.each([
    ["", "has no rules"],
    ["s: 'a';", "expected `%%`"],
    ["%%\ns: t; t 'a';", "has a `:` after its name"],
    ["%%\ns: { a", "closing `}`"],
    ["%%\ns: t { a\nt: 'b';", "closing `}`"],
    ["%%\ns: 'a' = s;", "an action in braces"],
    ["%%\ns: /* a", "closing `*/`"],
    ["%%\ns: '\\q'", "invalid escape"],
    ["%token A 43\n%%\ns: '+'", "43 already belongs"],
    ["%left A\n%right A\n%%\ns: A", "precedence twice"],
    ["%token A\n%start A\n%%\ns: A", "is a token"],
    ["%define lr.type lr\n%%\ns:", "use lalr, ielr or canonical-lr"],
    ["%%\ns: 'a' %prec s", "cannot be a token"],
  ])("refuses %j", (text, message) => {
    expect(faults(text)).toEqual([expect.stringContaining(message)]);
  });

  it("gives a whole grammar or located faults for any mutation", () => {
    const property = fc.property(mutationsOf(EVERYTHING), (text) => {
      if (faults(text).length > 0) return;
      const { entries, productions } = read(text);
      expect(entries[0].symbol.kind).toBe("nonterminal");
      expect(productions.every(({ rhs }) => rhs.every(({ symbol }) => symbol))).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  }, 60_000);
});

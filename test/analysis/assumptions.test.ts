/** Verdicts where the parser is more than its table: partial parses, layouts, lexers, and recovery. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { check, compare } from "../../src/analysis/index.js";
import { ambiguousText } from "../../src/analysis/product/pattern-product.js";
import { proveAgreement } from "../../src/analysis/proofs/agreement.js";
import { proveSafety } from "../../src/analysis/proofs/safety.js";
import { Language } from "../../src/analysis/sentences/language.js";
import { Engine } from "../../src/compile/engine.js";
import { createParser, readGrammar } from "../../src/index.js";
import { SEMANTICS } from "../../src/semantics/semantics.js";
import { allShown, holds, isSmall, spread } from "../properties/support.js";
import { anyGrammars, listOf, oneOf, withDirectives } from "../reference/arbitraries.js";
import { BruteForce } from "../reference/enumerate.js";
import { asHappy, asYacc, tokensOf } from "../reference/grammar.js";
import { sentencesOf, sequencesOf } from "../reference/language.js";
import { referenceTokens } from "../reference/lexer.js";
import { among, atoms, conditional, definitions, items, literal } from "../reference/lexicals.js";
import { GREEDY_LAYOUTS, LAX_LAYOUTS, MIXED_LAYOUTS } from "../reference/lexicals.js";
import { repeated, sort, textFrom } from "../reference/lexicals.js";
import { asModule, referenceTrees, TooManyTrees } from "../reference/scannerless.js";
import { withoutEnumerating } from "./support.js";

const isSafe = (grammar, options) => {
  const engine = new Engine(grammar, options, true);
  return proveSafety(engine, new Language(engine)).reason !== undefined;
};
const isSeveral = (count) => count === "infinite" || count > 1;
const leavesOf = (tree) => ("token" in tree ? [tree.text] : tree.children.flatMap(leavesOf));
const productive = (grammars) => grammars.filter((it) => sentencesOf(it, 5).length > 0);
const withoutNonassoc = (grammar) => ({
  ...grammar,
  levels: grammar.levels.filter(({ directive }) => directive !== "nonassoc"),
  rules: grammar.rules.map((rule) => ({ ...rule, prec: undefined })),
});

test("no sentence refutes a proof about a partial parser, or one with `error` rules", () => {
  const seen = { safety: 0, ambiguity: 0, agreement: 0 };
  const grammars = withDirectives(productive(anyGrammars(["a", "a", "b", "b", "error"])), "happy");
  const semantics = oneOf(SEMANTICS);
  const cases = fc.tuple(
    grammars.map(withoutNonassoc),
    oneOf(["%partial", "%partial", "%name"]),
    semantics,
    semantics,
  );
  holds(60, cases, ([plain, entry, ...pair]) => {
    const source = asHappy({ ...plain, directives: [`${entry} parse S`] });
    const grammar = readGrammar(source, { dialect: "happy" });
    const where = `${source}${pair}`;
    const sentences = spread(
      sentencesOf(plain, 5).filter((it) => !it.includes("error")),
      30,
    );
    const [first, second] = pair.map((semantics) => createParser(grammar, { semantics }));
    const forestOf = (parser, row) => {
      const { forest, errors } = parser.parse(row.join(" "));
      return errors.length === 0 ? forest : undefined;
    };

    if (isSafe(grammar, { semantics: pair[0] })) {
      seen.safety++;
      for (const row of sentences)
        expect(leavesOf(forestOf(first, row)?.treeAt(0) ?? { children: [] }), where).toEqual(row);
    }
    if (withoutEnumerating(grammar, { semantics: pair[0] }).verdict === "proved") {
      seen.ambiguity++;
      const isWhole =
        pair[0] === "none" ||
        (plain.levels.length === 0 && pair[0] !== "greedy" && !plain.rules.some((it) => it.shift));
      for (const row of sentences) {
        const count = isWhole
          ? new BruteForce(plain, row.join(" ")).count()
          : forestOf(first, row)?.count();
        expect(isSeveral(count), `${where} on ${row}`).toBe(false);
      }
    }
    const [a, b] = pair.map((semantics) => new Engine(grammar, { semantics }));
    if (proveAgreement(a, b, new Language(a, [b])).reason) {
      seen.agreement++;
      for (const row of sentences) {
        const [x, y] = [first, second].map((parser) => forestOf(parser, row));
        expect(x?.count(), `${where} on ${row}`).toBe(y?.count());
        if (isSmall(x?.count() ?? 0))
          expect(allShown(x), `${where} on ${row}`).toEqual(allShown(y));
      }
    }
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
});

const choices = listOf(listOf(fc.noBias(fc.nat(59)), 12, 12), 25, 25);
const [X, Y, T] = ["X", "Y", "T"].map(sort);

function holdsForModules(runs, sorts, layouts) {
  const seen = { proved: 0, found: 0, bounded: 0 };
  const cases = fc.tuple(fc.tuple(...sorts), oneOf(layouts), choices, oneOf(SEMANTICS));
  holds(runs, cases, ([defined, layout, all, semantics]) => {
    const sorts = [...defined, ...layout];
    const source = asModule(sorts);
    const grammar = readGrammar(source, { dialect: "rascal" });
    const countOf = (text) => {
      try {
        return referenceTrees(sorts, text).length;
      } catch (error) {
        if (error instanceof TooManyTrees) return undefined;
        throw error;
      }
    };
    const texts = [...new Set(all.map((it) => textFrom(sorts, it)))].filter((it) => it.length < 9);
    const ambiguity = withoutEnumerating(grammar, { semantics: "none" });
    seen[ambiguity.verdict]++;
    if (ambiguity.verdict === "found")
      expect(
        countOf(ambiguity.witness) ?? 2,
        source + JSON.stringify(ambiguity.witness),
      ).toBeGreaterThan(1);
    const parser = isSafe(grammar, { semantics }) && createParser(grammar, { semantics });
    for (const text of ambiguity.verdict === "proved" || parser ? texts : []) {
      const [count = 0, where] = [countOf(text), `${source}${semantics} ${JSON.stringify(text)}`];
      if (ambiguity.verdict === "proved") expect(count, where).toBeLessThan(2);
      // After a single layout that may stop anywhere, an empty symbol stands later than in Rascal.
      const isLostAnyway = () =>
        LAX_LAYOUTS.includes(layout) &&
        !createParser(grammar, { semantics: "none" }).parse(text).forest;
      if (parser && count > 0 && !isLostAnyway())
        expect(parser.parse(text).errors, where).toEqual([]);
    }
  });
  expect(Math.min(seen.proved, seen.found)).toBeGreaterThan(0);
}

test("no text refutes a verdict on lexicals that overlap, look around and recur", () => {
  const leaves = fc.oneof(atoms, oneOf([X, Y]), oneOf([X, Y, T]));
  const parts = fc.oneof(leaves, leaves, leaves, conditional(leaves), repeated(leaves));
  const sorts = [
    ...["S", "T"].map((name) => definitions("syntax", name, parts)),
    definitions("lexical", "X", items([], 1)),
    definitions("lexical", "Y", items(["X", "Y"], 1)),
  ];
  holdsForModules(30, sorts, [...GREEDY_LAYOUTS, ...LAX_LAYOUTS]);
});

test("no text refutes a verdict on several layouts", () => {
  const letters = oneOf([literal("a"), literal("b"), literal("-"), among("a ")]);
  const leaves = fc.oneof(letters, letters, oneOf([T, sort("S")]));
  const parts = fc.oneof(
    leaves,
    leaves,
    oneOf([sort("U"), sort("V")]),
    repeated(letters),
    conditional(leaves),
  );
  // With only one layout in use, a gap is one layout however many empty symbols stand in it.
  const start = definitions("syntax", "S", parts).map((it) => ({
    ...it,
    alternatives: [...it.alternatives, [literal("c"), sort("U"), literal("c")]],
  }));
  holdsForModules(30, [start, definitions("syntax", "T", parts)], MIXED_LAYOUTS);
});

test("no text refutes a verdict or a warning about a flex lexer", () => {
  const rule = fc.tuple(
    oneOf(["", "", "", "<M>", "<*>"]),
    oneOf(["a", "b", "ab", "a+", "[ab]", "[ab]+", "a/b", "^a", "."]),
    oneOf(["", "", "", "BEGIN(M);", "BEGIN(0);", "yymore();"]),
    oneOf(["return 'a';", "return 'b';", "return yytext[0];", ""]),
  );
  const texts = sequencesOf(["a", "b", " "], 4).map((row) => row.join(""));
  const seen = { missing: 0, proved: 0 };
  const cases = fc.tuple(productive(anyGrammars()), listOf(rule, 1, 4), oneOf(SEMANTICS));
  holds(20, cases, ([plain, rules, semantics]) => {
    const lines = rules.map(
      ([mode, pattern, change, result]) =>
        `${mode}${pattern} { ${change.startsWith("yy") && result ? "" : change} ${result} }\n`,
    );
    const lex = `%x M\n%%\n${lines.join("")}" " ;\n`;
    const grammar = readGrammar(asYacc(plain), { dialect: "yacc", lex });
    const where = `${asYacc(plain)}${lex}${semantics}`;
    const missing = new Language(new Engine(grammar)).missingTokens.map(({ name }) => name);
    const parser = isSafe(grammar, { semantics }) && createParser(grammar, { semantics });
    const isProved = withoutEnumerating(grammar, { semantics: "none" }).verdict === "proved";
    seen.missing += missing.length;
    seen.proved += Number(isProved);
    for (const text of texts) {
      const names = referenceTokens(grammar.lexer, grammar.terminals, text).map(({ name }) => name);
      expect(
        names.filter((it) => missing.includes(it)),
        `${where} on ${text}`,
      ).toEqual([]);
      const row = names.map((name) => name.slice(1, -1));
      if (!row.every((it) => tokensOf(plain).includes(it))) continue;
      const count = new BruteForce(plain, row.join(" ")).count();
      if (isProved) expect(isSeveral(count), `${where} on ${text}`).toBe(false);
      if (parser && count !== 0n)
        expect(parser.parse(text).errors, `${where} on ${text}`).toEqual([]);
    }
  });
  expect(Math.min(seen.missing, seen.proved)).toBeGreaterThan(0);
});

test("a lexical is called ambiguous exactly if, as a `syntax` sort without layout, it has two trees", () => {
  const letters = oneOf([literal("a"), literal("b"), literal("ab"), among("ab")]);
  const inner = fc.oneof(letters, letters, repeated(letters));
  const parts = fc.oneof(inner, inner, conditional(inner), repeated(conditional(letters)));
  const texts = sequencesOf(["a", "b"], 4).map((row) => row.join(""));
  const seen = new Set();
  holds(60, definitions("lexical", "X", parts), (lexical) => {
    const distinct = new Map(lexical.alternatives.map((it) => [JSON.stringify(it), it]));
    const sorts = [{ ...lexical, kind: "syntax", alternatives: [...distinct.values()] }];
    const source = asModule([{ kind: "syntax", name: "S", alternatives: [[X]] }, lexical]);
    const { terminals } = readGrammar(source, { dialect: "rascal" });
    const pattern = terminals.find(({ name }) => name === "X")?.pattern;
    if (!pattern) return;
    const found = ambiguousText(pattern);
    seen.add(found === undefined);
    // A condition may look past the end of the match.
    const looksAhead = /"operator":"(>>|<<|@)"/.test(JSON.stringify(lexical));
    const looksFarBehind = /"\w\w+" !<</.test(source);
    if (found === undefined)
      expect(
        texts.filter(
          (it) => !looksAhead && !looksFarBehind && referenceTrees(sorts, it).length > 1,
        ),
        source,
      ).toEqual([]);
    else if (!looksAhead)
      expect(referenceTrees(sorts, found).length, source + found).toBeGreaterThan(1);
  });
  expect(seen.size).toBe(2);
});

const yacc = (text, lex?) => readGrammar(text, { dialect: "yacc", name: "g.y", lex });

test("a token that the lexer never gives is named in a warning and in the proof", () => {
  const lex =
    '%x M\n%%\n[a-z]+ return ID;\n"if" return IF;\n<M>"+" return PLUS;\n"-" return ID;\n. return yytext[0];\n';
  const { safety, warnings } = check(
    yacc("%token IF ID PLUS\n%%\ns: IF ID | PLUS | '-' | '*';", lex),
  );
  expect(warnings.map(({ message }) => message)).toContainEqual(
    expect.stringContaining("no text is read as IF, PLUS or '-', so"),
  );
  expect(safety).toMatchObject({ verdict: "proved", assumptions: [expect.stringContaining("IF")] });
});

test("a proof of safety says which actions reject input themselves", () => {
  const grammar = yacc("%%\ns: 'a' | 'b' { YYABORT; } | error { YYABORT; };");
  expect(check(grammar).safety.assumptions).toEqual([expect.stringMatching(/at g\.y:2:\d+$/)]);
  expect(check(grammar, { semantics: "priority" }).safety.assumptions).toEqual([]);
  expect(compare(grammar, { semantics: ["yacc", "priority"] }).difference).toMatchObject({
    witness: "b",
  });
});

test("a proof of agreement says that recovery may differ", () => {
  const grammar = yacc("%%\ns: 'a' c; c: 'b' | error;");
  const assumptionsOf = (...semantics) => compare(grammar, { semantics }).difference.assumptions;
  expect(assumptionsOf("happy", "yacc")).toEqual([expect.stringContaining("inserting `error`")]);
  expect(assumptionsOf("none", "priority")).toEqual([]);
});

test("preferences keep two semantics from agreeing, also where only tokens overlap", () => {
  const source = "lexical A = [a-m]; lexical B = [m-z]; start syntax S = @prefer A | B;";
  const { difference } = compare(readGrammar(source, { dialect: "rascal" }), {
    semantics: ["greedy", "deep"],
  });
  expect(difference.verdict).not.toBe("proved");
});

test("a partial parser loses a sentence by stopping short of its end", () => {
  const source =
    "%partial p S\n%token a {A} b {B}\n%left b\n%left a\n%%\nS : T {} | S b b {}\nT : a {} | a b {}\n";
  const { safety } = check(readGrammar(source, { dialect: "happy" }));
  expect(safety).toMatchObject({ verdict: "found", witness: "a b" });
});

test.each([
  ["an error rule", "s: a 'b' | error x | error y; a: 'a' { YYERROR; }; x: 'b'; y: 'b';"],
  ["a preference", "s: %?{ p } 'a' %dprec 2 | x %dprec 1 | y %dprec 1; x: 'a'; y: 'a';"],
])("a proof of unambiguity names the action that can get round it by %s", (_, rules) => {
  expect(check(yacc(`%glr-parser\n%%\n${rules}`)).ambiguity).toMatchObject({
    verdict: "proved",
    assumptions: [expect.stringMatching(/the actions .* at g\.y:3:\d+$/)],
  });
});

test("a language is not taken for a small one because its other sentences are very long", () => {
  const doubling = Array.from({ length: 14 }, (_, i) => `x${i + 1}: x${i} x${i};`).join(" ");
  const grammar = yacc(`%%\ns: 'a' | x14 | x14; x0: 'b'; ${doubling}`);
  expect(check(grammar, { bound: 3 }).ambiguity.verdict).toBe("bounded");
});

const OTHER_ENTRY = 'start syntax T = "t" M "u"; layout M = @manual [.];';
const IN_TOKEN = 'syntax S = Q; lexical Q = "<" S ">";';

test.each([
  ["yacc", 'S = "i" S O | "x"; syntax O = | "e" S;', OTHER_ENTRY, " i i x  e x "],
  ["yacc", 'S = "a" "b" | "a" O "b"; syntax O = ;', OTHER_ENTRY, " a  b "],
  ["greedy", 'S = "i" S ("e" S)? | "x";', OTHER_ENTRY, " i i x  e x "],
  ["greedy", 'S = "i" S ("e" S)? | "x";', IN_TOKEN, " i i x  e x "],
])(
  "under %s, a second layout makes the empty nodes count in %s %s",
  (semantics, rules, more, lost) => {
    const read = (layout) =>
      readGrammar(`layout L = ${layout}; start syntax ${rules} ${more}`, { dialect: "rascal" });
    const grammar = read("[\\ ]");
    expect(createParser(grammar, { semantics: "none" }).parse(lost).errors).toEqual([]);
    expect(createParser(grammar, { semantics }).parse(lost).errors).not.toEqual([]);
    const { safety } = check(grammar, { semantics, only: "safety", bound: 3 });
    expect(safety.verdict).not.toBe("proved");
    if (semantics === "greedy") expect(isSafe(read("[\\ ]* !>> [\\ ]"), { semantics })).toBe(true);
  },
);

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { GrammarError } from "../../../src/text/diagnostic.js";
import { LimitError } from "../../../src/text/limits.js";
import { mutationsOf } from "../../fuzz/mutate.js";
import { hasFlex, realTokens, tokeniser, withLexer } from "./support.js";

const lex = (text, grammar?) => withLexer(text, grammar).lexer;

function expectSameAsFlex(cases) {
  realTokens(cases).forEach((real, i) => {
    const { lexer, inputs } = cases[i];
    expect(inputs.map(tokeniser(lexer)), lexer).toEqual(real);
  });
}

const inputsOver = (...pieces) =>
  fc
    .sample(fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 10 }), {
      seed: 1,
      numRuns: 100,
    })
    .map((parts) => parts.join(""));

const MODES = readFileSync(new URL("../fixtures/modes.l", import.meta.url), "utf8");

describe.skipIf(!hasFlex)("beside flex", () => {
  it("agrees on start conditions, anchors, context and actions", () => {
    const inputs = inputsOver(...'#12.xxyy\n+-*""()', "xy", "yy", "1.", "y\n!");
    expectSameAsFlex([{ lexer: MODES, inputs }]);
  }, 60_000);

  it.each(["", "%option caseless\n"])(
    "agrees on random patterns: %j",
    (option) => {
      const atom = fc.constantFrom(
        ...String.raw`a b B 1 . \n "ab" \x61 \142 [ab] [^a] []a-] [[:upper:]1] [[:^alpha:]] [a-c]{-}[b] [a]{+}[1] {d} a^ $a \.`.split(
          " ",
        ),
      );
      const { pattern } = fc.letrec((tie) => ({
        pattern: fc.oneof(
          { maxDepth: 3 },
          atom,
          fc
            .tuple(tie("pattern"), fc.constantFrom("", "", "|"), tie("pattern"))
            .map((parts) => parts.join("")),
          fc
            .tuple(
              fc.constantFrom("(", "(?i:", "(?-i:", "(?s:", "(?x: "),
              tie("pattern"),
              fc.constantFrom(")", ")*", ")+", ")?", "){2}", "){1,3}", "){2,}"),
            )
            .map((parts) => parts.join("")),
        ),
      }));
      for (const patterns of fc.sample(fc.array(pattern, { minLength: 8, maxLength: 8 }), {
        seed: 2,
        numRuns: 2,
      })) {
        // The first character keeps a rule from matching no text.
        const rules = patterns.map((text, i) => `[ab1](${text}) return ${"ABCDEFGH"[i]};`);
        const lexer = `${option}d a|b1\n%%\n${rules.join("\n")}`;
        expectSameAsFlex([{ lexer, inputs: inputsOver(..."aaabbABc1\n]-^$.") }]);
      }
    },
    60_000,
  );
});

describe("readFlex", () => {
  it("finds tokens by their names in C and C++", () => {
    const grammar = '%define api.token.prefix {T_}\n%token A B STOP 0\n%%\ns: A "==" B';
    const text = `%option nodefault\n%%\na return T_A;\nb return yy::parser::make_B (yytext, loc);
c return yy::parser::token::T_A;\nd return T_STOP;\ne return T_YYUNDEF;\nf return '?';\ng return "==";
h exit(1);\ni { if (big) { yyerror("big"); return 0; } return T_B; }\n<<EOF>> return T_YYEOF;`;
    const results = lex(text, grammar).rules.map(({ result }) => result.name ?? result);
    expect(results.join(" ")).toBe('A B A $end invalid invalid "==" invalid B $end');
  });

  it("gives `<<EOF>>` to the start conditions that have none", () => {
    const { rules } = lex("%x X Y\n%%\n<X><<EOF>> return A;\n<<EOF>> return B;");
    expect(rules.map(({ modes }) => modes)).toEqual([[1], [0, 2], [0, 1, 2]]);
  });

  it("reads characters, not bytes", () => {
    const tokensOf = tokeniser(
      "%%\né+ return A;\n\\xE2\\x86\\x92 return B;\n[a\\x80-\\xff]+ return C;",
    );
    expect(tokensOf("éé → a😀")).toBe("A=éé;B=→;C=a😀;");
  });

  it("takes CRLF", () => {
    const rulesOf = (text) => lex(text).rules.map((rule) => ({ ...rule, span: undefined }));
    expect(rulesOf(MODES.replaceAll("\n", "\r\n"))).toEqual(rulesOf(MODES));
  });

  it("takes braces inside `%top`", () => {
    expect(tokeniser("%top {\nstruct s {\n};\n}\n%%\na return A;")("a")).toBe("A=a;");
  });

  it.each([
    ["a yyless(0);", /for ever/],
    ["{x} ;", /`x` is not defined/],
    ["<X>a ;", /not a start condition/],
    ["[a ;", /closing `]`/],
    ["(a ;", /closing `\)`/],
    ["[z-a] ;", /backwards/],
    ["a{1001} ;", /above 1000/],
    ["((a{999}){999}){999} ;", /too large/],
    ["a { b", /closing `}`/],
    ["a |", /no rule follows/],
  ])("refuses %s", (rule, message) => {
    expect(() => lex(`%%\n${rule}`)).toThrow(message);
  });

  it("stops at its limits", () => {
    const doubling = Array.from({ length: 40 }, (_, i) => `d${i + 1} {d${i}}{d${i}}`).join("\n");
    expect(() => lex(`d0 a\n${doubling}\n%%\n{d40} ;`)).toThrow(LimitError);
    expect(() => lex(`%%\n${"(".repeat(1e5)}a ;`)).toThrow(LimitError);
    expect(() => lex(`%%\na ${"{".repeat(1e4)}${"}".repeat(1e4)}`)).toThrow(LimitError);
    expect(() => lex("d {d}\n%%\n{d} ;")).toThrow(/defined by itself/);
  }, 60_000);

  it("gives a lexer or located faults for any mutation", () => {
    const property = fc.property(mutationsOf(MODES), (text) => {
      try {
        expect(lex(text).rules.length).toBeGreaterThan(0);
      } catch (error) {
        if (!(error instanceof GrammarError || error instanceof LimitError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  }, 60_000);
});

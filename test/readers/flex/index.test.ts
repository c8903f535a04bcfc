import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readFlex } from "../../../src/readers/flex/index.js";
import { Diagnostics, GrammarError } from "../../../src/text/diagnostic.js";
import { Budget, LimitError } from "../../../src/text/limits.js";
import { Source } from "../../../src/text/source.js";
import { mutationsOf } from "../../fuzz/mutate.js";
import { referenceTokens } from "../../reference/lexer.js";
import { findTool } from "../../support/tools.js";
import { read } from "../yacc/bison.js";

const flex = findTool("flex");
const gcc = findTool("gcc");
const GRAMMAR = read("%token A B C D E F G H\n%%\ns: '+' '-'");

function lex(text, grammar = GRAMMAR) {
  const diagnostics = new Diagnostics();
  const lexer = readFlex(new Source("g.l", text), grammar, { diagnostics, budget: new Budget() });
  return { ...lexer, warnings: diagnostics.finish() };
}

const tokens = (lexer, input, grammar = GRAMMAR) =>
  referenceTokens(lexer, grammar.terminals, input)
    .map(({ name, start, end }) => `${name}=${input.slice(start, end)};`)
    .join("");

/** Each argument is an input. A `~` ends the tokens of each. */
const MAIN = String.raw`
%%
int yywrap(void) { return 1; }
int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    yy_scan_string(argv[i]);
    yy_set_bol(1);
    for (int t; (t = yylex());)
      if (t >= A) printf("%c=%s;", 'A' + t - A, yytext);
      else if (t == '+' || t == '-') printf("'%c'=%s;", t, yytext);
      else printf("invalid=%s;", yytext);
    putchar('~');
    yylex_destroy();
  }
}`;

function expectSameAsFlex(text, inputs) {
  const cwd = mkdtempSync(join(tmpdir(), "coppice-"));
  const whole = `%{\nenum { A = 300, B, C, D, E, F, G, H };\n#define ECHO\n%}\n${text}${MAIN}`;
  try {
    writeFileSync(join(cwd, "g.l"), whole);
    execFileSync(flex, ["-w", "g.l"], { cwd });
    execFileSync(gcc, ["-w", "lex.yy.c"], { cwd });
    const real = execFileSync(join(cwd, "a.out"), inputs, { encoding: "utf8" }).split("~");
    const lexer = lex(whole);
    expect(inputs.map((input) => tokens(lexer, input))).toEqual(real.slice(0, -1));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const inputsOver = (...pieces) =>
  fc
    .sample(fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 10 }), {
      seed: 1,
      numRuns: 300,
    })
    .map((parts) => parts.join(""));

const MODES = readFileSync(new URL("../fixtures/modes.l", import.meta.url), "utf8");

describe.skipIf(!flex || !gcc)("beside flex", () => {
  it("agrees on start conditions, anchors, context and actions", () => {
    expectSameAsFlex(MODES, inputsOver(...'#12.xxyy\n+-*""()', "xy", "yy", "1.", "y\n!"));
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
        numRuns: 4,
      })) {
        // The first character keeps a rule from matching no text.
        const rules = patterns.map((text, i) => `[ab1](${text}) return ${"ABCDEFGH"[i]};`);
        expectSameAsFlex(
          `${option}d a|b1\n%%\n${rules.join("\n")}`,
          inputsOver(..."aaabbABc1\n]-^$."),
        );
      }
    },
    60_000,
  );
});

describe("readFlex", () => {
  it("finds tokens by their names in C and C++", () => {
    const grammar = read('%define api.token.prefix {T_}\n%token A B STOP 0\n%%\ns: A "=="');
    const text = `%option nodefault\n%%\na return T_A;\nb return yy::parser::make_B (yytext, loc);
c return yy::parser::token::T_A;\nd return T_STOP;\ne return T_YYUNDEF;\nf return '?';\ng return "==";
h yyerror("bad");\ni { if (big) { yyerror("big"); return 0; } return T_B; }\n<<EOF>> return T_YYEOF;`;
    const results = lex(text, grammar).rules.map(({ result }) => result.name ?? result);
    expect(results.join(" ")).toBe('A B A $end invalid invalid "==" invalid B $end');
  });

  it("gives `<<EOF>>` to the start conditions that have none", () => {
    const { rules } = lex("%x X Y\n%%\n<X><<EOF>> return A;\n<<EOF>> return B;");
    expect(rules.map(({ modes }) => modes)).toEqual([[1], [0, 2], [0, 1, 2]]);
  });

  it("reads characters, not bytes", () => {
    const lexer = lex("%%\né+ return A;\n\\xE2\\x86\\x92 return B;\n[a\\x80-\\xff]+ return C;");
    expect(tokens(lexer, "éé → a😀")).toBe("A=éé;B=→;C=a😀;");
  });

  it("takes CRLF", () => {
    expect(lex(MODES.replaceAll("\n", "\r\n")).rules).toEqual(lex(MODES).rules);
  });

  it("skips a C comment that is read with `input`", () => {
    const lexer = lex('%%\n"/*" comment();\na return A;\n%%\ncomment() { while (input()); }');
    expect([tokens(lexer, "/* a **/a"), lexer.warnings.length]).toEqual(["A=a;", 1]);
  });

  it("skips a C comment whose code is in another file", () => {
    const lexer = lex('%%\n"/*" { comment(); }\na return A;');
    expect([tokens(lexer, "/* a */a"), lexer.warnings.length]).toEqual(["A=a;", 1]);
  });

  const branches = (test) => `{\n${test}\n  return A;\n#else\n  return B;\n#endif\n}`;

  it.each([
    ["", "#if 0", "B", 0],
    ["", "#if 1", "A", 0],
    ["", "#ifdef X", "B", 1],
    ["", "#ifndef X", "A", 1],
    ["", "#if X + 1", "B", 1],
    ["#define X", "#ifdef X", "A", 0],
    ["#undef X", "#if !defined(X)", "A", 0],
    ["#define X 2\n#undef Y", "#if X >= 2 && !defined Y", "A", 0],
    ["#define X 2", "#if X == 1\n  return C;\n#elif X < 2 || X != 2", "B", 0],
    ["#if 0\n#define X\n#endif", "#ifdef X", "B", 1],
  ])("after %j, follows %j in an action and in a function", (prologue, test, token, warnings) => {
    const head = `%{\n${prologue}\n%}\n%%\n`;
    const direct = lex(`${head}a ${branches(test)}`);
    const called = lex(`${head}a return f();\n%%\nint f() ${branches(test)}`);
    for (const lexer of [direct, called])
      expect([tokens(lexer, "a"), lexer.warnings.length]).toEqual([`${token}=a;`, warnings]);
  });

  it.each([
    ["#ifdef X", "B"],
    ["#ifndef X", "A"],
  ])("takes a macro under %j as a compiler would, with a warning", (test, token) => {
    const prologue = `${test}\n#define T return A\n#else\n#define T return B\n#endif`;
    const lexer = lex(`%{\n${prologue}\n%}\n%%\na T;`);
    expect([tokens(lexer, "a"), lexer.warnings.length]).toEqual([`${token}=a;`, 1]);
  });

  it("says nothing of a conditional that changes no token", () => {
    const lexer = lex('%%\na {\n#ifdef DEBUG\n  puts("a");\n#endif\n  return A;\n}');
    expect([tokens(lexer, "a"), lexer.warnings]).toEqual(["A=a;", []]);
  });

  it("knows that a `switch` with a `default` is not passed by", () => {
    const rule = (label) => `%%\na switch (x) { case 1: f(); ${label}: return A; }`;
    expect(tokens(lex(rule("default")), "a")).toBe("A=a;");
    expect(() => lex(rule("case 2"))).toThrow("depends on a test");
  });

  it("takes braces inside `%top`", () => {
    expect(tokens(lex("%top {\nstruct s {\n};\n}\n%%\na return A;"), "a")).toBe("A=a;");
  });

  it("proposes an action that works for a rule that looks names up", () => {
    const code =
      "int kind(void) { switch (look(yytext)) { case 1: return B; default: return A; } }";
    const file = (action) => `%%\n[a-z]+ { count(); ${action} }\n%%\n${code}`;
    expect(() => lex(file("return(kind());"))).toThrow("change the action to `return A;`");
    expect(tokens(lex(file("return A;")), "x")).toBe("A=x;");
  });

  it.each([
    ["a return lookup(yytext);", /line 2: it returns `lookup\(yytext\)`[^]*--lex none/],
    ["a if (x) return A;", /token depends on a test/],
    ["a return x ? A : B;", /only C code/],
    ["a switch (x) { case 1: return A; default: return B; }", /token depends on a test/],
    ["a if (x) BEGIN(0);", /start condition depends/],
    ["a REJECT;", /uses `REJECT`/],
    ["a return NUM;", /not a token of the grammar/],
    ["a yyless(0);", /for ever/],
    ["a+/b+ ;", /both sides/],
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
    fc.assert(property, { seed: 1, numRuns: 1000 });
  }, 60_000);
});

/** What actions do. `test/oracles/flex.test.ts` compares the evaluated ones with real flex. */

import { describe, expect, it } from "vitest";
import { createParser, formatDiagnostic, LimitError } from "../../../src/index.js";
import { grammarOf, readCases } from "../../support/cases.js";
import { GRAMMAR, tokeniser, withLexer, withoutTexts } from "./support.js";

const file = (code, rules, tail = "") => `%x X\n%{\n${code}\n%}\n%%\n${rules}\n%%\n${tail}`;
const names = (lexer, input) => withoutTexts(tokeniser(lexer)(input));
const warningsOf = (grammar) => grammar.warnings.map(formatDiagnostic).join("\n");

const TABLE = `static const struct word { char *text; int token; } words[3] = { { "do", A }, { "if", B }, { "to", C } };`;
const SEARCH = `[a-z]+ {
  const struct word *low = words, *high = words + sizeof words / sizeof *words;
  while (low < high) {
    const struct word *middle = low + (high - low) / 2;
    int order = strcmp(middle->text, yytext);
    if (order == 0) return middle->token;
    if (order < 0) low = middle + 1; else high = middle;
  }
  return H;
}`;

describe("recorded from flex", () => {
  it.each(readCases("flex"))("$name", (recorded) => {
    const grammar = grammarOf(recorded);
    if (recorded.name === "reject") return expect(warningsOf(grammar)).toMatch(/`REJECT`/);
    for (const { text, count, tokens } of recorded.inputs) {
      if (count === "0") expect(createParser(grammar).parse(text).forest).toBeUndefined();
      else expect([names(grammar, text)]).toEqual(tokens);
    }
  });
});

describe("without a warning", () => {
  it.each([
    ["a test that changes nothing", "", "a { if (x) f(); else g(); return y ? A : A; }", "a", "A"],
    ["a loop over unknowns", "", "a { for (p = list; p; p = p->next) n++; return A; }", "a", "A"],
    [
      "a `switch` with a `default`",
      "",
      "a switch (x) { case 1: f(); default: return A; }",
      "a",
      "A",
    ],
    [
      "a variable that is forgotten in vain",
      "static int n;",
      "a { if (x) n++; return A; }",
      "a",
      "A",
    ],
    [
      "debugging",
      "",
      'a {\n#ifdef DEBUG\n puts("a");\n#endif\n if (x) fprintf(stderr, "a"); }',
      "a",
      "",
    ],
    ["a default for a macro", "#ifndef N\n#define N 1\n#endif", "a return N ? A : B;", "a", "A"],
    [
      "pasting and quoting",
      "#define K(x, y) if (!strcmp(yytext, #x)) return y ## A;",
      "a K(a,)",
      "a",
      "A",
    ],
    [
      "tokens that the file numbers itself",
      "enum { A = 7, B };",
      "a { int t = B; return t; }",
      "a",
      "B",
    ],
    [
      "an old-style function",
      "f(c, d) char c; int d; { return c == 'a' ? d : B; }",
      "[ab] return f(*yytext, A);",
      "ab",
      "A B",
    ],
    [
      "a reference parameter",
      "static void set(int &t) { t = B; }",
      "a { int t = A; set(t); return t; }",
      "a",
      "B",
    ],
    [
      "C++ that it cannot parse",
      "",
      "a { for (auto &x : xs) { f(x); } delete p; return A; }",
      "a",
      "A",
    ],
    ["a jump into another rule", "", "a goto both;\nb { both: return B; }", "ab", "B B"],
    ["a call of `yylex`", "", "a return yylex();\nb return B;", "ab", "B"],
    [
      "the last buffer",
      "",
      "<<EOF>> { yypop_buffer_state(); if (!YY_CURRENT_BUFFER) return 0; return B; }",
      "",
      "",
    ],
    [
      "a text that was changed",
      "",
      "ab { yytext[0] = '+'; char *s = yytext; return *s; }",
      "ab",
      "'+'",
    ],
    ["bytes beyond ASCII", "", "[^a]+ return yyleng == 5 && *yytext < 0 ? A : B;", "é→", "A"],
    [
      "giving back a wide character",
      "",
      "a. { yyless(yyleng - 1); return yyleng; }\n. return B;",
      "a😀",
      "invalid B",
    ],
    [
      "a line that `yyless` has started",
      "",
      "a\\n { yyless(1); return A; }\n^\\n return B;",
      "a\n",
      "A B",
    ],
    [
      "stores through a pointer",
      "",
      '[A-Z]+ { for (char *p = yytext; *p; p++) *p = tolower(*p); return strcmp(yytext, "if") ? A : B; }',
      "IF X",
      "B A",
    ],
    [
      "a stack and its pointer",
      "static int s[9], *top = s;",
      "a { *++top = B; return A; }\nb return top > s ? s[top-- - s] : C;",
      "aabbb",
      "A A B B C",
    ],
    [
      "`strcat` and `atoi`",
      "static char all[9];",
      "[0-9] strcat(all, yytext);\na return atoi(all) > 255 ? B : A;",
      "25a6a",
      "A B",
    ],
    [
      "unsigned arithmetic",
      "typedef unsigned char byte; static byte n = 255;",
      "a return strlen(yytext) - 2 > 0 && !++n ? A : B;",
      "a",
      "A",
    ],
    ["a binary search", TABLE, SEARCH, "to x if do", "C H B A"],
    [
      "a here document",
      "static char *mark;",
      "[A-Z]+ { mark = strdup(yytext); BEGIN X; }\n<X>[A-Z]+ if (!strcmp(mark, yytext)) { BEGIN 0; return A; }\n<X>. ;\nb return B;",
      "END b EN END b",
      "A B",
    ],
    [
      "a stack of indentations",
      "static int levels[9], top;",
      `\\n" "* { int n = yyleng - 1;
        if (n > levels[top]) { levels[++top] = n; return '+'; }
        if (n < levels[top]) { top--; yyless(0); return '-'; } }
a return A;
<<EOF>> return top-- > 0 ? '-' : 0;`,
      "a\n a\n  a\na\n a",
      "A '+' A '+' A '-' '-' A '+' A '-'",
    ],
  ])("evaluates %s", (_, code, rules, input, tokens) => {
    const grammar = withLexer(file(code, rules));
    expect([names(grammar, input), warningsOf(grammar)]).toEqual([tokens, ""]);
    expect(withoutTexts(tokeniser(grammar, { stored: true })(input))).toBe(tokens);
  });

  it("keeps a lexer constant if its code only counts and prints", () => {
    const count =
      "void count(void) { for (int i = 0; yytext[i]; i++) column = yytext[i] == 10 ? 0 : column + 1; }";
    const rules =
      "a { count(); BEGIN(X); return A; }\n<X>bc { yyless(yyleng - 1); return give((char) *yytext); }";
    const { lexer } = withLexer(
      file("int column;\nint give(int t) { count(); return t; }", rules, count),
    );
    expect(lexer.programs).toBeUndefined();
  });
});

describe("with a warning", () => {
  it.each([
    [
      "",
      'a { if (big(yytext)) { yyerror("big"); return 0; } return A; }',
      "A",
      /`big\(yytext\)` cannot be made/,
    ],
    ["", "a return ok() ? A : BAD;", "A", /cannot be made/],
    ["", "a return lookup(yytext);", "invalid", /only C code.*`lookup\(yytext\)`[^]*g.l:6/],
    ["", "a if (x) BEGIN(X);", "invalid", /only C code/],
    ["", "a TOKEN(A);", "invalid", /only C code.*`TOKEN\(A\)`/],
    ["", "a EACH(x) { return A; }", "invalid", /only C code/],
    ["", "a { yy_c_buf_p++; return A; }", "invalid", /only C code/],
    ["", "a { lowercase(yytext); return *yytext; }", "invalid", /only C code/],
    ["", "a { YY_FLUSH_BUFFER; return A; }", "invalid", /only C code/],
    ["int main(void) { BEGIN X; }", "a return A;", "A", /`main` is not run/],
    [
      "#define YY_INPUT(b, n, m) n = (*b = tolower(getchar())) > 0",
      "a return A;",
      "A",
      /`YY_INPUT` is not run/,
    ],
    [
      "static struct { int m, n; } s = { 0, 1 };",
      "a return s.n-- ? A : B;",
      "A",
      /`s.n`, which other code/,
    ],
    ["", "a { int t = A; get(&t); return t; }", "invalid", /only C code/],
    ["", 'a { std::string s = yytext; return s == "a" ? A : B; }', "invalid", /only C code/],
    ["void f(int n) { if (n) f(n - 1); else input(); }", "a f(1);", "invalid", /only C code/],
    ["static int on;", "a { if (x) on = 1; return on ? A : B; }", "invalid", /only C code/],
    ["", "a return BADD;", "invalid", /`BADD`, which is not a token[^]*did you mean `BAD`/],
    ["", "a NEWLINE;", "", /`NEWLINE` is not defined in this file/],
    ["", "a yy_scan_string(x);", "", /another input/],
    ["", "<<EOF>> if (!next_file()) yyterminate();", "", /another input/],
    ["", "<<EOF>> { if (done) return 0; return B; }", "B", /its token once/],
    ["int on;", "a return on ? A : B;", "B", /`on`, which other files can change/],
    ["static int on;\nvoid set(void) { on = 1; }", "a return on ? A : B;", "B", /`set` can change/],
    ["", "a return yyextra->n++ ? A : B;", "B", /`yyextra->n`, which other code can change/],
    ["int yylex(void) { return own(); }", "a return A;", "A", /`yylex` is not run/],
    [
      "#ifdef Y\n#define T A\n#else\n#define T B\n#endif",
      "a return T;",
      "B",
      /condition on line 3[^]*`Y`/,
    ],
    ["", "a {\n#if V > 3\n return A;\n#endif\n return B; }", "B", /condition on line 7/],
  ])("after %j, reads %j", (code, rules, tokens, warning) => {
    const grammar = withLexer(file(code, rules));
    expect([names(grammar, "a"), grammar.warnings.length]).toEqual([tokens, 1]);
    expect(warningsOf(grammar)).toMatch(warning);
  });

  it("knows what the grammar's actions reach into", () => {
    const grammar = "%token A B\n%%\ns: A { on = 1; raw(); } B;";
    const lexer = file(
      "int on;",
      "a { if (on) { on = 0; return B; } return A; }",
      "void raw(void) { BEGIN X; }",
    );
    expect(warningsOf(withLexer(lexer, grammar))).toMatch(
      /grammar's actions change[^]*`raw` is not run/,
    );
  });

  it("chooses between tokens only if the grammar cannot tell them apart", () => {
    const lexer = file("", "a return wide ? A : B;");
    expect(names(withLexer(lexer, "%token A B\n%%\ns: A | B | s A | s B;"), "a")).toBe("B");
    expect(names(withLexer(lexer, "%token A B\n%%\ns: A | B | s A;"), "a")).toBe("invalid");
  });

  it("takes a function from another file to skip a C comment", () => {
    const grammar = withLexer('%%\n"/*" { comment(); }\na return A;');
    expect([names(grammar, "/* a */a"), grammar.warnings.length]).toEqual(["A", 1]);
  });

  it("gives one for each kind, with all the lines", () => {
    const { warnings } = withLexer("%%\na return f();\nb return g();\nc return h();");
    expect(warnings.map(({ line, notes }) => [line, notes[0]])).toEqual([
      [2, expect.stringMatching(/lines 3 and 4/)],
    ]);
  });

  it("tells of a rule that can never match", () => {
    const { warnings } = createParser(
      withLexer('%%\n[a-z]+ return A;\n"if" return B;\n[a-z]/1 return C;'),
    );
    expect(warnings.map(({ line, message }) => `${line}: ${message}`)).toEqual([
      "3: this rule for B can never match",
    ]);
  });
});

describe.each([{}, { via: "forest" }, { semantics: "priority" }])(
  "in a parse with %j",
  (options) => {
    const parse = (rules, input, more?) =>
      createParser(withLexer(`%x X\n%%\na return A;\n${rules}`), options).parse(input, more);

    it("a rule that calls `yyerror` gives an error, and the parse goes on", () => {
      const rules = '"!" return BAD;\n. yyerror("what is %s?", yytext);';
      const { forest, errors } = parse(rules, "a#a$");
      expect([
        forest.count(),
        ...errors.map(({ offset, message }) => `${offset} ${message}`),
      ]).toEqual([1n, "1 what is #?", "3 what is $?"]);
      expect(parse(rules, "a#!").errors.map(({ offset }) => offset)).toEqual([1, 2]);
    });

    it("a rule that calls `yyerror` and returns a token gives a warning", () => {
      const { errors, warnings } = parse('b { yyerror("old"); return B; }', "ab");
      expect([errors, warnings.map(({ message }) => message)]).toEqual([[], ["old"]]);
    });

    it("an error that ends the input is one syntax error", () => {
      const { forest, errors } = parse(
        'q BEGIN X;\n<X><<EOF>> { yyerror("open"); return 0; }',
        "aq",
      );
      expect([forest, errors.map(({ notes }) => notes)]).toEqual([
        undefined,
        [["the rule at g.l:5 says: open"]],
      ]);
    });

    it("dropped text gets one warning, and white space none", () => {
      expect(parse("", "a#$a\n%a").warnings.map(({ message }) => message)).toEqual([
        expect.stringMatching(/`#\$`.*1 more place/),
      ]);
      expect(parse('. printf("illegal character");', "a#").warnings).toHaveLength(1);
      expect(parse("", "a a\n")).not.toHaveProperty("warnings");
    });

    it("an undecided rule is an error only where it matches", () => {
      expect(parse("b return f();", "aa").errors).toEqual([]);
      expect(parse("b return f();", "ab").errors[0].message).toBe(
        "only C code can decide `b`, in the rule at g.l:4",
      );
    });
  },
);

describe("nothing goes on for ever", () => {
  const parse = (rules, input, grammar = GRAMMAR) =>
    createParser(withLexer(`%x X\n%%\n${rules}`, grammar), { limits: { work: 50_000 } }).parse(
      input,
    );

  it.each([
    "a for (;;);",
    "a { while (*yytext == 'a') n++; return A; }",
    "a { static int n; do n = (n + 1) % 5; while (n < 9); }",
    "a { unput('a'); unput('a'); }",
    "a { if (yyleng) yyless(0); return A; }",
    "<<EOF>> { static int n; return n++ < 0 ? 0 : A; }",
  ])("%s ends at the `work` limit", (rule) => {
    expect(() => parse(rule, "a")).toThrow(LimitError);
    expect(() => parse(rule, "a")).toThrow("steps in the rule at g.l:3");
  });

  it("recovery gets past an undecided rule that takes no text", () => {
    const { forest } = parse(
      "a return A;\nb { yyless(0); return f(); }",
      "ba",
      "%token A\n%%\ns: error A;",
    );
    expect(forest.count()).toBe(1n);
  });

  it("a loop that waits for `EOF` from `input` is a syntax error", () => {
    const { errors } = parse("a { int c; while ((c = input()) != EOF && c != 'b'); }", "a..");
    expect(errors[0].notes).toEqual(["the input ends while the rule at g.l:3 reads on"]);
  });

  it.each(["return B;", "{ BEGIN X; return B; }", '{ yyerror("x"); return B; }'])(
    "`<<EOF>> %s` runs once",
    (action) => {
      const { forest, errors } = parse(`<<EOF>> ${action}`, "", "%token A B\n%%\ns: A | error A;");
      expect([forest, errors.length <= 2]).toEqual([undefined, true]);
      expect(names(`%x X\n%%\n<<EOF>> ${action}`, "")).toBe("B");
    },
  );
});

describe("a lexer function", () => {
  const parser = createParser(
    withLexer(
      '%x X\n%%\n[a-z]+ return f();\n"<" if (raw) BEGIN X;\n<X>. { BEGIN 0; return C; }\n[0-9] { static int n; return n++ % 2 ? E : D; }',
    ),
  );
  function tokens(input, lexer) {
    const found = [];
    const { forest, errors } = parser.parse(input, { lexer });
    forest?.walk({ token: ({ token }) => void found.push(token) });
    return errors[0]?.message ?? found.join(" ");
  }

  it("decides undecided rules, and may begin a start condition", () => {
    const lexer = ({ scan, begin }) => {
      const token = scan();
      if (token?.rule === 3) return { ...token, type: token.text === "if" ? "A" : "B" };
      return token?.type === "$undecided" ? (begin("X"), scan(token.offset + 1)) : token;
    };
    expect(tokens("if x<y1", lexer)).toBe("A B C D");
    expect(tokens("1x", ({ scan }) => scan())).toMatch("the rule at g.l:3");
    expect(() => tokens("1", ({ begin }) => begin("Y"))).toThrow(/start condition.*INITIAL/);
  });

  it("may look ahead without disturbing the flex file's state", () => {
    const lexer = ({ scan }) => {
      const token = scan();
      for (let next = token; next;) next = scan(next.offset + 1);
      return token;
    };
    expect(tokens("11111", lexer)).toBe("D E D E D");
  });

  it("hears no warning of text that it takes itself", () => {
    const lexer = ({ scan, text, offset }) => (
      scan(),
      text[offset] === "$" ? { type: "A", text: "$" } : scan()
    );
    expect(parser.parse("$1", { lexer })).not.toHaveProperty("warnings");
    expect(parser.parse("#1", { lexer }).warnings).toHaveLength(1);
  });
});

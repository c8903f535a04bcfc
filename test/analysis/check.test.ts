import { describe, expect, test } from "vitest";
import { conflictExamples } from "../../src/analysis/search/examples.js";
import { check, compare } from "../../src/analysis/index.js";
import { Engine } from "../../src/compile/engine.js";
import { createParser, readGrammar } from "../../src/index.js";

const yacc = (text, lex?) => readGrammar(text, { dialect: "yacc", name: "g.y", lex });
const rascal = (text) =>
  readGrammar(`layout L = [\\ ]* !>> [\\ ];\n${text}`, { dialect: "rascal", name: "g.rsc" });
const messages = (grammar, options?) =>
  check(grammar, { bound: 0, ...options }).warnings.map((it) => it.message);

const NAMES = 'lexical Id = ([a-z] !<< [a-z]+ !>> [a-z]) \\ "if" \\ "then" \\ "else" \\ "not";\n';

describe("safety", () => {
  test("a lost sentence comes with its tree and the declaration that killed it", () => {
    expect(
      check(yacc("%left 'b'\n%left 'a'\n%%\ns: x 'b' | 'a' 'b' 'c';\nx: 'a';")).safety,
    ).toMatchObject({
      witness: "a b c",
      shortest: true,
      offset: 4,
      trees: ["(a b c)"],
      causes: [
        { declaration: { text: "%left 'a'", file: "g.y", line: 2 }, outranked: { line: 1 } },
      ],
    });
  });

  test("a default resolution is blamed without a declaration", () => {
    const { safety } = check(yacc("%%\ns: x 'b' | 'a' 'b' 'c';\nx: 'a';"));
    expect(safety).toMatchObject({ witness: "a b", causes: [{ declaration: null }] });
  });

  test("operators and the dangling else are proved safe under yacc", () => {
    const grammar = yacc(
      "%left '+'\n%left '*'\n%%\ns: e ';' | 'i' s | 'i' s 'x' s;\ne: 'a' | e '+' e | e '*' e;",
    );
    expect(check(grammar).safety.verdict).toBe("proved");
  });

  test("an operator's token that also follows the expression spoils the proof", () => {
    const { safety } = check(yacc("%right '+'\n%%\ns: e '+' ';';\ne: 'a' | e '+' e;"));
    expect(safety).toMatchObject({ witness: "a + a + ;" });
  });

  test.each([
    ["a condition after an operand", 'E = "a" > left E "+" E !>> " !" !>> "!" > E "!"', "a + a !"],
    ["a rejected operand", 'E = "a" > left (E \\ "a + a") "+" E', "a + a + a"],
    ["a cycle", 'E = "a" | p: E "+" E > m: E "*" E; syntax E = :m > :p', "a + a + a"],
    [
      "a group against a priority",
      'E = "a" | p: E "+" E > m: E "*" E; syntax E = left (:m | :p)',
      "a + a + a",
    ],
  ])("priorities lose a sentence with %s", (_, rules, witness) => {
    const { safety } = check(rascal(`syntax ${rules};`));
    expect(safety).toMatchObject({ verdict: "found", witness });
  });

  test("a scanner that chooses can lose a sentence with nothing deleted", () => {
    const grammar = rascal('syntax S = "a" "b" "c" | "ab" "d";');
    expect(check(grammar).safety.verdict).toBe("proved");
    expect(check(grammar, { semantics: "yacc" }).safety).toMatchObject({
      witness: "ab c",
      shortest: false,
    });
  });

  test("non-associativity and excepts are intended, and not faults", () => {
    const report = check(
      rascal('syntax E = "a" | "[" E!neg "]" > neg: "-" E > non-assoc E "=" E;'),
    );
    expect(report.safety.verdict).toBe("proved");
    expect(report.intended.map((it) => [it.declaration.text, it.example])).toEqual([
      ["E!neg", "[ - a ]"],
      ['non-assoc E "=" E', "a = a = a"],
    ]);
  });

  test("a sentence that only the relaxed reading would lose is no witness", () => {
    // The two shifts of "!" disagree, so the real parser shifts by default, and accepts.
    const grammar = rascal(`syntax E = "a" | m: E "*" E | E "*" E "*" | p: E "!" | q: E "!" "!";
      syntax E = left (:m | :p); syntax E = non-assoc (:m | :q);`);
    const parser = createParser(grammar, { semantics: "yacc" });
    expect(parser.parse("a * a ! *").errors).toEqual([]);
    const { safety } = check(grammar, { semantics: "yacc", bound: 5 });
    expect(safety.witness).not.toBe("a * a ! *");
    if (safety.witness) expect(parser.parse(safety.witness).errors).not.toEqual([]);
  });

  test("a sentence through `error` is none", () => {
    const grammar = yacc("%%\ns: 'z' | error x 'b' | error 'a' 'b' 'c';\nx: 'a';");
    const { safety, conflicts } = check(grammar);
    expect(safety.verdict).toBe("proved");
    expect(conflicts).toMatchObject([{ token: "'b'", reachable: false, example: null }]);
  });

  test("a witness far beyond the bound is found from its deletion", () => {
    const grammar = yacc(
      `%%\ns: 'z' | ${"n ".repeat(20)} t;\nn: 'p' | 'q' n;\nt: x 'b' | 'a' 'b' 'c';\nx: 'a';`,
    );
    const witness = `${"p ".repeat(20)}a b`;
    expect(check(grammar).safety).toMatchObject({ witness, shortest: true, notes: [] });
    expect(check(grammar, { bound: 5 }).safety).toMatchObject({
      witness,
      shortest: false,
      notes: [expect.stringContaining("sentences of 6 tokens")],
    });
  });
});

describe("ambiguity", () => {
  const suggestionFor = (grammar, options?) =>
    check(grammar, options).ambiguity.suggestion?.declaration;

  test("under yacc, what only the defaults decide is ambiguous", () => {
    expect(check(yacc("%%\ne: 'a' | e '-' e;")).ambiguity).toMatchObject({
      witness: "a - a - a",
      count: "2",
      chosen: "(a - (a - a))",
      suggestion: { declaration: "%left '-'", tree: "((a - a) - a)" },
    });
  });

  test("the tree that yacc takes is named in full where brackets look alike", () => {
    expect(check(yacc("%%\ns: x | y; x: 'a'; y: 'a';")).ambiguity.chosen).toBe("(s (x a))");
  });

  test("the conflicts of a partial parser have examples", () => {
    const grammar = readGrammar("%partial p E\n%token a { A } b { B }\n%%\nE : a {} | E b E {}");
    expect(check(grammar).conflicts).toMatchObject([
      { example: { sentence: "a b a b a", ambiguous: true } },
    ]);
  });

  test("suggestions fit the dialect", () => {
    expect(suggestionFor(yacc("%%\ns: 'a' | 'i' s | 'i' s 'e' s;"))).toBe("%right 'i' 'e'");
    expect(suggestionFor(yacc("%%\ne: 'a' | e e;"))).toBe("%left 'a'\n%prec 'a'");
    expect(suggestionFor(rascal('syntax E = "a" | left m: E "*" E | left p: E "+" E;'))).toBe(
      "m > p",
    );
    expect(suggestionFor(rascal('syntax E = "a" > right E "^" E > E "!";'))).toBe(
      "--semantics deep",
    );
  });

  test("nothing is suggested where no declaration helps", () => {
    const { ambiguity } = check(rascal('syntax S = A | B; syntax A = "a"; syntax B = "a";'));
    expect(ambiguity).toMatchObject({ witness: "a", suggestion: null });
    expect(ambiguity.derivations.toSorted()).toEqual(["(S (A a))", "(S (B a))"]);
  });

  test("keywords and names that cannot overlap allow a proof", () => {
    const rules =
      'start syntax E = Id > "not" E > left E "+" E > non-assoc (E "\\<" E | E "\\<=" E);';
    expect(check(rascal(NAMES + rules)).ambiguity.verdict).toBe("proved");
  });

  test("tokens that overlap are found without any conflict", () => {
    const names = check(rascal("lexical Id = [a-z]+; start syntax S = Id+;"));
    expect(names.conflicts).toEqual([]);
    expect(names.ambiguity).toMatchObject({ witness: "aa", shortest: true });
    const keyword = check(rascal('lexical Id = [a-z]+ !>> [a-z]; start syntax S = Id | "if";'));
    expect(keyword.ambiguity).toMatchObject({ witness: "if", shortest: true });
  });

  test("a bound over sample texts says so", () => {
    const { ambiguity } = check(
      rascal('start syntax S = T \\ "a" | "a"; syntax T = "a" | "(" T ")";'),
    );
    expect(ambiguity).toMatchObject({
      verdict: "bounded",
      notes: [expect.stringContaining("sample text")],
    });
  });
});

describe("text", () => {
  const RULES = "%token STR WORD HIDDEN\n%%\n";
  const LEXER = `%x IN\n%%\n\\" { BEGIN(IN); yymore(); }\n<IN>[^"]*\\" { BEGIN(INITIAL); return STR; }\n[a-z]+ return WORD;\n_ ;\n.|\\n return yytext[0];\n`;

  test("comes from a flex lexer's rules, modes and separators", () => {
    const grammar = yacc(`${RULES}s: x | y; x: WORD WORD STR; y: WORD WORD STR;`, LEXER);
    const { witness } = check(grammar).ambiguity;
    expect(witness).toBe('a_a_""');
    expect(createParser(grammar, { semantics: "none" }).parse(witness).forest!.count()).toBe(2n);
  });

  test("that cannot be found stops the bound short of the witness", () => {
    const { ambiguity } = check(yacc(`${RULES}s: WORD | WORD WORD x; x: HIDDEN | HIDDEN;`, LEXER));
    expect(ambiguity).toMatchObject({ verdict: "bounded", bound: 2 });
    expect(ambiguity.notes[0]).toContain("`WORD WORD HIDDEN` would show a fault");
  });

  test("has no space where parts must touch", () => {
    const grammar = rascal('lexical T = "{" E "}"; start syntax E = "a" | "b" T | "b" T "!"?;');
    expect(check(grammar).ambiguity.witness).toBe("b {a}");
  });
});

describe("warnings", () => {
  test.each([
    ['E = "a" | p: E "+" E > m: E "*" E; syntax E = :m > :p', /cycle/],
    ['E = "a" | p: E "+" E > m: E "*" E; syntax E = left (:m | :p)', /contradict/],
    ['E = "a" | left E "+" E | left E "*" E', /`\+` is not ordered against `\*`/],
    ['E = "a" > "b"', /rules out no tree/],
    ['E = "a" | "-" E > "~" E', /rules out no tree/],
    ['E = "a" | "@"? E "*" E > left E "+" E', /left recursion .* is hidden behind `"@"\?`/],
    ['E = "a"; syntax U = "u"', /never used: `U`/],
    ['E = "a" | N; syntax N = N "n"', /derives no text: `N`/],
  ])("%s", (rules, message) => {
    expect(messages(rascal(`start syntax ${rules};`))).toContainEqual(
      expect.stringMatching(message),
    );
  });

  test("hidden recursion comes with the rule to write, and `deep` needs none", () => {
    const grammar = rascal('syntax E = "a" > left "@"* E "*" E > left E "+" E;');
    expect(check(grammar).warnings[0].notes[0]).toContain('`E "*" E | "@"+ E "*" E`');
    expect(messages(grammar, { semantics: "deep" }).join()).not.toContain("hidden");
  });

  test("a complete order has none", () => {
    expect(messages(rascal('syntax E = "a" > left E "*" E > left E "+" E;'))).toEqual([]);
  });
});

describe("effort", () => {
  // Unambiguous, but not LR(k) for any k.
  const palindromes = yacc("%glr-parser\n%%\ns: %empty | 'a' s 'a' | 'b' s 'b';");

  test("the bound is what was asked for, and progress is told", () => {
    const lengths = new Set();
    const { ambiguity } = check(palindromes, {
      bound: 6,
      onProgress: (it) => lengths.add(it.length),
    });
    expect(ambiguity).toMatchObject({ verdict: "bounded", bound: 6 });
    expect([...lengths]).toEqual([0, 2, 4, 6]);
  });

  test("a bound that is out of reach is not claimed", () => {
    const { ambiguity } = check(palindromes, { bound: 200, limits: { memory: 1 } });
    expect(ambiguity.bound).toBeLessThan(30);
    expect(ambiguity.notes.join()).toContain(`too many sentences of ${ambiguity.bound + 1} tokens`);
  });

  test("a signal stops it", () => {
    const controller = new AbortController();
    const options = {
      signal: controller.signal,
      onProgress: () => controller.abort(new Error("enough")),
    };
    expect(() => check(palindromes, options)).toThrow("enough");
  });

  test.each([
    [{ bound: -1 }, /bound/],
    [{ timeout: 0 }, /timeout/],
    [{ semantics: "bison" }, /unknown semantics/],
  ])("%o is refused", (options, message) =>
    expect(() => check(palindromes, options)).toThrow(message),
  );

  test("so are a text for a grammar, and one semantics for two", () => {
    expect(() => check("%% s: ;")).toThrow(/needs a grammar/);
    expect(() => compare(palindromes, { semantics: "yacc" })).toThrow(/two semantics/);
  });
});

test("each conflict has an example, which is ambiguous only if its trees part there", () => {
  const examples = (text) => [...conflictExamples(new Engine(yacc(text))).values()];
  expect(examples("%%\ns: 'a' | 'i' s | 'i' s 'e' s;")).toEqual([
    expect.objectContaining({ sentence: "i i a e a", offset: 6, ambiguous: true }),
  ]);
  expect(examples("%%\ns: x 'b' | 'a' 'b' 'c';\nx: 'a';")).toEqual([
    expect.objectContaining({ sentence: "a b", offset: 2, ambiguous: false, trees: ["(a b)"] }),
  ]);
});

describe("compare", () => {
  test("gives a witness for each kind of difference", () => {
    const grammar = yacc("%%\ns: x 'b' | 'a' 'b' 'c' | e;\nx: 'a';\ne: 'n' | e '+' e;");
    const { difference, further } = compare(grammar, { semantics: ["yacc", "none"] });
    expect([difference, ...further].map(({ kind, witness }) => [kind, witness])).toEqual([
      ["rejected", "a b"],
      ["ambiguous", "n + n + n"],
    ]);
  });

  test("sees trees that differ only in a unit rule", () => {
    const { difference } = compare(yacc("%%\ns: x | y; x: 'a'; y: 'a';"), {
      semantics: ["yacc", "happy"],
    });
    expect(difference.kind).toBe("trees");
    expect(difference.readings.map((it) => it.derivations)).toEqual([["(s (x a))"], ["(s (y a))"]]);
  });

  test("proves agreement where the tables move alike", () => {
    const grammar = yacc("%left '+'\n%left '*'\n%%\ne: 'a' | e '+' e | e '*' e;");
    for (const other of ["happy", "precedence", "priority"])
      expect(compare(grammar, { semantics: ["yacc", other] }).difference.verdict).toBe("proved");
  });

  test("does not call endless forests equal", () => {
    const grammar = yacc("%left '+'\n%%\ne: 'a' | e | e '+' e;");
    expect(compare(grammar, { semantics: ["none", "priority"] }).difference).toMatchObject({
      verdict: "bounded",
      bound: 0,
    });
  });
});

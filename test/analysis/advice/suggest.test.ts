import { describe, expect, test } from "vitest";
import { check, readGrammar } from "../../../src/index.js";
import { loadGrammar } from "../../../src/node/index.js";
import { describeReport } from "../../../src/render/check.js";
import { readCases } from "../../support/cases.js";
import { folderWith } from "../../support/command.js";
import { ambiguityOf, edited, followed, stepsFrom, treesBy } from "./support.js";

const SPACE = "layout L = [\\ ]* !>> [\\ ];\n";
const yacc = (text: string) => ({ name: "g.y", text });
const rascal = (text: string) => ({ name: "g.rsc", text: SPACE + text });
/** The text after each suggestion for the first witness, or the semantics that it names. */
const resultsFor = (subject) =>
  ambiguityOf(subject).suggestions.map(
    (it) => it.semantics ?? edited(subject.text, it.edits).replace(SPACE, ""),
  );

test.each(readCases("advice"))("$name", ({ files, advice: { keeps = [], ends = {}, mayStop } }) => {
  const [[name, text]] = Object.entries<string>(files);
  let last = { name, text };
  for (const { finding, before, after } of stepsFrom(last, 6)) {
    for (const suggestion of finding.suggestions) {
      const treesOf = treesBy(followed(before, suggestion));
      expect(treesOf(finding.witness)).toEqual([suggestion.tree]);
      expect(keeps.filter((it) => treesOf(it).length === 0)).toEqual([]);
    }
    last = after;
  }
  if (mayStop && ambiguityOf(last, 6).verdict === "found") return;
  for (const [input, tree] of Object.entries(ends))
    expect(treesBy(last, true)(input)).toEqual([tree]);
});

describe("for yacc and Happy", () => {
  test("both ways are shown, the usual one first", () => {
    const subject = yacc("%left '+' // sums\n%%\ne: 'n' | e '+' e | e '*' e;");
    expect(resultsFor(subject).map((it) => it.split("%%")[0])).toEqual([
      "%left '+' // sums\n%left '*'\n",
      "%left '*'\n%left '+' // sums\n",
    ]);
  });

  test("well-known operators are all placed at once", () => {
    const [first] = resultsFor(yacc("%%\ne: 'n' | e '^' e | e '+' e | '-' e | e '-' e | e '*' e;"));
    expect(first).toBe(
      "%left '+' '-'\n%left '*'\n%right UNARY\n%right '^'\n%%\ne: 'n' | e '^' e | e '+' e | '-' e %prec UNARY | e '-' e | e '*' e;",
    );
  });

  test("a dangling else gets one line, and a right `%expect` stays right", () => {
    const rules = "s: IF '(' ')' s | IF '(' ')' s ELSE s | ';';";
    expect(resultsFor(yacc(`%token IF ELSE\n%expect 1\n%%\n${rules}`))).toEqual([
      `%token IF ELSE\n%expect 0\n%right WITHOUT_ELSE ELSE\n%%\n${rules.replace(" |", " %prec WITHOUT_ELSE |")}`,
    ]);
  });

  test("an operator is written inline, with its action, and then gets a level", () => {
    const { suggestions } = ambiguityOf(yacc("%%\ne: 'n' | e op e { f(); };\nop: '+' | '*';"));
    expect(suggestions[0].diff).toEqual([
      "g.y:1",
      "- %%",
      "- e: 'n' | e op e { f(); };",
      "+ %left '+'",
      "+ %left '*'",
      "+ %%",
      "+ e: 'n' | e '+' e { f(); } | e '*' e { f(); };",
    ]);
    expect(suggestions[0].advice).toContain("adapt the action");
  });

  test("what the author's `%nonassoc` would then reject is named", () => {
    const [first] = ambiguityOf(yacc("%nonassoc '<'\n%%\ne: 'n' | e '<' e | e '*' e;")).suggestions;
    expect(first).toMatchObject({
      declaration: "%left '*'",
      loses: "n < n * n < n",
      proved: false,
    });
  });

  test("that holds too where the witness has no such operator", () => {
    const rules =
      "s: 'n' '=' e ';'; e: 'n' | '-' e %prec NEG | e '<' e | e '+' e | e '-' e | e '*' e;";
    const { witness, suggestion } = ambiguityOf(
      yacc(`%nonassoc '<'\n%left '+' '-'\n%right NEG\n%%\n${rules}`),
    );
    expect([witness, suggestion.loses]).toEqual(["n = - n * n ;", "n = n < n * n < n ;"]);
  });

  test("a level that would lose a sentence is not suggested", () => {
    const { suggestions } = ambiguityOf(yacc("%%\ne: 'n' | e '+' e | e '+' e '+' '!';"));
    expect(suggestions.map(({ declaration }) => declaration)).toEqual(["%right '+'"]);
  });

  const curesForLoss = (rules: string, options = {}) =>
    check(readGrammar(`%%\n${rules}`), options).safety.suggestions.map(
      ({ declaration }) => declaration,
    );

  test("a sentence that LALR loses calls for `ielr`, or for forking", () => {
    const rules = "s: 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c'; x: 'e'; y: 'e';";
    expect(curesForLoss(rules)).toEqual(["%define lr.type ielr", "--semantics precedence"]);
    expect(curesForLoss(rules, { tables: "lalr" })[0]).toBe("--tables ielr");
  });

  test("forking is suggested only if no sentence becomes ambiguous by it", () => {
    const rules = "e: 'w' | '(' e ')' | '(' 'w' ')' e";
    expect(curesForLoss(`${rules};`)).toEqual(["--semantics precedence"]);
    expect(curesForLoss(`${rules} | e '+' e;`)).toEqual([]);
  });
});

describe("for Rascal", () => {
  test("a group comes before an order", () => {
    expect(resultsFor(rascal('syntax E = "1" > left mul: E "*" E | left div: E "/" E;'))).toEqual([
      'syntax E = "1" > left (mul: E "*" E | div: E "/" E);',
      'syntax E = "1" > left mul: E "*" E > left div: E "/" E;',
    ]);
  });

  test("alternatives move with their comments", () => {
    const [first] = resultsFor(
      rascal('syntax E\n= E "+" E // sum\n| E "*" E // product\n| "-" E\n| "1"\n;'),
    );
    expect(first).toBe(
      'syntax E\n= "1"\n> "-" E\n> left E "*" E // product\n> left E "+" E // sum\n;',
    );
  });

  test("an order that is declared behind a sort is kept", () => {
    expect(
      resultsFor(rascal('syntax E = "1" | E Op E;\nsyntax Op = "*" > "+";')).map(
        (it) => it.split("\n")[0],
      ),
    ).toEqual([expect.stringMatching(/E "\*" E > (left )?E "\+" E;$/)]);
  });

  test("a dangling else calls for `greedy`, or for a `!label`", () => {
    expect(resultsFor(rascal('syntax S = "a" | "if" "do" S | "if" "do" S "else" S;'))).toEqual([
      "greedy",
      'syntax S = "a" | ifDo: "if" "do" S | "if" "do" S!ifDo "else" S;',
    ]);
  });

  test("`!label` reaches into a list", () => {
    const [first] = resultsFor(rascal('syntax E = "a" | "[" {E ","}* "]" > left pair: E "," E;'));
    expect(first).toContain('{E!pair ","}*');
  });

  test.each([
    ["a name", "lexical N = D+; lexical D = [a-c] | [x]; start syntax S = N+;", "D+ !>> [a-cx];"],
    ["an operator", 'syntax E = "a" | "-" op E | "--" E;', '("-" !>> [\\-]) op E'],
    [
      "a keyword",
      'lexical N = [a-z]+ !>> [a-z] \\ "no"; syntax E = N | "no" E;',
      "N = [a-z] !<< [a-z]+",
    ],
    [
      "every keyword",
      'lexical N = [a-z] !<< [a-z]+ !>> [a-z] \\ "no" \\ "go"; syntax E = N | "no" E | "go";',
      'N | "no" !>> [a-z] E | "go" !>> [a-z];',
    ],
  ])("%s gets a boundary", (_, rules, wanted) =>
    expect(resultsFor(rascal(rules))[0]).toContain(wanted),
  );

  test("a comment gets its `$`", () => {
    const text = 'layout L = ([\\ \\n] | C)*; lexical C = "#" ![\\n]*; start syntax S = "go"*;';
    expect(resultsFor({ name: "g.rsc", text })[0]).toContain('"#" ![\\n]* $;');
  });

  test("a boundary that rejects the witness is only a tradeoff", () => {
    const rules =
      'lexical N = [a-z]+ !>> [a-z] \\ "do"; start syntax S = "do" N "=" N | N "=" "do" N;';
    const { witness, suggestions, tradeoffs } = ambiguityOf(rascal(rules));
    expect([suggestions, tradeoffs]).toMatchObject([[], [{ loses: witness, tree: "" }]]);
  });

  test("no cure for one comment breaks all the others", () => {
    const text = 'layout L = ([\\ \\n] | C)*; lexical C = "{" ![\\n]* "}"; start syntax S = "go"*;';
    expect(ambiguityOf({ name: "g.rsc", text })).toMatchObject({
      verdict: "found",
      suggestions: [],
      tradeoffs: [{ declaration: "![\\n}]*" }],
    });
  });

  test("a word is reserved everywhere only if no sentence needs it as a name", () => {
    const lexical = "lexical N = [a-z] !<< [a-z]+ !>> [a-z];";
    expect(resultsFor(rascal(`${lexical} syntax T = N | "nil";`))[0]).toContain(
      'keyword Reserved = "nil";',
    );
    const subject = rascal(`${lexical} start syntax S = N "=" T; syntax T = N | "nil";`);
    expect(resultsFor(subject)).toEqual([expect.stringContaining('T = N \\ "nil" |')]);
    expect(ambiguityOf(subject).tradeoffs).toMatchObject([{ loses: "nil = a" }]);
  });
});

describe("the offsets of edits are those of the file as it was read", () => {
  const HAPPY =
    "Prose.\n\n> %name p\n> %token n { N } '+' { P }\n> %%\n\n> E : n { 1 } | E '+' E { 2 }\n";

  test.each([
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["bare CR", (text) => text.replaceAll("\n", "\r")],
    ["an emoji", (text) => `😀${text}`],
  ])("with %s, in literate Happy", (_, saved) => {
    const file = `${folderWith({ "g.ly": saved(HAPPY) })}/g.ly`;
    const [{ edits }] = check(loadGrammar(file)).ambiguity.suggestions;
    expect(edits).toMatchObject([{ file }]);
    expect(edited(saved(HAPPY), edits)).toBe(saved(HAPPY.replace("%%", "%left '+'\n> %%")));
  });

  test("in an imported module, but never in a standard one", () => {
    const inner = '\ufeffmodule Inner\nsyntax E = "a" | E "+" E;';
    const resolve = (name) => (name === "Inner" ? { name: "Inner.rsc", text: inner } : undefined);
    const report = check(readGrammar("module M\nimport Inner;\nstart syntax S = E;", { resolve }));
    const [{ edits }] = report.ambiguity.suggestions;
    expect(edits).toMatchObject([{ file: "Inner.rsc" }]);
    expect(edited(inner, edits)).toContain('| left E "+" E');
    expect(describeReport(report)).toContain(
      'Inner.rsc:2\n    - syntax E = "a" | E "+" E;\n    + syntax',
    );

    const standard = 'module M\nextend lang::std::Id;\nstart syntax T = Id | "nil";';
    const { suggestions } = check(readGrammar(standard, { name: "M.rsc" })).ambiguity;
    expect(suggestions.map(({ edits }) => edits.map(({ file }) => file))).toEqual([["M.rsc"]]);
  });
});

test("no tree is taken away where predicates choose among the trees", () => {
  const withRule = (rule) => ambiguityOf(yacc(`%glr-parser\n%%\n${rule}`));
  expect(withRule("s: 'i' s 'e' s | 'i' s %?{ p } | 'x';")).toMatchObject({
    suggestions: [],
    notes: [expect.stringContaining("predicates")],
  });
  expect(withRule("s: %?{ p } e; e: e '+' e | 'x';").suggestions).toHaveLength(2);
});

test("Happy's `error` rules are not given up for the sake of forking", () => {
  const suggestionsWith = (close) => {
    const text = `%name p S\n%token a {A} b {B} c {C} d {D}\n%%\nS : X b b E {} | Y b c E {}\nX : a {}\nY : a {}\nE : ${close}\n`;
    return check(readGrammar(text, { dialect: "happy" })).safety.suggestions;
  };
  expect(suggestionsWith("d {}")).toMatchObject([{ semantics: "precedence" }]);
  expect(suggestionsWith("d {} | error {}")).toEqual([]);
});

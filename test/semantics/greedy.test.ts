import { describe, expect, test } from "vitest";
import { Engine } from "../../src/compile/engine.js";
import { brackets, check, compare, createParser, readGrammar } from "../../src/index.js";
import { loadGrammar } from "../../src/node/index.js";
import { ROOT } from "../support/command.js";

const rascal = (rules: string) =>
  readGrammar(`layout L = [\\ ]* !>> [\\ ]; start syntax ${rules}`, { dialect: "rascal" });

describe.each(["table", "forest"] as const)("by the %s route", (via) => {
  const treesOf = (grammar, text) => {
    const { forest } = createParser(grammar, { semantics: "greedy", via }).parse(text);
    return [...(forest?.trees() ?? [])].map(brackets).sort();
  };

  test("a node is open only where it has an operand", () => {
    const grammar = rascal('E = "a" | left E "+" E > "return" E?;');
    expect(treesOf(grammar, "return a + a")).toEqual(["(return (a + a))"]);
    expect(treesOf(grammar, "return + a")).toEqual(["(return + a)"]);
  });

  test("yacc and Happy grammars have operands in other sorts, and a dangling else", () => {
    const yacc =
      "%right 'f' 'i' 'e'\n%left '+'\n%%\nE: 'a' | E '+' E | F %prec 'f' | 'i' E | 'i' E 'e' E;\nF: 'f' E;";
    const happy = `%name p E\n%token 'a' {A} '+' {P} 'f' {F} 'i' {I} 'e' {L}\n%right 'f' 'i' 'e'\n%left '+'\n%%
E : 'a' {1} | E '+' E {1} | F %prec 'f' {1} | 'i' E {1} | 'i' E 'e' E {1}\nF : 'f' E {1}`;
    for (const grammar of [
      readGrammar(yacc, { dialect: "yacc" }),
      readGrammar(happy, { dialect: "happy" }),
    ]) {
      expect(treesOf(grammar, "a + f a + a")).toEqual(["(a + (f (a + a)))"]);
      expect(treesOf(grammar, "i f i a e a")).toEqual(["(i (f (i a e a)))"]);
    }
  });

  test("a token that only one operator has may still share its text with another", () => {
    const grammar = rascal('S = E | E [+] "!"; syntax E = "a" | left E "+" E > "-" E;');
    expect(treesOf(grammar, "- a + a + !")).toEqual(["((- (a + a)) + !)"]);
  });

  test("a tail is found past an empty part, though the edge asks for the same place", () => {
    const grammar = rascal('E = "a" | "+" E C* "+"?; syntax C = "|" E;');
    expect(treesOf(grammar, "+ + a +")).toEqual(["(+ (+ a +))"]);
  });

  test("`X*` and `X+` are different lists", () => {
    const grammar = rascal('E = "a" | "m" C+ | "t" C*; syntax C = "|" E;');
    expect(treesOf(grammar, "m | m | a | a")).toHaveLength(1);
    expect(treesOf(grammar, "t | t | a | a")).toHaveLength(1);
    expect(treesOf(grammar, "m | t | a | a")).toHaveLength(3);
  });

  test("an edge ends at a token, even one that holds a sort", () => {
    const grammar = rascal('E = "a" | left E "+" E > Quote; lexical Quote = "$" E;');
    expect(treesOf(grammar, "$a+a")).toHaveLength(2);
  });

  test("preferences choose only among the trees that the two rules leave", () => {
    const grammar = rascal('E = "a" | @prefer "i" E "e" E | "i" E | @avoid N; syntax N = "a";');
    expect(treesOf(grammar, "i i a e a")).toEqual(["(i (i a e a))"]);
  });

  test("an error names the declaration that bars an operand inside a sequence", () => {
    const grammar = rascal('E = "a" | non-assoc pair: E ("=" E);');
    const [error] = createParser(grammar, { semantics: "greedy", via }).parse("a = a = a").errors;
    expect(error.message).toContain("`pair` is non-associative");
  });
});

describe("the table", () => {
  const tableOf = (grammar) => new Engine(grammar, { semantics: "greedy" }).table;

  test("of the ML has no conflict", () => {
    const { conflicts } = tableOf(loadGrammar(`${ROOT}/grammars/ml/ML.rsc`));
    expect(conflicts).toEqual({ shiftReduce: 0, reduceReduce: 0 });
  });

  test("does not double with each kind of tail", () => {
    const kinds = Array.from({ length: 16 }, (_, i) => `"p${i}" E ("q${i}" E)?`);
    const table = tableOf(rascal(`E = "a" | left E "+" E > ${kinds.join(" | ")};`));
    expect(table.states.length).toBeLessThan(10 * kinds.length);
    expect(table.conflicts).toEqual({ shiftReduce: 0, reduceReduce: 0 });
  });
});

describe("check", () => {
  const safetyOf = (rules) =>
    check(rascal(rules), { semantics: "greedy", only: "safety", bound: 5 }).safety;

  test("proves the ML safe and unambiguous", () => {
    const { safety, ambiguity, warnings } = check(loadGrammar(`${ROOT}/grammars/ml/ML.rsc`));
    expect([safety.verdict, ambiguity.verdict]).toEqual(["proved", "proved"]);
    expect(warnings).toEqual([]);
  });

  test("warns of an unordered operator whose operand is in another sort", () => {
    const grammar = rascal('E = "a" | left E "+" E | fn: "fn" C; syntax C = "p" E;');
    const { warnings } = check(grammar, { semantics: "greedy", only: "safety" });
    expect(warnings.map(({ message }) => message)).toEqual(["`fn` is not ordered against `+`"]);
  });

  test("proves safety past conditions that stay where they are", () => {
    const rules = 'E = "a" | left E "+" !>> "+" E > "i" !>> "i" E | "i" !>> "i" E "e" E;';
    expect(safetyOf(rules).verdict).toBe("proved");
  });

  test.each([
    ["that only the longer form has", 'E = "a" | "i" E | ^ "i" E "e" E;', "i i a e a"],
    [
      "on an operand in another sort",
      'E = "a" | E "+" E > F; syntax F = "f" E >> " +";',
      "f a + a",
    ],
  ])("finds the sentence lost to a condition %s", (_, rules, witness) => {
    expect(safetyOf(rules)).toMatchObject({ verdict: "found", witness });
  });
});

test("compare finds where it differs from deep", () => {
  const report = compare(rascal('E = "a" | "i" E ("e" E)?;'), { semantics: ["deep", "greedy"] });
  expect(report.difference).toMatchObject({ verdict: "found", witness: "i i a e a" });
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AmbiguityError, brackets, foldTree, LimitError } from "../../../src/runtime/index.js";
import { SEMANTICS } from "../../../src/semantics/semantics.js";
import {
  allShown,
  holds,
  inputsFor,
  isSmall,
  parserFor,
  ROUTES,
  shown,
} from "../../properties/support.js";
import {
  anyGrammars,
  oneOf,
  operatorGrammars,
  SHAPES,
  withDirectives,
  withPriorities,
} from "../../reference/arbitraries.js";
import { PRINTERS } from "../../reference/grammar.js";
import { sentencesOf } from "../../reference/language.js";
import { drawing, nodesOf, parserOf, SUM, sumOf, walked } from "../support.js";

const mixed = fc
  .oneof(anyGrammars(), operatorGrammars({ shapes: Object.values(SHAPES).flat(), sharing: true }))
  .filter((grammar) => sentencesOf(grammar, 4).length > 0);
const families = { yacc: withDirectives(mixed), rascal: withPriorities(mixed) };

/** Calls `check` with the forests of both routes, for random grammars and their sentences. */
function forRandomForests(dialect, semanticses, check) {
  holds(60, fc.tuple(families[dialect], oneOf(semanticses)), ([grammar, semantics]) => {
    const parsers = ROUTES.map((via) => parserFor(grammar, dialect, { semantics, via }));
    for (const text of inputsFor(grammar, 5)) {
      const forests = parsers.map((parser) => parser.parse(text).forest);
      const what = `${PRINTERS[dialect](grammar)}${semantics} ${JSON.stringify(text)}`;
      if (forests[0]) check(forests, what, grammar, parsers[0], text);
    }
  });
}

/** Actions whose value is the list of all the trees of a node. */
function listing(grammar) {
  const action = ({ symbol, label }, ...children) =>
    children
      .reduce(
        (rows, child) => rows.flatMap((row) => [child].flat().map((tree) => `${row} ${tree}`)),
        [label ? `${symbol}.${label}` : symbol],
      )
      .map((row) => `(${row})`);
  return Object.fromEntries(grammar.rules.map(({ lhs }) => [lhs, action]));
}

const nodesIn = (tree) => ("symbol" in tree ? [tree, ...tree.children.flatMap(nodesIn)] : []);

describe.each(Object.keys(families))("random %s grammars", (dialect) => {
  test("have the same shared view by both routes", () => {
    forRandomForests(dialect, SEMANTICS, ([byTable, byForest], what) => {
      expect(drawing(byTable), what).toEqual(drawing(byForest));
    });
  });

  test("fold to exactly their trees", () => {
    forRandomForests(dialect, SEMANTICS, (forests, what, grammar, parser, text) => {
      if (!isSmall(forests[0].count())) return;
      const [actions, options] = [listing(grammar), { merge: (values) => values.flat() }];
      const trees = allShown(forests[0]);
      for (const forest of forests)
        expect(forest.fold(actions, options).sort(), what).toEqual(trees);
      expect(parser.evaluate(text, actions, options).value.sort(), what).toEqual(trees);
      const first = forests[0].treeAt(0);
      expect(foldTree(first, actions), what).toEqual([shown(first)]);
    });
  });

  test("are filtered as their trees would be, one by one", () => {
    const keep = ({ rule, start, end, children }) =>
      start === end || (rule.length + start + 2 * end + children.length) % 7 !== 0;
    forRandomForests(dialect, SEMANTICS, (forests, what) => {
      for (const forest of forests) {
        expect(forest.filter(() => true).count(), what).toBe(forest.count());
        if (!isSmall(forest.count())) continue;
        const kept = [...forest.trees()].filter((tree) => nodesIn(tree).every(keep));
        expect(allShown(forest.filter(keep)), what).toEqual(kept.map(shown).sort());
        expect(forest.pick(([first]) => first).count(), what).toBe(1n);
      }
    });
  });

  test("are walked as their one tree", () => {
    forRandomForests(dialect, SEMANTICS, ([forest], what) => {
      if (forest.count() !== 1n) return;
      expect(walked(forest), what).toEqual(JSON.parse(JSON.stringify(forest.tree())));
    });
  });
});

describe("the shared view", () => {
  test.each(ROUTES)("shows an ambiguity between two classes in the child, by %s", (via) => {
    const source = `start syntax S = "[" E "]"; syntax E = "a" > left E "*" E > left E "+" E | E "?";`;
    const { forest } = parserOf(source, { via }).parse("[a+a?]");
    const ambiguous = nodesOf(forest).filter((node) => node.alternatives?.length > 1);
    expect(ambiguous.map(({ symbol, text }) => [symbol, text])).toEqual([["E", "a+a?"]]);
  });

  test("has one node for each span of a sum", () => {
    const { forest } = parserOf(SUM, { semantics: "none" }).parse(sumOf(12));
    expect(nodesOf(forest).filter(({ symbol }) => symbol)).toHaveLength((12 * 13) / 2);
  });

  test("closes a cycle", () => {
    const { forest } = parserOf("%%\ns : s | 'a' ;", { semantics: "none" }).parse("a");
    expect(drawing(forest)).toEqual(["s 0-1 s: 0 | 'a': 1", "'a' 0-1"]);
  });

  test("gives a list an alternative for each way to divide it", () => {
    const { forest } = parserOf(`start syntax S = A+; syntax A = "a" | "a" "a";`).parse("aaa");
    const [list] = forest!.shared().alternatives[0].children;
    const rows = list.alternatives.map(({ children }) =>
      children.map(({ text }) => text).join(" "),
    );
    expect(rows.sort()).toEqual(["a a a", "a aa", "aa a"]);
  });

  test("keeps one alternative for a long list of ambiguous elements", () => {
    const source = `start syntax S = {E ";"}+; syntax E = "a" > left E "*" E > left E "+" E | E "?";`;
    const { forest } = parserOf(source).parse(Array(3000).fill("a+a?").join(";"));
    let merges = 0;
    const length = forest!.fold(
      { S: (_, list: unknown[]) => list.length },
      { merge: () => merges++ },
    );
    expect([length, merges]).toEqual([3000, 3000]);
    const tree = forest!.pick(([first]) => first)!.tree();
    expect(tree.children[0].children.map(({ start }) => start).slice(-3)).toEqual([
      14990, 14994, 14995,
    ]);
  });

  test("refuses a list with exponentially many divisions, and names the limit", () => {
    const parser = parserOf(`start syntax S = A+; syntax A = "a" | "a" "a";`);
    const { forest } = parser.parse("a".repeat(80), { limits: { work: 200_000 } });
    expect(() => forest!.fold({}, { merge: () => 0 })).toThrow(LimitError);
    expect(() => forest!.filter(() => true)).toThrow(/`work` limit[^]*1:1/);
  });
});

describe("folding an ambiguous forest", () => {
  const parser = parserOf(SUM, { semantics: "none" });
  const counting = { e: { "e '+' e": (_, a: bigint, __, b: bigint) => a * b, "'a'": () => 1n } };

  test("merges once for each shared node", () => {
    const { forest } = parser.parse(sumOf(40));
    const spans: string[] = [];
    const merge = (values, { start, end }) => (
      spans.push(`${start}-${end}`),
      values.reduce((a, b) => a + b)
    );
    expect(forest!.fold(counting, { merge })).toBe(forest!.count());
    expect([spans.length, new Set(spans).size]).toEqual([(38 * 39) / 2, (38 * 39) / 2]);
  });

  test("needs `merge`, and says so before any action runs", () => {
    const actions = { e: () => expect.unreachable() };
    expect(() => parser.evaluate("a+a+a", actions)).toThrow(AmbiguityError);
    expect(() => parser.evaluate("a+a+a", actions)).toThrow("give a `merge` function");
  });

  test("refuses a cycle, until a filter has cut it", () => {
    const { forest } = parserOf("%%\ns : s | 'a' ;", { semantics: "none" }).parse("a");
    expect(() => forest!.fold({}, { merge: () => 0 })).toThrow("cannot go round a cycle");
    expect(forest!.filter(({ rule }) => rule !== "s")!.fold({})).toBe("a");
    expect(forest!.filter(({ rule }) => rule === "s")).toBeUndefined();
  });

  test("loses only the trees in which an action fails", () => {
    const add = (most) => ({
      e: { "e '+' e": ({ fail }, a, _, b) => (b.length > most ? fail("too long") : `(${a}+${b})`) },
    });
    const merge = () => expect.unreachable();
    expect(parser.evaluate(sumOf(4), add(1), { merge }).value).toBe("(((a+a)+a)+a)");
    expect(parser.evaluate(sumOf(4), add(0), { merge })).toMatchObject({
      parsed: false,
      errors: [{ message: "too long" }],
    });
  });
});

test("`pick` takes one alternative or several, and nothing else", () => {
  const { forest } = parserOf(SUM, { semantics: "none" }).parse(sumOf(4));
  expect(brackets(forest!.pick((all) => all.at(-1)!)!.tree())).toBe("(((a + a) + a) + a)");
  expect(forest!.pick((all) => all.slice(0, 2))!.count()).toBe(3n);
  // With no tree for three operands, the root has one alternative left, and there is no choice.
  expect(brackets(forest!.pick(() => [])!.tree())).toBe("((a + a) + (a + a))");
  expect(() => forest!.pick(() => 0 as never)).toThrow("one of the alternatives");
  expect(forest!.count()).toBe(5n);
});

test("a walk skips a node on `false`, and visits what a lexical holds", () => {
  const source = `start syntax E = "x" | Text | "(" E ")"; lexical Text = "\\"" ([a-z] | ("{" E "}"))* "\\"";`;
  const seen: string[] = [];
  parserOf(source)
    .parse('"a{x}b{(x)}"')
    .forest!.walk({
      enter: ({ text }) => (seen.push(`enter ${text}`), text !== "(x)"),
      leave: ({ text }) => seen.push(`leave ${text}`),
      token: ({ token }) => seen.push(token),
    });
  expect(seen.slice(1, -1)).toEqual(["Text", "enter x", '"x"', "leave x", "enter (x)"]);
});

test("a nest 1,000,000 deep is folded, filtered and walked", () => {
  const depth = 1_000_000;
  const parser = parserOf("%%\ne : '(' e ')' | e '+' e | 'a' ;", { semantics: "none" });
  const { forest } = parser.parse(`${"(".repeat(depth)}a+a+a${")".repeat(depth)}`);
  const actions = { e: { "'(' e ')'": (_, __, inner: number) => inner + 1, "e '+' e": () => 0 } };
  expect(forest!.fold(actions, { merge: ([first]) => first })).toBe(depth);
  const one = forest!.filter(
    ({ rule, children }) => rule !== "e '+' e" || children[2].text === "a",
  )!;
  expect(one.fold(actions)).toBe(depth);
  expect(foldTree(one.tree(), actions)).toBe(depth);
  let nodes = 0;
  one.walk({ leave: () => nodes++ });
  expect(nodes).toBe(depth + 5);
});

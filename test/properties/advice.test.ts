/** Following the first suggestion until there is none loses no sentence, and contradicts no declaration. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { stepsFrom, treesBy, type Subject } from "../analysis/advice/support.js";
import { anyGrammars, listOf, oneOf, operatorGrammars, SHAPES } from "../reference/arbitraries.js";
import { withDirectives, withPriorities } from "../reference/arbitraries.js";
import { BruteForce } from "../reference/enumerate.js";
import { isNonterminal, PRINTERS, type PlainGrammar } from "../reference/grammar.js";
import { isReduced, sentencesOf } from "../reference/language.js";
import { filterFor } from "../reference/nesting.js";
import { holds, spread } from "./support.js";

const MOST_TREES = 30;

function inBrackets(tree): string {
  if (!tree.children) return tree.symbol;
  const parts = tree.children.map(inBrackets).filter(Boolean);
  return parts.length > 1 ? `(${parts.join(" ")})` : parts.join("");
}

/** By brute force: the trees that nest their operators as the grammar orders them. */
function orderedTrees(grammar: PlainGrammar, text: string): string[] {
  const all = new BruteForce(grammar, text);
  const count = all.count();
  if (count === "infinite" || count >= MOST_TREES) return [];
  return all.trees().filter(filterFor(grammar, "deep")).map(inBrackets);
}

/** Gives the number of suggestions that were followed. */
function followsSafely(grammar: PlainGrammar, subject: Subject): number {
  const texts = spread(sentencesOf(grammar, 8), 150).map((row) => row.join(" "));
  let steps = 0;
  for (const { finding, suggestion, before, after } of stepsFrom(subject, 4)) {
    const story = `${before.text}\n${suggestion.advice}\n${after.text}\n`;
    const [was, is] = [treesBy(before), treesBy(after)];
    const [wasChosen, isChosen] = [treesBy(before, true), treesBy(after, true)];
    expect(is(finding.witness), story).toEqual([suggestion.tree]);
    if (suggestion.loses !== null) {
      // It says what the author's own non-associativity then rejects.
      expect(before.text, story).toMatch(/non-?assoc/);
      expect(Math.min(is(suggestion.loses).length, isChosen(suggestion.loses).length), story).toBe(
        0,
      );
      break;
    }
    for (const text of texts) {
      const [old, trees] = [was(text, MOST_TREES), is(text, MOST_TREES)];
      expect(trees.length > 0, story + text).toBe(old.length > 0);
      if (wasChosen(text, 1).length > 0) expect(isChosen(text, 1), story + text).toHaveLength(1);
      if (old.length === MOST_TREES) continue;
      expect(old, story + text).toEqual(expect.arrayContaining(trees));
      const ordered =
        old.length > 1 ? orderedTrees(grammar, text).filter((it) => old.includes(it)) : [];
      if (ordered.length > 0)
        expect(
          trees.some((it) => ordered.includes(it)),
          story + text,
        ).toBe(true);
    }
    steps++;
  }
  return steps;
}

function holdsFor(runs: number, grammars, name: string, print, semantics?: string) {
  let steps = 0;
  holds(runs, grammars, (grammar: PlainGrammar) => {
    if (isReduced(grammar))
      steps += followsSafely(grammar, { name, text: print(grammar), semantics });
  });
  expect(steps).toBeGreaterThan(0);
}

const shapes = [
  ...SHAPES.plain,
  ...SHAPES.plain,
  ...SHAPES.juxtaposed,
  ...SHAPES.hidden.slice(0, 3),
];
const operators = fc.oneof(
  operatorGrammars({ shapes, most: 3 }),
  operatorGrammars({ sharing: true, most: 3 }),
);
const mixed = fc.oneof(operators, operators, anyGrammars());

/** One definition, as people write it: some rules have a modifier, and some a `>` before them. */
const chains = operators.chain(({ rules }) => {
  const own = rules.filter(({ lhs }) => lhs === "E");
  const marks = listOf(
    fc.tuple(oneOf("|||>"), oneOf(["", "", "left", "right"])),
    own.length,
    own.length,
  );
  return marks.map((chosen) => {
    const levels = own.map(
      (_, i) => chosen.slice(1, i + 1).filter(([sign]) => sign === ">").length,
    );
    const symbols = ({ rhs }) => rhs.map((it) => (isNonterminal(it) ? it : `"${it}"`)).join(" ");
    const body = own.map(
      (rule, i) => `${i ? chosen[i][0] : "="} ${chosen[i][1]} ${symbols(rule)} // ${i}\n`,
    );
    const isRepeated = new Set(own.map(symbols)).size < own.length;
    return {
      rules,
      priorities: levels.flatMap((high, i) =>
        levels.flatMap((low, j) => (high < low ? [[i, j]] : [])),
      ),
      groups: chosen.flatMap(([, associativity], i) =>
        associativity ? [{ associativity, members: [i] }] : [],
      ),
      text:
        !isRepeated &&
        `layout L = [\\ ]* !>> [\\ ];\nstart syntax E\n${body.join("")};\nsyntax N = | "n";`,
    };
  });
});

test("for yacc", () => holdsFor(8, withDirectives(mixed), "g.y", PRINTERS.yacc));

test("for Happy", () => holdsFor(4, withDirectives(mixed, "happy"), "g.y", PRINTERS.happy));

test("for yacc, with its directives read as priorities", () =>
  holdsFor(4, withDirectives(operators), "g.y", PRINTERS.yacc, "deep"));

test("for Rascal, with any declarations", () =>
  holdsFor(6, withPriorities(mixed), "g.rsc", PRINTERS.rascal));

test("for Rascal, with one chain of priorities", () =>
  holdsFor(
    5,
    chains.filter(({ text }) => text),
    "g.rsc",
    ({ text }) => text,
  ));

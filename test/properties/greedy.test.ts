import fc from "fast-check";
import { expect, test } from "vitest";
import { proveSafety } from "../../src/analysis/proofs/safety.js";
import { Language } from "../../src/analysis/sentences/language.js";
import { Engine } from "../../src/compile/engine.js";
import { createParser, LimitError, readGrammar } from "../../src/index.js";
import { oneOf } from "../reference/arbitraries.js";
import { allTrees, greedyFilter, regularAsRascal, showNode, TooMany } from "../reference/greedy.js";
import {
  ANY_SHAPE,
  NATURAL,
  naturalGrammars,
  sentencesFrom,
  withLevels,
} from "../reference/natural.js";
import { holds, KINDS, ROUTES } from "./support.js";

const shown = (tree): string =>
  "symbol" in tree ? `(${[tree.label ?? "", ...tree.children.map(shown)].join(" ")})` : tree.text;
const treesOf = (parser, text) => [...(parser.parse(text).forest?.trees() ?? [])].map(shown).sort();

/** A grammar, with some of its sentences and all the trees of each. */
function samples(shapes, strict: boolean) {
  return fc
    .tuple(withLevels(naturalGrammars(shapes), strict), fc.noBias(fc.nat(1e6)))
    .map(([plain, seed]) => {
      const source = regularAsRascal(plain);
      const sentences = () =>
        sentencesFrom(plain, seed, 10).flatMap((tokens) => {
          try {
            return { text: tokens.join(" "), trees: allTrees(plain, tokens) };
          } catch (error) {
            if (error instanceof TooMany) return [];
            throw error;
          }
        });
      return { plain, source, sentences, read: () => readGrammar(source, { dialect: "rascal" }) };
    });
}

/** A few invented grammars have thousands of classes, and are left out. */
const GREEDY = { semantics: "greedy", limits: { states: 600 } } as const;

function unlessTooLarge<T>(build: () => T): T {
  try {
    return build();
  } catch (error) {
    fc.pre(!(error instanceof LimitError));
    throw error;
  }
}

test("both routes keep the trees that the definition keeps, and deep keeps them too", () => {
  let removing = 0;
  holds(
    30,
    fc.tuple(samples(ANY_SHAPE, true), oneOf(KINDS)),
    ([{ plain, source, sentences, read }, tables]) => {
      const grammar = read();
      const parsers = ROUTES.map((via) =>
        unlessTooLarge(() => createParser(grammar, { ...GREEDY, via, tables })),
      );
      const deep = createParser(grammar, { semantics: "deep", via: "forest" });
      for (const { text, trees } of sentences()) {
        const wanted = trees.filter(greedyFilter(plain)).map(showNode).sort();
        for (const [i, parser] of parsers.entries())
          expect(treesOf(parser, text), `${source}${text} via ${ROUTES[i]}`).toEqual(wanted);
        const ofDeep = new Set(treesOf(deep, text));
        expect(
          wanted.filter((tree) => !ofDeep.has(tree)),
          source + text,
        ).toEqual([]);
        if (new Set(wanted).size < ofDeep.size) removing++;
      }
    },
  );
  expect(removing).toBeGreaterThan(10);
});

test("without non-assoc no sentence is lost", () => {
  holds(25, samples(NATURAL, false), ({ source, sentences, read }) => {
    const parser = createParser(read(), { semantics: "greedy" });
    for (const { text } of sentences())
      expect(parser.parse(text).errors, source + text).toEqual([]);
  });
});

test("where safety is proved, every sentence keeps a tree", () => {
  const verdicts = new Set<boolean>();
  holds(40, samples(ANY_SHAPE, true), ({ plain, source, sentences, read }) => {
    const relaxed = new Engine(read(), GREEDY, true);
    const isProved =
      "reason" in
      proveSafety(
        relaxed,
        unlessTooLarge(() => new Language(relaxed)),
      );
    verdicts.add(isProved);
    for (const { text, trees } of isProved ? sentences() : [])
      expect(trees.some(greedyFilter(plain, true)), source + text).toBe(true);
  });
  expect(verdicts.size).toBe(2);
});

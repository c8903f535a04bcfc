import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";
import { listOf, oneOf } from "../reference/arbitraries.js";
import {
  among,
  atoms,
  conditional,
  definitions,
  GREEDY_LAYOUTS,
  items,
  LAX_LAYOUTS,
  MIXED_LAYOUTS,
  literal,
  repeated,
  sort,
  star,
  textFrom,
  where,
} from "../reference/lexicals.js";
import { asModule, referenceTrees, TooManyTrees } from "../reference/scannerless.js";
import { firstTrees } from "../support/trees.js";
import { holds, isSmall, ROUTES } from "./support.js";

function shown(tree): string {
  const inner = (tree.children ?? []).map(shown).join("");
  if ("token" in tree) return tree.text ? `<${tree.start}-${tree.end}${inner}>` : `<${inner}>`;
  return tree.label ? `(${tree.symbol}.${tree.label} ${inner})` : `(${inner})`;
}

/** A token that holds sorts leaves out the layout at its edges, which the reference counts in. */
const unplaceHolders = (tree: string) => tree.replace(/<\d+-\d+\(/g, "<(");

/** Where lexicals hold sorts, a tree may be counted once for each route to it. */
function agrees(sorts, texts, { repeats = false, routes = ["table"] } = {}) {
  const grammar = readGrammar(asModule(sorts), { dialect: "rascal" });
  const parsers = routes.map((via) => createParser(grammar, { via }));
  for (const text of new Set<string>(texts)) {
    let wanted;
    try {
      wanted = [...new Set(referenceTrees(sorts, text).map(unplaceHolders))].sort();
    } catch (error) {
      if (error instanceof TooManyTrees) continue;
      throw error;
    }
    for (const parser of parsers) {
      const { forest } = parser.parse(text);
      const where = asModule(sorts) + JSON.stringify(text);
      if (forest) expect(forest.ambiguities().length > 0, where).toBe(forest.count() !== 1n);
      expect(forest?.count(), where).not.toBe("infinite");
      const many = !isSmall(forest?.count() ?? 0n);
      const trees = firstTrees(forest, many ? 20 : Infinity)
        .map(shown)
        .map(unplaceHolders)
        .sort();
      if (repeats && many) expect(wanted, where).toEqual(expect.arrayContaining(trees));
      else expect(repeats ? [...new Set(trees)] : trees, where).toEqual(wanted);
    }
  }
}

const choices = listOf(listOf(fc.noBias(fc.nat(59)), 12, 12), 10, 10);

function holdsFor(runs, definitions, layouts, options?) {
  holds(
    runs,
    fc.tuple(fc.tuple(...definitions), oneOf(layouts), choices),
    ([defined, layout, all]) => {
      const sorts = [...defined, ...layout];
      const texts = all
        .map((numbers) => textFrom(sorts, numbers))
        .filter((text) => text.length <= 10);
      agrees(sorts, texts, options);
    },
  );
}

const syntax = (...alternatives) => fc.constant({ kind: "syntax", name: "S", alternatives });
const lexicals = (names) => ["X", "Y"].map((name) => definitions("lexical", name, items(names)));
const [X, Y] = [sort("X"), sort("Y")];

describe("scanning by DFA gives what reading each character gives", () => {
  test("for lexicals with conditions and rejects", () => {
    holdsFor(60, [syntax([X], [X, Y], [Y, X, Y]), ...lexicals([])], GREEDY_LAYOUTS);
  });

  test("for recursive lexicals", () => {
    holdsFor(60, [syntax([X], [X, Y]), ...lexicals(["X", "Y"])], GREEDY_LAYOUTS);
  });

  test("for conditions and lists in syntax sorts", () => {
    const leaves = fc.oneof(atoms, oneOf([X, Y, sort("T")]));
    const parts = fc.oneof(
      leaves,
      leaves,
      conditional(leaves),
      repeated(leaves),
      conditional(repeated(leaves)),
    );
    const sorts = ["S", "T"].map((name) => definitions("syntax", name, parts));
    holdsFor(60, [...sorts, ...lexicals([])], GREEDY_LAYOUTS);
  });

  test("for lexicals that hold syntax sorts", () => {
    const held = definitions("syntax", "T", fc.oneof(atoms, atoms, oneOf([X, Y])));
    holdsFor(80, [syntax([X], [X, Y]), held, ...lexicals(["T", "T", "X", "Y"])], GREEDY_LAYOUTS, {
      repeats: true,
    });
  });

  test("for layout that may stop anywhere", () => {
    const plain = ["X", "Y"].map((name) =>
      definitions("lexical", name, fc.oneof(atoms, repeated(atoms))),
    );
    holdsFor(60, [syntax([X], [X, Y], [Y, X, Y]), ...plain], LAX_LAYOUTS);
  });

  test("for tokens of over 600 characters, closed or not", () => {
    const plain = among("ab😀");
    const body = oneOf([
      plain,
      among("ab😀{"),
      where(plain, "!>>", "aab"),
      { kind: "choice", items: [plain, X] },
    ]);
    const closer = fc.oneof(
      fc.constant(literal("}")),
      conditional(fc.constant(literal("}"))),
      fc.constant(literal("}}")),
    );
    const token = (name) =>
      fc.tuple(body, closer).map(([item, close]) => ({
        kind: "lexical",
        name,
        alternatives: [[literal("{"), star(item), close]],
      }));
    const run = fc.tuple(
      oneOf(["a", "ab", "😀", "b😀"]),
      fc.noBias(fc.integer({ min: 0, max: 700 })),
    );
    const texts = listOf(
      fc.tuple(oneOf(["{", "{", "{{"]), run, oneOf(["", "}", "}", "}}"])),
      1,
      3,
    ).map((pieces) =>
      pieces
        .map(([open, [unit, n], close]) => open + unit.repeat(n / unit.length) + close)
        .join(""),
    );
    const rest = fc.constant({
      kind: "lexical",
      name: "R",
      alternatives: [
        [literal("{")],
        [literal("}")],
        [where(where(where({ kind: "+", item: plain }, "!>>", "a"), "!>>", "b"), "!>>", "😀")],
      ],
    });
    const start = syntax([star({ kind: "choice", items: [X, sort("R")] })], [X, Y], [Y]);
    holds(
      12,
      fc.tuple(fc.tuple(start, token("X"), token("Y"), rest), listOf(texts, 3, 3)),
      ([sorts, texts]) => agrees(sorts, texts),
    );
  });
});

describe("a gap matches its layouts in turn, as if each were read by itself", () => {
  const [T, F, U, V] = ["T", "F", "U", "V"].map(sort);
  const letters = oneOf(["a", "a", "b", " a", "a ", "-"]).map(literal);
  const empties = oneOf([F, F, { kind: "?", item: literal("b") }, { kind: "sequence", items: [] }]);
  const tested = (parts) =>
    fc
      .tuple(parts, oneOf([">>", "!>>", "<<", "!<<", "$"]), oneOf([" ", "-", "a"]))
      .map((operands) => where(...operands));
  // With one layout a gap is one match of it. The first alternative makes sure that there are more.
  const withTwo = (sorts) =>
    sorts.map((it) => ({
      ...it,
      alternatives: [[literal("!"), U, literal("!")], ...it.alternatives],
    }));

  test("with layouts that are written, beside empty symbols and conditions", () => {
    const leaves = fc.oneof(letters, empties, fc.constant(T));
    const parts = fc.oneof(leaves, leaves, leaves, oneOf([U, V]), oneOf([U, V]), tested(leaves));
    const [start, ...others] = ["S", "T"].map((name) => definitions("syntax", name, parts));
    const empty = definitions("syntax", "F", oneOf([U, V, { kind: "sequence", items: [] }]));
    holdsFor(70, [withTwo(start), ...others, empty], MIXED_LAYOUTS, { routes: ROUTES });
  });

  test("with lexicals that hold sorts", () => {
    const leaves = fc.oneof(letters, empties, oneOf([T, X]));
    const parts = fc.oneof(leaves, leaves, leaves, tested(leaves), repeated(letters));
    const [start, ...others] = ["S", "T"].map((name) => definitions("syntax", name, parts));
    const held = fc.oneof(letters, oneOf([T, F]), oneOf([T, F]), tested(oneOf([T, F])));
    const empty = fc.constant({ kind: "syntax", name: "F", alternatives: [[]] });
    const sorts = [withTwo(start), ...others, empty, definitions("lexical", "X", held)];
    holdsFor(70, sorts, MIXED_LAYOUTS, { routes: ROUTES, repeats: true });
  });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";
import {
  anyGrammars,
  listOf,
  oneOf,
  operatorGrammars,
  withPriorities,
} from "../reference/arbitraries.js";
import { asRascal, asYacc, isNonterminal } from "../reference/grammar.js";
import { allShown, holds, inputsFor, isSmall, ROUTES } from "./support.js";

const ranked = anyGrammars().chain(({ rules }) =>
  listOf(oneOf([0, 1, 2, 2, 3]), rules.length, rules.length).map((ranks) => ({
    rules: rules.map((rule, i) => ({ ...rule, rank: ranks[i] })),
  })),
);

/** The definition, applied to the list of all trees. A node is a symbol and the place of its tokens. */
function preferred(trees, rankOf) {
  const nodesOf = (tree, at = { token: 0 }) => {
    if (!("symbol" in tree)) return (at.token++, []);
    const from = at.token;
    const below = tree.children.flatMap((child) => nodesOf(child, at));
    return [...below, { key: `${tree.symbol} ${from} ${at.token}`, rank: rankOf(tree) }];
  };
  const best = new Map();
  for (const { key, rank } of trees.flatMap((tree) => nodesOf(tree)))
    best.set(key, Math.max(rank, best.get(key) ?? 0));
  return trees.filter((tree) =>
    nodesOf(tree).every(({ key, rank }) => rank === 0 || rank === best.get(key)),
  );
}

test("by both routes, the highest ranks win each node, and no sentence is lost", () => {
  let removed = 0;
  holds(30, ranked, ({ rules: all }) => {
    const nameOf = ({ lhs, rhs }) =>
      [lhs, ...rhs.map((it) => (isNonterminal(it) ? it : `'${it}'`))].join(" ");
    const rules = [...new Map(all.map((rule) => [nameOf(rule), rule])).values()];
    const rankOf = ({ symbol, rule }) =>
      rules.find((it) => nameOf(it) === `${symbol} ${rule}`.trim())!.rank;
    const text = asYacc({ rules, directives: ["%glr-parser"] }, ({ rank }) =>
      rank ? `%dprec ${rank}` : "",
    );
    const grammar = readGrammar(text);
    const whole = createParser(grammar, { semantics: "none" });
    const parsers = ROUTES.map((via) => createParser(grammar, { via }));
    for (const input of inputsFor({ rules }, 4)) {
      const before = whole.parse(input).forest;
      const [byTable, byForest] = parsers.map((parser) => parser.parse(input).forest);
      expect(byTable?.count(), text + input).toBe(byForest?.count());
      expect(byTable?.treeAt(0) === undefined, text + input).toBe(before === undefined);
      if (!before || !isSmall(before.count())) continue;
      const trees = preferred([...before.trees()], rankOf);
      removed += Number(before.count()) - trees.length;
      for (const forest of [byTable, byForest])
        expect(allShown(forest), text + input).toEqual(allShown({ trees: () => trees }));
    }
  });
  expect(removed).toBeGreaterThan(0);
});

test("both routes agree where the classes of `greedy` split a shared node", () => {
  const tags = listOf(oneOf(["", "", "@prefer", "@avoid"]), 8, 8);
  const grammars = withPriorities(operatorGrammars({ sharing: true }), { safe: true });
  holds(20, fc.tuple(grammars, tags), ([plain, tags]) => {
    const text = asRascal(plain).replaceAll(/= r(\d):/g, (_, i) => `= ${tags[i]} r${i}:`);
    const parsers = ROUTES.map((via) =>
      createParser(readGrammar(text), { semantics: "greedy", via }),
    );
    const untagged = createParser(readGrammar(asRascal(plain)), { semantics: "greedy" });
    for (const input of inputsFor(plain, 7)) {
      const [byTable, byForest] = parsers.map((parser) => allShown(parser.parse(input).forest));
      const all = allShown(untagged.parse(input).forest);
      expect(byTable, text + input).toEqual(byForest);
      expect(all, text + input).toEqual(expect.arrayContaining(byTable));
      expect(byTable.length > 0, text + input).toBe(all.length > 0);
    }
  });
});

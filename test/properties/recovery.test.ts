import fc from "fast-check";
import { expect, test } from "vitest";
import { Engine } from "../../src/compile/engine.js";
import { readGrammar } from "../../src/index.js";
import { anyGrammars, oneOf, withDirectives } from "../reference/arbitraries.js";
import { asHappy, asYacc, PRINTERS, tokensOf } from "../reference/grammar.js";
import { isReduced, sentencesOf, sequencesOf } from "../reference/language.js";
import { firstTrees, sexp } from "../support/trees.js";
import { holds, KINDS, parserFor, spread } from "./support.js";

const usable = (tokens) => anyGrammars(tokens).filter((it) => sentencesOf(it, 4).length > 0);
const recovering = usable(["a", "b", "c", "error"]);
const textsFor = (grammar) =>
  spread(sequencesOf([...tokensOf(grammar), "?"], 4), 40).map((row) => row.join(" "));

const nodesOf = (tree) => [tree, ...(tree.children ?? []).flatMap(nodesOf)];

test.each(["precedence", "yacc", "happy"])(
  "under %s, a recovered tree follows the rules and the input",
  (semantics) => {
    holds(40, fc.tuple(withDirectives(recovering), oneOf(KINDS)), ([grammar, tables]) => {
      const parser = parserFor(grammar, "yacc", { semantics, tables });
      const rules = grammar.rules.map(({ lhs, rhs }) => [lhs, ...rhs].join(" "));
      for (const text of textsFor(grammar)) {
        const where = PRINTERS.yacc(grammar) + JSON.stringify(text);
        const { forest, errors } = parser.parse(text);
        if (!forest) expect(errors, where).not.toEqual([]);
        for (const nodes of firstTrees(forest, 3).map(nodesOf)) {
          const used = nodes
            .filter((node) => node.symbol)
            .map((node) =>
              [node, ...node.children].map((it) => it.symbol ?? (it.text || it.token)).join(" "),
            );
          expect(rules, where).toEqual(expect.arrayContaining(used));
          const starts = nodes.filter((node) => node.text).map(({ start }) => start);
          expect(starts, where).toEqual([...new Set(starts)].sort((a, b) => a - b));
        }
      }
    });
  },
);

test("without conflicts, precedence recovers just as yacc does", () => {
  const isDecided = (grammar) => {
    const { shiftReduce, reduceReduce } = new Engine(readGrammar(asYacc(grammar))).table.conflicts;
    return shiftReduce + reduceReduce === 0;
  };
  holds(40, withDirectives(recovering).filter(isDecided), (grammar) => {
    const parsers = ["precedence", "yacc"].map((semantics) =>
      parserFor(grammar, "yacc", { semantics }),
    );
    for (const text of textsFor(grammar)) {
      const [forked, plain] = parsers.map((parser) => {
        const { forest, errors } = parser.parse(text);
        if (errors.at(-1)?.message.includes("forever")) return "forever";
        return [
          firstTrees(forest, 2).map(sexp),
          errors.map(({ offset, expected }) => [offset, expected]),
        ];
      });
      expect(forked, asYacc(grammar) + JSON.stringify(text)).toEqual(plain);
    }
  });
});

test.each(["priority", "precedence", "happy"])(
  "under %s, a partial parse that survives the filter is the table's",
  (semantics) => {
    holds(25, withDirectives(usable(["a", "b"]).filter(isReduced), "happy"), (plain) => {
      const source = asHappy({ ...plain, directives: ["%partial parse S"] });
      const engine = new Engine(readGrammar(source), { semantics });
      const summary = ({ forest }) => forest && [forest.count(), forest.treeAt(0).end];
      for (const text of textsFor(plain)) {
        const byForest = summary(engine.parseByForest(text));
        if (byForest)
          expect(summary(engine.parseByTable(text)), source + JSON.stringify(text)).toEqual(
            byForest,
          );
      }
    });
  },
);

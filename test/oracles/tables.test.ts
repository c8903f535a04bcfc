import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Engine } from "../../src/compile/engine.js";
import { readGrammar } from "../../src/index.js";
import { holds } from "../properties/support.js";
import {
  anyGrammars,
  listOf,
  oneOf,
  operatorGrammars,
  SHAPES,
  withDirectives,
} from "../reference/arbitraries.js";
import { asHappy, asYacc, nonterminalsOf, tokensOf } from "../reference/grammar.js";
import { beginningsOf, isReduced } from "../reference/language.js";
import { folderWith } from "../support/command.js";
import { findTool } from "../support/tools.js";
import { united } from "./bison-parser.js";
import { bisonCopes, bisonReport, engineReport, happyReport } from "./reports.js";

const bison = findTool("bison");
const happy = findTool("happy");

const grammars = fc.oneof(
  anyGrammars(["a", "b", "c"]),
  anyGrammars(["a", "b", "c", "error"]),
  operatorGrammars({ shapes: Object.values(SHAPES).flat(), sharing: true }),
);

const reportOf = (text, dialect) => engineReport(new Engine(readGrammar(text, { dialect })).table);

describe.skipIf(!bison)("every cell, and the counts of states and conflicts, are Bison's", () => {
  const productive = grammars.filter((grammar) => beginningsOf(grammar, 0).length > 0);

  test.each([
    "%define lr.type lalr",
    "%define lr.type canonical-lr",
    "%define lr.keep-unreachable-state",
    "%no-default-prec",
  ])("with %s", (directive) => {
    const folder = folderWith();
    holds(12, withDirectives(productive.filter(bisonCopes(directive))), (grammar) => {
      const text = asYacc({ ...grammar, directives: [directive] });
      expect(reportOf(text, "yacc"), text).toEqual(bisonReport(bison, folder, text));
    });
  });
});

test.skipIf(!bison)("IELR(1) splits the states that Bison splits", () => {
  const reduced = withDirectives(listOf(grammars.filter(isReduced), 12, 12).map(united));
  const folder = folderWith();
  let split = 0;
  holds(3, fc.noShrink(reduced), (grammar) => {
    const text = asYacc({ ...grammar, directives: ["%define lr.type ielr"] });
    const report = reportOf(text, "yacc");
    let wanted;
    try {
      wanted = bisonReport(bison, folder, text);
    } catch (error) {
      // Bison 3.8 fails an assertion of its own on some grammars.
      fc.pre(!/Assertion/.test(error.message));
      throw error;
    }
    expect(report, text).toEqual(wanted);
    split += report.states - reportOf(asYacc(grammar), "yacc").states;
  });
  expect(split).toBeGreaterThan(0);
});

describe.skipIf(!happy)("every cell, and the counts of conflicts, are Happy's", () => {
  const declared = withDirectives(
    grammars.filter((it) => tokensOf(it).length > 0),
    "happy",
  );

  function agrees(folder, { rules, directives = [`%name parse ${rules[0].lhs}`], levels }) {
    const text = asHappy({ rules, directives, levels });
    expect(reportOf(text, "happy"), text).toMatchObject(happyReport(happy, folder, text));
  }

  test("with one entry point", () => {
    const folder = folderWith();
    holds(50, declared, (grammar) => agrees(folder, grammar));
  });

  test("with several entry points, some of them partial", () => {
    const folder = folderWith();
    const entries = listOf(fc.tuple(oneOf(["%name", "%partial"]), oneOf([0, 1, 2])), 1, 3);
    holds(50, fc.tuple(declared, entries), ([grammar, chosen]) => {
      const names = nonterminalsOf(grammar);
      const directives = chosen.map(
        ([directive, n], i) => `${directive} p${i} ${names[n % names.length]}`,
      );
      agrees(folder, { ...grammar, directives });
    });
  });
});

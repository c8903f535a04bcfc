import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";
import { holds, parserFor, ROUTES, spread } from "../properties/support.js";
import {
  anyGrammars,
  listOf,
  oneOf,
  operatorGrammars,
  withDirectives,
} from "../reference/arbitraries.js";
import { asYacc, tokensOf } from "../reference/grammar.js";
import { sentencesOf, sequencesOf } from "../reference/language.js";
import { folderWith } from "../support/command.js";
import { findTool } from "../support/tools.js";
import { sexp } from "../support/trees.js";
import { bisonFile, prefixOf, runBison, united } from "./bison-parser.js";
import { bisonCopes } from "./reports.js";

const tools = { bison: findTool("bison"), cc: findTool("cc", "gcc", "clang") };

const RECOVERING = ["S error ;", "error", "S E error", "S error E ;", "error ;", "S ( error ;"];

/** Lists of statements, with the kinds of `error` rule that people write. */
const statements = fc
  .tuple(operatorGrammars({ most: 2 }), listOf(oneOf(RECOVERING), 1, 2), fc.boolean())
  .map(([{ rules }, recovering, inner]) => ({
    rules: [
      ...["S E ;", "", ...recovering].map((rhs) => ({
        lhs: "S",
        rhs: rhs.split(" ").filter(Boolean),
      })),
      ...rules,
      ...(inner ? [{ lhs: "E", rhs: ["error"] }] : []),
    ],
  }));

const grammars = withDirectives(
  fc
    .oneof(statements, anyGrammars(["a", "b", "c", "error"]))
    .filter((it) => sentencesOf(it, 4).length > 1),
);

/** `?` is a token that no grammar has. */
function inputsFor(grammar): string[] {
  const short = spread(sequencesOf([...tokensOf(grammar), "?"], 4), 100).map((row) => row.join(""));
  const sentences = spread(sentencesOf(grammar, 6), 50).map((row, i) =>
    row.join("").replaceAll("error", short[i % short.length]),
  );
  return [
    ...short,
    ...sentences,
    ...sentences.map((text, i) => text + short.at(-1 - (i % short.length)) + text),
  ];
}

function outcomeOf({ forest, errors }): string {
  const loops = errors.at(-1)?.message.includes("forever");
  // Bison tells nothing of `YYABORT`, or of a `YYERROR` from which it cannot recover.
  const told = (loops ? errors.slice(0, -1) : errors).filter(({ found }) => found !== "");
  const reported = told.map(({ offset }) => `@${offset} `);
  return reported.join("") + (loops ? "forever" : forest ? sexp(forest.tree()) : "failed");
}

describe.skipIf(!tools.bison || !tools.cc)(
  "trees, errors and recovery are those of Bison's parser",
  () => {
    test.each([
      "",
      "%define lr.default-reduction consistent",
      "%define lr.default-reduction accepting",
      "%define lr.type canonical-lr",
      "%define parse.lac full",
      "%define parse.lac full %define lr.default-reduction accepting",
    ])("with %j", (directive) => {
      const folder = folderWith();
      holds(3, fc.noShrink(grammars.filter(bisonCopes(directive))), (plain) => {
        const grammar = { ...plain, directives: [directive] };
        const inputs = inputsFor(grammar);
        const wanted = runBison(tools, folder, grammar, inputs);
        const parser = parserFor(grammar, "yacc");
        for (const [i, text] of inputs.entries()) {
          // Bison can loop in default reductions while it tries a bad token. Coppice just refuses it.
          if (directive === "%define parse.lac full" && wanted[i].endsWith("forever")) continue;
          expect(outcomeOf(parser.parse(text)), `${asYacc(grammar)}${JSON.stringify(text)}`).toBe(
            wanted[i],
          );
        }
      });
    });
  },
);

/** Unites `count` grammars, gives each rule one of the extras, and keeps inputs for each grammar. */
const many = (single, count, extras) =>
  fc.noShrink(
    listOf(single, count, count).chain((parts) =>
      withDirectives(fc.constant(united(parts))).chain((grammar) =>
        listOf(oneOf(extras), grammar.rules.length, grammar.rules.length).map((chosen) => ({
          ...grammar,
          rules: grammar.rules.map((rule, i) => ({
            ...rule,
            ...(rule.lhs !== "Top" && chosen[i](rule)),
          })),
          inputs: parts.flatMap((part, i) =>
            spread(inputsFor(part), 40).map((it) => prefixOf(i) + it),
          ),
        })),
      ),
    ),
  );

describe.skipIf(!tools.bison || !tools.cc)("actions steer the parser as they steer Bison's", () => {
  const recovering = fc
    .oneof(statements, statements, anyGrammars(["a", "b", "c", "error"]))
    .filter((it) => sentencesOf(it, 4).length > 1);
  const MILD = ["", "yyerrok;", "yyerrok;", "yyclearin;", "yyclearin; yyerrok;"];
  const HARSH = ["YYERROR;", "yyclearin; YYERROR;", "YYABORT;", "root = $$; YYACCEPT;"];
  const extras = [
    ...[...MILD, ...MILD, ...MILD].map(
      (code) =>
        ({ rhs }) =>
          rhs.includes("error") ? { code } : {},
    ),
    ...[...MILD, ...HARSH].map(
      (code) =>
        ({ rhs }) =>
          rhs.length > 0 ? { code } : {},
    ),
  ];

  test.each(["", "%define parse.lac full"])("with %j", (directive) => {
    const folder = folderWith();
    holds(1, many(recovering, 10, extras), (plain) => {
      const grammar = { ...plain, directives: [directive] };
      const wanted = runBison(tools, folder, grammar, plain.inputs);
      const read = readGrammar(bisonFile(grammar));
      const rules = asYacc(grammar, ({ code = "" }) => `{ ${code} }`);
      const [parser, byForest] = ROUTES.map((via) => createParser(read, { via }));
      for (const [i, text] of plain.inputs.entries()) {
        const where = rules + JSON.stringify(text);
        const result = parser.parse(text);
        const loops = wanted[i].endsWith("forever");
        if (!loops) expect(outcomeOf(result), where).toBe(wanted[i]);
        else if (!directive.includes("lac")) expect(outcomeOf(result), where).toMatch(/forever$/);
        expect(result.forest ?? result.errors[0], where).toBeDefined();
        if (result.errors.length === 0)
          expect(outcomeOf(byForest.parse(text)), where).toBe(outcomeOf(result));
        const places = ({ errors }) => errors.map(({ offset }) => offset);
        expect(places(parser.evaluate(text, {})), where).toEqual(places(result));
      }
    });
  });
});

test.skipIf(!tools.bison || !tools.cc)(
  "%dprec keeps the tree that Bison's GLR parser keeps",
  () => {
    // That parser does not end on cycles, nor on recursion behind an empty rule.
    const plain = ({ rules }) =>
      rules.every(({ rhs }) => rhs.length > 1 || /^[a-z]/.test(rhs[0] ?? ""));
    const ambiguous = fc
      .oneof(
        anyGrammars(),
        operatorGrammars({ shapes: ["E o E", "o E", "E o", "E E", "o E p E"], sharing: true }),
      )
      .filter((it) => plain(it) && sentencesOf(it, 4).length > 1);
    const extras = [0, 1, 2, 3, 4, 5, 6, 7].map((rank) => () => ({
      marks: rank ? `%dprec ${rank}` : "",
    }));
    const folder = folderWith();
    let chosen = 0;
    holds(1, many(ambiguous, 28, extras), (plain) => {
      const grammar = { ...plain, directives: ["%glr-parser"] };
      const wanted = runBison(tools, folder, grammar, plain.inputs);
      const read = readGrammar(bisonFile(grammar));
      const parsers = ROUTES.map((via) => createParser(read, { via }));
      const unranked = createParser(readGrammar(asYacc(grammar)));
      for (const [i, text] of plain.inputs.entries()) {
        // Bison also gives up where two alternatives tie that a third outranks.
        if (!wanted[i].startsWith("(")) continue;
        for (const parser of parsers) expect(outcomeOf(parser.parse(text)), text).toBe(wanted[i]);
        if (unranked.parse(text).forest!.count() !== 1n) chosen++;
      }
    });
    expect(chosen).toBeGreaterThan(10);
  },
);

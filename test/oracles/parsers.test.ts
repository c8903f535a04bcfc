import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { holds, parserFor, spread } from "../properties/support.js";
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
import { runBison } from "./bison-parser.js";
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
  const reported = (loops ? errors.slice(0, -1) : errors).map(({ offset }) => `@${offset} `);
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

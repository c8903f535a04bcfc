import fc from "fast-check";
import { expect, test } from "vitest";
import { createParser } from "../../src/index.js";
import { targetsOf } from "../../src/forest/values/resolve.js";
import { anyGrammars, oneOf, withDirectives, withPriorities } from "../reference/arbitraries.js";
import { PRINTERS } from "../reference/grammar.js";
import { grammarOf, optionsOf, readCases } from "../support/cases.js";
import { holds, inputsFor, parserFor } from "./support.js";

/** What comes of an evaluation in which every symbol has an action, and all that they were told. */
function observe(parser, text: string, eager: boolean) {
  const calls: string[] = [];
  const action = ({ symbol, rule, start, end }, ...children) =>
    calls.push(JSON.stringify([symbol, rule, start, end, children]));
  const symbols = [...targetsOf(parser.engine.tables.vocabulary).keys()];
  const actions = Object.fromEntries(symbols.map((symbol) => [symbol, action]));
  try {
    return { calls, result: parser.evaluate(text, actions, { eager }) };
  } catch (error) {
    return { calls, result: String(error) };
  }
}

/** Gives whether the input had a value. If it has none, eager actions may have run all the same. */
function compare(parser, text: string, where: string): boolean {
  const [eager, plain] = [true, false].map((eager) => observe(parser, text, eager));
  expect(eager.result, where).toEqual(plain.result);
  if (plain.result.parsed) expect(eager.calls, where).toEqual(plain.calls);
  return plain.result.parsed === true;
}

test("eager actions are those of the plain route, in order, on random grammars", () => {
  const setups = fc.oneof(
    fc.tuple(withDirectives(anyGrammars()), oneOf(["yacc"]), oneOf(["none", "precedence"])),
    fc.tuple(withPriorities(anyGrammars()), oneOf(["rascal"]), oneOf(["deep", "none", "yacc"])),
  );
  let forked = 0;
  holds(80, setups, ([grammar, dialect, semantics]) => {
    const parser = parserFor(grammar, dialect, { semantics });
    for (const text of inputsFor(grammar, 6, "  ")) {
      const where = `${PRINTERS[dialect](grammar)}${semantics} ${JSON.stringify(text)}`;
      if (compare(parser, ` ${text} `, where) && parser.engine.tables.forks.length > 0) forked++;
    }
  });
  expect(forked).toBeGreaterThan(20);
});

test.each(["scannerless", "recovery"])("and on the cases of %s", (suite) => {
  let values = 0;
  for (const found of readCases(suite)) {
    const options = suite === "recovery" ? { semantics: "precedence" } : optionsOf(found);
    const parser = createParser(grammarOf(found), options);
    for (const { text } of found.inputs ?? [])
      if (compare(parser, text, `${found.name} ${JSON.stringify(text)}`)) values++;
  }
  expect(values).toBeGreaterThan(20);
});

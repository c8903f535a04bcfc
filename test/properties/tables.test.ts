import fc from "fast-check";
import { expect, test } from "vitest";
import { Engine } from "../../src/compile/engine.js";
import { readGrammar } from "../../src/index.js";
import { anyGrammars, oneOf, withDirectives, withPriorities } from "../reference/arbitraries.js";
import { asHappy, asRascal, tokensOf } from "../reference/grammar.js";
import { isReduced, sequencesOf } from "../reference/language.js";
import { allShown, holds, inputsFor, parserFor, ROUTES, spread } from "./support.js";

const grammars = anyGrammars(["a", "b", "c"]).filter(
  (it) => isReduced(it) && tokensOf(it).length > 0,
);

test("`ielr` parses as `lr1` does, however conflicts are decided", () => {
  const semantics = oneOf(["yacc", "happy"]);
  holds(30, fc.tuple(withDirectives(grammars, "happy"), semantics), ([grammar, semantics]) => {
    const [ielr, lr1] = ["ielr", "lr1"].map((tables) =>
      parserFor(grammar, "happy", { semantics, tables }),
    );
    for (const text of inputsFor(grammar, 6)) {
      const [ours, wanted] = [ielr, lr1].map((parser) => allShown(parser.parse(text).forest));
      expect(ours, asHappy(grammar) + text).toEqual(wanted);
    }
  });
});

test("`ielr` has a conflict only if `lr1` has one, also where priorities split symbols", () => {
  holds(30, withPriorities(grammars), (grammar) => {
    const read = readGrammar(asRascal(grammar));
    const forks = (tables) => new Engine(read, { tables }).table.forks.length > 0;
    expect(forks("ielr"), asRascal(grammar)).toBe(forks("lr1"));
  });
});

test("`%partial` accepts the same prefixes under `yacc` as under `happy`, by both routes", () => {
  holds(60, grammars, (plain) => {
    const grammar = { ...plain, directives: ["%partial p S"] };
    // Where there are conflicts, the two tools decide them differently.
    if (parserFor(grammar, "happy", { semantics: "none" }).engine.table.forks.length > 0) return;
    const parsers = ["happy", "yacc"].flatMap((semantics) =>
      ROUTES.map((via) => parserFor(grammar, "happy", { semantics, via })),
    );
    for (const row of spread(sequencesOf([...tokensOf(grammar), "?"], 4), 60)) {
      const [wanted, ...others] = parsers.map((it) => allShown(it.parse(row.join(" ")).forest));
      for (const trees of others) expect(trees, asHappy(grammar) + row.join(" ")).toEqual(wanted);
    }
  });
});

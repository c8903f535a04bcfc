import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createParser, readGrammar } from "../../src/index.js";
import { SEMANTICS } from "../../src/semantics/semantics.js";
import {
  anyGrammars,
  listOf,
  oneOf,
  operatorGrammars,
  withDirectives,
  withPriorities,
} from "../reference/arbitraries.js";
import { PRINTERS, tokensOf } from "../reference/grammar.js";
import { beginningsOf, sentencesOf, sequencesOf } from "../reference/language.js";
import {
  atoms,
  definitions,
  GREEDY_LAYOUTS,
  LAX_LAYOUTS,
  literal,
  MIXED_LAYOUTS,
  sort,
  textFrom,
} from "../reference/lexicals.js";
import { asModule } from "../reference/scannerless.js";
import { edited, leavesOf } from "../support/repair.js";
import { holds, parserFor, ROUTES, spread } from "./support.js";

const hasSentences = (grammar) => sentencesOf(grammar, 4).length > 0;
const numbers = listOf(listOf(fc.noBias(fc.nat(59)), 0, 9), 6, 6);

function repairs(parser, text, where) {
  const { forest, errors } = parser.parse(text, { repair: true });
  expect(errors.length === 0, where).toBe(parser.parse(text).errors.length === 0);
  const edits = errors.flatMap((error) => error.edits);
  expect(parser.parse(edited(text, edits)).errors, where).toEqual([]);

  const leaves = leavesOf(forest.treeAt(0));
  for (const { missing, start, end } of leaves) expect(!missing || start === end, where).toBe(true);
  const pieces = [...leaves, ...edits].filter(({ start, end }) => start < end);
  pieces.sort((a, b) => a.start - b.start);
  const spelled = pieces.map(({ start, end }) => text.slice(start, end)).join("");
  expect(spelled.replace(/\s/g, ""), where).toBe(text.replace(/\s/g, ""));
}

describe("repair gives a tree that spells the input, and edits after which it parses", () => {
  const families = {
    yacc: withDirectives(fc.oneof(anyGrammars(), operatorGrammars())),
    happy: withDirectives(fc.oneof(anyGrammars(), operatorGrammars()), "happy"),
    rascal: withPriorities(fc.oneof(anyGrammars(), operatorGrammars())),
  };
  test.each(Object.keys(families))("for %s grammars under any semantics", (dialect) => {
    const options = fc.record({ semantics: oneOf(SEMANTICS), via: oneOf(ROUTES) });
    holds(
      60,
      fc.tuple(families[dialect].filter(hasSentences), options, numbers),
      ([grammar, chosen, rows]) => {
        const parser = parserFor(grammar, dialect, chosen);
        // Declarations may have left no sentence at all.
        if (!sentencesOf(grammar, 4).some((row) => !parser.parse(row.join(" ")).errors.length))
          return;
        const pieces = [...tokensOf(grammar), ...tokensOf(grammar), "?", "\n"];
        for (const row of rows) {
          const text = row.map((i) => pieces[i % pieces.length]).join(" ");
          repairs(parser, text, PRINTERS[dialect](grammar) + JSON.stringify([chosen, text]));
        }
      },
    );
  });

  test("for scannerless grammars with any layout, or none", () => {
    const sorts = fc.tuple(
      definitions("syntax", "S", fc.oneof(atoms, oneOf([sort("T")]))),
      definitions("lexical", "T", atoms),
    );
    const layouts = oneOf([...GREEDY_LAYOUTS, LAX_LAYOUTS[0]]);
    holds(60, fc.tuple(sorts, layouts, numbers), ([defined, layout, rows]) => {
      const module = asModule([...defined, ...layout]);
      const parser = createParser(readGrammar(module, { dialect: "rascal" }));
      const samples = rows.map((row) => textFrom([...defined, ...layout], row));
      if (samples.every((text) => parser.parse(text).errors.length > 0)) return;
      for (const row of rows) {
        const text = row.map((i) => "abab ?"[i % 6]).join("");
        repairs(parser, text, module + JSON.stringify(text));
      }
    });
  });
});

test("with several layouts, and lexicals that hold sorts, edits mend the text or say that they may not", () => {
  const parts = oneOf([...["a", "b", "-"].map(literal), ...["T", "X", "U", "V"].map(sort)]);
  const sorts = fc.tuple(
    ...["S", "T"].map((name) => definitions("syntax", name, parts)),
    definitions("lexical", "X", oneOf([literal("a"), literal("b"), sort("T")])),
  );
  holds(30, fc.tuple(sorts, oneOf(MIXED_LAYOUTS), numbers), ([defined, layouts, rows]) => {
    const module = asModule([...defined, ...layouts]);
    const parser = createParser(readGrammar(module, { dialect: "rascal" }));
    const texts = rows.map((row) => row.map((i) => "abab -?"[i % 7]).join(""));
    if (texts.every((text) => parser.parse(text).errors.length > 0)) return;
    for (const text of texts) {
      const { errors } = parser.parse(text, { repair: true });
      // No edit can write a layout that is not white space.
      if (errors.some(({ notes }) => /scanned differently|no way was found/.test(notes.join())))
        continue;
      const edits = errors.flatMap((error) => error.edits);
      expect(parser.parse(edited(text, edits)).errors, module + JSON.stringify(text)).toEqual([]);
    }
  });
});

describe("complete gives just the tokens with which some sentence goes on", () => {
  const LONGEST = 3;
  const completions = (parser, row) => {
    const text = row.map((token) => `${token} `).join("");
    const { start, tokens } = parser.complete(`${text}zz ?`, text.length + 1);
    expect(start).toBe(text.length);
    return tokens.map(({ text }) => text).sort();
  };

  test.each(["yacc", "rascal"])("for any %s grammar under none", (dialect) => {
    holds(40, anyGrammars().filter(hasSentences), (grammar) => {
      const parser = parserFor(grammar, dialect, { semantics: "none" });
      const next = new Map<string, Set<string>>();
      for (const row of beginningsOf(grammar, LONGEST + 1)) {
        for (let n = 0; n <= Math.min(row.length, LONGEST); n++) {
          const prefix = row.slice(0, n).join(" ");
          const known = next.get(prefix) ?? new Set<string>();
          next.set(prefix, n < row.length ? known.add(row[n]) : known);
        }
      }
      for (const [prefix, wanted] of spread([...next], 8)) {
        const found = completions(parser, prefix.split(" ").filter(Boolean));
        expect(found, PRINTERS[dialect](grammar) + prefix).toEqual([...wanted].sort());
      }
    });
  });

  /** Without recursion there are few sentences, so the parser can be asked about each. */
  const finite = anyGrammars().map(({ rules }) => ({
    rules: rules.filter(({ lhs, rhs }) =>
      rhs.every((it) => "SAB".indexOf(it) < 0 || "SAB".indexOf(it) > "SAB".indexOf(lhs)),
    ),
  }));
  const isWhole = ({ rules }) =>
    rules[0]?.lhs === "S" &&
    rules.every(({ rhs }) =>
      rhs.every((it) => !"SAB".includes(it) || rules.some(({ lhs }) => lhs === it)),
    ) &&
    sentencesOf({ rules }, 9).length === beginningsOf({ rules }, 10).length;

  test.each(["yacc", "precedence"])("where declarations under %s leave dead ends", (semantics) => {
    holds(60, withDirectives(finite.filter(isWhole)), (grammar) => {
      const parser = parserFor(grammar, "yacc", { semantics });
      const accepted = sentencesOf(grammar, 9).filter(
        (row) => !parser.parse(row.join(" ")).errors.length,
      );
      const goesOn = (row) => accepted.some((it) => row.every((token, i) => it[i] === token));
      for (const row of sequencesOf(tokensOf(grammar), LONGEST).filter(goesOn)) {
        const wanted = tokensOf(grammar).filter((token) => goesOn([...row, token]));
        expect(completions(parser, row), PRINTERS.yacc(grammar) + row.join(" ")).toEqual(
          wanted.sort(),
        );
      }
    });
  });
});

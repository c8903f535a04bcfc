import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SEMANTICS } from "../../src/semantics/semantics.js";
import {
  anyGrammars,
  oneOf,
  operatorGrammars,
  SHAPES,
  withDirectives,
  withPriorities,
} from "../reference/arbitraries.js";
import { PRINTERS, tokensOf } from "../reference/grammar.js";
import { beginningsOf, sentencesOf, sequencesOf } from "../reference/language.js";
import { holds, inputsFor, KINDS, parserFor, ROUTES, spread } from "./support.js";

const LONGEST = 4;
const bare = (name: string) => name.replace(/^['"]|['"]$/g, "");
const hasSentences = (grammar) => sentencesOf(grammar, LONGEST).length > 0;
const rowsFor = (grammar) => spread(sequencesOf(tokensOf(grammar), LONGEST), 25);
const variants = fc.record({ tables: oneOf(KINDS), via: oneOf(ROUTES) });

function endsAtViablePrefix(grammar, dialect, options) {
  const parser = parserFor(grammar, dialect, options);
  const next = new Map<string, Set<string>>();
  for (const row of beginningsOf(grammar, LONGEST + 1)) {
    for (let n = 0; n <= Math.min(row.length, LONGEST); n++) {
      const prefix = row.slice(0, n).join(" ");
      next.set(prefix, (next.get(prefix) ?? new Set<string>()).add(row[n] ?? "$end"));
    }
  }
  for (const row of rowsFor(grammar)) {
    const text = row.join(" ");
    const after = (n: number) => next.get(row.slice(0, n).join(" "))!;
    const viable = [...row, "$end"].findIndex((token, n) => !after(n).has(token));
    const wanted =
      viable < 0 ? [] : [[Math.min(2 * viable, text.length), [...after(viable)].sort()]];
    const errors = parser
      .parse(text)
      .errors.map(({ offset, expected }) => [offset, expected.map(bare).sort()]);
    expect(errors, `${PRINTERS[dialect](grammar)}${JSON.stringify(text)}`).toEqual(wanted);
  }
}

describe("an error ends the longest viable prefix, and expects just what can follow it", () => {
  test.each(["yacc", "rascal"])("for any %s grammar under none", (dialect) => {
    holds(60, fc.tuple(anyGrammars().filter(hasSentences), variants), ([grammar, variant]) =>
      endsAtViablePrefix(grammar, dialect, { semantics: "none", ...variant }),
    );
  });

  test.each(["priority", "deep"])("for operators under %s", (semantics) => {
    const grammars = withPriorities(operatorGrammars({ most: 3 }), { safe: true });
    holds(20, fc.tuple(grammars, variants), ([grammar, variant]) =>
      endsAtViablePrefix(grammar, "rascal", { semantics, ...variant }),
    );
  });
});

test.each(["precedence", "yacc", "happy"])(
  "under %s, a token is expected if the parser gets past it",
  (semantics) => {
    const grammars = withDirectives(anyGrammars().filter(hasSentences));
    holds(40, fc.tuple(grammars, oneOf(KINDS)), ([grammar, tables]) => {
      const parser = parserFor(grammar, "yacc", { semantics, tables });
      for (const text of rowsFor(grammar).map((row) => row.join(" ") + " ")) {
        const [error] = parser.parse(text).errors;
        if (!error || error.message.includes("forever")) continue;
        const prefix = text.slice(0, error.offset);
        const passes = (token: string) => {
          const [other] = parser.parse(token === "$end" ? prefix : `${prefix}${token} `).errors;
          return !other || other.offset > error.offset;
        };
        expect(
          error.expected.map(bare).sort(),
          `${PRINTERS.yacc(grammar)}${JSON.stringify(text)}`,
        ).toEqual(["$end", ...tokensOf(grammar)].filter(passes));
      }
    });
  },
);

describe.each(ROUTES)(
  "by the %s route, when a filter removed every tree the error says why",
  (via) => {
    const grammars = fc.oneof(
      anyGrammars().filter(hasSentences),
      operatorGrammars({ shapes: Object.values(SHAPES).flat(), sharing: true }),
    );
    const declared = fc.oneof(
      withDirectives(grammars).map((grammar) => ({ grammar, dialect: "yacc" })),
      withPriorities(grammars).map((grammar) => ({ grammar, dialect: "rascal" })),
    );

    test.each(SEMANTICS.slice(1))("under %s", (semantics) => {
      holds(30, declared, ({ grammar, dialect }) => {
        const whole = parserFor(grammar, dialect, { semantics: "none" });
        const parser = parserFor(grammar, dialect, { semantics, via });
        for (const text of inputsFor(grammar).filter((it) => whole.parse(it).forest)) {
          const [error] = parser.parse(text).errors;
          if (!error || error.message.includes("forever")) continue;
          const where = `${PRINTERS[dialect](grammar)}${JSON.stringify(text)}: ${error.message}`;
          // Only a deterministic parser loses trees to its own defaults.
          const why = ["yacc", "happy"].includes(semantics)
            ? /^(declared at|no declaration decides)/
            : /^declared at/;
          expect(error.notes.at(-1) ?? "", where).toMatch(why);
        }
      });
    });
  },
);

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check, compare } from "../../src/analysis/index.js";
import { Language } from "../../src/analysis/sentences/language.js";
import { proveSafety } from "../../src/analysis/proofs/safety.js";
import { Engine } from "../../src/compile/engine.js";
import { createParser, readGrammar } from "../../src/index.js";
import { SEMANTICS } from "../../src/semantics/semantics.js";
import { allShown, holds, isSmall, KINDS, parserFor, spread } from "../properties/support.js";
import { anyGrammars, listOf, oneOf, operatorGrammars, SHAPES } from "../reference/arbitraries.js";
import { withDirectives, withPriorities, withTotalOrder } from "../reference/arbitraries.js";
import { BruteForce } from "../reference/enumerate.js";
import { PRINTERS } from "../reference/grammar.js";
import { undecidedByHappy } from "../reference/happy.js";
import { sentencesOf, sequencesOf } from "../reference/language.js";
import { filterFor } from "../reference/nesting.js";
import { withoutEnumerating } from "./support.js";

const LONGEST = 6;
const BOUND = 4;

/**
 * Holds a finding against every sentence that brute force tried. Counts the verdicts in `seen`.
 * Where the oracle has only bounds, `mayBeWitness` is the upper one.
 */
function agrees(finding, sentences: string[][], isWitness, seen, where, mayBeWitness = isWitness) {
  seen[finding.verdict] = (seen[finding.verdict] ?? 0) + 1;
  let cleared = finding.verdict === "proved" ? Infinity : finding.bound;
  if (finding.verdict === "found") {
    expect(mayBeWitness(finding.witness), `${where}${finding.witness} is a witness`).toBe(true);
    cleared = finding.shortest ? finding.witness.split(" ").filter(Boolean).length - 1 : -1;
  }
  const missed = sentences.find((row) => row.length <= cleared && isWitness(row.join(" ")));
  expect(missed, where + JSON.stringify(finding)).toBeUndefined();
}

const relaxed = (grammar) => ({
  ...grammar,
  rules: grammar.rules.map((rule) => ({ ...rule, excepts: [] })),
  groups: grammar.groups?.map((it) => ({
    ...it,
    associativity: it.associativity.replace("non-assoc", "left"),
  })),
  levels: grammar.levels?.map((it) => ({
    ...it,
    directive: it.directive.replace("nonassoc", "left"),
  })),
});

/** Enumerates and filters every tree where it can, and else asks the parser that those tests vouch for. */
function counter(grammar, dialect, options) {
  const parser = parserFor(grammar, dialect, options);
  const survives =
    ["priority", "deep"].includes(options.semantics) && filterFor(grammar, options.semantics);
  return (text) => {
    const all = survives && text.length < 10 ? new BruteForce(grammar, text) : undefined;
    if (all && all.count() !== "infinite" && all.count() < 20)
      return BigInt(all.trees().filter(survives).length);
    const { forest, errors } = parser.parse(text);
    return errors.length > 0 ? 0n : forest!.count();
  };
}

const isSeveral = (count) => count === "infinite" || count > 1;
const derivesSomething = (grammar) => sentencesOf(grammar, LONGEST).length > 0;
const read = (grammar, dialect) => readGrammar(PRINTERS[dialect](grammar), { dialect });

function ambiguityOracle(grammar, dialect, options) {
  if (options.semantics === "happy") {
    const { table } = new Engine(read(grammar, dialect), options);
    const all = (text) => new BruteForce(grammar, text);
    return {
      surely: (text) => undecidedByHappy(table, all(text)) > 1,
      maybe: (text) => isSeveral(all(text).count()),
    };
  }
  const semantics = options.semantics === "yacc" ? "precedence" : options.semantics;
  const count = counter(grammar, dialect, { ...options, semantics });
  const isAmbiguous = (text) => isSeveral(count(text));
  return { surely: isAmbiguous, maybe: isAmbiguous };
}

function checkAgrees(grammar, dialect, options, seen) {
  const where = `${PRINTERS[dialect](grammar)}${JSON.stringify(options)}\n`;
  const report = check(read(grammar, dialect), { ...options, bound: BOUND });
  const sentences = sentencesOf(grammar, LONGEST);
  const isDerived = (text) => new BruteForce(grammar, text).count() !== 0n;
  const [lenient, strict] = [relaxed(grammar), grammar].map((it) => counter(it, dialect, options));
  agrees(
    report.safety,
    sentences,
    (text) => lenient(text) === 0n && strict(text) === 0n && isDerived(text),
    seen.safety,
    where,
  );
  for (const { example } of report.intended)
    expect([strict(example), isDerived(example)], where).toEqual([0n, true]);
  if (report.safety.verdict === "found") expect(report.safety.causes, where).not.toEqual([]);

  const { surely, maybe } = ambiguityOracle(grammar, dialect, options);
  agrees(report.ambiguity, sentences, surely, seen.ambiguity, where, maybe);
  for (const { example } of report.conflicts) {
    if (example) expect(isDerived(example.sentence), where).toBe(true);
    if (example?.ambiguous) expect(maybe(example.sentence), where).toBe(true);
  }
}

const operators = (shapes) =>
  fc.boolean().chain((sharing) => operatorGrammars({ shapes, sharing }));
/** Puts the operators in a sentence whose own tokens they share. */
const embedded = (grammars) =>
  fc
    .tuple(
      grammars,
      oneOf([
        ["E", "+"],
        ["E", "*", "E"],
        ["!", "E", "+", "a"],
        ["E", "E"],
      ]),
    )
    .map(([{ rules }, rhs]) => ({
      rules: [{ lhs: "S", rhs }, { lhs: "S", rhs: ["E"] }, ...rules],
    }));
const FAMILIES = {
  "any rules": anyGrammars().filter(derivesSomething),
  operators: operators([...SHAPES.plain, ...SHAPES.juxtaposed]),
  "hidden, empty and cyclic operators": operators(Object.values(SHAPES).flat()),
  "operators inside a sentence": embedded(operators(SHAPES.plain)),
};

describe.each(Object.keys(FAMILIES))("brute force refutes no verdict on %s", (family) => {
  const grammars = FAMILIES[family];
  const holdsFor = (declared, dialect, semantics) => {
    const seen = { safety: {}, ambiguity: {} };
    const options = fc.record({ semantics: oneOf(semantics), tables: oneOf(KINDS) });
    holds(15, fc.tuple(declared, options), ([grammar, chosen]) =>
      checkAgrees(grammar, dialect, chosen, seen),
    );
    // Proofs are cheap to ask for, so they are attacked far more often than the searches.
    let proofs = 0;
    holds(80, fc.tuple(declared, options), ([grammar, chosen]) => {
      const engine = new Engine(read(grammar, dialect), chosen, true);
      if (!proveSafety(engine, new Language(engine)).reason) return;
      proofs++;
      const parsers = [relaxed(grammar), grammar].map((it) => parserFor(it, dialect, chosen));
      const texts = spread(sentencesOf(grammar, LONGEST + 1), 300).map((row) => row.join(" "));
      const lost = texts.find((text) => parsers.every((it) => it.parse(text).errors.length > 0));
      expect(lost, PRINTERS[dialect](grammar)).toBeUndefined();
    });
    expect(proofs).toBeGreaterThan(0);
    holds(12, fc.tuple(declared, options), ([grammar, chosen]) => {
      const finding = withoutEnumerating(read(grammar, dialect), chosen);
      const { surely, maybe } = ambiguityOracle(grammar, dialect, chosen);
      const sentences =
        finding.verdict === "proved" ? spread(sentencesOf(grammar, LONGEST), 100) : [];
      agrees(
        finding,
        sentences,
        surely,
        {},
        PRINTERS[dialect](grammar) + JSON.stringify(chosen),
        maybe,
      );
    });
  };

  test("with priorities, groups and excepts that may contradict each other", () => {
    holdsFor(withPriorities(grammars).filter(relaxesAlone), "rascal", [
      ...SEMANTICS,
      "priority",
      "priority",
      "deep",
    ]);
  });

  test("with yacc's directives", () => {
    const declared = fc.oneof(
      withDirectives(grammars),
      withTotalOrder(grammars).map(({ rules, levels }) => ({ rules, levels })),
    );
    holdsFor(declared.filter(hasEachTokenOnce), "yacc", [...SEMANTICS, "yacc", "yacc"]);
  });

  test("with Happy's directives", () => {
    holdsFor(withDirectives(grammars, "happy"), "happy", [...SEMANTICS, ...Array(5).fill("happy")]);
  });

  test("between two semantics", () => {
    const semantics = oneOf(SEMANTICS);
    const seen = {};
    holds(15, fc.tuple(withDirectives(grammars), semantics, semantics), ([grammar, ...pair]) => {
      const parsers = pair.map((semantics) => parserFor(grammar, "yacc", { semantics }));
      const differs = (text) => {
        const [a, b] = parsers.map((parser) => parser.parse(text).forest);
        if (a?.count() !== b?.count()) return true;
        return isSmall(a?.count() ?? 0) && `${allShown(a)}` !== `${allShown(b)}`;
      };
      const { difference, further } = compare(read(grammar, "yacc"), {
        semantics: pair,
        bound: BOUND,
      });
      // Trees of repeated rules, and long lists of trees, differ in ways that `differs` cannot see.
      const isPlain = ({ kind, readings }) =>
        kind !== "trees" ||
        (isSmall(readings[0].count) &&
          new Set(grammar.rules.map((it) => `${it.lhs} ${it.rhs}`)).size === grammar.rules.length);
      if (difference.verdict !== "found" || isPlain(difference))
        agrees(
          difference,
          sentencesOf(grammar, 5),
          differs,
          seen,
          `${PRINTERS.yacc(grammar)}${pair}\n`,
        );
      for (const other of further.filter(isPlain)) expect(differs(other.witness)).toBe(true);
    });
    expect(seen).toHaveProperty("found");
  });
});

/** Written as `left`, a `non-assoc` group would be joined to a `left` one that shares a member. */
function relaxesAlone({ groups = [] }) {
  const membersOf = (kind) =>
    groups.flatMap((it) => (it.associativity === kind ? [it.members] : []));
  const overlap = (a, b) =>
    a.some((it) => b.includes(it)) && new Set([...a, ...b]).size > Math.min(a.length, b.length);
  return !membersOf("non-assoc").some((a) => membersOf("left").some((b) => overlap(a, b)));
}

function hasEachTokenOnce({ levels }) {
  const tokens = levels.flatMap(({ tokens }) => tokens);
  return new Set(tokens).size === tokens.length && levels.every(({ tokens }) => tokens.length > 0);
}

describe("no text refutes a proof about a scannerless grammar", () => {
  const LAYOUTS = [
    "",
    "layout L = [\\ ]* !>> [\\ ];",
    "layout L = [\\ ]* !>> [\\ ];",
    "layout L = [\\ ]*;",
    "layout L = [\\ b]* !>> [\\ ];",
  ];
  const LEXICALS = [
    '"a"',
    "[a]+",
    "[a]+ !>> [a]",
    "[ab]+ !>> [ab]",
    "[ab] !<< [ab]+ !>> [ab]",
    '([ab]+ !>> [ab]) \\ "b"',
    '"a" "+"?',
    '"a" | "a" X "b"',
    '"a" !>> "+b"',
    '"a" " "?',
    '"a"?',
  ];
  const TOKENS = [
    '"+"',
    '"+"',
    '"b"',
    '"b"',
    '"++"',
    '"+b"',
    '"ab"',
    '"b" !>> [ab]',
    '[ab] !<< "b"',
  ];
  const CONDITIONS = [
    '# !>> "+"',
    '# !>> "b"',
    '"+" !<< #',
    '"b" !<< #',
    '# >> "+"',
    '# \\ "a"',
    '# \\ "a+a"',
    "^ #",
    "# $",
    "#!r0",
  ];
  const SHAPES = [
    "E o E",
    "E o E",
    "o E",
    "E o",
    "E E",
    "o E o",
    "E o N E",
    "o E N",
    "N E o E",
    "E T o T E",
    "o T E",
    "E T o",
  ];
  const EMPTIES = ['"b"?', '() !>> "+"', '() !>> "b"', "()"];

  const part = fc.tuple(
    oneOf(TOKENS),
    oneOf([...CONDITIONS, ...Array(50).fill("#")]),
    oneOf(EMPTIES),
  );
  const rule = fc.tuple(
    oneOf(SHAPES),
    listOf(part, 5, 5),
    oneOf(["left", "left", "right", ""]),
    oneOf([">", ">", "|"]),
  );
  const modules = fc
    .tuple(oneOf(LAYOUTS), oneOf(LEXICALS), listOf(rule, 1, 3))
    .map(([layout, lexical, rules]) => {
      const alternatives = rules.map(([shape, parts, associativity, link], n) => {
        const symbols = shape.split(" ").map((symbol, i) => {
          const [token, condition, empty] = parts[i];
          if (symbol === "N" || symbol === "T") return symbol === "N" ? empty : "T";
          return symbol === "o" ? token : condition.replace("#", () => symbol);
        });
        return `${link} ${associativity} r${n}: ${symbols.join(" ")}`;
      });
      return `${layout}\nlayout T = @manual ;\nlexical X = ${lexical};\nstart syntax E = X ${alternatives.join("\n")};\n`;
    });
  const texts = sequencesOf(["a", "b", "+", " "], 5).map((row) => row.join(""));

  test.each(["priority", "deep", "greedy", "precedence", "yacc"])("under %s", (semantics) => {
    const seen = { safety: 0, ambiguity: 0 };
    holds(16, fc.tuple(modules, oneOf(KINDS)), ([source, tables]) => {
      const grammar = readGrammar(source, { dialect: "rascal" });
      const lenient = readGrammar(source.replaceAll("!r0", ""), { dialect: "rascal" });
      const { safety, ambiguity } = check(grammar, { semantics, tables, bound: 3 });
      const whole = createParser(grammar, { semantics: "none" });
      const relaxedParser = createParser(lenient, { semantics, tables });
      const forking = createParser(grammar, {
        tables,
        semantics: semantics === "yacc" ? "precedence" : semantics,
      });
      const witnesses = {
        safety: (text) => Boolean(whole.parse(text).forest) && !relaxedParser.parse(text).forest,
        ambiguity: (text) => isSeveral(forking.parse(text).forest?.count() ?? 0),
      };
      for (const [question, finding] of Object.entries({ safety, ambiguity })) {
        const where = `${question} of\n${source}`;
        if (finding.verdict === "found")
          expect(witnesses[question](finding.witness), where).toBe(true);
        if (finding.verdict !== "proved") continue;
        seen[question]++;
        expect(texts.find(witnesses[question]), where).toBeUndefined();
      }
    });
    expect(Math.min(seen.safety, seen.ambiguity)).toBeGreaterThan(0);
  });
});

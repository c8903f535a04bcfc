/** The matchers, whose failures read as the commands' output does. */

import { check, type CheckOptions } from "../analysis/check.js";
import { compare } from "../analysis/compare.js";
import { isGrammar, requireGrammar, type AnalysisOptions } from "../analysis/search/options.js";
import type { Finding, Witness } from "../analysis/findings.js";
import { compareOn } from "../analysis/input-comparison.js";
import { firstTrees } from "../analysis/search/traces.js";
import { createParser, GrammarParser, type Parser } from "../compile/parser.js";
import { brackets } from "../forest/trees/brackets.js";
import type { Grammar } from "../grammar/grammar.js";
import { describeSafety } from "../render/check.js";
import { describeCount } from "../render/write.js";
import { describeComparison, describeInputComparison } from "../render/compare.js";
import type { ParseResult } from "../runtime/parser.js";
import type { Semantics } from "../semantics/semantics.js";
import { CoppiceError, formatDiagnostic } from "../text/diagnostic.js";
import { printable, quoted } from "../text/excerpt.js";

interface Certainty {
  /** Only a proof passes. Otherwise a search passes too, if it reaches the `bound` that was given. */
  readonly proved?: boolean;
}

export interface SafetyOptions extends CheckOptions, Certainty {}

export interface AgreementOptions extends AnalysisOptions, Certainty {
  /** Compare on these texts only, instead of searching. */
  readonly inputs?: readonly string[];
}

interface Verdict {
  readonly pass: boolean;
  message(): string;
  readonly actual?: unknown;
  readonly expected?: unknown;
}

type Claim = readonly [subject: string, wanted: string];

const MOST_SHOWN = 10;

export const matchers = {
  toParseAs(subject: unknown, text: string, expected: string): Verdict {
    const result = parse(subject, text);
    const [actual, other] = treesIn(result, 2);
    const pass = actual !== undefined && actual === expected && other === undefined;
    const wanted = `to parse as ${printable(String(expected))}`;
    const diff = actual !== undefined && other === undefined && !pass ? { actual, expected } : {};
    return { ...aboutText(pass, text, wanted, result), ...diff };
  },

  toBeAmbiguousOn(subject: unknown, text: string, trees?: readonly string[]): Verdict {
    const result = parse(subject, text);
    const actual = treesIn(result, Math.max(2, (trees?.length ?? 0) + 1)).sort();
    if (!trees) return aboutText(actual.length > 1, text, "to be ambiguous", result);
    const expected = trees.toSorted();
    const pass = actual.length > 1 && JSON.stringify(actual) === JSON.stringify(expected);
    return {
      ...aboutText(pass, text, "to be ambiguous with the given trees", result),
      actual,
      expected,
    };
  },

  toReject(subject: unknown, text: string, offset?: number): Verdict {
    const result = parse(subject, text);
    const error = result.errors.at(0);
    const pass = error !== undefined && (offset ?? error.offset) === error.offset;
    return aboutText(
      pass,
      text,
      `to be rejected${offset === undefined ? "" : ` at offset ${offset}`}`,
      result,
    );
  },

  toLoseNoSentence(grammar: unknown, options: SafetyOptions = {}): Verdict {
    requireGrammar(grammar);
    const { semantics, safety } = check(grammar, { ...options, only: "safety" });
    const wanted: Claim = ["the grammar", `to be safe under ${semantics}, losing no sentence`];
    return aboutFinding(safety, options, wanted, describeSafety(safety));
  },

  toAgreeUnder(
    grammar: unknown,
    first: Semantics,
    second: Semantics,
    options: AgreementOptions = {},
  ): Verdict {
    requireGrammar(grammar);
    const both = `${first} and ${second}`;
    if (!options.inputs) {
      const comparison = compare(grammar, { ...options, semantics: [first, second] });
      return aboutFinding(
        comparison.difference,
        options,
        [both, "to agree"],
        describeComparison(comparison),
      );
    }
    const parsers = [first, second].map(
      (semantics) => new GrammarParser(grammar, { ...options, semantics }),
    );
    const differing = options.inputs
      .map((text) => compareOn(parsers, text))
      .filter(({ verdict }) => verdict !== "same");
    const shown = differing
      .slice(0, MOST_SHOWN)
      .map((it) => describeInputComparison(it, { name: "input", line: 1 }));
    return verdict(differing.length === 0, [both, "to agree on every input"], shown.join("\n"));
  },
};

const parsers = new WeakMap<Grammar, Parser>();

/** A grammar is parsed as its own tool would parse it. */
function parse(subject: unknown, text: string): ParseResult {
  if (isGrammar(subject) && !parsers.has(subject)) parsers.set(subject, createParser(subject));
  const parser = isGrammar(subject)
    ? parsers.get(subject)
    : (subject as Partial<Parser> | undefined);
  if (typeof parser?.parse !== "function")
    throw new CoppiceError(
      "this matcher needs a parser or a grammar in `expect(…)`, and the text as its argument",
    );
  return parser.parse(text);
}

function treesIn({ forest, errors }: ParseResult, most: number): string[] {
  return forest && errors.length === 0 ? firstTrees(forest, most).map(brackets) : [];
}

/** The message is for the outcome that was not wanted, which under `.not` is a pass. */
function verdict(pass: boolean, [subject, wanted]: Claim, evidence: string): Verdict {
  const claim = `${subject} ${pass ? "not " : ""}${wanted}`;
  return { pass, message: () => `expected ${claim}\n\n${evidence}`.trimEnd() };
}

function aboutText(pass: boolean, text: string, wanted: string, result: ParseResult): Verdict {
  const { forest, errors } = result;
  const trees = treesIn(result, MOST_SHOWN).map((tree) => `  ${printable(tree)}`);
  const evidence =
    errors.length > 0
      ? errors.map(formatDiagnostic)
      : [`it has ${describeCount(`${forest?.count()}`)}:`, ...trees];
  return verdict(pass, [quoted(text), wanted], evidence.join("\n"));
}

function aboutFinding(
  finding: Finding<Witness>,
  { proved, bound = 0 }: AnalysisOptions & Certainty,
  wanted: Claim,
  evidence: string,
): Verdict {
  if (finding.verdict !== "bounded") return verdict(finding.verdict === "proved", wanted, evidence);
  const lack = proved
    ? "a proof was asked for"
    : finding.bound < bound && `a bound of ${bound} was asked for`;
  return verdict(!lack, wanted, lack ? `${evidence}that is not enough: ${lack}` : evidence);
}

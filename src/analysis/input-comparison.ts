/** One input under two semantics. */

import type { GrammarParser } from "../compile/parser.js";
import type { Tree } from "../forest/trees/tree.js";
import type { PackedResult, ParseOptions } from "../runtime/parser.js";
import { barsNestings, type Semantics } from "../semantics/semantics.js";
import { Source, type Span } from "../text/source.js";
import { proveAgreement } from "./proofs/agreement.js";
import { Language } from "./sentences/language.js";
import { disagreementOf, differingSubtrees, type DifferenceKind } from "./outcomes.js";
import { UNDECIDED } from "./search/search.js";

export interface InputComparison {
  readonly semantics: readonly Semantics[];
  readonly results: readonly PackedResult[];
  /** `undecided`: both have equally many trees, and too many to compare. */
  readonly verdict: DifferenceKind | "same" | "undecided";
  /** Where they differ: at one side's syntax error, or over the smallest subtrees that differ. */
  readonly span?: Span;
  readonly subtrees?: readonly Tree[];
}

export function compareOn(
  parsers: readonly GrammarParser[],
  text: string,
  name = "input",
  optionsFor: () => ParseOptions = () => ({}),
): InputComparison {
  const semantics = parsers.map(({ engine }) => engine.spec.semantics);
  const results = parsers.map((parser) => parser.parse(text, { ...optionsFor(), name }));
  // Recovering from an error is no acceptance.
  const [a, b] = results.map(({ forest, errors }) => (errors.length === 0 ? forest : undefined));
  const found = disagreementOf(a, b);
  if (typeof found !== "object") {
    const isOpen = found === UNDECIDED && !mustAgree(parsers, a!.count());
    return { semantics, results, verdict: isOpen ? "undecided" : "same" };
  }
  const subtrees = a && b && differingSubtrees(a, b);
  const offset = results.flatMap(({ errors }) => errors).at(0)?.offset ?? 0;
  const { start, end } = subtrees?.[0] ?? { start: offset, end: offset };
  return {
    semantics,
    results,
    verdict: found.kind,
    span: new Source(name, text).span(start, end),
    subtrees,
  };
}

/** For two forests with `count` trees each, which are too many to compare one by one. */
function mustAgree(parsers: readonly GrammarParser[], count: bigint | "infinite"): boolean {
  const [a, b] = parsers.map(({ engine }) => engine);
  const names = [a, b].map(({ spec }) => spec.semantics);
  const oneKeepsSubset = !a.entry.partial && (names.includes("none") || names.every(barsNestings));
  if (oneKeepsSubset && count !== "infinite") return true;
  return proveAgreement(a, b, new Language(a, [b])).reason !== undefined;
}

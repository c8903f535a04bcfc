/** Where do two semantics differ on one grammar? */

import { Engine } from "../compile/engine.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Semantics } from "../semantics/semantics.js";
import { CoppiceError } from "../text/diagnostic.js";
import { proveAgreement } from "./proofs/agreement.js";
import { assumptionsOf } from "./proofs/assumptions.js";
import type { Clock } from "./search/clock.js";
import { withSearchSettings, type AnalysisOptions } from "./search/options.js";
import { findExamples } from "./search/examples.js";
import { removalsOf, treesOf } from "./findings.js";
import type { Finding, Removal, Trees, Witness } from "./findings.js";
import { Language } from "./sentences/language.js";
import { Nestings } from "./search/nestings.js";
import { disagreementOf, type DifferenceKind, type Disagreement } from "./outcomes.js";
import { TrialParser, type Input } from "./search/trial-parser.js";
import { whyRejected } from "./safety.js";
import { concluded, Search, UNDECIDED } from "./search/search.js";
import type { Sentence } from "./sentences/sentence.js";
import { searchDirected, searchExhaustively } from "./search/stages.js";
import { sentencesAimedAt } from "./search/targeted.js";

export interface CompareOptions extends AnalysisOptions {
  readonly semantics: readonly [Semantics, Semantics];
}

/** What one semantics makes of a witness. */
export interface Reading extends Trees {
  readonly semantics: Semantics;
  /** What removed the sentence's other trees. */
  readonly causes: readonly Removal[];
}

export interface Difference extends Witness {
  /** One side alone rejects the witness, or alone finds it ambiguous, or else the trees differ. */
  readonly kind: DifferenceKind;
  readonly readings: readonly [Reading, Reading];
}

export interface Comparison {
  readonly semantics: readonly [Semantics, Semantics];
  readonly difference: Finding<Difference>;
  /** The shortest witness found for each other kind of difference, on each side. */
  readonly further: readonly Difference[];
}

export function compare(grammar: Grammar, options: CompareOptions): Comparison {
  const [first, second] = pairOfSemantics(options);
  return withSearchSettings(grammar, options, (settings): Comparison => {
    const semantics = [first, second] as const;
    const engines = semantics.map(
      (it) => new Engine(grammar, { ...settings.engineOptions, semantics: it }),
    );
    const language = new Language(engines[0], [engines[1]]);
    const argument = proveAgreement(engines[0], engines[1], language);
    const conclude = (search?: Search): Finding<never> =>
      concluded(argument, search, () => assumptionsOf("agreement", language));
    if (argument.reason) return { semantics, difference: conclude(), further: [] };

    const parsers = engines.map(
      (engine) => new TrialParser(engine, engine.tables, { isSteered: true }),
    );
    // Explaining a witness needs these, and must not run out of time.
    for (const engine of engines) void engine.wholeTables;
    const disagreement = (input: Input): ReturnType<typeof disagreementOf> =>
      disagreementOf(parsers[0].derive(input), parsers[1].derive(input));
    const test = (input: Input): string | typeof UNDECIDED | undefined => {
      const found = disagreement(input);
      return typeof found === "object" ? `${found.kind} ${found.side}` : found;
    };
    const search = new Search(language, test, true);
    const clock = settings.clock.share(0.5);
    searchDirected(search, candidates(engines, language, clock), clock, settings);
    searchExhaustively(
      [search],
      language,
      parsers.map(({ tables }) => tables),
      settings,
    );

    const hits = [...search.hits.values()].sort((a, b) => a.length - b.length);
    const [difference = conclude(search), ...further] = hits.map((hit): Difference => ({
      ...search.witness(hit),
      kind: (disagreement(hit) as Disagreement).kind,
      readings: [readingOf(parsers[0], hit.text), readingOf(parsers[1], hit.text)],
    }));
    return { semantics, difference, further };
  });
}

export function pairOfSemantics(
  options: Pick<CompareOptions, "semantics">,
): readonly [Semantics, Semantics] {
  const pair: unknown = options?.semantics;
  if (Array.isArray(pair) && pair.length === 2 && pair.every((it) => typeof it === "string"))
    return options.semantics;
  throw new CoppiceError(
    'name two semantics to compare, as in `{ semantics: ["yacc", "priority"] }`',
  );
}

/** Past this many, triples of operators are left to the exhaustive search. */
const MOST_TRIPLES = 20_000;

function* candidates(
  engines: readonly Engine[],
  language: Language,
  clock: Clock,
): Generator<Sentence> {
  for (const engine of engines) yield* sentencesAimedAt(engine, language, clock);
  for (const engine of engines)
    yield* findExamples(engine, language.speller, clock.share(0.3)).sentences;
  let count = 0;
  for (const sentence of new Nestings(language).triples()) {
    if (++count > MOST_TRIPLES) return;
    yield sentence;
  }
}

function readingOf(parser: TrialParser, text: string): Reading {
  const { engine } = parser;
  const forest = parser.parse(text);
  const causes = forest
    ? removalsOf(engine.parseByForest(text).removals.map(({ reason }) => reason))
    : whyRejected(engine, text).causes;
  return { semantics: engine.spec.semantics, ...treesOf(forest), causes };
}

/** Do a grammar's declarations lose sentences? Do they leave ambiguity? */

import { Engine } from "../compile/engine.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Semantics } from "../semantics/semantics.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { oneOf } from "../text/options.js";
import { adviseOnAmbiguity, adviseOnLoss } from "./advice/suggest.js";
import { AmbiguityQuestion, type AmbiguousSentence, type Conflict } from "./ambiguity.js";
import { withSearchSettings, type AnalysisOptions, type SearchSettings } from "./search/options.js";
import type { Finding } from "./findings.js";
import { Language } from "./sentences/language.js";
import { intendedLosses, SafetyQuestion, type IntendedLoss, type LostSentence } from "./safety.js";
import { DEFAULT_BOUND, searchExhaustively } from "./search/stages.js";
import { warningsOf } from "./warnings/declarations.js";
import { missingTokenWarnings } from "./warnings/lexer.js";
import { ambiguitiesInRascal } from "./warnings/rascal.js";

export interface CheckOptions extends AnalysisOptions {
  /** By default, what the grammar's own tool does. */
  readonly semantics?: Semantics;
}

export interface CheckReport {
  readonly semantics: Semantics;
  readonly safety: Finding<LostSentence>;
  readonly ambiguity: Finding<AmbiguousSentence>;
  /** The sentences that non-associativity and `!label` lose: one for each such declaration. */
  readonly intended: readonly IntendedLoss[];
  /** The table's unresolved conflicts, with an example of each. */
  readonly conflicts: readonly Conflict[];
  readonly warnings: readonly Diagnostic[];
}

/** With `only`, the other question is `null`, and its list, `intended` or `conflicts`, is empty. */
export interface PartialCheckReport extends Omit<CheckReport, Question> {
  readonly safety: CheckReport["safety"] | null;
  readonly ambiguity: CheckReport["ambiguity"] | null;
}

export const QUESTIONS = ["safety", "ambiguity"] as const;
export type Question = (typeof QUESTIONS)[number];

export function check<Only extends Question | undefined>(
  grammar: Grammar,
  options: CheckOptions & { readonly only: Only },
): Only extends Question ? PartialCheckReport & Pick<CheckReport, Only> : CheckReport;
export function check(grammar: Grammar, options?: CheckOptions): CheckReport;
export function check(
  grammar: Grammar,
  options: CheckOptions & { readonly only?: Question } = {},
): PartialCheckReport {
  return withSearchSettings(grammar, options, (settings) => {
    const only =
      options.only === undefined ? undefined : oneOf("question", options.only, QUESTIONS);
    const { engine, relaxed, language } = prepare(grammar, options, settings);
    const { clock } = settings;
    const warnings = [
      ...warningsOf(engine, language.productions),
      ...missingTokenWarnings(language),
    ];
    const safety = only === "ambiguity" ? undefined : new SafetyQuestion(relaxed, engine, language);
    const ambiguity = only === "safety" ? undefined : new AmbiguityQuestion(engine, language);
    const conflicts = ambiguity?.aim(clock) ?? [];
    if (ambiguity) warnings.push(...ambiguitiesInRascal(language, clock.share(0.1)));
    safety?.aim(clock.share(0.5), settings);
    const intended =
      safety && engine !== relaxed
        ? intendedLosses(engine, relaxed, language, clock.share(0.3))
        : [];
    const questions = [safety, ambiguity].flatMap((it) => (it?.search ? it : []));
    // A suggestion must be tried, which takes new tables.
    const left = { ...settings, clock: clock.share(ambiguity?.search?.hits.size ? 0.6 : 0.9) };
    searchExhaustively(
      questions.map(({ search }) => search!),
      language,
      questions.flatMap(({ tables }) => tables),
      left,
    );
    // A bound below the default asks for a quick answer.
    if ((settings.bound ?? Infinity) >= DEFAULT_BOUND) ambiguity?.persist(clock.share(0.6));
    const subject = { engine, language, options: settings.engineOptions };
    return {
      semantics: engine.spec.semantics,
      safety: safety?.finding((text) => adviseOnLoss(text, subject, clock.share(0.4))) ?? null,
      ambiguity: ambiguity?.finding((text) => adviseOnAmbiguity(text, subject, clock)) ?? null,
      intended,
      conflicts,
      warnings,
    };
  });
}

function prepare(
  grammar: Grammar,
  { semantics }: CheckOptions,
  { engineOptions }: SearchSettings,
): { engine: Engine; relaxed: Engine; language: Language } {
  const engine = new Engine(grammar, { ...engineOptions, semantics });
  const intends =
    [...grammar.groups, ...grammar.terminals.flatMap(({ precedence }) => precedence ?? [])]
      .concat(grammar.productions.flatMap(({ precedence }) => precedence ?? []))
      .some(({ associativity }) => associativity === "non-assoc") ||
    grammar.productions.some(({ rhs }) => rhs.some(({ excepts }) => excepts?.length));
  const relaxed = intends ? new Engine(grammar, { ...engineOptions, semantics }, true) : engine;
  return { engine, relaxed, language: new Language(relaxed) };
}

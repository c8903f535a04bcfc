/** Do a grammar's declarations lose sentences? Do they leave ambiguity? */

import { Engine } from "../compile/engine.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Semantics } from "../semantics/semantics.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { adviseOnAmbiguity, adviseOnLoss } from "./advice/suggest.js";
import { AmbiguityQuestion, type AmbiguousSentence, type Conflict } from "./ambiguity.js";
import { withSearchSettings, type AnalysisOptions, type SearchSettings } from "./search/options.js";
import type { Finding } from "./findings.js";
import { Language } from "./sentences/language.js";
import { intendedLosses, SafetyQuestion, type IntendedLoss, type LostSentence } from "./safety.js";
import { searchExhaustively } from "./search/stages.js";
import { warningsOf } from "./warnings/declarations.js";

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

export function check(grammar: Grammar, options: CheckOptions = {}): CheckReport {
  return withSearchSettings(grammar, options, (settings) => {
    const { engine, relaxed, language } = prepare(grammar, options, settings);
    const warnings = warningsOf(engine, language.productions);
    const safety = new SafetyQuestion(relaxed, engine, language);
    const ambiguity = new AmbiguityQuestion(engine, language);
    const { clock } = settings;
    const conflicts = ambiguity.aim(clock.share(0.4));
    safety.aim(clock.share(0.5), settings);
    const intended =
      engine === relaxed ? [] : intendedLosses(engine, relaxed, language, clock.share(0.3));
    const searches = [safety.search, ambiguity.search].filter((search) => search !== undefined);
    // A suggestion must be tried, which takes new tables.
    const left = { ...settings, clock: clock.share(ambiguity.search?.hits.size ? 0.6 : 0.9) };
    searchExhaustively(searches, language, [...safety.tables, ambiguity.parser.tables], left);
    const subject = { engine, language, options: settings.engineOptions };
    return {
      semantics: engine.spec.semantics,
      safety: safety.finding((text) => adviseOnLoss(text, subject, clock.share(0.4))),
      ambiguity: ambiguity.finding((text) => adviseOnAmbiguity(text, subject, clock)),
      intended,
      conflicts,
      warnings,
    };
  });
}

/** The `safety` of `check`, without the cost of the rest. */
export function checkSafety(
  grammar: Grammar,
  options: CheckOptions = {},
): Pick<CheckReport, "semantics" | "safety"> {
  return withSearchSettings(grammar, options, (settings) => {
    const { engine, relaxed, language } = prepare(grammar, options, settings);
    const safety = new SafetyQuestion(relaxed, engine, language);
    safety.aim(settings.clock.share(0.5), settings);
    if (safety.search) searchExhaustively([safety.search], language, safety.tables, settings);
    return { semantics: relaxed.spec.semantics, safety: safety.finding() };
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

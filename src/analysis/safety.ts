/** Does the grammar derive a sentence that the parser rejects? And which losses were asked for? */

import type { Engine } from "../compile/engine.js";
import { fatalCause } from "../compile/blame.js";
import type { Tables } from "../runtime/tables.js";
import type { Span } from "../text/source.js";
import type { Noted, Suggestion } from "./advice/suggest.js";
import type { Clock } from "./search/clock.js";
import type { SearchSettings } from "./search/options.js";
import { removalsOf, treesOf } from "./findings.js";
import type { Finding, Removal, Trees, Witness } from "./findings.js";
import type { Language } from "./sentences/language.js";
import { prefixLength, TrialParser } from "./search/trial-parser.js";
import type { Argument } from "./proofs/argument.js";
import { assumptionsOf } from "./proofs/assumptions.js";
import { proveSafety } from "./proofs/safety.js";
import { concluded, Search } from "./search/search.js";
import { searchDirected } from "./search/stages.js";
import { sentencesAimedAt, removalSites } from "./search/targeted.js";

/** The trees are those that the sentence has without the declarations. */
export interface LostSentence extends Witness, Trees {
  /** Where in the witness the parser gives up. */
  readonly offset: number;
  /** What removed the trees, the nearest to `offset` first. */
  readonly causes: readonly Removal[];
  /** The best first. With each the witness parses. */
  readonly suggestions: readonly Suggestion[];
}

export interface IntendedLoss extends Removal {
  readonly example: string;
}

export class SafetyQuestion {
  /** Missing where there is a proof. */
  readonly search: Search | undefined;
  /** Those that the search parses with. */
  readonly tables: readonly Tables[] = [];
  readonly #argument: Argument;

  /** `engine` ignores non-associativity and `!label`. A loss counts only if `strict` has it too. */
  constructor(
    private readonly engine: Engine,
    strict: Engine,
    private readonly language: Language,
  ) {
    this.#argument = proveSafety(engine, language);
    if (this.#argument.reason) return;
    const parsers = [...new Set([engine, strict])].map((it) => new TrialParser(it));
    this.tables = parsers.map(({ tables }) => tables);
    this.search = new Search(language, (input) =>
      parsers.some((it) => it.accepts(input)) ? undefined : "lost",
    );
  }

  aim(clock: Clock, settings: SearchSettings): void {
    if (this.search)
      searchDirected(
        this.search,
        sentencesAimedAt(this.engine, this.language, clock),
        clock,
        settings,
      );
  }

  finding(
    advise: (witness: string) => Noted<{ suggestions: Suggestion[] }>,
  ): Finding<LostSentence> {
    const hit = this.search?.hits.get("lost");
    if (!this.search || !hit)
      return concluded(this.#argument, this.search, () => assumptionsOf("safety", this.language));
    const trees = treesOf(this.language.whole.parse(hit.text));
    const witness = this.search.witness(hit);
    const { suggestions, notes } = advise(hit.text);
    return {
      ...witness,
      notes: [...witness.notes, ...notes],
      ...trees,
      ...whyRejected(this.engine, hit.text),
      suggestions,
    };
  }
}

/** For a sentence of the grammar that the engine rejects. */
export function whyRejected(engine: Engine, text: string): Pick<LostSentence, "offset" | "causes"> {
  const quiet = { onError: () => false };
  const { forest, errors } = engine.parseByTable(text, quiet);
  const offset = errors.at(0)?.offset ?? (forest && prefixLength(forest)) ?? text.length;
  const sifting = engine.parseByForest(text, quiet);
  const nearest = fatalCause(sifting, offset);
  const fatal = sifting.removals.filter(({ fatal }) => fatal).map(({ reason }) => reason);
  return { offset, causes: removalsOf(nearest ? [nearest, ...fatal] : fatal) };
}

/** A sentence for each declaration that rejects one on purpose. In the order of the grammar. */
export function intendedLosses(
  engine: Engine,
  relaxed: Engine,
  language: Language,
  clock: Clock,
): IntendedLoss[] {
  const [strict, lenient] = [new TrialParser(engine), new TrialParser(relaxed)];
  const found = new Map<Span, { length: number; loss: IntendedLoss }>();
  clock.allows(() => {
    for (const site of removalSites(engine, language, clock)) {
      const { intended, declaration } = site.cause;
      if (!intended || !declaration) continue;
      for (const sentence of site.sentences()) {
        clock.poll();
        if (sentence.length >= (found.get(declaration.span)?.length ?? Infinity)) break;
        const example = language.speller
          .spell(sentence)
          .find(({ text }) => !strict.parse(text) && lenient.parse(text))?.text;
        if (example === undefined) continue;
        const loss = { ...removalsOf([site.cause])[0], example };
        found.set(declaration.span, { length: sentence.length, loss });
      }
    }
  });
  return [...found].sort(([a], [b]) => a.start - b.start).map(([, { loss }]) => loss);
}

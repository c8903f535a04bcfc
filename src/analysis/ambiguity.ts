/** Do the declarations leave a sentence with several trees? A tool's default is no declaration. */

import type { Engine } from "../compile/engine.js";
import { describeProduction } from "../grammar/grammar.js";
import { isDeterministic } from "../semantics/semantics.js";
import { cellsInReach, isConflict } from "./cells.js";
import type { Clock } from "./search/clock.js";
import { findExamples, type ConflictExample } from "./search/examples.js";
import { bracketsSuffice, treesOf, type Finding, type Trees, type Witness } from "./findings.js";
import type { Language } from "./sentences/language.js";
import { TrialParser, forkingParser } from "./search/trial-parser.js";
import { Search } from "./search/search.js";
import type { Advice, Suggestion } from "./advice/suggest.js";

export interface AmbiguousSentence extends Witness, Trees, Advice {
  /** Under `yacc` and `happy`, the tree that the defaults pick: in brackets, if those tell it apart. */
  readonly chosen: string | null;
  /** The first of `suggestions`. */
  readonly suggestion: Suggestion | null;
}

export interface Conflict {
  /** As `coppice table` numbers it. */
  readonly state: number;
  readonly token: string;
  /** `shift`, or `reduce e: e '+' e`. */
  readonly actions: readonly string[];
  /** False if only another entry point, `error` or `catch` leads to it. */
  readonly reachable: boolean;
  readonly example: ConflictExample | null;
}

export class AmbiguityQuestion {
  /** Missing where there is a proof. */
  readonly search: Search | undefined;
  readonly parser: TrialParser;

  constructor(
    private readonly engine: Engine,
    private readonly language: Language,
  ) {
    const isProved = !cellsInReach(engine).some(isConflict) && !language.mayOverlap(false);
    const parser = (this.parser = isProved ? new TrialParser(engine) : forkingParser(engine));
    if (isProved) return;
    this.search = new Search(language, (input) =>
      (parser.derive(input)?.count() ?? 1n) === 1n ? undefined : "ambiguous",
    );
  }

  /** Searches from each conflict. */
  aim(clock: Clock): Conflict[] {
    const { engine, search } = this;
    const { examples, sentences } = findExamples(engine, this.language.speller, clock);
    for (const tokens of sentences) if (search?.wants(tokens.length)) search.consider(tokens);
    const conflicts = engine.table.states
      .flatMap(({ contested }, state) => contested.map((cell) => ({ state, cell })))
      .filter(isConflict);
    const inReach = new Set(cellsInReach(engine).map(({ cell }) => cell));
    return conflicts.map(({ state, cell }) => ({
      state,
      token: cell.terminal.name,
      actions: cell.unresolved.map((it) =>
        it === "shift" ? it : `reduce ${describeProduction(it)}`,
      ),
      reachable: inReach.has(cell),
      example: examples.get(cell) ?? null,
    }));
  }

  finding(advise: (witness: string) => Advice): Finding<AmbiguousSentence> {
    const { search, engine, language, parser } = this;
    if (!search) {
      const scanning = language.isScannerless
        ? "no text can be cut into tokens in two ways"
        : "the lexer reads each text in one way";
      return {
        verdict: "proved",
        reason: `no conflict is left for a sentence to meet, and ${scanning}`,
      };
    }
    const hit = search.hits.get("ambiguous");
    if (!hit) return search.bounded();
    const picked = isDeterministic(engine.spec.semantics)
      ? new TrialParser(engine).parse(hit.text)
      : undefined;
    const all = treesOf(parser.parse(hit.text));
    const advice = advise(hit.text);
    return {
      ...search.witness(hit),
      ...all,
      chosen: treesOf(picked)[bracketsSuffice(all) ? "trees" : "derivations"].at(0) ?? null,
      suggestion: advice.suggestions.at(0) ?? null,
      ...advice,
    };
  }
}

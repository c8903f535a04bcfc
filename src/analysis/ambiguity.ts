/** Do the declarations leave a sentence with several trees? A tool's default is no declaration. */

import type { Engine } from "../compile/engine.js";
import { describeProduction } from "../grammar/grammar.js";
import { isDeterministic } from "../semantics/semantics.js";
import type { Tables } from "../runtime/tables.js";
import { cellsInReach, isConflict } from "./cells.js";
import type { Clock } from "./search/clock.js";
import { findExamples, type ConflictExample } from "./search/examples.js";
import { bracketsSuffice, treesOf, type Finding, type Trees, type Witness } from "./findings.js";
import type { Language } from "./sentences/language.js";
import { TrialParser, forkingParser } from "./search/trial-parser.js";
import { byApproximation, byDeterminism, NEVER_MERGE, productOf } from "./proofs/ambiguity.js";
import type { Argument } from "./proofs/argument.js";
import { assumptionsOf } from "./proofs/assumptions.js";
import { searchDivergences } from "./search/divergences.js";
import { concluded, Search } from "./search/search.js";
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
  search: Search | undefined;
  /** Those that the search parses with. */
  readonly tables: readonly Tables[] = [];
  readonly #parser: TrialParser | undefined;
  #argument: Argument;

  constructor(
    private readonly engine: Engine,
    private readonly language: Language,
  ) {
    this.#argument = byDeterminism(engine, language);
    if (this.#argument.reason) return;
    const parser = (this.#parser = forkingParser(engine));
    this.tables = [parser.tables];
    this.search = new Search(language, (input) =>
      (parser.derive(input)?.count() ?? 1n) === 1n ? undefined : "ambiguous",
    );
  }

  /** Searches from each conflict, and then from wherever two runs of the parser can diverge. */
  aim(clock: Clock): Conflict[] {
    const { engine, search } = this;
    const { examples, sentences } = findExamples(engine, this.language.speller, clock.share(0.4));
    for (const tokens of sentences) if (search?.wants(tokens.length)) search.consider(tokens);
    if (search?.hits.size === 0) {
      const share = clock.share(0.3);
      share.allows(() => this.#followRuns(search, share));
    }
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

  /** The quickest first: a coarse approximation, then whole stacks, then finer approximations. */
  #followRuns(search: Search, { poll }: Clock): void {
    const product = productOf(this.#parser!, this.language);
    if (!product) return;
    for (const depth of [2, Infinity, 4, 8]) {
      const argument =
        depth === Infinity
          ? searchDivergences(product, search, poll) && { reason: NEVER_MERGE }
          : byApproximation(product, depth, this.language, poll);
      if (argument) this.#argument = argument;
      if (this.#argument.reason) this.search = undefined;
      // An approximation that grows too large would do so at any greater depth.
      if (!this.search || search.hits.size > 0 || (argument === undefined && depth > 2)) return;
    }
  }

  finding(advise: (witness: string) => Advice): Finding<AmbiguousSentence> {
    const { search, engine, language } = this;
    const hit = search?.hits.get("ambiguous");
    if (!search || !hit)
      return concluded(this.#argument, search, () => assumptionsOf("ambiguity", language));
    const picked = isDeterministic(engine.spec.semantics)
      ? new TrialParser(engine).parse(hit.text)
      : undefined;
    const all = treesOf(this.#parser!.parse(hit.text));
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

/** Do the declarations leave a sentence with several trees? A tool's default is no declaration. */

import type { ContestedCell } from "../compile/cells.js";
import type { Engine } from "../compile/engine.js";
import type { Table } from "../compile/table.js";
import { describeProduction } from "../grammar/grammar.js";
import { kindOf, operandOf, SHIFT } from "../runtime/tables.js";
import { isDeterministic } from "../semantics/semantics.js";
import type { Tables } from "../runtime/tables.js";
import { cellsInReach, isConflict } from "./cells.js";
import type { Clock } from "./search/clock.js";
import { findExamples, type ConflictExample } from "./search/examples.js";
import { bracketsSuffice, treesOf, type Finding, type Trees, type Witness } from "./findings.js";
import type { Language } from "./sentences/language.js";
import { TrialParser, forkingParser } from "./search/trial-parser.js";
import type { Attempt, ParserProduct } from "./product/parser-product.js";
import { byApproximation, byDeterminism, productOf } from "./proofs/ambiguity.js";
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
  /** The rules that the shift goes on with: `e: e • '+' e`. */
  readonly shifts: readonly string[];
  /** False if only another entry point, `error` or `catch` leads to it. */
  readonly reachable: boolean;
  readonly example: ConflictExample | null;
}

/** Short stacks can only prove. Whole ones can also find a witness, but seldom come to an end. */
const BEFORE_ENUMERATING: readonly Attempt[] = [
  { depth: 2, most: 20_000 },
  { depth: Infinity, most: 15_000 },
  { depth: 4, most: 20_000 },
];
const AFTER_ENUMERATING: readonly Attempt[] = [
  { depth: Infinity, most: 150_000 },
  { depth: 8, most: 150_000 },
];

export class AmbiguityQuestion {
  /** Missing where there is a proof. */
  search: Search | undefined;
  /** Those that the search parses with. */
  readonly tables: readonly Tables[] = [];
  readonly #parser: TrialParser | undefined;
  #product: ParserProduct | undefined;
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
    this.#followRuns(BEFORE_ENUMERATING, clock.share(0.3));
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
      shifts: shiftedRules(engine.table, cell),
      reachable: inReach.has(cell),
      example: examples.get(cell) ?? null,
    }));
  }

  /** What is too costly to try before the short sentences. */
  persist(clock: Clock): void {
    if (!this.search?.isComplete) this.#followRuns(AFTER_ENUMERATING, clock);
  }

  #followRuns(attempts: readonly Attempt[], clock: Clock): void {
    clock.allows(() => {
      for (const attempt of attempts) {
        if (!this.search || this.search.hits.size > 0) return;
        const product = (this.#product ??= productOf(this.#parser!, this.language));
        if (!product) return;
        const argument =
          attempt.depth === Infinity
            ? searchDivergences(product, attempt.most, this.search, clock.poll)
            : byApproximation(product, attempt, this.language, clock.poll);
        this.#argument = argument ?? this.#argument;
        if (this.#argument.reason) this.search = undefined;
      }
    });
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

/** They are the kernel of the state that the shift leads to. */
function shiftedRules({ states, rules }: Table, { actions, unresolved }: ContestedCell): string[] {
  const action = actions.get("shift");
  if (action === undefined || kindOf(action) !== SHIFT || !unresolved.includes("shift")) return [];
  const items = Array.from(states[operandOf(action)]?.kernel ?? [], (item) => {
    const { production } = rules.rules[rules.ruleOf[item]];
    return production ? [describeProduction(production, rules.dotOf(item) - 1)] : [];
  });
  return [...new Set(items.flat())];
}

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
import { byDeterminism } from "./proofs/ambiguity.js";
import type { Argument } from "./proofs/argument.js";
import { assumptionsOf } from "./proofs/assumptions.js";
import { Divergences, QUICK, THOROUGH, type Round } from "./search/divergences.js";
import { searchOverlaps } from "./search/overlaps.js";
import { isLeftToPredicates } from "./search/predicates.js";
import { concluded, Search } from "./search/search.js";
import type { Advice, Noted, Suggestion } from "./advice/suggest.js";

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

export class AmbiguityQuestion {
  /** Missing where there is a proof. */
  search: Search | undefined;
  /** Those that the search parses with. */
  readonly tables: readonly Tables[] = [];
  readonly #parser: TrialParser | undefined;
  #divergences: Divergences | undefined;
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

  /** Searches from each conflict, from wherever two runs can diverge, and at the usual overlaps. */
  aim(clock: Clock): Conflict[] {
    const { engine, search } = this;
    const { examples, sentences } = findExamples(engine, this.language.speller, clock.share(0.4));
    for (const tokens of sentences) if (search?.wants(tokens.length)) search.consider(tokens);
    this.#followRuns(QUICK, clock.share(0.3));
    if (this.search?.hits.size === 0) searchOverlaps(this.search, this.language, clock.share(0.2));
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

  /** Follows the runs again, at a cost that is not worth paying before the short sentences are tried. */
  persist(clock: Clock): void {
    if (!this.search?.isComplete) this.#followRuns(THOROUGH, clock);
  }

  #followRuns(round: Round, clock: Clock): void {
    if (!this.search || this.search.hits.size > 0) return;
    this.#divergences ??= new Divergences(this.#parser!, this.language, this.search);
    this.#argument = this.#divergences.follow(round, clock) ?? this.#argument;
    if (this.#argument.reason) this.search = undefined;
  }

  finding(advise: (witness: string) => Noted<Advice>): Finding<AmbiguousSentence> {
    const { search, engine, language } = this;
    const hit = search?.hits.get("ambiguous");
    if (!search || !hit)
      return concluded(this.#argument, search, () => assumptionsOf("ambiguity", language));
    const picked = isDeterministic(engine.spec.semantics)
      ? new TrialParser(engine).parse(hit.text)
      : undefined;
    const all = treesOf(this.#parser!.parse(hit.text));
    const { notes, ...advice } = advise(hit.text);
    const witness = search.witness(hit);
    const unknown = isLeftToPredicates(this.#parser!, hit.text)
      ? ["the trees pass through different predicates, which are not run here and may settle it"]
      : [];
    return {
      ...witness,
      notes: [...witness.notes, ...unknown, ...notes],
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

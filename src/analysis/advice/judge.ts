/** Decides whether a grammar is the worse for a cure: has it lost a sentence, or gone against its author? */

import { Engine } from "../../compile/engine.js";
import type { Forest } from "../../forest/forest.js";
import { brackets } from "../../forest/trees/brackets.js";
import { describeProduction, type Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import { isDeterministic, type Cause } from "../../semantics/semantics.js";
import { proveSafety } from "../proofs/safety.js";
import type { Clock } from "../search/clock.js";
import { removalSites } from "../search/targeted.js";
import { firstTrees } from "../search/traces.js";
import { forkingParser, TrialParser } from "../search/trial-parser.js";
import type { Attempt } from "./attempt.js";
import { Samples } from "./samples.js";
import { followsOrder } from "./witness.js";

export interface Verdict {
  /** A proof says that it loses no sentence. Otherwise only the samples do. */
  readonly proved: boolean;
  /** A sentence that it loses, where the author may want that. */
  readonly loses: string | null;
}

/** What a text was before the cure. */
interface Reading {
  /** In brackets. Missing if there are too many to compare. */
  readonly trees: readonly string[] | undefined;
  /** Those that nest their operators as the author has ordered them. */
  readonly ordered: readonly string[];
}

const MOST_COMPARED = 24n;
const AIMED = { perSite: 12, inAll: 1_200 };

export class Judge {
  readonly #samples: Samples;
  readonly #readings = new Map<string, Reading | undefined>();
  readonly #parser: TrialParser;
  readonly #order: Nesting;

  constructor(
    private readonly original: Attempt,
    private readonly clock: Clock,
  ) {
    const { engine, language, options } = original;
    this.#samples = new Samples(language, clock);
    this.#parser = new TrialParser(engine);
    this.#order = new Engine(engine.spec.grammar, { ...options, semantics: "deep" }).spec.nesting!;
  }

  /** How many of a text's trees agree with the declared order. */
  countOrdered(text: string): number {
    return this.#readingOf(text)?.ordered.length ?? 0;
  }

  /** For a cure of an ambiguity, which may only take trees away. `focus` are the witness's productions. */
  ofRemoval(attempt: Attempt, witness: string, focus: readonly Production[]): Verdict | undefined {
    if (!this.#keepsRelations(attempt)) return undefined;
    const { engine, cures, parser } = attempt;
    const onlyOrders = cures.every(({ kind }) => kind === "order" || kind === "rewrite");
    const excepts = engine.spec.grammar.productions.some(({ rhs }) =>
      rhs.some((it) => it.excepts?.length),
    );
    const proved =
      onlyOrders && !excepts && proveSafety(engine, attempt.language).reason !== undefined;
    const deterministic =
      isDeterministic(engine.spec.semantics) && !proved ? new TrialParser(engine) : undefined;
    const isWanted = this.#wantedLosses(attempt, onlyOrders);
    let loses: string | null = null;
    for (const text of this.#texts(attempt, witness, focus, proved)) {
      const before = this.#readingOf(text);
      if (!before) continue;
      const forest = parser.parse(text);
      if (!forest || (deterministic && !deterministic.parse(text) && this.#parser.parse(text))) {
        if (!isWanted(text)) return undefined;
        if (loses === null || text.length < loses.length) loses = text;
        continue;
      }
      const [old, trees] = [before.trees, before.trees && bracketsOf(forest)];
      if (!old) continue;
      if (!trees?.every((tree) => old.includes(tree))) return undefined;
      if (before.ordered.length > 0 && !trees.some((tree) => before.ordered.includes(tree)))
        return undefined;
    }
    return { proved, loses };
  }

  /** For a cure of a lost sentence: all that parsed must keep its trees, and gain none. */
  ofGain(attempt: Attempt, focus: readonly Production[]): Verdict | undefined {
    const parser = new TrialParser(attempt.engine);
    for (const sentence of [...this.#samples.shortest, ...this.#samples.around(focus)]) {
      this.clock.poll();
      for (const text of this.#samples.textsOf(sentence)) {
        const before = this.#parser.parse(text);
        const forest = before && parser.parse(text);
        const [old, trees] = [before, forest].map((it) => it && `${bracketsOf(it)?.sort()}`);
        if (old !== trees) return undefined;
      }
    }
    return {
      proved: proveSafety(attempt.engine, attempt.language).reason !== undefined,
      loses: null,
    };
  }

  /** Every `>` and every group of the author's is still there, and no cycle is new. */
  #keepsRelations({ engine }: Attempt): boolean {
    const [was, is] = [this.original.engine.spec, engine.spec];
    if (was.grammar === is.grammar) return true;
    const keyOf = (it: Production): string => `${describeProduction(it)} ${it.label ?? ""}`;
    const byKey = new Map(
      is.grammar.productions.flatMap((it) => [
        [keyOf({ ...it, label: undefined }), it],
        [keyOf(it), it],
      ]),
    );
    const holds = (
      as: readonly Production[],
      bs: readonly Production[],
      test: (a: Production, b: Production) => unknown,
    ): boolean =>
      as.every((a) =>
        bs.every((b) => {
          const [x, y] = [byKey.get(keyOf(a)), byKey.get(keyOf(b))];
          return !x || !y || test(x, y);
        }),
      );
    return (
      is.order.cycles().length <= was.order.cycles().length &&
      was.order.priorities.every(({ higher, lower }) =>
        holds(higher, lower, (a, b) => is.order.above(a, b)),
      ) &&
      was.order.groups.every(({ members, associativity }) =>
        holds(
          members,
          members,
          (a, b) =>
            a === b || is.order.groupsOf(a, b).some((it) => it.associativity === associativity),
        ),
      )
    );
  }

  /** A reserved word is lost as a name, and an order lets the author's `%nonassoc` reject more. */
  #wantedLosses(
    { engine, options, cures }: Attempt,
    onlyOrders: boolean,
  ): (text: string) => boolean {
    const reserved = cures.flatMap(({ kind, words = [] }) => (kind === "reservation" ? words : []));
    if (!onlyOrders) return (text) => reserved.some((word) => text.includes(word));
    const { grammar, order } = engine.spec;
    if (!order.groups.some(({ associativity }) => associativity === "non-assoc"))
      return () => false;
    let relaxed: TrialParser[] | undefined;
    const build = (): TrialParser[] => {
      const lenient = new Engine(grammar, options, true);
      return [forkingParser(lenient), new TrialParser(lenient)];
    };
    return (text) =>
      (relaxed ??= build()).every((it) => it.parse(text)) &&
      engine
        .parseByForest(text)
        .removals.some(
          ({ reason }) =>
            reason.intended && /assoc|%binary|%2/.test(reason.declaration?.text ?? ""),
        );
  }

  *#texts(
    attempt: Attempt,
    witness: string,
    focus: readonly Production[],
    proved: boolean,
  ): Generator<string> {
    const samples = this.#samples;
    const words = attempt.cures.flatMap((it) => it.words ?? []);
    const touched = attempt.cures[0].touches ?? [];
    yield witness;
    for (const sentence of samples.around([...new Set([...touched, ...focus])])) {
      this.clock.poll();
      yield* samples.textsOf(sentence, words);
    }
    if (attempt.cures.some(({ changes }) => changes.length > 0))
      yield* this.#aimedAt(attempt, proved ? 1 : AIMED.perSite);
    if (proved) return;
    if (attempt.language.isScannerless) yield* samples.tokenTexts();
    for (const sentence of samples.shortest) {
      this.clock.poll();
      yield* samples.textsOf(sentence, words);
    }
  }

  /** Sentences that need what the new declarations remove. */
  *#aimedAt({ engine, language }: Attempt, perSite: number): Generator<string> {
    const { order, grammar } = this.original.engine.spec;
    const excepts = grammar.productions.flatMap(({ rhs }) => rhs.flatMap((it) => it.excepts ?? []));
    const levels = [...grammar.terminals, ...grammar.productions].flatMap(
      (it) => it.precedence ?? [],
    );
    const old = new Set(
      [...order.priorities, ...order.groups, ...excepts, ...levels].map(({ text }) => text),
    );
    const isNew = ({ declaration, outranked }: Cause): boolean =>
      [declaration, outranked].some((it) => it && !old.has(it.text));
    const sites = removalSites(engine, language, this.clock).filter(({ cause }) => isNew(cause));
    const stride = Math.ceil(sites.length / AIMED.inAll);
    const most = Math.min(perSite, Math.ceil(AIMED.inAll / sites.length));
    for (let i = 0; i < sites.length; i += stride) {
      this.clock.poll();
      for (const sentence of sites[i].sentences().slice(0, most))
        yield* language.speller
          .spell(sentence)
          .slice(0, 1)
          .map(({ text }) => text);
    }
  }

  #readingOf(text: string): Reading | undefined {
    if (this.#readings.has(text)) return this.#readings.get(text);
    const { parser, engine } = this.original;
    const forest = parser.parse(text);
    const trees = forest && bracketsOf(forest);
    const derived =
      trees && trees.length > 1 ? firstTrees(parser.derive({ text })!, trees.length) : [];
    const ordered = derived.flatMap((tree, i) =>
      followsOrder(tree, engine.spec.grammar, this.#order) ? [trees![i]] : [],
    );
    this.#readings.set(text, forest && { trees, ordered });
    return this.#readings.get(text);
  }
}

function bracketsOf(forest: Forest): string[] | undefined {
  const count = forest.count();
  return count === "infinite" || count > MOST_COMPARED
    ? undefined
    : Array.from(forest.trees(), brackets);
}

/** Is a grammar the worse for a cure? It is if it has lost a sentence, or goes against its author. */

import { Engine } from "../../compile/engine.js";
import type { Forest } from "../../forest/forest.js";
import { brackets } from "../../forest/trees/brackets.js";
import { describeProduction } from "../../grammar/grammar.js";
import type { Grammar, Group, Priority, Production } from "../../grammar/grammar.js";
import type { PriorityOrder } from "../../semantics/priorities.js";
import { isDeterministic, type Cause } from "../../semantics/semantics.js";
import { recovers } from "../proofs/assumptions.js";
import { proveSafety } from "../proofs/safety.js";
import type { Clock } from "../search/clock.js";
import { isLeftToPredicates, predicatesMayChoose } from "../search/predicates.js";
import { removalSites } from "../search/targeted.js";
import { tracesOf } from "../search/traces.js";
import { forkingParser, TrialParser } from "../search/trial-parser.js";
import type { Attempt } from "./attempt.js";
import { Samples } from "./samples.js";

export interface Verdict {
  /** A proof says that it loses no sentence. Otherwise a search has found none. */
  readonly proved: boolean;
  /** A sentence that it does lose: to the author's own non-associativity, a reserved word or a boundary. */
  readonly loses: string | null;
}

/** What a text was before the cure. */
interface Reading {
  /** In brackets. Missing if there are too many to compare. */
  readonly trees: readonly string[] | undefined;
  /** Those that nest their operators as the author has ordered them, even where a table ignores that. */
  readonly ordered: readonly string[];
  /** The author's predicates choose among the trees, so any of them may be the only one. */
  readonly needsAll: boolean;
}

const MOST_COMPARED = 24n;
const AIMED = { perSite: 12, inAll: 1_200 };

export class Judge {
  readonly #readings = new Map<string, Reading | undefined>();
  readonly #parser: TrialParser;
  readonly #deep: Engine;
  #samples: Samples | undefined;

  constructor(
    private readonly original: Attempt,
    private readonly witness: string,
    private readonly clock: Clock,
  ) {
    const { engine, options } = original;
    this.#parser = new TrialParser(engine);
    this.#deep = new Engine(engine.spec.grammar, { ...options, semantics: "deep" });
  }

  /** It needs no tables, and so is asked first. */
  keepsOrder({ engine }: Attempt): boolean {
    return keepsOrder(this.original.engine.spec, engine.spec);
  }

  /** For a cure of an ambiguity, which may only take trees away, and never all of a sentence's. */
  ofRemoval(attempt: Attempt): Verdict | undefined {
    const { engine } = attempt;
    const proved = isProvedSafe(attempt) && !predicatesMayChoose(this.#parser);
    const chooser = isDeterministic(engine.spec.semantics) && !proved && new TrialParser(engine);
    const isWanted = wantedLosses(attempt);
    let loses: string | null = null;
    for (const text of distinct(this.#textsFor(attempt, proved))) {
      const before = this.#readingOf(text);
      if (!before) continue;
      const forest = attempt.parse(text);
      if (forest && !(chooser && !chooser.parse(text) && this.#parser.parse(text))) {
        if (!agrees(before, forest)) return undefined;
      } else if (!isWanted(text) && (forest || text !== this.witness)) return undefined;
      else if (loses === null || text.length < loses.length) loses = text;
    }
    return { proved, loses };
  }

  /** For a cure of a lost sentence: it must parse, and all that parsed must have the same trees. */
  ofGain(attempt: Attempt): Verdict | undefined {
    const parser = new TrialParser(attempt.engine);
    if (!parser.parse(this.witness)) return undefined;
    // No sample uses `error`, through which Happy accepts input that another semantics would not.
    const recoversAlike = parser.tables.recovery === this.#parser.tables.recovery;
    if (!recoversAlike && this.original.language.productions.some(recovers)) return undefined;
    for (const text of distinct(this.#textsFor(attempt, false))) {
      const before = this.#parser.parse(text);
      const [old, trees] = [before, before && parser.parse(text)].map(
        (it) => it && (bracketsOf(it)?.sort().join("\n") ?? "many"),
      );
      if (old !== trees) return undefined;
    }
    return { proved: isProvedSafe(attempt), loses: null };
  }

  /** With a proof, the sentences only have to show that the declared order still holds. */
  *#textsFor(attempt: Attempt, proved: boolean): Generator<string> {
    const { language } = this.original;
    const samples = (this.#samples ??= new Samples(language, this.clock));
    // One reserved word shows what reserving any of them costs.
    const words = attempt.cures.flatMap(({ kind, words = [] }) =>
      kind === "reservation" ? words.slice(0, 1) : words,
    );
    const steps = tracesOf(
      this.original.parser.derive({ text: this.witness }) ??
        language.whole.derive({ text: this.witness })!,
      2,
    ).flat();
    const used = steps.flatMap((it) =>
      typeof it === "number" ? language.grammar.productions[it] : [],
    );
    yield this.witness;
    yield* attempt.cures.flatMap((it) => it.risks ?? []);
    const around = samples.around([...new Set([...(attempt.cures[0].touches ?? []), ...used])]);
    yield* samples.textsOf(around, words);
    if (attempt.draft.edits.length > 0) yield* this.#aimedAt(attempt, proved ? 1 : AIMED.perSite);
    if (proved) return;
    if (language.isScannerless) yield* samples.variedTexts(around);
    yield* samples.textsOf(samples.shortest, words);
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
      for (const sentence of sites[i].sentences().slice(0, most)) {
        const [spaced] = language.speller.spell(sentence);
        if (spaced) yield spaced.text;
      }
    }
  }

  #readingOf(text: string): Reading | undefined {
    if (!this.#readings.has(text)) {
      const forest = this.original.parse(text);
      const trees = forest && bracketsOf(forest);
      const ordered = trees && trees.length > 1 ? this.#deep.sift(forest).forest : undefined;
      this.#readings.set(
        text,
        forest && {
          trees,
          ordered: (ordered && bracketsOf(ordered)) ?? [],
          needsAll: forest.ambiguous && isLeftToPredicates(this.#parser, text),
        },
      );
    }
    return this.#readings.get(text);
  }
}

function* distinct(texts: Iterable<string>): Generator<string> {
  const seen = new Set<string>();
  for (const text of texts) if (seen.size < seen.add(text).size) yield text;
}

function bracketsOf(forest: Forest): string[] | undefined {
  const count = forest.count();
  return count === "infinite" || count > MOST_COMPARED
    ? undefined
    : Array.from(forest.trees(), brackets);
}

/** The text has no new tree, and if the declared order favours some of its trees, it keeps one of those. */
function agrees({ trees: old, ordered, needsAll }: Reading, forest: Forest): boolean {
  if (!old) return true;
  const trees = bracketsOf(forest);
  if (needsAll && trees?.length !== old.length) return false;
  if (!trees?.every((tree) => old.includes(tree))) return false;
  return ordered.length === 0 || trees.some((tree) => ordered.includes(tree));
}

const onlyOrders = ({ cures }: Attempt): boolean =>
  cures.every(({ kind }) => kind === "order" || kind === "rewrite");

/** The proofs take no notice of `!label`, beside which a new order may lose sentences. */
function isProvedSafe(attempt: Attempt): boolean {
  const { engine, language } = attempt;
  const hasExcepts = language.productions.some(({ rhs }) => rhs.some((it) => it.excepts?.length));
  return onlyOrders(attempt) && !hasExcepts && proveSafety(engine, language).reason !== undefined;
}

/** A reserved word is lost as a name, and a new order gives the author's `%nonassoc` more to reject. */
function wantedLosses(attempt: Attempt): (text: string) => boolean {
  const { engine, options, cures } = attempt;
  const { grammar, order } = engine.spec;
  const reserved = cures.flatMap(({ kind, words = [] }) => (kind === "reservation" ? words : []));
  if (
    !onlyOrders(attempt) ||
    !order.groups.some(({ associativity }) => associativity === "non-assoc")
  )
    return (text) => reserved.some((word) => text.includes(word));
  // A relaxed engine also ignores `!label`, to which nothing may be lost.
  const lenient = new Engine(grammar, options, true);
  let parsers: TrialParser[] | undefined;
  const isByAssociativity = ({ intended, declaration }: Cause): boolean =>
    intended === true && "associativity" in declaration!;
  return (text) =>
    (parsers ??= [forkingParser(lenient), new TrialParser(lenient)]).every((it) =>
      it.parse(text),
    ) &&
    engine
      .parseByForest(text)
      .removals.some(({ reason, fatal }) => fatal && isByAssociativity(reason));
}

interface Ordered {
  readonly grammar: Grammar;
  readonly order: PriorityOrder;
}

/** Every `>` and every group of the author's is still there, and no cycle is new. */
function keepsOrder(was: Ordered, { grammar, order }: Ordered): boolean {
  // An edit may move a production, and give it a label.
  const keyOf = (it: Production, label = it.label): string =>
    `${describeProduction(it)} ${label ?? ""}`;
  const byKey = new Map(grammar.productions.map((it) => [keyOf(it, ""), it]));
  for (const production of grammar.productions) byKey.set(keyOf(production), production);
  const now = (all: readonly Production[]): Production[] =>
    all.flatMap((it) => byKey.get(keyOf(it)) ?? []);
  const keepsPriority = ({ higher, lower }: Priority): boolean => {
    const below = now(lower);
    return now(higher).every((a) => below.every((b) => order.above(a, b)));
  };
  const keepsGroup = ({ members, associativity }: Group): boolean => {
    const [first, ...others] = now(members);
    const partners = others.length > 0 || !first ? others : [first];
    return partners.every((it) =>
      order.groupsOf(first, it).some((group) => group.associativity === associativity),
    );
  };
  return (
    order.cycles().length <= was.order.cycles().length &&
    was.order.priorities.every(keepsPriority) &&
    was.order.groups.every(keepsGroup)
  );
}

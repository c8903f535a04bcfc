/** Advice on a witness. Each cure is applied to the grammar's text, read again, and judged. */

import type { TableKind } from "../../compile/table.js";
import type { Tree } from "../../forest/trees/tree.js";
import { isDeterministic, type Semantics } from "../../semantics/semantics.js";
import { GrammarError } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { LimitError } from "../../text/limits.js";
import { treesOf } from "../findings.js";
import type { Clock } from "../search/clock.js";
import { Attempt, type Subject } from "./attempt.js";
import type { Cure } from "./cures/cure.js";
import { directiveCures } from "./cures/directives.js";
import { inlineCures } from "./cures/inline.js";
import { lexicalCures } from "./cures/lexical.js";
import { ielrCure, semanticsCure } from "./cures/options.js";
import { priorityCures } from "./cures/priorities.js";
import { RascalText } from "./cures/rascal-text.js";
import { exceptCures, followCures } from "./cures/restrictions.js";
import type { Edit } from "./draft.js";
import { Judge, type Verdict } from "./judge.js";
import { AmbiguousText } from "./witness.js";

export interface Suggestion extends Verdict {
  /** What to write, or which option to give. */
  readonly declaration: string;
  /** The whole advice, with where to write it. */
  readonly advice: string;
  /** The one tree that the witness then has, in brackets. */
  readonly tree: string;
  /** The option to give, for advice that has no edits. */
  readonly semantics: Semantics | null;
  readonly tables: TableKind | null;
  /** In the order of each file. No two touch. */
  readonly edits: readonly Edit[];
  /** The same, as lines to read. */
  readonly diff: readonly string[];
}

export interface Advice {
  /** The best first. Each has been tried, and leaves the witness one tree. */
  readonly suggestions: readonly Suggestion[];
  /** These would settle it too, at the price of the sentence that each `loses`. */
  readonly tradeoffs: readonly Suggestion[];
}

/** The notes say if the lack of advice is only for want of time. */
export type Noted<T> = T & { readonly notes: readonly string[] };

const OUT_OF_TIME =
  "the time ran out before any advice could be tried: a longer timeout may give some";

/** Each edit that is tried needs new tables, so a large grammar gets few: this many productions' worth. */
const TRIALS = { productions: 1_200, least: 2, most: 40 };
/** The most cures in one suggestion. */
const MOST_STEPS = 3;

export function adviseOnAmbiguity(text: string, subject: Subject, clock: Clock): Noted<Advice> {
  const original = Attempt.of(subject, clock);
  const adviser = new Adviser(text, original, clock);
  const finished =
    subject.engine.spec.semantics === "none" || clock.allows(() => adviser.explore(original));
  const { suggestions, tradeoffs } = adviser;
  // To reject the witness is a last resort.
  return {
    suggestions,
    tradeoffs: tradeoffs.filter(({ loses }) => suggestions.length === 0 || loses !== text),
    notes: finished || suggestions.length + tradeoffs.length > 0 ? [] : [OUT_OF_TIME],
  };
}

/** For a sentence that a table loses for want of lookahead. */
export function adviseOnLoss(
  text: string,
  subject: Subject,
  clock: Clock,
): Noted<{ suggestions: Suggestion[] }> {
  const { grammar, semantics, kind, nesting } = subject.engine.spec;
  if (nesting) return { suggestions: [], notes: [] };
  const original = Attempt.of(subject, clock);
  const judge = new Judge(original, text, clock);
  const suggestions: Suggestion[] = [];
  const offer = (cure: Cure): void => {
    const attempt = original.with(cure);
    const verdict = attempt?.count(text) === 1 && judge.ofGain(attempt);
    if (verdict) suggestions.push(suggestionOf(attempt, text, verdict));
  };
  const finished = clock.allows(() => {
    const forkingHelps = isDeterministic(semantics) && original.count(text) === 1;
    if (kind === "lalr" || kind === "slr")
      unlessRefused(() => offer(ielrCure(grammar, subject.options)));
    if (forkingHelps) unlessRefused(() => offer(semanticsCure("precedence", grammar)));
  });
  return { suggestions, notes: finished || suggestions.length > 0 ? [] : [OUT_OF_TIME] };
}

class Adviser {
  readonly suggestions: Suggestion[] = [];
  readonly tradeoffs: Suggestion[] = [];
  readonly #judge: Judge;
  /** The witness's trees for which an edit is known. */
  readonly #settled = new Set<string>();
  #trials: number;

  constructor(
    private readonly text: string,
    original: Attempt,
    clock: Clock,
  ) {
    this.#judge = new Judge(original, text, clock);
    const affordable = Math.floor(
      TRIALS.productions / original.engine.spec.grammar.productions.length,
    );
    this.#trials = Math.max(TRIALS.least, Math.min(TRIALS.most, affordable));
  }

  /** Tries the cures for what is still ambiguous, until there is one each way. Did an edit succeed? */
  explore(from: Attempt): boolean {
    const reached = new Set<number | undefined>();
    for (const cure of this.#curesFor(from, () => reached.size > 0)) {
      const isEdit = cure.changes.length > 0;
      if (cure.leaves !== undefined && reached.has(cure.leaves)) continue;
      if (isEdit && (this.#settled.size >= 2 || this.#trials-- <= 0)) continue;
      if (unlessRefused(() => this.#follow(from, cure)) && isEdit) reached.add(cure.leaves);
    }
    return reached.size > 0;
  }

  /** The likeliest first. What goes beyond the author's declarations comes only if those have failed. */
  *#curesFor(from: Attempt, isSettled: () => boolean): Generator<Cure> {
    const witness = new AmbiguousText(this.text, from.parser, from.language);
    const { grammar, semantics, nesting } = from.engine.spec;
    const rascal = grammar.dialect === "rascal" ? new RascalText(grammar) : undefined;
    if (rascal && !witness.hasOneTokenisation) return yield* lexicalCures(witness, rascal);

    const isFirst = from.cures.length === 0;
    if (isFirst && semantics === "priority") yield semanticsCure("deep", grammar);
    // Then the author has already made the choice.
    if (isFirst && this.suggestions.length > 0) return;
    yield* inlineCures(witness, rascal);
    yield* rascal ? priorityCures(witness, rascal) : directiveCures(witness);
    if (isSettled()) return;
    if (isFirst && nesting && semantics !== "greedy") yield semanticsCure("greedy", grammar);
    if (rascal) yield* [...exceptCures(witness, rascal), ...followCures(witness, rascal)];
  }

  /** An edit that leaves fewer trees, but still several, is followed by others. */
  #follow(from: Attempt, cure: Cure): boolean {
    const attempt = from.with(cure);
    if (!attempt || !this.#judge.keepsOrder(attempt)) return false;
    const count = attempt.count(this.text);
    if (count === 0) {
      if (cure.kind === "boundary" || cure.kind === "reservation") this.#offerRejection(attempt);
      return false;
    }
    if (count === 1) return this.#offer(attempt);
    const isProgress = cure.kind === "rewrite" || count < from.count(this.text);
    return (
      isProgress &&
      cure.changes.length > 0 &&
      attempt.cures.length < MOST_STEPS &&
      this.explore(attempt)
    );
  }

  /** Both trees may need a keyword to run into a name, or a comment to run on. Then the cure for that takes the witness too. */
  #offerRejection(attempt: Attempt): void {
    const isNeeded = this.suggestions.length + this.tradeoffs.length === 0;
    const verdict = isNeeded && this.#judge.ofRemoval(attempt);
    if (verdict) this.tradeoffs.push(suggestionOf(attempt, this.text, verdict));
  }

  #offer(attempt: Attempt): boolean {
    const tree = keyOf(attempt.parse(this.text)!.tree());
    if (this.#settled.has(tree)) return true;
    const verdict = this.#judge.ofRemoval(attempt);
    if (!verdict) return false;
    const suggestion = suggestionOf(attempt, this.text, verdict);
    if (verdict.loses !== null && attempt.cures.some(({ kind }) => kind === "reservation")) {
      this.tradeoffs.push(suggestion);
      return false;
    }
    this.suggestions.push(suggestion);
    if (suggestion.edits.length > 0) this.#settled.add(tree);
    return true;
  }
}

/** A cure after which the text is no grammar, or the grammar passes a limit, has simply failed. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    const isLimit = error instanceof LimitError && error.limit !== "deadline";
    if (isLimit || error instanceof GrammarError) return undefined;
    throw error;
  }
}

function suggestionOf(attempt: Attempt, text: string, verdict: Verdict): Suggestion {
  const { cures, expectations } = attempt;
  const { edits, diff } = attempt.draft.with(expectations)!;
  const updates = expectations.map(({ text }) => `write ${quoted(text)}`);
  return {
    declaration: cures.map(({ declaration }) => declaration).join("\n"),
    advice: [...cures.map(({ advice }) => advice), ...updates].join(", then "),
    tree: treesOf(attempt.parse(text)).trees.at(0) ?? "",
    semantics: cures[0].semantics ?? null,
    tables: cures[0].tables ?? null,
    edits,
    diff,
    ...verdict,
  };
}

/** Tells trees apart across edits, which may add labels and empty nodes, or write an operator inline. */
function keyOf(root: Tree): string {
  const nodes = [root];
  for (const { children = [] } of nodes) nodes.push(...children);
  const keys = nodes.flatMap((it) => {
    if ("token" in it) return `${it.token} ${it.start}`;
    const isOneToken = it.children.length === 1 && "token" in it.children[0];
    return it.start === it.end || isOneToken ? [] : `${it.symbol} ${it.start} ${it.end}`;
  });
  return keys.sort().join();
}

/** What a term can do when it sees the next character: Antimirov's partial derivatives, with conditions. */

import { contains } from "../../text/charset.js";
import type { Condition } from "../../text/condition.js";
import { CARRIAGE_RETURN, LINE_FEED, type Term, type Terms } from "./terms.js";

/** The next character's code point, or this. */
export const END = -1;

/** One move of a term on the next character. */
export interface Derivative {
  /** End here, consume the character, or call the routine with this number. */
  readonly does: "accept" | "consume" | number;
  /** What is left to match after that. */
  readonly rest: Term;
  /** The conditions that must hold here, and that the next character does not settle. */
  readonly when: readonly Condition[];
}

const NO_MOVES: readonly Derivative[] = [];

/** The moves of all terms on one character. */
export class Derivatives {
  readonly #known = new Map<Term, readonly Derivative[]>();
  readonly #entered = new Set<number>();
  readonly #accept: Derivative;

  constructor(
    private readonly terms: Terms,
    private readonly next: number,
  ) {
    this.#accept = { does: "accept", rest: terms.empty, when: [] };
  }

  movesOf(term: Term): readonly Derivative[] {
    // Most terms are the rest of a literal, and most characters are not its next.
    if (term.kind === "then" && term.first.kind === "set" && !contains(term.first.set, this.next))
      return NO_MOVES;
    let moves = this.#known.get(term);
    if (moves) return moves;
    moves = this.#derive(term);
    if (moves.length > 0) this.terms.spend(moves.length);
    this.#known.set(term, (moves = distinct(moves)));
    return moves;
  }

  #derive(term: Term): readonly Derivative[] {
    const accept = this.#accept;
    switch (term.kind) {
      case "empty":
        return [accept];
      case "set":
        return contains(term.set, this.next) ? [{ ...accept, does: "consume" }] : NO_MOVES;
      case "condition": {
        const verdict = settle(term.condition, this.next);
        if (verdict === undefined) return [{ ...accept, when: [term.condition] }];
        return verdict ? [accept] : NO_MOVES;
      }
      case "choice":
        return term.items.flatMap((item) => this.movesOf(item));
      case "then":
        return this.#sequence(term);
      case "repeat":
        return [accept, ...this.#followedBy(this.movesOf(term.item), term)];
      case "reject":
        return this.#reject(this.movesOf(term.item), this.movesOf(term.rejected));
      case "call":
        return this.#mayStart(term.routine) ? [{ ...accept, does: term.routine }] : NO_MOVES;
    }
  }

  /** Goes along the sequence for as long as its items can match no text. */
  #sequence(term: Term): Derivative[] {
    const moves: Derivative[] = [];
    let skipping: readonly Derivative[] = [this.#accept];
    for (; skipping.length > 0 && term.kind === "then"; term = term.rest) {
      const here = after(skipping, this.movesOf(term.first));
      for (const move of this.#followedBy(here, term.rest)) moves.push(move);
      skipping = distinct(here.filter(({ does }) => does === "accept"));
    }
    return skipping.length > 0 ? [...moves, ...after(skipping, this.movesOf(term))] : moves;
  }

  #followedBy(moves: readonly Derivative[], rest: Term): Derivative[] {
    const going = moves.filter(({ does }) => does !== "accept");
    return going.map((move) => ({ ...move, rest: this.terms.then(move.rest, rest) }));
  }

  #reject(moves: readonly Derivative[], rejecting: readonly Derivative[]): Derivative[] {
    const rejectsHere = rejecting.some(({ does }) => does === "accept");
    const rejected = this.terms.choice(
      rejecting.filter(({ does }) => does === "consume").map(({ rest }) => rest),
    );
    return moves.flatMap((move) => {
      if (move.does === "accept") return rejectsHere ? [] : [move];
      return [{ ...move, rest: this.terms.reject(move.rest, rejected) }];
    });
  }

  /** A routine that is met again through left recursion is assumed to start with any character. */
  #mayStart(routine: number): boolean {
    if (this.#entered.has(routine)) return true;
    this.#entered.add(routine);
    const mayStart = this.movesOf(this.terms.routines[routine].body).length > 0;
    this.#entered.delete(routine);
    return mayStart;
  }
}

/** The moves, each also under the conditions of each empty match that leads to them. */
function after(prefixes: readonly Derivative[], moves: readonly Derivative[]): Derivative[] {
  return prefixes.flatMap(({ when }) =>
    moves.map((move) => ({ ...move, when: [...new Set([...when, ...move.when])] })),
  );
}

/** Drops each move that another makes under no more conditions. */
function distinct(moves: readonly Derivative[]): readonly Derivative[] {
  if (moves.length < 2) return moves;
  const kept = new Map<Term, Derivative[]>();
  for (const move of moves.toSorted((a, b) => a.when.length - b.when.length)) {
    const same = kept.get(move.rest) ?? [];
    const covers = ({ does, when }: Derivative): boolean =>
      does === move.does && when.every((it) => move.when.includes(it));
    if (!same.some(covers)) kept.set(move.rest, [...same, move]);
  }
  return [...kept.values()].flat();
}

/** Whether the condition holds, if the next character is enough to tell. */
function settle(condition: Condition, next: number): boolean | undefined {
  if (condition.kind === "lineEnd" && next !== CARRIAGE_RETURN)
    return next === END || next === LINE_FEED;
  if (condition.kind !== "follow") return undefined;
  const begun = condition.words.filter((word) => word.length === 0 || contains(word[0], next));
  if (begun.length === 0) return condition.negated;
  return begun.some((word) => word.length <= 1) ? !condition.negated : undefined;
}

/**
 * What a search over all texts knows around its position: the character before it, and what the
 * conditions met so far demand of the characters to come. A context that no text fits is `undefined`.
 *
 * Where conditions look for the ends of lines, every carriage return is taken to have a line feed
 * after it. `$` also holds at a bare one, which would make `"//" ![\n]* $` end in two places.
 */

import { CODE_POINTS, contains, range, type CharSet } from "../../text/charset.js";
import type { Condition } from "../../text/condition.js";
import { READABLE } from "../spelling/samples.js";

/** An index into `Lookaround.characters`. It stands for all the characters that nothing tells apart. */
export type Letter = number;
/** A bit for each letter. */
export type Letters = bigint;

/** One of the words must start here, or none may. The first letter of each is still to come. */
interface Demand {
  readonly words: readonly (readonly Letters[])[];
  readonly wanted: boolean;
}

export interface Context {
  readonly id: number;
  /** Letters that no condition tells apart behind a position are remembered as one. */
  readonly previous: Letter;
  readonly next: Letters;
  readonly demands: readonly Demand[];
}

const [LINE_FEED, CARRIAGE_RETURN] = [range(10), range(13)];
/** The code point of the letter that stands before the start of a text, and after its end. */
const EDGE = -1;

export class Lookaround {
  /** A code point for each letter, the most readable first. */
  readonly characters: readonly number[];
  /** The last letter: the edge of the text. */
  readonly edge: Letter;
  readonly start: Context;
  /** Are texts with a bare carriage return left out? */
  readonly seesLines: boolean;
  readonly #all: Letters;
  readonly #asPrevious: Letter[];
  readonly #contexts = new Map<string, Context>();
  readonly #advanced: (Context | undefined)[][] = [];
  readonly #letters = new Map<CharSet, Letters>();
  readonly #words = new Map<Condition, Letters[][]>();

  /** `classOf` tells apart what the caller must, and changes only at the `bounds`. */
  constructor(
    conditions: readonly Condition[],
    bounds: Iterable<number>,
    classOf: (codePoint: number) => unknown,
  ) {
    const setsOf = (condition: Condition): readonly CharSet[] =>
      "words" in condition ? condition.words.flat() : [LINE_FEED, CARRIAGE_RETURN];
    const distinct = (sets: CharSet[]): CharSet[] => [
      ...new Map(sets.map((set) => [set.join(), set])).values(),
    ];
    const sets = distinct(conditions.flatMap(setsOf));
    const behind = distinct(conditions.filter((it) => !looksAhead(it)).flatMap(setsOf));
    const among = (some: CharSet[], point: number): string =>
      some.map((set) => Number(contains(set, point))).join("");

    const points = [
      ...Array.from(READABLE, (character) => character.charCodeAt(0)),
      ...Array.from({ length: 94 }, (_, i) => 33 + i),
      ...[...bounds, ...sets.flat(), 0].filter((point) => point < CODE_POINTS),
    ];
    const byClass = new Map<string, number>();
    for (const point of new Set(points)) {
      const key = `${String(classOf(point))} ${among(sets, point)}`;
      if (!byClass.has(key)) byClass.set(key, point);
    }
    this.characters = [...byClass.values(), EDGE];
    this.edge = byClass.size;
    this.#all = (2n << BigInt(this.edge)) - 1n;
    this.seesLines = conditions.some((it) => !("words" in it));
    const seesStart = conditions.some(({ kind }) => kind === "lineStart" || kind === "column");
    const keys = this.characters.map((it) => (it === EDGE && seesStart ? "^" : among(behind, it)));
    this.#asPrevious = keys.map((key) => keys.indexOf(key));
    this.start = this.#intern(this.#asPrevious[this.edge], this.#all, [])!;
  }

  textOf(letter: Letter): string {
    return letter === this.edge ? "" : String.fromCodePoint(this.characters[letter]);
  }

  lettersIn(set: CharSet): Letters {
    let letters = this.#letters.get(set);
    if (letters === undefined) {
      letters = 0n;
      for (const [letter, point] of this.characters.entries())
        if (point !== EDGE && contains(set, point)) letters |= bitOf(letter);
      this.#letters.set(set, letters);
    }
    return letters;
  }

  /** Only these letters may come next. */
  narrow({ previous, next, demands }: Context, letters: Letters): Context | undefined {
    return this.#intern(previous, next & letters, demands);
  }

  /** The condition holds here, or it does not. */
  assume(context: Context, condition: Condition, holds = true): Context | undefined {
    if (!looksAhead(condition))
      return this.holdsAfter(context.previous, condition) === !holds ? undefined : context;
    const wanted = holds !== ("negated" in condition && condition.negated);
    const { previous, next, demands } = context;
    return this.#intern(previous, next, [...demands, { words: this.#wordsOf(condition), wanted }]);
  }

  /** Does the condition look further behind than the context remembers? */
  isUnknown({ previous }: Context, condition: Condition): boolean {
    return !looksAhead(condition) && this.holdsAfter(previous, condition) === undefined;
  }

  /** For a condition that looks behind. `undefined` if one letter does not decide it. */
  holdsAfter(previous: Letter, condition: Condition): boolean | undefined {
    const point = this.characters[previous];
    if (!("words" in condition)) {
      const startsLine = point === EDGE || contains(LINE_FEED, point);
      if (condition.kind !== "column" || condition.column === 0) return startsLine;
      return startsLine ? false : undefined;
    }
    const open = condition.words.filter((it) => it.length === 0 || contains(it.at(-1)!, point));
    if (open.length === 0) return condition.negated;
    return open.some(({ length }) => length <= 1) ? !condition.negated : undefined;
  }

  /** The context after each letter. */
  successors(context: Context): readonly (Context | undefined)[] {
    return (this.#advanced[context.id] ??= this.characters.map((_, letter) => {
      const bit = bitOf(letter);
      if (!(context.next & bit)) return undefined;
      const demands = context.demands.map(({ words, wanted }) => ({
        words: words.filter(([first]) => first & bit).map((word) => word.slice(1)),
        wanted,
      }));
      const isReturn = this.seesLines && contains(CARRIAGE_RETURN, this.characters[letter]);
      const next = isReturn ? this.lettersIn(LINE_FEED) : this.#all;
      return this.#intern(this.#asPrevious[letter], next, demands);
    }));
  }

  #wordsOf(condition: Condition): Letters[][] {
    let words = this.#words.get(condition);
    if (words) return words;
    words =
      "words" in condition
        ? condition.words.map((word) => word.map((set) => this.lettersIn(set)))
        : [[this.lettersIn(LINE_FEED) | bitOf(this.edge)]];
    this.#words.set(condition, words);
    return words;
  }

  /** Settles the demands that are met or broken, and folds those on one letter into `next`. */
  #intern(previous: Letter, next: Letters, all: readonly Demand[]): Context | undefined {
    const open = new Map<string, Demand>();
    for (const { words, wanted } of all) {
      if (words.some(({ length }) => length === 0)) {
        if (wanted) continue;
        return undefined;
      }
      const longer = words.filter(({ length }) => length > 1);
      const firsts = (some: Demand["words"]): Letters => some.reduce((sum, [it]) => sum | it, 0n);
      next &= wanted ? firsts(words) : ~firsts(words.filter(({ length }) => length === 1));
      const rest = { words: wanted ? words : longer, wanted };
      if (longer.length > 0) open.set(`${wanted} ${rest.words.join(";")}`, rest);
    }
    if (next === 0n) return undefined;
    const key = `${previous} ${next} ${[...open.keys()].sort().join("|")}`;
    let context = this.#contexts.get(key);
    if (!context) {
      context = { id: this.#contexts.size, previous, next, demands: [...open.values()] };
      this.#contexts.set(key, context);
    }
    return context;
  }
}

export const bitOf = (letter: Letter): Letters => 1n << BigInt(letter);

const looksAhead = ({ kind }: Condition): boolean => kind === "follow" || kind === "lineEnd";

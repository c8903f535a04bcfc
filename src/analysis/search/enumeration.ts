/** Every sentence of a given length, each once, built from the shorter strings of each symbol. */

import type { ItemId } from "../../compile/automaton/rules.js";
import type { Column } from "../../runtime/tables.js";
import type { Sentence } from "../sentences/sentence.js";
import type { Yields } from "../sentences/yields.js";

class TooMany extends Error {}

export class Enumeration {
  /** By column, then by length. */
  readonly #ofColumn: Sentence[][][];
  /** The same, but only the strings that are split over several children, or are one token. */
  readonly #ofSplits: Sentence[][][];
  #made = 0;
  #allowed = 0;

  /** The rules must be plain, with one entry point. `poll` is called now and then. */
  constructor(
    private readonly yields: Yields,
    private readonly poll: () => void,
  ) {
    this.#ofColumn = yields.rules.rulesOf.map(() => []);
    this.#ofSplits = yields.rules.rulesOf.map(() => []);
  }

  /** Gives `undefined` if that takes more than `allowed` strings, counting all the lengths so far. */
  sentences(length: number, allowed: number): readonly Sentence[] | undefined {
    this.#allowed = allowed;
    try {
      return this.#strings(this.yields.rules.after[0][0], length);
    } catch (error) {
      if (error instanceof TooMany) return undefined;
      throw error;
    }
  }

  #strings(column: Column, length: number): readonly Sentence[] {
    const shortest = this.yields.ofColumn[column];
    if (shortest === undefined || length < shortest.length) return [];
    if (length === 0 || this.yields.rules.isTerminal(column))
      return length === shortest.length ? [shortest] : [];
    return (this.#ofColumn[column][length] ??= this.#union(
      this.#unitClosure(column).map((other) => this.#splits(other, length)),
    ));
  }

  /** Each B such that A ⇒* B. Uniting their splits, in place of recursing, ends on cyclic grammars. */
  #unitClosure(column: Column): Column[] {
    const { rules, ofRest } = this.yields;
    const found = new Set([column]);
    for (const lhs of found) {
      for (const rule of rules.rulesOf[lhs]) {
        for (let item = rules.firstItem[rule]; !rules.isComplete(item); item++) {
          const [child] = rules.after[item];
          if (ofRest[item + 1] === "" && !rules.isTerminal(child)) found.add(child);
          if (this.yields.ofPart(item) !== "") break;
        }
      }
    }
    return [...found];
  }

  #splits(column: Column, length: number): Sentence[] {
    const { rules } = this.yields;
    return (this.#ofSplits[column][length] ??= this.#union(
      rules.rulesOf[column].map((rule) => this.#ofRule(rules.firstItem[rule], length)),
    ));
  }

  /** Works from the last part to the first, keeping the strings of the rest by their length. */
  #ofRule(first: ItemId, length: number): Sentence[] {
    const { rules, ofRest } = this.yields;
    const least = ofRest[first]?.length ?? Infinity;
    if (least > length) return [];
    let rests = new Map<number, Sentence[]>([[0, [""]]]);
    for (
      let item = first + rules.rules[rules.ruleOf[first]].rhs.length - 1;
      item >= first;
      item--
    ) {
      const [child] = rules.after[item];
      const room = length - (least - ofRest[item]!.length);
      const longest = rules.isTerminal(child) ? 1 : length - 1;
      const longer = new Map<number, Sentence[]>();
      for (const [size, tails] of rests) {
        const most = Math.min(longest, room - size);
        for (let own = item === first ? room - size : 0; own <= most; own++) {
          const heads = this.#strings(child, own);
          if (heads.length === 0) continue;
          if (!longer.has(size + own)) longer.set(size + own, []);
          this.#addProduct(heads, tails, longer.get(size + own)!);
        }
      }
      rests = longer;
    }
    return rests.get(length) ?? [];
  }

  #addProduct(heads: readonly Sentence[], tails: readonly Sentence[], into: Sentence[]): void {
    this.#spend(heads.length * tails.length);
    for (const head of heads) for (const tail of tails) into.push(head + tail);
  }

  #union(lists: readonly Sentence[][]): Sentence[] {
    const all = new Set<Sentence>();
    for (const list of lists) {
      this.#spend(list.length / 4);
      for (const sentence of list) all.add(sentence);
    }
    return [...all];
  }

  #spend(strings: number): void {
    if ((this.#made += strings) > this.#allowed) throw new TooMany();
    this.poll();
  }
}

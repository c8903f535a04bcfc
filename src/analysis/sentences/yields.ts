/** The shortest strings of tokens that symbols and the suffixes of rules derive. */

import type { ItemId, Rule, RuleSet } from "../../compile/automaton/rules.js";
import { productiveProductions } from "../../grammar/derives.js";
import type { Terminal } from "../../grammar/grammar.js";
import type { Column } from "../../runtime/tables.js";
import { joined, shorter, yieldOf, type Sentence } from "./sentence.js";

/** `undefined` where there is no such string. */
interface Shortest {
  readonly ofColumn: (Sentence | undefined)[];
  /** Of what follows each item's dot. */
  readonly ofRest: (Sentence | undefined)[];
}

export class Yields {
  readonly ofColumn: readonly (Sentence | undefined)[];
  readonly ofRest: readonly (Sentence | undefined)[];
  readonly #starting = new Map<Column, Shortest>();

  /** Only the terminals that are `usable` may occur. */
  constructor(
    readonly rules: RuleSet,
    usable: (terminal: Terminal) => boolean = () => true,
  ) {
    const ofTerminals = rules.grammar.terminals.map((terminal) =>
      terminal.role === "end" || usable(terminal) ? yieldOf(terminal) : undefined,
    );
    const shortest = this.#fixpoint(ofTerminals, "", (item, { ofColumn, ofRest }) =>
      joined(shortestOf(rules.after[item], ofColumn), ofRest[item + 1]),
    );
    this.ofColumn = shortest.ofColumn;
    this.ofRest = shortest.ofRest;
  }

  /** Of the one part after an item's dot. */
  ofPart(item: ItemId): Sentence | undefined {
    return shortestOf(this.rules.after[item], this.ofColumn);
  }

  /** Of what follows an item's dot, if that must begin with this terminal. */
  startingWith(terminal: Column, item: ItemId): Sentence | undefined {
    let shortest = this.#starting.get(terminal);
    if (!shortest) {
      const seeds = this.ofColumn.map((text, column) => (column === terminal ? text : undefined));
      shortest = this.#fixpoint(seeds, undefined, (at, { ofColumn, ofRest }) =>
        shorter(
          joined(shortestOf(this.rules.after[at], ofColumn), this.ofRest[at + 1]),
          this.rules.mayBeEmpty(this.rules.after[at]) ? ofRest[at + 1] : undefined,
        ),
      );
      this.#starting.set(terminal, shortest);
    }
    return shortest.ofRest[item];
  }

  /** Sweeps the items from last to first, until no column gets a shorter string. */
  #fixpoint(
    ofColumn: (Sentence | undefined)[],
    ofNothing: Sentence | undefined,
    restOf: (item: ItemId, known: Shortest) => Sentence | undefined,
  ): Shortest {
    const { rules } = this;
    const known = { ofColumn, ofRest: rules.after.map((): Sentence | undefined => undefined) };
    for (let changed = true; changed;) {
      changed = false;
      for (let item = rules.after.length - 1; item >= 0; item--) {
        let rest = rules.isComplete(item) ? ofNothing : restOf(item, known);
        const { lhs, production } = rules.rules[rules.ruleOf[item]];
        // The `error` on which a partial parser accepts is no part of the sentence.
        if (!production && rules.dotOf(item) > 0) rest ??= ofNothing;
        if (rest !== undefined && rest.length > LONGEST) rest = undefined;
        known.ofRest[item] = rest;
        if (!production || rest === undefined || rules.dotOf(item) > 0) continue;
        if (rest.length >= (ofColumn[lhs]?.length ?? Infinity)) continue;
        ofColumn[lhs] = rest;
        changed = true;
      }
    }
    return known;
  }
}

/** Shortest strings can double with each rule. No search gets this far, so longer ones count as none. */
export const LONGEST = 10_000;

/** The length of the longest string of the first start rule, whose rules must be plain. */
export function longestSentence({ rules, ofColumn }: Yields): number {
  const longest = ofColumn.map(
    (it, column) => (rules.isTerminal(column) ? it?.length : undefined) ?? -Infinity,
  );
  const lengthOf = ({ rhs }: Rule): number => rhs.reduce((sum, [it]) => sum + longest[it], 0);
  // Without a cycle that adds tokens, the lengths settle. With one, they soon pass any limit.
  const used = new Set(rules.after[0]);
  // `Yields` would not do: it gives up on a symbol whose every string is very long.
  const productive = new Set(productiveProductions(rules.grammar));
  const usable = ({ production }: Rule): boolean => productive.has(production!);
  for (const column of used)
    for (const rule of rules.rulesOf[column].map((id) => rules.rules[id]).filter(usable))
      for (const [part] of rule.rhs) used.add(part);
  const inUse = rules.rules.filter(({ lhs }) => used.has(lhs)).reverse();
  for (let changed = true; changed;) {
    changed = false;
    for (const rule of inUse) {
      const length = lengthOf(rule);
      if (length > LONGEST_FINITE) return Infinity;
      if (length > longest[rule.lhs]) [longest[rule.lhs], changed] = [length, true];
    }
  }
  return Math.max(0, longest[rules.after[0][0]]);
}

/** A finite language with longer sentences is taken for an infinite one. */
const LONGEST_FINITE = 200;

function shortestOf(
  columns: readonly Column[],
  ofColumn: readonly (Sentence | undefined)[],
): Sentence | undefined {
  let best: Sentence | undefined;
  for (const column of columns) best = shorter(best, ofColumn[column]);
  return best;
}

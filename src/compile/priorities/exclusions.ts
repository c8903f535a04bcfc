/** Why a position of a rule does not allow some class, or any class of some production. */

import { opposite, SIDES } from "../../grammar/derives.js";
import type { Production } from "../../grammar/grammar.js";
import type { Column } from "../../runtime/tables.js";
import type { Cause } from "../../semantics/semantics.js";
import type { ItemId, RuleSet } from "../automaton/rules.js";
import type { MarkedClass } from "./classes.js";
import type { Marking, Marks } from "./marks.js";
import { widestSlot } from "./slots.js";

/**
 * A mark may be barred by the parent itself, or by an ancestor that the parent would pass it on to.
 * Then it shows only in the items that a state has `kept` of the parent: no class after their dots
 * has the mark.
 */
export class Exclusions {
  readonly #marksAt = new Map<readonly Column[], Marks>();
  /** The marks that all the classes of a production have. */
  readonly #common = new Map<Production | undefined, Marks>();

  constructor(
    private readonly rules: RuleSet,
    private readonly marking: Marking,
  ) {
    for (const { production, lhs } of rules.rules)
      this.#common.set(production, (this.#common.get(production) ?? -1n) & this.#marksOf(lhs));
  }

  ofClass(
    parent: Production,
    position: number,
    column: Column,
    kept?: readonly ItemId[],
  ): Cause | undefined {
    const { marking } = this;
    const child = this.rules.classOf(column) as MarkedClass | undefined;
    if (!child) return undefined;
    const barred = marking.down(widestSlot(marking.nesting, parent, position), 0n);
    const missing = kept ? child.marks & ~this.#allowed(kept) : 0n;
    return (
      this.#sourceOf(column, child.marks & barred) ??
      marking.nesting.excepted(parent.rhs[position], child.productions[0].label) ??
      this.#sourceOf(column, missing) ??
      (kept && this.#sourceOf(column, child.marks & ~this.#nearest(child.marks, kept)))
    );
  }

  ofProduction(
    parent: Production,
    position: number,
    child: Production,
    kept: readonly ItemId[],
  ): Cause | undefined {
    const { nesting } = this.marking;
    const sides = SIDES.filter((side) => nesting.possibleOperands(parent, side).includes(position));
    const missing = (this.#common.get(child) ?? 0n) & ~this.#allowed(kept);
    return (
      sides.map((side) => nesting.barred(parent, side).get(child)).find(Boolean) ??
      nesting.excepted(parent.rhs[position], child.label) ??
      this.#barOn(child, missing) ??
      nesting.tails?.of(parent).find(({ from, to }) => from <= position && position < to)?.place
        .cause ??
      this.marking.placeAmong(missing)
    );
  }

  #marksOf(column: Column): Marks {
    return (this.rules.classOf(column) as MarkedClass | undefined)?.marks ?? 0n;
  }

  #allowed(items: readonly ItemId[]): Marks {
    let allowed = 0n;
    for (const columns of new Set(items.map((item) => this.rules.after[item]))) {
      if (!this.#marksAt.has(columns))
        this.#marksAt.set(
          columns,
          columns.reduce((all, it) => all | this.#marksOf(it), 0n),
        );
      allowed |= this.#marksAt.get(columns)!;
    }
    return allowed;
  }

  /** Where only a combination of marks is barred: as many of them as some allowed class has. */
  #nearest(marks: Marks, items: readonly ItemId[]): Marks {
    let nearest = 0n;
    for (const column of new Set(items.flatMap((item) => this.rules.after[item]))) {
      const shared = this.#marksOf(column) & marks;
      if ((shared & nearest) === nearest) nearest = shared;
    }
    return nearest;
  }

  #barOn(production: Production, marks: Marks): Cause | undefined {
    return SIDES.map((side) => this.marking.barAmong(marks, production, opposite(side))).find(
      Boolean,
    );
  }

  /** Looks down from a class for the nearest production that gives it one of these marks. */
  #sourceOf(top: Column, marks: Marks): Cause | undefined {
    const { rules, marking } = this;
    const wanted = marking.onBothEdges(marks);
    const columns = new Set(marks ? [top] : []);
    const seen = new Set<readonly Column[]>();
    for (const column of columns) {
      for (const { production, rhs } of rules.rulesOf[column].map((id) => rules.rules[id])) {
        const cause = this.#barOn(production!, marks);
        if (cause) return cause;
        for (const position of rhs.filter((it) => !seen.has(it))) {
          seen.add(position);
          if (position.every((it) => this.#marksOf(it) & wanted))
            position.forEach((it) => columns.add(it));
        }
      }
    }
    return marking.placeAmong(marks);
  }
}

/** `priority` and `deep`: which productions may not be the outermost operands of which. */

import { nullableSymbols, operandsOf, opposite, type Side } from "../grammar/derives.js";
import type { Grammar, GrammarSymbol, Part, Production } from "../grammar/grammar.js";
import { quoted } from "../text/excerpt.js";
import type { PriorityOrder } from "./priorities.js";
import { nameOf, type Cause } from "./semantics.js";

export class Nesting {
  /** The symbols that an operand can hide behind. Only `deep` looks past them. */
  readonly transparent: ReadonlySet<GrammarSymbol>;
  readonly #bars = {
    left: new Map<Production, Map<Production, Cause>>(),
    right: new Map<Production, Map<Production, Cause>>(),
  };

  /** With `deep`, a bar holds down the whole of the operand's spine that faces its parent. */
  constructor(
    grammar: Grammar,
    readonly order: PriorityOrder,
    readonly deep: boolean,
  ) {
    this.transparent = deep ? nullableSymbols(grammar) : new Set();
  }

  /** The outermost operands on one side, when every part that can be looked past is empty. */
  possibleOperands(production: Production, side: Side): number[] {
    return operandsOf(production, side, (i) => this.transparent.has(production.rhs[i].symbol));
  }

  mayRecurse(production: Production, side: Side): boolean {
    return this.possibleOperands(production, side).length > 0;
  }

  /**
   * The children barred from a parent's outermost operand on one side. A child competes for that
   * operand only at the end where it is itself open, so it must be recursive on the other side.
   */
  barred(parent: Production, side: Side): ReadonlyMap<Production, Cause> {
    let bars = this.#bars[side].get(parent);
    if (bars) return bars;
    bars = new Map();
    for (const child of this.mayRecurse(parent, side) ? parent.lhs.productions : []) {
      const cause = this.mayRecurse(child, opposite(side)) && this.#cause(parent, side, child);
      if (cause) bars.set(child, cause);
    }
    this.#bars[side].set(parent, bars);
    return bars;
  }

  #cause(parent: Production, side: Side, child: Production): Cause | undefined {
    const priority = this.order.above(parent, child);
    if (priority) {
      const reason = `${nameOf(parent)} binds tighter than ${nameOf(child)}`;
      return { declaration: priority, reason };
    }

    // A `left` group nests only on the left, a `right` one on the right, and `non-assoc` on neither.
    const groups = this.order.groupsOf(parent, child);
    const group = groups.find(({ associativity }) => this.order.read(associativity) !== side);
    if (!group) return undefined;
    const associativity = this.order.read(group.associativity);
    const subject =
      parent === child ? `${nameOf(parent)} is` : `${nameOf(parent)} and ${nameOf(child)} are`;
    const reason = `${subject} ${associativity.replace("-assoc", "")}-associative`;
    return { declaration: group, reason, intended: associativity === "non-assoc" };
  }

  /** `E!label` bars every production with the label, at that one position. */
  excepted({ excepts }: Part, label: string | undefined): Cause | undefined {
    const except = this.order.relaxed ? undefined : excepts?.find((other) => other.label === label);
    if (!except) return undefined;
    const reason = `${quoted(except.label)} is excepted here`;
    return { declaration: except, reason, intended: true };
  }
}

/**
 * `priority`, `deep` and `greedy`: which productions may not be the outermost operands of which.
 *
 * All three have the same bars, and differ in how far they look for an operand:
 * - `priority`: the first or the last child, if it is of its parent's sort.
 * - `deep`: also behind empty children. A bar holds for the operand's operands that face the parent.
 * - `greedy`: also inside the outermost non-empty child, at the first node of the sort on its edge.
 */

import { opposite, type Side } from "../grammar/derives.js";
import { Edges } from "../grammar/edges.js";
import type { Grammar, GrammarSymbol, Part, Production } from "../grammar/grammar.js";
import { quoted } from "../text/excerpt.js";
import type { PriorityOrder } from "./priorities.js";
import { nameOf, type Cause, type NestingSemantics } from "./semantics.js";
import { Tails } from "./tails.js";

export class Nesting {
  /** Under `deep` and `greedy`. */
  readonly deep: boolean;
  /** Under `greedy`. */
  readonly tails: Tails | undefined;
  readonly edges: Edges;
  /** The symbols that an operand can hide behind. */
  readonly transparent: ReadonlySet<GrammarSymbol>;
  readonly #declared: ReadonlySet<Production>;
  readonly #recursive = {
    left: new Map<Production, boolean>(),
    right: new Map<Production, boolean>(),
  };
  readonly #bars = {
    left: new Map<Production, Map<Production, Cause>>(),
    right: new Map<Production, Map<Production, Cause>>(),
  };

  constructor(
    grammar: Grammar,
    readonly order: PriorityOrder,
    readonly semantics: NestingSemantics,
  ) {
    this.deep = semantics !== "priority";
    this.edges = new Edges(grammar);
    this.tails = semantics === "greedy" ? new Tails(grammar, this.edges) : undefined;
    this.transparent = this.deep ? this.edges.nullable : new Set();
    this.#declared = new Set([
      ...order.priorities.flatMap(({ higher }) => higher),
      ...order.groups.flatMap(({ members }) => members),
    ]);
  }

  /** The positions that may be outermost on one side, from the outside in. */
  outermost({ rhs }: Production, side: Side): number[] {
    const positions = [];
    for (const position of side === "left" ? rhs.keys() : [...rhs.keys()].reverse()) {
      positions.push(position);
      if (!this.transparent.has(rhs[position].symbol)) break;
    }
    return positions;
  }

  /** The positions that may be an outermost operand, or under `greedy` hold one. */
  possibleOperands(production: Production, side: Side): number[] {
    const { lhs, rhs } = production;
    return this.outermost(production, side).filter((i) =>
      this.semantics === "greedy" ? this.edges.has([rhs[i]], side, lhs) : rhs[i].symbol === lhs,
    );
  }

  mayRecurse(production: Production, side: Side): boolean {
    const known = this.#recursive[side];
    if (!known.has(production))
      known.set(production, this.possibleOperands(production, side).length > 0);
    return known.get(production)!;
  }

  /**
   * The children barred from a parent's outermost operand on one side. A child competes for that
   * operand only at the end where it is itself open, so it must be recursive on the other side.
   */
  barred(parent: Production, side: Side): ReadonlyMap<Production, Cause> {
    let bars = this.#bars[side].get(parent);
    if (bars) return bars;
    bars = new Map();
    const mayBar = this.#declared.has(parent) && this.mayRecurse(parent, side);
    for (const child of mayBar ? parent.lhs.productions : []) {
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

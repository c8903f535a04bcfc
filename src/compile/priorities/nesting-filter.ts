/** The forest route of `priority` and `deep`: bars are handed down from each parent to its operands. */

import type { Context, Filter } from "../../forest/filters/sift.js";
import type { NodeId, Store } from "../../forest/store/store.js";
import { opposite, SIDES, type Side } from "../../grammar/derives.js";
import type { Grammar, Part, Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import type { Cause } from "../../semantics/semantics.js";
import { Contexts } from "./contexts.js";

interface Surroundings {
  /** The ancestors whose bars reach this node, by the side of them that it is on. */
  readonly left: readonly Production[];
  readonly right: readonly Production[];
  /** The part that it stands for, if that has a `!label`. */
  readonly part?: Part;
  /** For a tail: the position of its first child, and whether only empty ones come before. */
  readonly position: number;
  readonly leading: boolean;
}

const FREE: Surroundings = { left: [], right: [], position: 0, leading: true };

export class NestingFilter implements Filter<Cause> {
  readonly #contexts = new Contexts<Surroundings>(({ left, right, part, position, leading }) => {
    const labels = part?.excepts?.map(({ label, span }) => `${label}@${span.start}`).join() ?? "";
    return `${indices(left)}|${indices(right)}|${position}|${leading}|${labels}`;
  });
  readonly rootContext = this.#contexts.numberOf(FREE);

  constructor(
    private readonly store: Store,
    private readonly grammar: Grammar,
    private readonly nesting: Nesting,
  ) {}

  visit(derivation: NodeId, context: Context, contexts: Context[]): Cause | undefined {
    const { store, nesting } = this;
    const production = this.grammar.productions.at(store.production(derivation));
    if (!production) return void (contexts[0] = this.rootContext);
    const around = this.#contexts.at(context);
    const excepted = around.part && nesting.excepted(around.part, production.label);
    if (excepted) return excepted;

    const isSolid = (i: number): boolean =>
      !nesting.deep || !store.isEmpty(store.child(derivation, i));
    let lastSolid = store.arity(derivation) - 1;
    while (lastSolid > 0 && !isSolid(lastSolid)) lastSolid--;
    let { leading } = around;
    for (let i = 0; i < store.arity(derivation); i++) {
      const child = store.child(derivation, i);
      const position = around.position + i;
      if (store.isTail(child)) {
        contexts[i] = this.#contexts.numberOf({ ...around, part: undefined, position, leading });
      } else if (!store.isToken(child)) {
        const part = production.rhs[position];
        const outermost = { left: leading, right: i >= lastSolid };
        const open = part.symbol === production.lhs ? SIDES.filter((side) => outermost[side]) : [];
        const cause = this.#barOn(production, open, around);
        if (cause) return cause;
        contexts[i] = this.#contextOf(production, part, open, around);
      }
      leading &&= !isSolid(i);
    }
    return undefined;
  }

  /** A node that is open on one side is barred by the ancestors of which it is on the other side. */
  #barOn(production: Production, open: readonly Side[], around: Surroundings): Cause | undefined {
    for (const side of open.map(opposite)) {
      for (const ancestor of around[side]) {
        const cause = this.nesting.barred(ancestor, side).get(production);
        if (cause) return cause;
      }
    }
    return undefined;
  }

  #contextOf(parent: Production, part: Part, open: readonly Side[], around: Surroundings): Context {
    if (open.length === 0 && !part.excepts?.length) return this.rootContext;
    const barring = (side: Side): Production[] => {
      const own = open.includes(side) && this.nesting.barred(parent, side).size > 0 ? [parent] : [];
      const inherited = this.nesting.deep && open.includes(opposite(side)) ? around[side] : [];
      return [...new Set([...inherited, ...own])].sort((a, b) => a.index - b.index);
    };
    const excepting = part.excepts?.length ? part : undefined;
    return this.#contexts.numberOf({
      ...FREE,
      left: barring("left"),
      right: barring("right"),
      part: excepting,
    });
  }
}

function indices(productions: readonly Production[]): string {
  return productions.map(({ index }) => index).join();
}

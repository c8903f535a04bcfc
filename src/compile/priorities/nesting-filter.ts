/** The forest route of `priority`, `deep` and `greedy`: each node is told the marks that it may not have. */

import { OTHER_CASE, type Context, type Filter, type Verdict } from "../../forest/filters/sift.js";
import { NO_NODE, type NodeId, type Store } from "../../forest/store/store.js";
import { SIDES } from "../../grammar/derives.js";
import type { Grammar, Part, Production } from "../../grammar/grammar.js";
import type { Cause } from "../../semantics/semantics.js";
import { Contexts } from "./contexts.js";
import type { Marking, Marks } from "./marks.js";
import { slotOf, type Slot } from "./slots.js";

/** An ancestor is barred if it is open, so no node of its sort may be on this edge. */
interface Closing {
  readonly mark: Marks;
  readonly cause: Cause;
}

interface Demands {
  readonly unwanted: Marks;
  readonly closings: readonly Closing[];
  /** The part that the node stands for, if that has a `!label`. */
  readonly part?: Part;
  /** For a node that packs the rest of a derivation: the position of its first child. */
  readonly position: number;
  /** Whether all the children before that are empty. */
  readonly leading: boolean;
  /** The position that must be its first non-empty one, where the child before depends on that. */
  readonly next?: number;
}

const FREE: Demands = { unwanted: 0n, closings: [], position: 0, leading: true };
const ONE_CASE = [undefined];

export class NestingFilter implements Filter<Cause> {
  readonly #causes = new Contexts<Cause>((cause) => cause);
  readonly #parts = new Contexts<Part | undefined>((part) => part);
  readonly #contexts = new Contexts<Demands>((it) => {
    const closings = it.closings.map(({ cause }) => this.#causes.numberOf(cause)).join();
    const part = this.#parts.numberOf(it.part);
    return `${it.unwanted.toString(32)} ${closings} ${part} ${it.position} ${it.leading} ${it.next}`;
  });
  readonly rootContext = this.#contexts.numberOf(FREE);
  /** A visit depends only on the production, the context and the shape of the derivation. */
  readonly #known = new Map<string, Cause | Context[]>();

  constructor(
    private readonly store: Store,
    private readonly grammar: Grammar,
    private readonly marking: Marking,
  ) {}

  cases(derivation: NodeId, context: Context): number {
    return this.#nextPositions(derivation, this.#contexts.at(context)).length;
  }

  visit(derivation: NodeId, context: Context, contexts: Context[], index: number): Verdict<Cause> {
    const { store } = this;
    const production = this.grammar.productions.at(store.production(derivation));
    if (!production) return void (contexts[0] = this.rootContext);
    const demands = this.#contexts.at(context);
    const arity = store.arity(derivation);
    const isPacked = arity > 0 && store.isTail(store.child(derivation, arity - 1));
    let shape = "";
    for (let i = 0; i < arity; i++) shape += store.isEmpty(store.child(derivation, i)) ? "0" : "1";
    let next = this.#nextPositions(derivation, demands)[index];
    if (demands.next !== undefined) {
      const first = shape.indexOf("1");
      if (isPacked && first === arity - 1) next = demands.next;
      else if (demands.position + first !== demands.next) return OTHER_CASE;
      if (demands.position + first > demands.next) return OTHER_CASE;
    }
    const key = `${production.index} ${context} ${shape} ${isPacked} ${next}`;
    let result = this.#known.get(key);
    if (!result)
      this.#known.set(key, (result = this.#judge(production, demands, shape, isPacked, next)));
    if (!Array.isArray(result)) return result;
    for (let i = 0; i < arity; i++) contexts[i] = result[i];
    return undefined;
  }

  /** `shape` has a 1 for each child that is not empty. Its last may pack several parts. */
  #judge(
    production: Production,
    demands: Demands,
    shape: string,
    isPacked: boolean,
    next?: number,
  ): Cause | Context[] {
    const { marking } = this;
    const { part, position, leading, unwanted, closings } = demands;
    if (position === 0) {
      const own = marking.own(production, !shape.includes("1")) & unwanted;
      const cause =
        (part && marking.nesting.excepted(part, production.label)) ??
        closings.find(({ mark }) => mark & own)?.cause ??
        marking.placeAmong(own);
      if (cause) return cause;
    }
    const last = shape.length - 1;
    const isEmpty = (at: number): boolean => {
      if (at < position) return leading;
      if (at < (next ?? 0) && at >= position + last) return true;
      return shape[Math.min(at - position, last)] === "0";
    };
    const contexts: Context[] = [];
    for (let i = 0; i < shape.length - (isPacked ? 1 : 0); i++) {
      const slot = slotOf(marking.nesting, production, position + i, isEmpty);
      const result = this.#demandsOn(slot, demands);
      if ("reason" in result) return result;
      contexts.push(this.#contexts.numberOf(result));
    }
    if (!isPacked) return contexts;
    const rest = {
      position: position + last,
      leading: leading && !shape.slice(0, -1).includes("1"),
    };
    return [...contexts, this.#contexts.numberOf({ unwanted, closings, next, ...rest })];
  }

  /** Gives a cause if the child, being its parent's operand, is all that it takes to bar the parent. */
  #demandsOn(slot: Slot, parent: Demands): Demands | Cause {
    const { production, position } = slot;
    const part = production.rhs[position];
    if (part.symbol.kind === "terminal") return FREE;
    const unwanted = this.marking.down(slot, parent.unwanted);
    const closings = parent.closings.filter(({ mark }) => mark & unwanted);
    for (const side of SIDES) {
      const mark = unwanted & this.marking.presenceOf(production.lhs, side);
      if (!mark) continue;
      const cause = this.marking.barAmong(parent.unwanted, production, side)!;
      if (part.symbol === production.lhs) return cause;
      closings.unshift({ mark, cause });
    }
    return { ...FREE, unwanted, closings, part: part.excepts?.length ? part : undefined };
  }

  /**
   * Which tails come next after a child may depend on which of the packed children after it is the
   * first that is not empty. Then there is a case for each that may be.
   */
  #nextPositions(derivation: NodeId, { position }: Demands): readonly (number | undefined)[] {
    const { store } = this;
    const production = this.grammar.productions.at(store.production(derivation));
    const last = store.arity(derivation) - 1;
    if (!production || last < 1 || !this.marking.nesting.tails?.of(production).length)
      return ONE_CASE;
    const rest = store.child(derivation, last);
    if (!store.isTail(rest) || store.isEmpty(rest)) return ONE_CASE;
    let before = last - 1;
    while (before >= 0 && store.isEmpty(store.child(derivation, before))) before--;
    if (before < 0) return ONE_CASE;
    const found = new Set<number>();
    const todo = new Map([[rest, position + last]]);
    for (const [node, start] of todo) {
      for (let each = node; each !== NO_NODE; each = store.next(each)) {
        let i = 0;
        while (store.isEmpty(store.child(each, i))) i++;
        if (store.isTail(store.child(each, i))) todo.set(store.child(each, i), start + i);
        else found.add(start + i);
      }
    }
    return [...found];
  }
}

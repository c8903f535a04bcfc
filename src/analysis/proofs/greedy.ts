/**
 * The argument that `greedy` loses no sentence, given consistent priorities.
 *
 * Read each path from a node down to its operand as one production. Any tree can then be regrouped
 * to obey the bars, as for `deep`. And a tree with a misplaced tail stays a tree if the tail moves
 * inwards. Each step may call for the other, but not for ever: a tail that moves joins a node that
 * begins later, or lies deeper, and regrouping leaves those beginnings where they are. So among the
 * trees whose tails are innermost, from left to right, one obeys both rules.
 */

import { isNonterminal, SIDES, symbolsOf, type Side } from "../../grammar/derives.js";
import type { GrammarSymbol, Nonterminal, Part, Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import type { Tail } from "../../semantics/tails.js";
import { hasConditions, type Language } from "../sentences/language.js";

/** Does `greedy` do anything here that `deep` does not? `ordered` are the sorts with bars. */
export function exceedsDeep(
  nesting: Nesting,
  ordered: ReadonlySet<Nonterminal>,
  { productions }: Language,
): boolean {
  const isIndirect = (it: Production): boolean =>
    SIDES.some((side) =>
      nesting.possibleOperands(it, side).some((i) => it.rhs[i].symbol !== it.lhs),
    );
  return productions.some(
    (it) => nesting.tails?.of(it).length || (ordered.has(it.lhs) && isIndirect(it)),
  );
}

export function proveGreedySafe(
  nesting: Nesting,
  ordered: ReadonlySet<Nonterminal>,
  language: Language,
): string | undefined {
  const argument = new Argument(nesting, [...ordered], language);
  if (!argument.holds()) return undefined;
  return "the priorities are consistent, and a tail can always move to the innermost place for it";
}

class Argument {
  readonly #tails: { production: Production; tail: Tail }[];

  constructor(
    private readonly nesting: Nesting,
    private readonly ordered: readonly Nonterminal[],
    private readonly language: Language,
  ) {
    this.#tails = language.productions.flatMap((production) =>
      nesting.tails!.of(production).map((tail) => ({ production, tail })),
    );
  }

  holds(): boolean {
    return (
      this.ordered.every((sort) => this.#regroups(sort)) &&
      this.#tails.every(({ production, tail }) => this.#staysInnermost(production, tail)) &&
      (this.language.isContextFree || this.#keepsConditions())
    );
  }

  /**
   * An empty operand would change what is outermost in its parent, and a node that is nothing but
   * its operand has the same one on both sides. Another sort with bars on the path to an operand
   * might be regrouped in turn.
   */
  #regroups(sort: Nonterminal): boolean {
    if (this.nesting.transparent.has(sort) || this.#derivesItself(sort)) return false;
    return this.ordered.every(
      (other) => other === sort || !SIDES.some((side) => this.#isOnPath(other, sort, side)),
    );
  }

  /** Where a node begins with an operand, regrouping moves its beginning. So no tail may follow that. */
  #staysInnermost(production: Production, tail: Tail): boolean {
    if (!this.ordered.some((sort) => this.#isOnPath(production.lhs, sort, "left"))) return true;
    const first = this.nesting.outermost(production, "left");
    const holdsOperand = (position: number): boolean =>
      this.ordered.some((sort) => this.nesting.edges.has([production.rhs[position]], "left", sort));
    return !this.nesting
      .tails!.before(production, tail)
      .some((position) => first.includes(position) && holdsOperand(position));
  }

  /** Can the symbol be on the path from a node of the sort to its operand? */
  #isOnPath(symbol: GrammarSymbol, sort: Nonterminal, side: Side): boolean {
    const { edges } = this.nesting;
    return edges.has([{ symbol: sort }], side, symbol) && edges.has([{ symbol }], side, sort);
  }

  #derivesItself(sort: Nonterminal): boolean {
    const alone = ({ productions }: Nonterminal): Nonterminal[] =>
      productions.flatMap((production) => {
        const symbols = symbolsOf(production);
        const needed = symbols.filter((it) => !this.nesting.transparent.has(it));
        return needed.length > 1
          ? []
          : (needed.length === 1 ? needed : symbols).filter(isNonterminal);
      });
    const derived = new Set(alone(sort));
    for (const symbol of derived) for (const next of alone(symbol)) derived.add(next);
    return derived.has(sort);
  }

  /**
   * Neither step touches a token, or a node with no operator and no place on its edges. Conditions
   * on those hold as before, unless a tail takes them from one production to another.
   */
  #keepsConditions(): boolean {
    const { edges } = this.nesting;
    const { grammar, productions } = this.language;
    const moving = [
      ...this.ordered,
      ...this.#tails.flatMap(({ production, tail }) => [production.lhs, tail.place.symbol]),
    ];
    const staysPut = (part: Part): boolean =>
      !edges.nullable.has(part.symbol) &&
      !moving.some((symbol) => SIDES.some((side) => edges.has([part], side, symbol)));
    const changesForm = (production: Production): boolean =>
      this.#tails.some(
        ({ production: longer, tail: { place } }) =>
          production === longer ||
          (production.lhs === place.symbol &&
            [true, false].some((it) => place.fits(production, it))),
      );
    return productions.every((production) => {
      const { rhs, where } = production;
      if (where) return false;
      if (rhs.some(({ layout }, i) => i > 0 && layout !== grammar.layout)) return false;
      const conditional = rhs.filter(hasConditions);
      return conditional.length === 0 || (conditional.every(staysPut) && !changesForm(production));
    });
  }
}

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
import { describeProduction } from "../../grammar/grammar.js";
import type { GrammarSymbol, Nonterminal, Part, Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import type { Tail } from "../../semantics/tails.js";
import { quoted } from "../../text/excerpt.js";
import { hasConditions, type Language } from "../sentences/language.js";
import type { Argument } from "./argument.js";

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
): Argument {
  const obstacle = new Premises(nesting, [...ordered], language).obstacle();
  if (obstacle) return { obstacle };
  return {
    reason:
      "the priorities are consistent, and an optional part can always join the innermost construct that takes it",
  };
}

/** Each method gives what stands in the argument's way, if anything does. */
class Premises {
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

  obstacle(): string | undefined {
    return (
      this.ordered.map((sort) => this.#toRegrouping(sort)).find(Boolean) ??
      this.#tails.map(({ production, tail }) => this.#toMoving(production, tail)).find(Boolean) ??
      (this.language.isContextFree ? undefined : this.#inConditions())
    );
  }

  #toRegrouping(sort: Nonterminal): string | undefined {
    const name = quoted(sort.name);
    if (this.nesting.transparent.has(sort))
      return `${name} can be empty, which changes what is outermost in an operator`;
    if (this.#derivesItself(sort)) return `${name} can consist of itself alone`;
    const other = this.ordered.find(
      (it) => it !== sort && SIDES.some((side) => this.#isOnPath(it, sort, side)),
    );
    return (
      other && `${name} has operands inside ${quoted(other.name)}, which has priorities of its own`
    );
  }

  /** Where a node begins with an operand, regrouping moves its beginning. So no tail may follow that. */
  #toMoving(production: Production, tail: Tail): string | undefined {
    const { nesting } = this;
    const first = nesting.outermost(production, "left");
    const before = nesting.tails!.before(production, tail).filter((it) => first.includes(it));
    const isAfterOperand = (sort: Nonterminal): boolean =>
      this.#isOnPath(production.lhs, sort, "left") &&
      before.some((position) => nesting.edges.has([production.rhs[position]], "left", sort));
    if (!this.ordered.some(isAfterOperand)) return undefined;
    return `in ${quoted(describeProduction(production))} an optional part comes just after the left operand`;
  }

  /** Can the symbol be on the path from a node of the sort to its operand? */
  #isOnPath(symbol: GrammarSymbol, sort: Nonterminal, side: Side): boolean {
    const { edges } = this.nesting;
    return edges.has([{ symbol: sort }], side, symbol) && edges.has([{ symbol }], side, sort);
  }

  #derivesItself(sort: Nonterminal): boolean {
    const alone = ({ productions }: Nonterminal): Nonterminal[] =>
      productions.map(symbolsOf).flatMap((symbols) => {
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
   * Neither step touches a token, or a node with no operator and no tail on its edges. Conditions on
   * those hold as before, if the longer and the shorter form of a production have the same.
   */
  #inConditions(): string | undefined {
    const { edges } = this.nesting;
    const { grammar, productions, countsEmptyNodes } = this.language;
    if (countsEmptyNodes)
      return "moving an optional part might leave too much or too little layout in its place";
    const moving = new Set([
      ...this.ordered,
      ...this.#tails.flatMap(({ production, tail }) => [production.lhs, tail.place.symbol]),
    ]);
    const mayMove = (part: Part): boolean =>
      edges.nullable.has(part.symbol) ||
      [...moving].some((symbol) => SIDES.some((side) => edges.has([part], side, symbol)));
    const elements = new Set(
      productions.filter(({ lhs }) => lhs.shape === "list").flatMap(symbolsOf),
    );
    const isInToken = (lhs: Nonterminal): boolean =>
      lhs.shape === "token" || (lhs.shape === "inline" && !elements.has(lhs));
    const isFragile = (part: Part, position: number): boolean =>
      (position > 0 && part.layout !== grammar.layout) || (hasConditions(part) && mayMove(part));
    const fragile =
      productions.find(
        ({ lhs, rhs, where }) => where ?? (!isInToken(lhs) && rhs.some(isFragile)),
      ) ?? this.#tails.find(({ production, tail }) => !formsAgree(production, tail))?.production;
    return (
      fragile &&
      `moving an operand or an optional part might break a condition or a layout in ${quoted(describeProduction(fragile))}`
    );
  }
}

function formsAgree(longer: Production, { from, place }: Tail): boolean {
  const conditionsOf = ({ rhs }: Production): string =>
    JSON.stringify(
      rhs.slice(0, from).map(({ before, after, rejects }) => [before, after, rejects]),
    );
  const shorter = place.symbol.productions.filter((it) => place.fits(it, false));
  return (
    place.symbol.shape !== "node" ||
    shorter.every((it) => conditionsOf(it) === conditionsOf(longer))
  );
}

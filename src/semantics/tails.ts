/**
 * The second rule of `greedy`: a tail belongs to the innermost place where it fits.
 *
 * A *tail* is a part that its node could do without, where it is not empty. A tree is removed if
 * the last non-empty child before a tail has a *place* for that tail on its right edge, or among
 * the empty children that close a node there. That is the dangling else, and longest match.
 */

import { isNonterminal, symbolsOf } from "../grammar/derives.js";
import type { Edges } from "../grammar/edges.js";
import { describeProduction } from "../grammar/grammar.js";
import type { Grammar, Nonterminal, Part, Production } from "../grammar/grammar.js";
import { quoted } from "../text/excerpt.js";
import { nameOf, type Cause } from "./semantics.js";

/** The nodes at whose end some tail fits. */
export interface Place {
  readonly symbol: Nonterminal;
  fits(production: Production, isEmpty: boolean): boolean;
  readonly cause: Cause;
}

/** The parts of a production from `from` up to `to`. */
export interface Tail {
  readonly from: number;
  readonly to: number;
  readonly place: Place;
  /** `X*` and `X+` share the production for a next element, so this counts only in the place's list. */
  readonly inList?: boolean;
}

export class Tails {
  readonly #of = new Map<Production, Tail[]>();

  /** Keeps only the tails that may come just after a place for them. */
  constructor(
    grammar: Grammar,
    private readonly edges: Edges,
  ) {
    const optional = new Map(grammar.nonterminals.map((it) => [it, placeOfOptional(it)]));
    const lists = new Map<Production, Nonterminal[]>();
    for (const symbol of grammar.nonterminals) {
      if (symbol.shape === "node") this.#addLongerForms(symbol);
      const next = symbol.shape === "list" && nextElementOf(symbol);
      if (next) lists.set(next, [...(lists.get(next) ?? []), symbol]);
    }
    for (const [next, sharing] of lists) {
      for (const list of sharing) {
        const place = (!isSeparated(list) && optional.get(list)) || placeOfElement(list);
        this.#add(next, { from: 1, to: next.rhs.length, place, inList: sharing.length > 1 });
      }
    }
    for (const production of grammar.productions) {
      for (const [from, symbol] of symbolsOf(production).entries()) {
        const place = isNonterminal(symbol) && optional.get(symbol);
        if (place) this.#add(production, { from, to: from + 1, place });
      }
    }
  }

  of(production: Production): readonly Tail[] {
    return this.#of.get(production) ?? [];
  }

  /** The positions that may hold both the last non-empty child before a tail, and a place for it. */
  before({ rhs }: Production, { from, place }: Tail): number[] {
    const { edges } = this;
    const positions = [];
    for (let i = from - 1; i >= 0; i--) {
      if (edges.has([rhs[i]], "right", place.symbol)) positions.push(i);
      if (!edges.nullable.has(rhs[i].symbol)) break;
    }
    return positions;
  }

  #add(production: Production, tail: Tail): void {
    if (this.before(production, tail).length > 0)
      this.#of.set(production, [...this.of(production), tail]);
  }

  /** β is a tail in α β, if α is a production too. */
  #addLongerForms(symbol: Nonterminal): void {
    const forms = new Map(symbol.productions.toReversed().map((it) => [keyOf(it.rhs), it]));
    const lengths = new Set(symbol.productions.map(({ rhs }) => rhs.length));
    for (const longer of symbol.productions) {
      const { rhs } = longer;
      for (const from of lengths) {
        const key = from < rhs.length ? keyOf(rhs.slice(0, from)) : undefined;
        const shorter = key && forms.get(key);
        if (!shorter) continue;
        const reason = `${quoted(namesOf(rhs.slice(from)))} belongs to the innermost ${nameOf(shorter)}`;
        const cause = {
          reason,
          declaration: { text: describeProduction(longer), span: longer.span },
        };
        const fits = (production: Production): boolean => keyOf(production.rhs) === key;
        this.#add(longer, { from, to: rhs.length, place: { symbol, fits, cause } });
      }
    }
  }
}

const placeOfElement = (list: Nonterminal): Place =>
  regularPlace(list, (_, isEmpty) => !isEmpty, "takes all the elements that it can");

/** Where the whole of an `X?` or an `X*` fits. Elements cannot be joined on without their separator. */
function placeOfOptional(symbol: Nonterminal): Place | undefined {
  const isStar = symbol.shape === "list" && symbol.productions.some(({ rhs }) => rhs.length === 0);
  if (isStar && !isSeparated(symbol))
    return regularPlace(symbol, () => true, "takes all the elements that it can");
  if (!isStar && symbol.shape !== "option") return undefined;
  return regularPlace(symbol, (_, isEmpty) => isEmpty, "is filled first");
}

function regularPlace(symbol: Nonterminal, fits: Place["fits"], predicate: string): Place {
  const { name, span } = symbol;
  const reason = `the innermost ${quoted(name)} ${predicate}`;
  return { symbol, fits, cause: { reason, declaration: { text: name, span } } };
}

/** A list's only child is its elements, `X…`, and this is `X…: X… separator X`. */
function nextElementOf(list: Nonterminal): Production {
  const [elements] = list.productions.flatMap(symbolsOf).filter(isNonterminal);
  return elements.productions.find(({ rhs }) => rhs[0].symbol === elements)!;
}

const isSeparated = (list: Nonterminal): boolean =>
  nextElementOf(list).rhs.some(({ separator }) => separator);

const keyOf = (parts: readonly Part[]): string =>
  parts.map(({ symbol }) => symbol.kind[0] + symbol.index).join("");

const namesOf = (parts: readonly Part[]): string =>
  parts.map(({ symbol }) => symbol.name).join(" ");

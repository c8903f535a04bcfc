/** Every tree of a text, by trying every rule on every span. It shares no code with the engine. */

import { isNonterminal, type PlainGrammar } from "./grammar.js";

/** A symbol over a span. The span includes the spaces after it. */
export interface Piece {
  readonly symbol: string;
  readonly start: number;
  readonly end: number;
}

/** A token has no rule. */
export interface PlainTree extends Piece {
  readonly rule?: number;
  readonly children: readonly PlainTree[];
}

const keyOf = ({ symbol, start, end }: Piece) => `${symbol} ${start} ${end}`;

/** A literal matches wherever its text stands, and spaces may come between tokens. */
export class BruteForce {
  readonly #root: Piece;
  readonly #derived = new Set<string>();
  readonly #ways = new Map<string, { rule: number; pieces: Piece[] }[]>();
  readonly #sized = new Map<string, PlainTree[]>();

  constructor(
    private readonly grammar: PlainGrammar,
    private readonly text: string,
    symbol = grammar.rules[0].lhs,
  ) {
    this.#root = { symbol, start: this.#afterSpaces(0), end: text.length };
    for (let start = text.length; start >= 0; start--) {
      for (let known = -1; known < this.#derived.size;) {
        known = this.#derived.size;
        for (const { lhs, rhs } of grammar.rules) {
          for (const pieces of this.#splits(rhs, start))
            this.#derived.add(keyOf({ symbol: lhs, start, end: pieces.at(-1)?.end ?? start }));
        }
      }
    }
  }

  /** Every piece here has a tree, so one that contains itself has infinitely many. */
  count(): bigint | "infinite" {
    const counts = new Map<string, bigint | "infinite">();
    const countOf = (piece: Piece): bigint | "infinite" => {
      if (!isNonterminal(piece.symbol)) return 1n;
      if (counts.has(keyOf(piece))) return counts.get(keyOf(piece))!;
      counts.set(keyOf(piece), "infinite");
      let sum = 0n;
      for (const { pieces } of this.#waysOf(piece)) {
        const factors = pieces.map(countOf);
        if (factors.includes("infinite")) return "infinite";
        sum += (factors as bigint[]).reduce((a, b) => a * b, 1n);
      }
      counts.set(keyOf(piece), sum);
      return sum;
    };
    return countOf(this.#root);
  }

  /** All the trees, which must be finitely many. */
  trees(): PlainTree[] {
    const count = this.count();
    if (count === "infinite") throw new Error("there are infinitely many trees");
    const trees: PlainTree[] = [];
    for (let size = 1; trees.length < count; size++) trees.push(...this.treesOfSize(size));
    return trees;
  }

  /** The trees with exactly this many nodes, not counting tokens. */
  treesOfSize(size: number, piece = this.#root): PlainTree[] {
    if (!isNonterminal(piece.symbol)) return size === 0 ? [{ ...piece, children: [] }] : [];
    if (size === 0) return [];
    const key = `${keyOf(piece)} ${size}`;
    if (!this.#sized.has(key)) {
      const trees = this.#waysOf(piece).flatMap(({ rule, pieces }) =>
        this.#rows(pieces, size - 1).map((children) => ({ ...piece, rule, children })),
      );
      this.#sized.set(key, trees);
    }
    return this.#sized.get(key)!;
  }

  #rows([first, ...rest]: Piece[], size: number): PlainTree[][] {
    if (!first) return size === 0 ? [[]] : [];
    return Array.from({ length: size + 1 }, (_, share) => {
      if (rest.length === 0 && share < size) return [];
      const heads = this.treesOfSize(share, first);
      const tails = heads.length > 0 ? this.#rows(rest, size - share) : [];
      return heads.flatMap((head) => tails.map((tail) => [head, ...tail]));
    }).flat();
  }

  #waysOf(piece: Piece) {
    if (!this.#ways.has(keyOf(piece))) {
      const ways = this.grammar.rules.flatMap(({ lhs, rhs }, rule) =>
        (lhs === piece.symbol ? this.#splits(rhs, piece.start) : [])
          .filter((pieces) => (pieces.at(-1)?.end ?? piece.start) === piece.end)
          .map((pieces) => ({ rule, pieces })),
      );
      this.#ways.set(keyOf(piece), ways);
    }
    return this.#ways.get(keyOf(piece))!;
  }

  /** Each way to lay the symbols end to end from `start`. */
  #splits([symbol, ...rest]: readonly string[], start: number): Piece[][] {
    if (symbol === undefined) return [[]];
    return this.#endsOf(symbol, start).flatMap((end) =>
      this.#splits(rest, end).map((pieces) => [{ symbol, start, end }, ...pieces]),
    );
  }

  #endsOf(symbol: string, start: number): number[] {
    if (!isNonterminal(symbol))
      return this.text.startsWith(symbol, start) ? [this.#afterSpaces(start + symbol.length)] : [];
    const ends = Array.from({ length: this.text.length - start + 1 }, (_, i) => start + i);
    return ends.filter((end) => this.#derived.has(keyOf({ symbol, start, end })));
  }

  #afterSpaces(at: number): number {
    while (this.text[at] === " ") at++;
    return at;
  }
}

/** `(Symbol child …)`, or with labels `(Symbol.r0 child …)`. */
export function show({ symbol, rule, children }: PlainTree, labelled = false): string {
  if (rule === undefined) return symbol;
  const head = labelled ? `${symbol}.r${rule}` : symbol;
  return `(${[head, ...children.map((child) => show(child, labelled))].join(" ")})`;
}

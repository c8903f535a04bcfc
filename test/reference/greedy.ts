/** `greedy` read straight from its definition, on every tree of a grammar with lists and options. */

import { asRascal, isNonterminal, type PlainGrammar } from "./grammar.js";

/** `class` is a token of its own that has the text of the literal in `items`. */
export interface Regular {
  readonly kind: "?" | "*" | "+" | "sequence" | "class";
  readonly items: readonly string[];
  readonly separator?: string;
}

/** The symbol `R0` stands for `regulars[0]`, and so on. No two of those are the same. */
export interface RegularGrammar extends PlainGrammar {
  readonly regulars: readonly Regular[];
}

/** A token has its text as its symbol, and no children. A list is one flat node. */
export interface Node {
  readonly symbol: string;
  readonly rule?: number;
  readonly size: number;
  readonly children?: readonly Node[];
}

export const regularOf = ({ regulars }: RegularGrammar, symbol: string): Regular | undefined =>
  /^R\d+$/.test(symbol) ? regulars[Number(symbol.slice(1))] : undefined;

export function regularAsRascal(grammar: RegularGrammar): string {
  const spell = (symbol: string): string => {
    const regular = regularOf(grammar, symbol);
    if (!regular) return isNonterminal(symbol) ? symbol : `"${symbol}"`;
    const { kind, items, separator } = regular;
    if (kind === "class") return `[${items[0]}]`;
    if (kind === "sequence") return `(${items.map(spell).join(" ")})`;
    return (separator ? `{${spell(items[0])} ${spell(separator)}}` : spell(items[0])) + kind;
  };
  return asRascal(grammar).replace(/\bR\d+\b/g, spell);
}

/** The text has infinitely many trees, or too many to list. */
export class TooMany extends Error {}

const MOST_TREES = 400;

export function allTrees(grammar: RegularGrammar, tokens: readonly string[]): Node[] {
  const nullable = new Set<string>();
  const isNullable = (symbol: string): boolean => {
    const regular = regularOf(grammar, symbol);
    if (!regular) return nullable.has(symbol);
    return "?*".includes(regular.kind) || regular.items.every(isNullable);
  };
  for (let i = 0; i < grammar.rules.length; i++)
    for (const { lhs, rhs } of grammar.rules) if (rhs.every(isNullable)) nullable.add(lhs);

  const known = new Map<string, unknown[] | null>();
  function remembered<T>(key: string, find: () => T[]): T[] {
    if (known.get(key) === null) throw new TooMany();
    if (!known.has(key)) known.set(key, known.set(key, null) && find());
    if (known.get(key)!.length > MOST_TREES) throw new TooMany();
    return known.get(key) as T[];
  }

  function rows(symbols: readonly string[], from: number, to: number): Node[][] {
    if (from === to && !symbols.every(isNullable)) return [];
    if (symbols.length === 0) return from === to ? [[]] : [];
    return joined(
      from,
      to,
      (a, b) => trees(symbols[0], a, b).map((it) => [it]),
      (a, b) => rows(symbols.slice(1), a, b),
    );
  }

  /** The shorter half is tried first, so that only a real cycle comes back to the same span. */
  function joined(from: number, to: number, first, rest): Node[][] {
    const all: Node[][] = [];
    for (let at = from; at <= to; at++) {
      if ((at === from ? first(from, at) : rest(at, to)).length === 0) continue;
      for (const a of first(from, at)) for (const b of rest(at, to)) all.push([...a, ...b]);
      if (all.length > MOST_TREES) throw new TooMany();
    }
    return all;
  }

  function laterElements(step: readonly string[], from: number, to: number): Node[][] {
    if (step.every(isNullable)) throw new TooMany();
    if (from === to) return [[]];
    return remembered(`${step} … ${from} ${to}`, () =>
      joined(
        from,
        to,
        (a, b) => rows(step, a, b),
        (a, b) => laterElements(step, a, b),
      ),
    );
  }

  function trees(symbol: string, from: number, to: number): Node[] {
    const size = to - from;
    const regular = regularOf(grammar, symbol);
    if (!isNonterminal(symbol) || regular?.kind === "class") {
      const text = regular?.items[0] ?? symbol;
      return size === 1 && tokens[from] === text ? [{ symbol: text, size }] : [];
    }
    if (size === 0 && !isNullable(symbol)) return [];
    return remembered(`${symbol} ${from} ${to}`, () => {
      if (!regular) {
        return grammar.rules.flatMap(({ lhs, rhs }, rule) =>
          (lhs === symbol ? rows(rhs, from, to) : []).map((children) => ({
            symbol,
            rule,
            size,
            children,
          })),
        );
      }
      const { kind, items, separator } = regular;
      const step = separator ? [separator, ...items] : items;
      const some = "*+".includes(kind)
        ? joined(
            from,
            to,
            (a, b) => rows(items, a, b),
            (a, b) => laterElements(step, a, b),
          )
        : rows(items, from, to);
      const none = "?*".includes(kind) && size === 0 ? [[]] : [];
      return [...none, ...some].map((children) => ({ symbol, size, children }));
    });
  }
  return trees(grammar.rules[0].lhs, 0, tokens.length);
}

type Side = "left" | "right";

/** Gives a test of whether a tree survives. With `relaxed`, no sentence is lost on purpose. */
export function greedyFilter(grammar: RegularGrammar, relaxed = false): (tree: Node) => boolean {
  const { rules, priorities = [], groups = [] } = grammar;

  function bars(parent: number, side: Side, child: number): boolean {
    const below = new Set(priorities.filter(([it]) => it === parent).map(([, it]) => it));
    for (const rule of below) for (const [from, to] of priorities) if (from === rule) below.add(to);
    const shared = groups.filter(
      ({ members }) => members.includes(parent) && members.includes(child),
    );
    const own = shared.filter(({ members }) => members.length === 1);
    const read = (associativity) =>
      relaxed && associativity === "non-assoc" ? "left" : associativity;
    return (
      below.has(child) ||
      (own.length > 0 ? own : shared).some((it) => read(it.associativity) !== side)
    );
  }

  const inwards = (node: Node, side: Side) =>
    side === "left" ? (node.children ?? []) : (node.children ?? []).toReversed();

  function edge(node: Node, side: Side): Node[] {
    const next = inwards(node, side).find(({ size }) => size > 0);
    return next ? [node, ...edge(next, side)] : [node];
  }

  function outerEmpties(node: Node, side: Side): Node[] {
    return inwards(node, side).filter((_, i, all) =>
      all.slice(0, i + 1).every(({ size }) => size === 0),
    );
  }

  /** The first node of its sort on its edge. As under `deep`, an empty child may be one too. */
  function operands(node: Node, side: Side): Node[] {
    const isAkin = ({ symbol }: Node) => symbol === node.symbol;
    return [
      ...outerEmpties(node, side).filter(isAkin),
      ...edge(node, side).slice(1).filter(isAkin).slice(0, 1),
    ];
  }

  function spine(node: Node, side: Side): Node[] {
    const below = operands(node, side);
    return below.length === 0 ? [] : [node, ...below.flatMap((operand) => spine(operand, side))];
  }

  function hasBarredOperand(node: Node, side: Side): boolean {
    return operands(node, side)
      .flatMap((operand) => spine(operand, side === "left" ? "right" : "left"))
      .some((rival) => bars(node.rule!, side, rival.rule!));
  }

  /** Each as the index of its first child, and a test of the nodes at whose end it fits. */
  function tailsOf(node: Node): [number, (place: Node) => boolean][] {
    const children = node.children!;
    const tails: [number, (place: Node) => boolean][] = [];
    const hasText = (from: number, to?: number) =>
      children.slice(from, to).some(({ size }) => size > 0);
    const list = regularOf(grammar, node.symbol);
    for (const [i, { symbol, size }] of children.entries()) {
      const regular = regularOf(grammar, symbol);
      if (size > 0 && regular && "?*".includes(regular.kind)) {
        const joins = regular.kind === "*" && !regular.separator;
        tails.push([i, (place) => place.symbol === symbol && (joins || place.size === 0)]);
      }
      const step = list?.separator ? 2 : 1;
      if (
        list &&
        "*+".includes(list.kind) &&
        i % step === step - 1 &&
        i > 0 &&
        hasText(i, i + step)
      )
        tails.push([i, (place) => place.symbol === node.symbol && (step === 1 || place.size > 0)]);
      if (node.rule !== undefined && hasText(i)) {
        const alpha = rules[node.rule].rhs.slice(0, i).join(" ");
        tails.push([
          i,
          (place) => place.symbol === node.symbol && rules[place.rule!].rhs.join(" ") === alpha,
        ]);
      }
    }
    return tails;
  }

  function hasMisplacedTail(node: Node): boolean {
    return tailsOf(node).some(([from, fits]) => {
      const before = node.children!.slice(0, from).findLast(({ size }) => size > 0);
      return (
        before &&
        edge(before, "right").some((it) => fits(it) || outerEmpties(it, "right").some(fits))
      );
    });
  }

  return function survives(node: Node): boolean {
    if (!node.children) return true;
    if (node.rule !== undefined) {
      const excepts = relaxed ? [] : (rules[node.rule].excepts ?? []);
      if (excepts.some(({ position, rule }) => node.children![position].rule === rule))
        return false;
      if (hasBarredOperand(node, "left") || hasBarredOperand(node, "right")) return false;
    }
    return !hasMisplacedTail(node) && node.children.every(survives);
  };
}

/** `(r0 child …)`, and for a regular symbol `( child …)`. */
export function showNode({ symbol, rule, children }: Node): string {
  if (!children) return symbol;
  return `(${[rule === undefined ? "" : `r${rule}`, ...children.map(showNode)].join(" ")})`;
}

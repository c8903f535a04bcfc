/** The precedence lines of a yacc or Happy grammar, and the places among them for a new operator. */

import { describeProduction } from "../../../grammar/grammar.js";
import type { Associativity, Grammar, Precedence, Production } from "../../../grammar/grammar.js";
import { quoted } from "../../../text/excerpt.js";
import { listed } from "../../../text/options.js";
import type { Span } from "../../../text/source.js";
import type { AmbiguousText } from "../witness.js";
import { conventionOf, type Convention } from "./conventions.js";
import { after, lineAfter, lineBefore, type Change, type Cure } from "./cure.js";

/** Tokens that lack a precedence, and are to get one on a single line. */
export interface Newcomer {
  readonly names: readonly string[];
  /** It gets a `%prec` with the first of the names. */
  readonly rule?: Production;
  readonly convention?: Convention;
  /** The level that the author has already given to the same operator. */
  readonly level?: Precedence;
}

/** A precedence line, new or `written`, with what is added to it. */
interface Line {
  readonly written?: Precedence;
  readonly associativity: Associativity | undefined;
  /** Those that its operators have by convention. */
  readonly ranks: readonly number[];
  readonly added: readonly Newcomer[];
}

/** All the lines, the loosest first. `cost` weighs their departures from convention. */
export interface Plan {
  readonly lines: readonly Line[];
  readonly cost: number;
}

export function currentPlan(witness: AmbiguousText): Plan {
  const { terminals, productions } = witness.grammar;
  const levels = new Set([...terminals, ...productions].flatMap((it) => it.precedence ?? []));
  const lineOf = (written: Precedence): Line => {
    const rules = productions.filter(({ precedence }) => precedence === written);
    const ranks = rules.flatMap((rule) => conventionOf(rule, witness)?.rank ?? []);
    return { written, associativity: written.associativity, ranks, added: [] };
  };
  return { lines: [...levels].sort((a, b) => a.level - b.level).map(lineOf), cost: 0 };
}

/** The newcomer on each line, and on a new line in each gap. The cheapest first, then the tightest. */
export function placements(plans: readonly Plan[], newcomer: Newcomer): Plan[] {
  const { convention, level } = newcomer;
  const ranks = convention ? [convention.rank] : [];
  const all = plans.flatMap(({ lines, cost }) => {
    const costAt = (position: number, associativity: Associativity | undefined): number => {
      let sum = cost + (associativity === (convention?.associativity ?? "left") ? 0 : 0.5);
      for (const [i, line] of convention ? lines.entries() : [])
        for (const rank of line.ranks)
          sum += Math.abs(Math.sign(ranks[0] - rank) - Math.sign(position - i));
      return sum;
    };
    const joining = (line: Line, i: number): Plan => ({
      lines: lines.with(i, {
        ...line,
        ranks: [...line.ranks, ...ranks],
        added: [...line.added, newcomer],
      }),
      // Only an operator of the same rank is at home on another's line.
      cost: costAt(i, line.associativity) + (line.ranks.includes(ranks[0]) ? -0.5 : 1.75),
    });
    const inserting = (associativity: Associativity, i: number): Plan => ({
      lines: lines.toSpliced(i, 0, { associativity, ranks, added: [newcomer] }),
      cost: costAt(i - 0.5, associativity),
    });
    const home = lines.findIndex(({ written, added }) =>
      level ? written === level : added.some(({ names }) => names.includes(newcomer.names[0])),
    );
    if (home >= 0) return [joining(lines[home], home)];
    const gaps = [...lines.keys(), lines.length].reverse();
    return [
      ...gaps.flatMap((i) => [inserting("left", i), inserting("right", i)]),
      ...lines.map(joining),
    ];
  });
  return all.sort((a, b) => a.cost - b.cost);
}

/** Which action wins where a rule of the first precedence meets a token of the second. */
export function winnerIn(
  { lines }: Plan,
  ...pair: (Precedence | Newcomer)[]
): "reduce" | "shift" | undefined {
  const [rule, token] = pair.map((it) =>
    lines.findIndex(({ written, added }) =>
      "names" in it ? added.some(({ names }) => names.includes(it.names[0])) : written === it,
    ),
  );
  if (rule !== token) return rule > token ? "reduce" : "shift";
  const { associativity } = lines[rule];
  if (associativity === "left") return "reduce";
  return associativity === "right" ? "shift" : undefined;
}

interface Step {
  readonly declaration: string;
  readonly advice: string;
  readonly change: Change;
}

export function cureOf({ lines }: Plan, grammar: Grammar): Cure {
  const precs = lines
    .flatMap(({ added }) => added)
    .flatMap(({ rule, names }): Step[] => {
      if (!rule) return [];
      const declaration = `%prec ${names[0]}`;
      const advice = `${quoted(declaration)} to ${quoted(describeProduction(rule))}`;
      return [{ declaration, advice, change: after(rule.span, ` ${declaration}`) }];
    });
  const steps = [...lines.flatMap((_, i) => stepFor(lines, i, grammar) ?? []), ...precs];
  const additions = steps.map(({ advice }) => advice);
  return {
    kind: "order",
    declaration: steps.map(({ declaration }) => declaration).join("\n"),
    advice: `add ${listed(additions, "and")}`,
    changes: steps.map(({ change }) => change),
  };
}

function stepFor(lines: readonly Line[], index: number, grammar: Grammar): Step | undefined {
  const { written, associativity, added } = lines[index];
  const lacks = (name: string): boolean =>
    !grammar.terminals.some((it) => it.name === name && it.precedence);
  const names = [...new Set(added.flatMap((it) => it.names.filter(lacks)))].join(" ");
  if (names === "") return undefined;
  if (written) {
    const advice = `${quoted(names)} to ${quoted(written.text)}`;
    return {
      declaration: `${written.text} ${names}`,
      advice,
      change: after(written.span, ` ${names}`),
    };
  }
  const declaration = `%${associativity} ${names}`;
  const step = (where: string, change: Change): Step => ({
    declaration,
    advice: quoted(declaration) + where,
    change,
  });
  const below = lines.slice(0, index).findLast((it) => it.written)?.written;
  if (below) return step(` after ${quoted(below.text)}`, lineAfter(below.span, declaration));
  const above = lines.find((it) => it.written)?.written;
  if (above) return step(` before ${quoted(above.text)}`, lineBefore(above.span, declaration));
  return step("", lineBefore(endOfDeclarations(grammar), declaration));
}

/** The `%%` before the rules. */
export function endOfDeclarations({ source, productions }: Grammar): Span {
  const firstRule = productions.reduce((least, { span }) => Math.min(least, span.start), Infinity);
  const head = source.text.slice(0, firstRule);
  const line = [...head.matchAll(/^>?[ \t]*(?=%%)/gm)].at(-1);
  return source.span(line ? line.index + line[0].length : head.lastIndexOf("%%"));
}

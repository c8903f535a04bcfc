/** The seven semantics, and what all of them say when they remove a parse. */

import {
  describeProduction,
  type Declaration,
  type Grammar,
  type Production,
} from "../grammar/grammar.js";
import { diagnostic, GrammarError } from "../text/diagnostic.js";
import { quoted } from "../text/excerpt.js";
import { listed } from "../text/options.js";
import { placeOf, type Span } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";

export const SEMANTICS = [
  "none",
  "priority",
  "deep",
  "greedy",
  "precedence",
  "yacc",
  "happy",
] as const;
export type Semantics = (typeof SEMANTICS)[number];

/** The one that the grammar names, or else what its own tool does. */
export function nativeSemantics({ dialect, settings }: Grammar): Semantics {
  if (settings.semantics) return namedSemantics(settings.semantics.name, settings.semantics.span);
  if (dialect === "rascal") return "priority";
  return dialect === "yacc" && settings.glr ? "precedence" : dialect;
}

function namedSemantics(name: string, span: Span): Semantics {
  const semantics = SEMANTICS.find((known) => known === name);
  if (semantics) return semantics;
  const problem = name ? `unknown semantics ${quoted(name)}` : "this tag names no semantics";
  const notes = [...didYouMean(name, SEMANTICS), `\`@semantics{…}\` takes ${listed(SEMANTICS)}`];
  throw new GrammarError([diagnostic("error", span, problem, notes)]);
}

/** Each keeps a subset of the trees of the one before. */
export const NESTING_SEMANTICS = ["priority", "deep", "greedy"] as const;
export type NestingSemantics = (typeof NESTING_SEMANTICS)[number];

/** Does it remove trees by barring nestings, rather than by deciding conflicts? */
export function barsNestings(semantics: Semantics): semantics is NestingSemantics {
  return NESTING_SEMANTICS.some((it) => it === semantics);
}

export function isDeterministic(semantics: Semantics): semantics is "yacc" | "happy" {
  return semantics === "yacc" || semantics === "happy";
}

/** Why a nesting is barred, or an action deleted. */
export interface Cause {
  /** A clause, such as "`<` is non-associative". */
  readonly reason: string;
  /** Missing where a tool's default decided. */
  readonly declaration?: Declaration;
  /** The declaration that it outranked, if two were compared. */
  readonly outranked?: Declaration;
  /** The author asked for sentences to be lost: by non-associativity, or `!label`. */
  readonly intended?: boolean;
}

export function whereDeclared({ declaration }: Pick<Cause, "declaration">): string {
  if (!declaration) return "no declaration decides this; `coppice table` lists such conflicts";
  return `declared at ${placeOf(declaration.span)}, ${quoted(declaration.text)}`;
}

/** A production as a reason names it: by its only token if it is a binary operator. */
export function nameOf(production: Production): string {
  const [left, operator, right, ...rest] = production.rhs.map(({ symbol }) => symbol);
  const isBinary = left === production.lhs && right === left && rest.length === 0;
  const spelling =
    isBinary && operator.kind === "terminal" ? (operator.literal ?? operator.name) : undefined;
  return quoted(spelling ?? production.label ?? describeProduction(production));
}

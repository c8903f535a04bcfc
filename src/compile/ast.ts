/** What each production leaves in the abstract syntax. */

import type { Dialect, Part, Production } from "../grammar/grammar.js";
import type { AstInfo } from "../forest/vocabulary.js";

export const PLAIN: AstInfo = { form: "plain", kept: [] };

/** The parts that are children in a tree. */
export function shownParts({ rhs }: Production): Part[] {
  return rhs.filter(({ symbol }) => symbol.kind === "terminal" || symbol.shape !== "inline");
}

export function astInfoOf(production: Production, dialect: Dialect): AstInfo {
  const { shape } = production.lhs;
  if (shape !== "node" && shape !== "sequence") return PLAIN;
  const parts = shownParts(production);
  const written = parts.filter((part) => part.name || !isMidRuleAction(part));
  const kept = parts.flatMap((part, i) => (part.name || !isPunctuation(part) ? [i] : []));
  if (shape === "sequence" && !parts.some(({ name }) => name))
    return { form: (["text", "child"] as const)[kept.length] ?? "array", kept };
  const isInjection =
    production.label === undefined &&
    written.length === 1 &&
    !written[0].name &&
    isNonterminal(written[0], dialect);
  const forwards = kept.length === 1 && (production.bracket || isInjection);
  return { form: forwards ? "child" : "node", kept };
}

/** A token with a value type has something to say, as in `%token <int> NUMBER "number"`. */
function isPunctuation(part: Part): boolean {
  const { symbol, byAlias } = part;
  if (byAlias) return symbol.valueType === undefined;
  if (symbol.kind === "terminal" || symbol.shape === "token") return /^["']/.test(symbol.name);
  return symbol.name === "()" || isMidRuleAction(part);
}

function isMidRuleAction({ symbol }: Part): boolean {
  return symbol.kind === "nonterminal" && /^\$?@/.test(symbol.name);
}

/** To Rascal a lexical is a nonterminal too, though the parser may get it as one token. */
function isNonterminal({ symbol }: Part, dialect: Dialect): boolean {
  const isToken = symbol.kind === "terminal" || symbol.shape === "token";
  return !isToken || (dialect === "rascal" && /^\p{L}/u.test(symbol.name));
}

/**
 * The proofs are about tables and strings of tokens. These are the places where the real parser of
 * a grammar is more or less than that, so that a verdict can say what it does not cover.
 */

import { reachableSymbols } from "../../grammar/derives.js";
import type { InlineAction, Production } from "../../grammar/grammar.js";
import { isDeterministic } from "../../semantics/semantics.js";
import { listed } from "../../text/options.js";
import { placeOf } from "../../text/source.js";
import type { Language } from "../sentences/language.js";

export type Claim = "safety" | "ambiguity" | "agreement";

const CHECKS: Record<Claim, readonly ((language: Language) => string | undefined)[]> = {
  safety: [lexerGivesAll, choosesOnLines, actionsKeepOut],
  ambiguity: [linesEndInFeeds, actionsKeepOutOfForks],
  agreement: [choosesOnLines, recoveryIsAlike],
};

/** A sentence for each assumption that does not hold of this grammar by itself. */
export const assumptionsOf = (claim: Claim, language: Language): string[] =>
  CHECKS[claim].flatMap((check) => check(language) ?? []);

function lexerGivesAll({ missingTokens }: Language): string | undefined {
  if (missingTokens.length === 0) return undefined;
  const names = listed(
    missingTokens.map(({ name }) => name),
    "or",
    8,
  );
  return `this leaves out the sentences with ${names}, which no text is read as`;
}

function linesEndInFeeds({ omitsBareReturns }: Language): string | undefined {
  if (!omitsBareReturns) return undefined;
  return "this covers texts whose lines end in LF or CRLF, and not those with a bare CR";
}

/** Only a scanner that chooses among tokens makes these claims rest on how tokens overlap. */
function choosesOnLines(language: Language): string | undefined {
  const chooses = language.engines.some(({ spec }) => isDeterministic(spec.semantics));
  return chooses ? linesEndInFeeds(language) : undefined;
}

function actionsKeepOut({ engine, productions }: Language): string | undefined {
  const steers = engine.tables.recovery === "yacc";
  const decides = ({ isPredicate, steering }: InlineAction): boolean =>
    isPredicate ?? (steers && Boolean(steering?.exit ?? steering?.clearin));
  const inSentences = reachableSymbols([engine.entry.symbol], (it) => !recovers(it));
  const [first, ...others] = productions
    .filter((it) => inSentences.has(it.lhs) && !recovers(it))
    .flatMap(({ action }) => (action && decides(action) ? action : []));
  if (!first) return undefined;
  const more = others.length > 0 ? `, and ${others.length} more` : "";
  return `this leaves out the actions that themselves accept, reject or skip input: at ${placeOf(first.span)}${more}`;
}

/** `YYERROR` can lead to a conflict that no sentence meets, and a predicate can fail the preferred tree. */
function actionsKeepOutOfForks(language: Language): string | undefined {
  return language.engine.tables.forks.length > 0 ? actionsKeepOut(language) : undefined;
}

/** A derivation through `error` or `catch` is no sentence, but parsers are given such input too. */
function recoveryIsAlike({ engines, productions }: Language): string | undefined {
  const [a, b] = engines;
  const kinds = engines.map(({ tables }) => tables.recovery);
  if (a.spec.semantics === b.spec.semantics) return undefined;
  if (a.entry.partial)
    return "this covers whole sentences only: on other input the two may stop at different prefixes";
  if (!productions.some(recovers) || kinds.every((it) => it === "none")) return undefined;
  const silent = kinds.includes("happy") ? ", and `happy` may accept it by inserting `error`" : "";
  return `this covers sentences only: the two may recover differently from other input${silent}`;
}

export const recovers = ({ rhs }: Production): boolean =>
  rhs.some(({ symbol }) => symbol.kind === "terminal" && (symbol.role ?? "end") !== "end");

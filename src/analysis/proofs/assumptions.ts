/**
 * The proofs are about tables and strings of tokens. This finds where the real parser of one grammar
 * is more or less than that, so that a verdict can say what it does not cover.
 */

import { isDeterministic } from "../../semantics/semantics.js";
import type { Language } from "../sentences/language.js";

export type Claim = "safety" | "ambiguity" | "agreement";

export function assumptionsOf(claim: Claim, language: Language): string[] {
  return [
    ...aboutLines(claim, language),
    ...(claim === "agreement" ? aboutRecovery(language) : []),
  ];
}

function aboutLines(claim: Claim, { engine, rivals, omitsBareReturns }: Language): string[] {
  const chooses = [engine, ...rivals].some(({ spec }) => isDeterministic(spec.semantics));
  if (!omitsBareReturns || (claim !== "ambiguity" && !chooses)) return [];
  return ["this covers texts whose lines end in LF or CRLF, and not those with a bare CR"];
}

/** A derivation through `error` or `catch` is no sentence, but users do give such input to parsers. */
function aboutRecovery({ engine, rivals, productions }: Language): string[] {
  const recovers = productions.some(({ rhs }) =>
    rhs.some(({ symbol }) => symbol.kind === "terminal" && (symbol.role ?? "end") !== "end"),
  );
  const engines = [engine, ...rivals];
  if (!recovers || engines.every(({ spec }) => spec.semantics === engine.spec.semantics)) return [];
  if (engines.every(({ tables }) => tables.recovery === "none")) return [];
  const silent = engines.some(({ tables }) => tables.recovery === "happy")
    ? ", and `happy` may accept it by inserting `error` without a word"
    : "";
  return [`this covers sentences only: the two may recover differently from other input${silent}`];
}

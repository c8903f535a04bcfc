/** Cures that leave the rules alone: another semantics, or a finer table. */

import type { EngineOptions } from "../../../compile/engine.js";
import type { Grammar } from "../../../grammar/grammar.js";
import { quoted } from "../../../text/excerpt.js";
import { lineBefore, type Cure } from "./cure.js";
import { endOfDeclarations } from "./levels.js";

const EFFECTS = {
  deep: "which also applies the priorities further down the tree",
  greedy: "which lets each construct reach as far as it can",
  precedence: "which tries every way through a conflict",
};

export function semanticsCure(semantics: keyof typeof EFFECTS, { dialect }: Grammar): Cure {
  const declaration = `--semantics ${semantics}`;
  const inFile = {
    rascal: `@semantics{${semantics}}`,
    yacc: semantics === "precedence" && "%glr-parser",
    happy: false,
  }[dialect];
  const otherwise = typeof inFile === "string" ? ` (or ${quoted(inFile)} in the grammar)` : "";
  const advice = `use ${quoted(declaration)}${otherwise}, ${EFFECTS[semantics]}`;
  return { kind: "order", declaration, advice, changes: [], semantics };
}

/** As an edit, where the grammar can say so and nothing overrides it. */
export function ielrCure(grammar: Grammar, options: EngineOptions): Cure {
  const effect = "which keeps apart the states that LALR merges into a conflict";
  if (grammar.dialect !== "yacc" || options.tables || grammar.settings.lrType) {
    const declaration = "--tables ielr";
    return {
      kind: "order",
      declaration,
      advice: `use ${quoted(declaration)}, ${effect}`,
      changes: [],
      tables: "ielr",
    };
  }
  const declaration = "%define lr.type ielr";
  const changes = [lineBefore(endOfDeclarations(grammar), declaration)];
  return { kind: "order", declaration, advice: `add ${quoted(declaration)}, ${effect}`, changes };
}

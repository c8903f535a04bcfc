/** A short search for an ambiguous sentence, for those who make a parser without running `check`. */

import type { Engine } from "../../compile/engine.js";
import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { LimitError } from "../../text/limits.js";
import { AmbiguityQuestion, type AmbiguousSentence } from "../ambiguity.js";
import { bracketsSuffice } from "../findings.js";
import { withSearchSettings } from "../search/options.js";
import { searchExhaustively } from "../search/stages.js";
import { Language } from "../sentences/language.js";

const QUICK = { timeout: 2, bound: 4 };
const NO_ADVICE = { suggestions: [], tradeoffs: [], notes: [] };

export function ambiguityWarnings(engine: Engine): Diagnostic[] {
  const { grammar, semantics } = engine.spec;
  const { expectShiftReduce, expectReduceReduce } = grammar.settings;
  // An author who counts the conflicts knows of them, and `none` asks for every tree.
  if (semantics === "none" || expectShiftReduce?.count || expectReduceReduce?.count) return [];
  const found = quickSearch(engine);
  if (!found) return [];
  const { witness, count } = found;
  const forest = engine.parseByTable(witness, { onError: () => false }).forest;
  const innermost = forest?.ambiguities().at(-1)?.symbol;
  const { span } =
    grammar.nonterminals.find(({ name }) => name === innermost) ?? engine.entry.symbol;
  const trees = (bracketsSuffice(found) ? found.trees : found.derivations).slice(0, 2);
  const message = `the grammar is ambiguous: ${quoted(witness)} has ${count.replace("infinite", "infinitely many")} trees`;
  const notes = [
    ...trees.map((tree, i) => `${i === 0 ? "one" : "another"} is ${quoted(tree)}`),
    "`coppice check` searches further, and suggests what to declare",
  ];
  return [diagnostic("warning", span, message, notes)];
}

function quickSearch(engine: Engine): AmbiguousSentence | undefined {
  const { grammar, budget } = engine.spec;
  try {
    return withSearchSettings(grammar, QUICK, (settings) => {
      budget.renew(settings.engineOptions);
      const language = new Language(engine);
      const question = new AmbiguityQuestion(engine, language);
      question.aim(settings.clock);
      if (question.search?.hits.size === 0)
        searchExhaustively([question.search], language, question.tables, settings);
      budget.release();
      const finding = question.search?.hits.size ? question.finding(() => NO_ADVICE) : undefined;
      return finding?.verdict === "found" ? finding : undefined;
    });
  } catch (error) {
    // The parser itself is within the limits, so a search that is not must not stop it.
    if (error instanceof LimitError) return undefined;
    throw error;
  } finally {
    budget.release();
  }
}

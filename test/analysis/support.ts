import { AmbiguityQuestion } from "../../src/analysis/ambiguity.js";
import { Clock } from "../../src/analysis/search/clock.js";
import { Language } from "../../src/analysis/sentences/language.js";
import { Engine } from "../../src/compile/engine.js";

/** The verdict on ambiguity from the proofs and the directed searches alone, which are quick. */
export function withoutEnumerating(grammar, options = {}) {
  const engine = new Engine(grammar, options);
  const question = new AmbiguityQuestion(engine, new Language(engine));
  question.aim(new Clock(Infinity, engine.spec.budget));
  return question.finding(() => ({ suggestions: [], tradeoffs: [], notes: [] }));
}

/** Proposes a declaration that settles an ambiguous sentence, and tries it first. */

import { Engine } from "../../compile/engine.js";
import type { Grammar, Production, Terminal } from "../../grammar/grammar.js";
import { barsNestings } from "../../semantics/semantics.js";
import { amendments, type Amendment, type Dispute } from "./amendments.js";
import type { Clock } from "../search/clock.js";
import { Enumeration } from "../search/enumeration.js";
import type { Language } from "../sentences/language.js";
import { forkingParser, type TrialParser } from "../search/trial-parser.js";
import { treesOf } from "../findings.js";
import { sharedSteps, tracesOf, type Trace } from "../search/traces.js";

export interface Suggestion {
  /** What to write, or which option to give. */
  readonly declaration: string;
  /** The whole advice, with where to write it. */
  readonly advice: string;
  /** The one tree that the witness then has, in brackets. */
  readonly tree: string;
}

/** A suggestion may lose none of the shortest sentences, up to about this many. */
const CHECKED = { length: 9, sentences: 1_000, strings: 60_000 };

export function suggest(
  text: string,
  parser: TrialParser,
  language: Language,
  clock: Clock,
): Suggestion | null {
  const { grammar, semantics, kind, order, budget } = parser.engine.spec;
  if (semantics === "none") return null;
  const dispute = disputeOf(grammar, tracesOf(parser.derive({ text })!, 2));
  const deeper: Amendment = {
    declaration: "--semantics deep",
    advice: "use `--semantics deep`, which applies the priorities down whole spines",
    grammar: () => grammar,
  };
  const candidates = [
    ...(semantics === "priority" ? [deeper] : []),
    ...(dispute ? amendments(grammar, dispute, barsNestings(semantics)) : []),
  ];
  let suggestion: Suggestion | null = null;
  clock.allows(() => {
    for (const candidate of candidates) {
      const engine = new Engine(candidate.grammar(), {
        semantics: candidate === deeper ? "deep" : semantics,
        tables: kind,
        start: parser.engine.entry.name,
        limits: budget.limits,
        signal: { throwIfAborted: clock.poll },
      });
      if (engine.spec.order.cycles().length > order.cycles().length) continue;
      const trial = forkingParser(engine);
      const { count, trees } = treesOf(trial.parse(text));
      if (count !== "1" || losesSentences(parser, trial, language, clock)) continue;
      suggestion = { declaration: candidate.declaration, advice: candidate.advice, tree: trees[0] };
      return;
    }
  });
  return suggestion;
}

/** Two trees part where one reduces a production and the other goes on to build a rival. */
function disputeOf(
  { productions, terminals }: Grammar,
  traces: readonly Trace[],
): Dispute | undefined {
  const at = sharedSteps(traces[0], traces[1]);
  const isReduction = (trace: Trace): boolean =>
    typeof trace[at] === "number" && productions[trace[at]].rhs.length > 0;
  const [reducing, other] = isReduction(traces[0]) ? traces : traces.toReversed();
  const token = other.slice(at).find((step) => typeof step === "object");
  const reduced = reducing[at];
  if (typeof reduced !== "number" || !token) return undefined;
  const terminal: Terminal = terminals.find(({ name }) => name === token.token)!;
  return {
    reduced: productions[reduced],
    terminal,
    shifted: firstSpanning(productions, other, at),
  };
}

/** The first node, from this step on, that has children from both before and after the step. */
function firstSpanning(
  productions: readonly Production[],
  trace: Trace,
  from: number,
): Production | undefined {
  let height = 0;
  for (const step of trace.slice(from)) {
    const taken = typeof step === "number" ? productions[step].rhs.length : 0;
    if (taken > height) return productions[step as number];
    height += 1 - taken;
  }
  return undefined;
}

function losesSentences(
  before: TrialParser,
  after: TrialParser,
  language: Language,
  clock: Clock,
): boolean {
  const enumeration = new Enumeration(language.yields(language.hasText), clock.poll);
  for (let length = 0, left = CHECKED.sentences; length <= CHECKED.length && left > 0; length++) {
    const sentences = enumeration.sentences(length, CHECKED.strings)?.slice(0, left);
    if (!sentences) break;
    left -= sentences.length;
    for (const sentence of sentences) {
      const text = language.speller.spell(sentence).at(0)?.text;
      if (text !== undefined && !after.parse(text) && before.parse(text)) return true;
    }
    clock.poll();
  }
  return false;
}

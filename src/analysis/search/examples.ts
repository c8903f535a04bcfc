/** An example sentence for each unresolved conflict: an ambiguous one, where one is found. */

import type { ContestedCell } from "../../compile/cells.js";
import type { Engine } from "../../compile/engine.js";
import { brackets } from "../../forest/trees/brackets.js";
import { cellsInReach, entryState, isConflict, type PlacedCell } from "../cells.js";
import { Clock } from "./clock.js";
import { Paths } from "./paths.js";
import { TrialParser, forkingParser } from "./trial-parser.js";
import { sizeOf, type Context, type Sentence } from "../sentences/sentence.js";
import { Language } from "../sentences/language.js";
import type { Speller } from "../spelling/speller.js";
import { sharedSteps, tracesOf, visitsOf } from "./traces.js";
import { Yields } from "../sentences/yields.js";

export interface ConflictExample {
  readonly sentence: string;
  /** Where the conflict's token stands. */
  readonly offset: number;
  /** The parses of two trees of the sentence diverge at this very conflict. */
  readonly ambiguous: boolean;
  /** In brackets: those two, or else one tree that passes through the conflict. */
  readonly trees: string[];
}

type Found = readonly [example: ConflictExample, tokens: Sentence];

/** For each action: first the shortest sentence, and later one for each rule that can supply the token. */
const CANDIDATES = [
  { from: 0, to: 1 },
  { from: 1, to: 60 },
];
const MOST_TREES = 24;

/** A conflict has no entry if no sentence was found for it by the deadline. */
export function conflictExamples(
  engine: Engine,
  { deadline = Infinity }: { readonly deadline?: number } = {},
): Map<ContestedCell, ConflictExample> {
  const clock = new Clock(deadline, engine.spec.budget);
  return findExamples(engine, new Language(engine).speller, clock).examples;
}

export function findExamples(
  engine: Engine,
  speller: Speller,
  clock: Clock,
): { examples: Map<ContestedCell, ConflictExample>; sentences: Sentence[] } {
  const examples = new Map<ContestedCell, ConflictExample>();
  const sentences = new Map<ContestedCell, Sentence>();
  const conflicts = cellsInReach(engine).filter(isConflict);
  // If time is short, one example for each state is worth more than several for one.
  const leading = conflicts.filter(({ state }, i) => state !== conflicts[i - 1]?.state);
  let finder: ExampleFinder | undefined;
  clock.allows(() => {
    for (const range of CANDIDATES) {
      for (const conflict of new Set([...leading, ...conflicts])) {
        const known = examples.get(conflict.cell);
        finder ??= new ExampleFinder(engine, speller, clock);
        const found = known?.ambiguous ? undefined : finder.exampleOf(conflict, range, !known);
        if (!found) continue;
        examples.set(conflict.cell, found[0]);
        sentences.set(conflict.cell, found[1]);
      }
    }
  });
  return { examples, sentences: [...sentences.values()] };
}

export function pathsOf(engine: Engine, speller: Speller, clock: Clock): Paths {
  const yields = new Yields(engine.table.rules, (it) => speller.textsOf(it).length > 0);
  return new Paths(engine.table, entryState(engine), yields, clock.poll);
}

class ExampleFinder {
  readonly #paths: Paths;
  readonly #parser: TrialParser;

  constructor(
    private readonly engine: Engine,
    private readonly speller: Speller,
    private readonly clock: Clock,
  ) {
    this.#paths = pathsOf(engine, speller, clock);
    this.#parser = forkingParser(engine);
  }

  /** An ambiguous one, or else, if that is still wanted, a plain one. */
  exampleOf(
    conflict: PlacedCell,
    { from, to }: { from: number; to: number },
    wantsPlain: boolean,
  ): Found | undefined {
    const { state, cell } = conflict;
    const candidates = cell.unresolved
      .flatMap((move) => this.#paths.through(state, cell, move).slice(from, to))
      .sort((a, b) => sizeOf(a) - sizeOf(b));
    let plain: Found | undefined;
    for (const candidate of candidates) {
      const example = this.#confirm(conflict, candidate, this.#parser, wantsPlain && !plain);
      if (example?.[0].ambiguous) return example;
      plain ??= example;
    }
    if (plain || !wantsPlain || candidates.length === 0 || this.engine.spec.nesting) return plain;
    // An action that is deleted further on may reject every sentence that meets the conflict.
    const whole = new TrialParser(this.engine, this.engine.wholeTables);
    const lost = this.#confirm(conflict, candidates[0], whole, true);
    return lost && [{ ...lost[0], ambiguous: false, trees: lost[0].trees.slice(0, 1) }, lost[1]];
  }

  /** Parses the sentence, and looks for the conflict among the moves that build its trees. */
  #confirm(
    { state, cell }: PlacedCell,
    context: Context,
    parser: TrialParser,
    wantsPlain: boolean,
  ): Found | undefined {
    this.clock.poll();
    const tokens = context.before + context.after;
    for (const { text } of this.speller.spell(tokens)) {
      const forest = parser.derive({ text });
      if (!forest) continue;
      if (!wantsPlain && !forest.ambiguous) break;
      const traces = tracesOf(forest, MOST_TREES);
      const example = (offset = text.length, ...indices: number[]): Found => {
        const shown = parser.parse(text)!;
        const trees = indices.map((index) => brackets(shown.treeAt(index)!));
        return [{ sentence: text, offset, ambiguous: trees.length > 1, trees }, tokens];
      };
      let passing: [number | undefined, number] | undefined;
      for (const [i, trace] of traces.entries()) {
        const visits = visitsOf(this.engine.table, entryState(this.engine), trace);
        for (const [step, visit] of visits.entries()) {
          if (visit.state !== state || visit.terminal !== cell.terminal.index) continue;
          const rival = traces.findIndex((it, j) => j !== i && sharedSteps(trace, it) === step);
          if (rival >= 0) return example(visit.offset, i, rival);
          passing ??= [visit.offset, i];
        }
      }
      if (passing) return wantsPlain ? example(...passing) : undefined;
    }
    return undefined;
  }
}

/** Sentences aimed at what an engine removes: each deleted action, or each barred nesting. */

import type { Engine } from "../../compile/engine.js";
import { SIDES } from "../../grammar/derives.js";
import type { Production } from "../../grammar/grammar.js";
import type { Nesting } from "../../semantics/nesting.js";
import type { Cause } from "../../semantics/semantics.js";
import { cellsInReach, hasDeletion } from "../cells.js";
import type { Clock } from "./clock.js";
import { pathsOf } from "./examples.js";
import type { Language } from "../sentences/language.js";
import { Nestings, type Slot } from "./nestings.js";
import type { Sentence } from "../sentences/sentence.js";

/** A deleted action, or a barred nesting. */
export interface RemovalSite {
  readonly cause: Cause;
  /** Each has a tree that the cause removes. The shortest first. */
  sentences(): Sentence[];
}

const MOST_PER_SITE = 60;

export function removalSites(engine: Engine, language: Language, clock: Clock): RemovalSite[] {
  const { nesting } = engine.spec;
  return nesting ? barredNestings(nesting, language) : deletedActions(engine, language, clock);
}

/** A generator, so that the work is charged to the clock of the search that consumes it. */
export function* sentencesAimedAt(
  engine: Engine,
  language: Language,
  clock: Clock,
): Generator<Sentence> {
  for (const site of removalSites(engine, language, clock)) yield* site.sentences();
}

function deletedActions(engine: Engine, { speller }: Language, clock: Clock): RemovalSite[] {
  const cells = cellsInReach(engine).filter(hasDeletion);
  if (cells.length === 0) return [];
  const paths = pathsOf(engine, speller, clock);
  return cells.flatMap(({ state, cell }) =>
    Array.from(cell.deleted, ([move, cause]) => ({
      cause,
      sentences: () =>
        paths
          .through(state, cell, move)
          .slice(0, MOST_PER_SITE)
          .map(({ before, after }) => before + after),
    })),
  );
}

function barredNestings(nesting: Nesting, language: Language): RemovalSite[] {
  const nestings = new Nestings(language);
  const site = (slot: Slot, child: Production, cause: Cause): RemovalSite => ({
    cause,
    sentences: () => nestings.sentencesWith([slot], child),
  });
  return language.productions.flatMap((parent) => [
    ...SIDES.flatMap((side) =>
      nesting
        .possibleOperands(parent, side)
        .flatMap((position) =>
          Array.from(nesting.barred(parent, side), (bar) => site({ parent, position }, ...bar)),
        ),
    ),
    ...parent.rhs.flatMap((part, position) =>
      (part.excepts && part.symbol.kind === "nonterminal" ? part.symbol.productions : []).flatMap(
        (child) => {
          const cause = nesting.excepted(part, child.label);
          return cause ? [site({ parent, position }, child, cause)] : [];
        },
      ),
    ),
  ]);
}

/** The arguments that no text has two trees. docs/proofs.md gives each with its conditions. */

import type { Engine } from "../../compile/engine.js";
import type { Grammar } from "../../grammar/grammar.js";
import { cellsInReach, entryState, isConflict } from "../cells.js";
import { ParserProduct, stepsOf, type Configuration } from "../product/parser-product.js";
import { NO_TOKEN, sameReadings, unlessTooLarge } from "../product/readings.js";
import { StateGraph } from "../product/state-graph.js";
import type { TrialParser } from "../search/trial-parser.js";
import type { Language } from "../sentences/language.js";
import { Yields } from "../sentences/yields.js";
import { describeOverlap, type Argument } from "./argument.js";

export function byDeterminism(engine: Engine, language: Language): Argument {
  const conflict = cellsInReach(engine).find(isConflict);
  if (conflict)
    return {
      obstacle: `there is ${describeConflict(conflict.state, conflict.cell.terminal.name)}`,
    };
  const overlap = language.overlap(false);
  if (overlap) return { obstacle: describeOverlap(overlap, language.grammar) };
  const scanning = language.isScannerless
    ? "no text can be cut into tokens in two ways"
    : "the lexer reads each text in one way";
  return { reason: `no conflict is left for a sentence to meet, and ${scanning}` };
}

/** `parser` must fork at every conflict. There is no product of a table that is too large. */
export function productOf(
  { engine, tables }: TrialParser,
  language: Language,
): ParserProduct | undefined {
  return unlessTooLarge(() => {
    const { table } = engine;
    const graph = new StateGraph(table, tables, entryState(engine), new Yields(table.rules));
    const readings = language.isScannerless ? language.readings() : sameReadings(graph.terminals);
    return new ParserProduct(graph, readings);
  });
}

export const NEVER_MERGE: Argument = {
  reason: "wherever the parser can go on in two ways, the rest of the input rules one of them out",
};

const describeConflict = (state: number, token: string): string =>
  `a conflict on ${token} in state ${state}`;

/** Names the place at which the runs of a merge diverged. */
export function obstacleIn({ input, base }: Configuration, grammar: Grammar): Argument {
  const steps = stepsOf(input);
  const [first, second] = [0, 1].map(
    (side) => steps.find(({ tokens }) => tokens[side] !== NO_TOKEN)!.tokens[side],
  );
  const state = base.charCodeAt(base.length - 1);
  const rejoined = steps.findIndex(({ next }) => next.isShared);
  const text = steps
    .slice(0, rejoined + 1 || undefined)
    .map((it) => it.text)
    .join("");
  const what = steps[0].isSame
    ? `there is ${describeConflict(state, grammar.terminals[first].name)}`
    : describeOverlap({ tokens: [first, second], text }, grammar);
  return { obstacle: `${what}, and what follows may leave both ways open` };
}

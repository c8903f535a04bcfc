/** The arguments that no text has two trees. docs/proofs.md gives each with its conditions. */

import type { Engine } from "../../compile/engine.js";
import { cellsInReach, entryState, isConflict } from "../cells.js";
import { ParserProduct, type Configuration } from "../product/parser-product.js";
import { NO_TOKEN, sameReadings, unlessTooLarge } from "../product/readings.js";
import { StateGraph } from "../product/state-graph.js";
import type { TrialParser } from "../search/trial-parser.js";
import type { Language } from "../sentences/language.js";
import { Yields } from "../sentences/yields.js";
import { describeOverlap, type Argument } from "./argument.js";

const MOST_CONFIGURATIONS = 60_000;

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

export const NEVER_MERGE =
  "wherever the parser can go on in two ways, the rest of the input rules one of them out";

/** Keeps the top `depth` states of each stack. Gives nothing if even that is too large to explore. */
export function byApproximation(
  product: ParserProduct,
  depth: number,
  language: Language,
  poll: () => void,
): Argument | undefined {
  const first = unlessTooLarge(() => product.merges(depth, MOST_CONFIGURATIONS, poll).next());
  if (!first) return undefined;
  return first.done
    ? { reason: NEVER_MERGE }
    : { obstacle: describeDivergence(first.value, language) };
}

const describeConflict = (state: number, token: string): string =>
  `a conflict on ${token} in state ${state}`;

function describeDivergence(merge: Configuration, { grammar }: Language): string {
  const tokens = [NO_TOKEN, NO_TOKEN];
  let origin = merge;
  for (let it: Configuration | undefined = merge; it; it = it.parent) {
    for (const [side, token] of it.step?.tokens.entries() ?? [])
      if (token !== NO_TOKEN) tokens[side] = token;
    origin = it;
  }
  const what = origin.step!.isSame
    ? `there is ${describeConflict(origin.base.charCodeAt(0), grammar.terminals[tokens[0]].name)}`
    : describeOverlap([tokens[0], tokens[1]], grammar);
  return `${what}, and what follows may leave both ways open`;
}

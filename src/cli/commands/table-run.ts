/** Builds a grammar's table, and reports on it. */

import { tableWarnings, unmetExpectations } from "../../analysis/warnings/table.js";
import { Engine } from "../../compile/engine.js";
import type { Extras } from "../../render/tables/json.js";
import { cycleWarnings } from "../../semantics/cycles.js";
import type { Semantics } from "../../semantics/semantics.js";
import { openGrammar, type GrammarFlags } from "../options.js";
import { printError, warn, write } from "../output.js";
import { loadPainter, PICTURE_FORMATS } from "../pictures.js";
import { Status, type Outcome } from "../status.js";

export interface TableFlags extends GrammarFlags {
  readonly semantics?: Semantics;
  readonly format: string;
  readonly states?: boolean;
  readonly examples?: boolean;
}

const SECONDS_FOR_EXAMPLES = 20;

export async function reportTable(
  path: string,
  flags: TableFlags,
  outcome: Outcome,
): Promise<void> {
  const engine = new Engine(openGrammar(path, flags), flags);
  const { table, spec } = engine;
  const unmet = unmetExpectations(table);
  if (unmet.some(({ severity }) => severity === "error")) outcome.raise(Status.finding);
  const cycles = spec.semantics === "none" ? [] : cycleWarnings(spec.order);
  warn([...cycles, ...tableWarnings(table)]);
  if (PICTURE_FORMATS.includes(flags.format)) await drawTable(engine, flags);
  else await printTable(engine, flags);
  warn(unmet);
}

async function drawTable(engine: Engine, { format }: TableFlags): Promise<void> {
  const { deletionsOf } = await import("../../analysis/deletions.js");
  const { automatonDot } = await import("../../render/pictures/automaton.js");
  const paint = await loadPainter(format);
  write(paint(automatonDot(engine.table, deletionsOf(engine))));
}

async function printTable(engine: Engine, flags: TableFlags): Promise<void> {
  const { table } = engine;
  const extras = await extrasOf(engine, flags);
  if (flags.format === "json") {
    (await import("../../render/tables/json.js")).writeTableJson(table, extras, write);
  } else {
    const { writeSummary, writeConflicts } = await import("../../render/tables/text.js");
    writeSummary(table, write);
    writeConflicts(table, extras.examples, write);
    if (extras.deletions)
      (await import("../../render/tables/states.js")).writeStates(table, extras.deletions, write);
  }
}

async function extrasOf(engine: Engine, { states, examples }: TableFlags): Promise<Extras> {
  return {
    deletions: states
      ? (await import("../../analysis/deletions.js")).deletionsOf(engine)
      : undefined,
    examples: examples ? await findExamples(engine) : undefined,
  };
}

async function findExamples(engine: Engine): Promise<Extras["examples"]> {
  const { conflictExamples } = await import("../../analysis/search/examples.js");
  const deadline = Date.now() + 1000 * SECONDS_FOR_EXAMPLES;
  const examples = conflictExamples(engine, { deadline });
  if (Date.now() > deadline)
    printError(`warning: the search for examples stopped after ${SECONDS_FOR_EXAMPLES} seconds\n`);
  return examples;
}

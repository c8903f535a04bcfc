/** Builds a grammar's table, and reports on it. */

import { tableWarnings, unmetExpectations } from "../analysis/table-warnings.js";
import { Engine } from "../compile/engine.js";
import type { Extras } from "../render/table-json.js";
import { cycleWarnings } from "../semantics/cycles.js";
import type { Semantics } from "../semantics/semantics.js";
import { openGrammar, type GrammarFlags } from "./options.js";
import { warn, write } from "./output.js";
import { Status, type Outcome } from "./status.js";

export interface TableFlags extends GrammarFlags {
  readonly semantics?: Semantics;
  readonly format: string;
  readonly states?: boolean;
  readonly examples?: boolean;
}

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
  const extras = await extrasOf(engine, flags);
  if (flags.format === "json") {
    (await import("../render/table-json.js")).writeTableJson(table, extras, write);
  } else {
    const { writeSummary, writeConflicts } = await import("../render/table-text.js");
    writeSummary(table, write);
    writeConflicts(table, extras.examples, write);
    if (extras.deletions)
      (await import("../render/table-states.js")).writeStates(table, extras.deletions, write);
  }
  warn(unmet);
}

async function extrasOf(engine: Engine, { states }: TableFlags): Promise<Extras> {
  return {
    deletions: states ? (await import("../analysis/deletions.js")).deletionsOf(engine) : undefined,
  };
}

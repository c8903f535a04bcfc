/** `coppice table`: builds a grammar's table, and reports on it. */

import type { Command } from "commander";
import { deletionsOf } from "../../analysis/deletions.js";
import { conflictExamples } from "../../analysis/search/examples.js";
import { unmetExpectations } from "../../analysis/warnings/expectations.js";
import { tableWarnings } from "../../analysis/warnings/table.js";
import { Engine } from "../../compile/engine.js";
import { automatonDot } from "../../render/pictures/automaton.js";
import { writeTableJson, type Extras } from "../../render/tables/json.js";
import { writeStates } from "../../render/tables/states.js";
import { writeConflicts, writeSummary } from "../../render/tables/text.js";
import { cycleWarnings } from "../../semantics/cycles.js";
import type { Semantics } from "../../semantics/semantics.js";
import { addGrammarOptions, formatOption, openGrammar, semanticsOption } from "../options.js";
import { printError, warn, write } from "../output.js";
import { loadPainter, PICTURE_FORMATS } from "../pictures.js";
import { outputOption, redirected, type OutputFlags } from "../redirect.js";
import { Status, type Outcome } from "../status.js";

interface TableFlags extends OutputFlags {
  readonly semantics?: Semantics;
  readonly format: string;
  readonly states?: boolean;
  readonly examples?: boolean;
}

const SECONDS_FOR_EXAMPLES = 20;

const EXAMPLES = `
Examples:
  coppice table parse.y
  coppice table parse.y --examples
  coppice table parse.y --tables lr1
  coppice table parse.y --format svg -o automaton.svg
  coppice table Syntax.rsc --states -o report.txt`;

export function define(command: Command, outcome: Outcome): void {
  command
    .summary("summarise the LR table, and list its conflicts")
    .description("Summarise a grammar's LR table, and list the conflicts that nothing resolves.")
    .argument("<grammar>", "a yacc, Happy or Rascal grammar")
    .option("--states", "show every state, with each deleted action and its cause")
    .option("--examples", "show a sentence that meets each conflict")
    .addOption(formatOption(...PICTURE_FORMATS))
    .addOption(outputOption())
    .addOption(semanticsOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action((grammar: string, flags: TableFlags) =>
      redirected([grammar], flags, outcome, () => run(grammar, flags, outcome)),
    );
}

async function run(path: string, flags: TableFlags, outcome: Outcome): Promise<void> {
  const engine = new Engine(openGrammar(path, flags), flags);
  const { table, spec } = engine;
  const unmet = unmetExpectations(table);
  if (unmet.some(({ severity }) => severity === "error")) outcome.raise(Status.finding);
  const cycles = spec.semantics === "none" ? [] : cycleWarnings(spec.order);
  warn([...cycles, ...tableWarnings(table)]);
  if (PICTURE_FORMATS.includes(flags.format)) await drawTable(engine, flags);
  else printTable(engine, flags);
  warn(unmet);
}

async function drawTable(engine: Engine, { format }: TableFlags): Promise<void> {
  const paint = await loadPainter(format);
  write(paint(automatonDot(engine.table, deletionsOf(engine))));
}

function printTable(engine: Engine, flags: TableFlags): void {
  const { table } = engine;
  const deletions = flags.states ? deletionsOf(engine) : undefined;
  const examples = flags.examples ? findExamples(engine) : undefined;
  if (flags.format === "json") return writeTableJson(table, { deletions, examples }, write);
  writeSummary(table, write);
  writeConflicts(table, examples, write);
  if (deletions) writeStates(table, deletions, write);
}

function findExamples(engine: Engine): Extras["examples"] {
  const deadline = Date.now() + 1000 * SECONDS_FOR_EXAMPLES;
  const examples = conflictExamples(engine, { deadline });
  if (Date.now() > deadline)
    printError(`warning: the search for examples stopped after ${SECONDS_FOR_EXAMPLES} seconds\n`);
  return examples;
}

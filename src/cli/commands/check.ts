/** `coppice check`: do the declarations lose sentences, and is ambiguity left? */

import type { Command } from "commander";
import type { Grammar } from "../../grammar/grammar.js";
import type { Semantics } from "../../semantics/semantics.js";
import { addEffortOptions, warnOfOtherEntries, withProgress, type EffortFlags } from "../effort.js";
import { addGrammarOptions, formatOption, openGrammar, semanticsOption } from "../options.js";
import { print, printError, warn } from "../output.js";
import { loadPainter, PICTURE_FORMATS } from "../pictures.js";
import { Status, type Outcome } from "../status.js";

interface CheckFlags extends EffortFlags {
  readonly semantics?: Semantics;
}

const EXAMPLES = `
Examples:
  coppice check parse.y
  coppice check Syntax.rsc --semantics deep --start Exp
  coppice check parse.y --bound 9 --timeout 120 --format json
  coppice check Syntax.rsc --format svg > priorities.svg

The status is 1 if a lost or an ambiguous sentence is found.`;

export function define(command: Command, outcome: Outcome): void {
  command
    .summary("check that declarations lose no sentence and leave no ambiguity")
    .description(
      "Do the declarations lose a sentence, or leave one ambiguous? Answer with a proof or a sentence.",
    )
    .argument("<grammar>", "a yacc, Happy or Rascal grammar");
  addEffortOptions(command)
    .addOption(formatOption(...PICTURE_FORMATS))
    .addOption(semanticsOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action((path: string, flags: CheckFlags) => run(path, flags, outcome));
}

async function run(path: string, flags: CheckFlags, outcome: Outcome): Promise<void> {
  const { check } = await import("../../analysis/check.js");
  const grammar = openGrammar(path, flags);
  warnOfOtherEntries(grammar, flags);
  const report = withProgress(flags, (options) =>
    check(grammar, { ...options, semantics: flags.semantics }),
  );
  if ([report.safety, report.ambiguity].some(({ verdict }) => verdict === "found"))
    outcome.raise(Status.finding);
  if (flags.format === "json")
    return print(`${(await import("../../render/json.js")).json(report)}\n`);
  warn(report.warnings);
  const findings = (await import("../../render/check.js")).describeReport(report);
  if (!PICTURE_FORMATS.includes(flags.format)) return print(findings);
  await drawOrder(grammar, flags.format);
  printError(findings);
}

async function drawOrder(grammar: Grammar, format: string): Promise<void> {
  const { PriorityOrder } = await import("../../semantics/priorities.js");
  const { orderDot } = await import("../../render/pictures/priorities.js");
  const paint = await loadPainter(format);
  print(paint(orderDot(new PriorityOrder(grammar))));
}

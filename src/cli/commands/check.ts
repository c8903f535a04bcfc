/** `coppice check`: do the declarations lose sentences, and is ambiguity left? */

import { Option, type Command } from "commander";
import { check, QUESTIONS, type Question } from "../../analysis/check.js";
import { describeReport } from "../../render/check.js";
import { json } from "../../render/json.js";
import { orderDot } from "../../render/pictures/priorities.js";
import { PriorityOrder } from "../../semantics/priorities.js";
import type { Semantics } from "../../semantics/semantics.js";
import { addSearchOptions, warnOfOtherEntries, withProgress, type SearchFlags } from "../search.js";
import { addGrammarOptions, formatOption, openGrammar, semanticsOption } from "../options.js";
import { print, printError, warn } from "../output.js";
import { loadPainter, PICTURE_FORMATS } from "../pictures.js";
import { outputOption, redirected, type OutputFlags } from "../redirect.js";
import { Status, type Outcome } from "../status.js";

interface CheckFlags extends SearchFlags, OutputFlags {
  readonly semantics?: Semantics;
  readonly only?: Question;
}

const EXAMPLES = `
Examples:
  coppice check parse.y
  coppice check parse.y --only safety
  coppice check Syntax.rsc --semantics deep --start Exp
  coppice check parse.y --bound 9 --timeout 120 --format json
  coppice check Syntax.rsc --format svg -o priorities.svg

The status is 1 if a lost or an ambiguous sentence is found.`;

export function define(command: Command, outcome: Outcome): void {
  command
    .summary("check that declarations lose no sentence and leave no ambiguity")
    .description(
      "Do the declarations lose a sentence, or leave one ambiguous? Answer with a proof or a sentence.",
    )
    .argument("<grammar>", "a yacc, Happy or Rascal grammar");
  addSearchOptions(command)
    .addOption(new Option("--only <question>", "ask one question, not both").choices(QUESTIONS))
    .addOption(formatOption(...PICTURE_FORMATS))
    .addOption(outputOption())
    .addOption(semanticsOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action((path: string, flags: CheckFlags) =>
      redirected([path], flags, outcome, () => run(path, flags, outcome)),
    );
}

async function run(path: string, flags: CheckFlags, outcome: Outcome): Promise<void> {
  const grammar = openGrammar(path, flags);
  warnOfOtherEntries(grammar, flags);
  const report = withProgress(flags, outcome, (options) =>
    check(grammar, { ...options, semantics: flags.semantics, only: flags.only }),
  );
  if ([report.safety, report.ambiguity].some((it) => it?.verdict === "found"))
    outcome.raise(Status.finding);
  if (flags.format === "json") return print(`${json(report)}\n`);
  warn(report.warnings);
  const findings = describeReport(report);
  if (!PICTURE_FORMATS.includes(flags.format)) return print(findings);
  const paint = await loadPainter(flags.format);
  print(paint(orderDot(new PriorityOrder(grammar))));
  printError(findings);
}

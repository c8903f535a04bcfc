/** The options that the subcommands share, and the grammar that they name. */

import { InvalidArgumentError, Option, type Command } from "commander";
import { TABLE_KINDS, type TableKind } from "../compile/table.js";
import { DIALECTS, type Dialect, type Grammar } from "../grammar/grammar.js";
import { loadGrammar } from "../node/index.js";
import { SEMANTICS, type Semantics } from "../semantics/semantics.js";
import { DEFAULT_LIMITS, type Limits } from "../text/limits.js";
import { listed } from "../text/options.js";
import { warn } from "./output.js";

/** Named as the library names them, so that they can be passed straight on. */
export interface GrammarFlags {
  readonly dialect?: Dialect;
  readonly lex?: string;
  readonly path?: string[];
  readonly encoding?: string;
  readonly tables?: TableKind;
  readonly start?: string;
  readonly limits?: Partial<Limits>;
}

export function addGrammarOptions(command: Command): Command {
  const limit = new Option(
    "--limit <name=N>",
    `change a limit: ${listed(Object.keys(DEFAULT_LIMITS))}`,
  );
  limit.attributeName = () => "limits";
  return command
    .optionsGroup("Grammar options:")
    .addOption(
      new Option(
        "--dialect <name>",
        "the grammar's language, if its name and text do not tell",
      ).choices(DIALECTS),
    )
    .option("--start <symbol>", "a nonterminal or a Happy %name (default: the first declared)")
    .option("--lex <file>", "a flex file, or `none` (default: the .l beside the .y)")
    .option("--path <folder>", "where to look for Rascal modules; may be repeated", collect)
    .addOption(
      new Option(
        "--tables <kind>",
        "the kind of LR table (default: lalr, or as %define lr.type says)",
      ).choices(TABLE_KINDS),
    )
    .option("--encoding <name>", "the encoding of files that have no byte-order mark")
    .addOption(limit.argParser(addLimit))
    .optionsGroup("Options:");
}

export function semanticsOption(): Option {
  const description = "what declarations mean (default: what the grammar's own tool does)";
  return new Option("--semantics <name>", description).choices(SEMANTICS);
}

export function twoSemantics(value: string): Semantics[] {
  const pair = value.split(",").map((name) => SEMANTICS.find((known) => known === name.trim()));
  if (pair.length === 2 && pair.every((it) => it !== undefined)) return pair;
  throw new InvalidArgumentError(`Name two of ${listed(SEMANTICS, "and")}, as in yacc,priority.`);
}

export function viaOption(): Option {
  return new Option("--via <route>", "delete actions from the table, or filter the forest")
    .choices(["table", "forest"])
    .default("table");
}

export function formatOption(...others: string[]): Option {
  return new Option("--format <name>", "how to print the result")
    .choices(["text", "json", ...others])
    .default("text");
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(value);
}

function addLimit(value: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [, name, amount] = /^(\w+)=(.+)$/.exec(value) ?? [];
  if (!(Number(amount) > 0))
    throw new InvalidArgumentError("Write a name and a positive number, as in memory=4096.");
  return { ...earlier, [name]: Number(amount) };
}

/** Loads the grammar and shows its warnings. */
export function openGrammar(path: string, flags: GrammarFlags): Grammar {
  const grammar = loadGrammar(path, flags);
  warn(grammar.warnings);
  return grammar;
}

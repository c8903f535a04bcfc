/** Finds the subcommand, runs it, and turns whatever happens into an exit status. */

import { Command, CommanderError } from "commander";
import { ClosedPipe, print, printError, refuse } from "./output.js";
import { Outcome, Status } from "./status.js";

interface Subcommand {
  define(command: Command, outcome: Outcome): void;
}

/** Only the one that is called is loaded, which keeps start-up short. */
const SUBCOMMANDS = new Map<string, () => Promise<Subcommand>>([
  ["parse", () => import("./parse.js")],
  ["table", () => import("./table.js")],
  ["check", () => import("./check.js")],
  ["compare", () => import("./compare.js")],
  ["generate", () => import("./generate.js")],
]);

export async function run(args: readonly string[]): Promise<Status> {
  const outcome = new Outcome();
  const program = new Command("coppice")
    .description("Parse with yacc, Happy and Rascal grammars, and check their declarations.")
    .configureOutput({ writeOut: print, writeErr: printError })
    .exitOverride();
  try {
    for (const [name, load] of SUBCOMMANDS) {
      if (name === args[0] || !SUBCOMMANDS.has(args[0]))
        (await load()).define(program.command(name), outcome);
    }
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError)
      outcome.raise(error.exitCode === 0 ? Status.fine : Status.refused);
    else if (!(error instanceof ClosedPipe)) outcome.raise(refuse(error));
  }
  return outcome.status;
}

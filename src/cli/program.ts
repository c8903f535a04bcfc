/** Finds the subcommand, runs it, and turns whatever happens into an exit status. */

import { Command, CommanderError } from "commander";
import { printable } from "../text/excerpt.js";
import { listed } from "../text/options.js";
import { ClosedPipe, flush, print, printError, refuse, streams } from "./output.js";
import { readPackageFile } from "./package-files.js";
import { Outcome, Status } from "./status.js";

interface Subcommand {
  define(command: Command, outcome: Outcome): void;
}

/** Only the one that is called is loaded, which keeps start-up short. */
const SUBCOMMANDS = new Map<string, () => Promise<Subcommand>>([
  ["parse", () => import("./commands/parse.js")],
  ["table", () => import("./commands/table.js")],
  ["check", () => import("./commands/check.js")],
  ["compare", () => import("./commands/compare.js")],
  ["generate", () => import("./commands/generate.js")],
  ["playground", () => import("./commands/playground.js")],
]);

const EXAMPLES = `
Examples:
  coppice parse calc.y -e "1 + 2 * 3"    print the tree of a text
  coppice table calc.y                   list the conflicts
  coppice check Exp.rsc                  find lost sentences and ambiguity
  coppice parse --help                   the options of one command

Exit status: 0 fine, 1 a syntax error or a finding, 2 a bad call or grammar, 3 a limit reached.`;

export async function run(args: readonly string[], descriptors = streams): Promise<Status> {
  Object.assign(streams, descriptors);
  const outcome = new Outcome();
  try {
    await dispatch(args, outcome).catch((error: unknown) => outcome.raise(statusOf(error)));
    flush();
  } catch (error) {
    if (!(error instanceof ClosedPipe)) outcome.raise(refuse(error));
  }
  return outcome.status;
}

async function dispatch(args: readonly string[], outcome: Outcome): Promise<void> {
  const program = new Command("coppice")
    .description("Parse with yacc, Happy and Rascal grammars, and check their declarations.")
    .configureOutput({
      writeOut: print,
      writeErr: (text) => printError(text.replace(/[^\n]+/g, printable)),
    })
    .addHelpText("after", EXAMPLES)
    .exitOverride();
  const called = SUBCOMMANDS.has(args[0]);
  // The program's own options are also looked for among a subcommand's, as in `-e -V`.
  if (!called) program.version(version());
  for (const [name, load] of SUBCOMMANDS) {
    if (called && name !== args[0]) continue;
    const hint = `note: \`coppice ${name} --help\` shows how to call it`;
    (await load()).define(program.command(name).showHelpAfterError(hint), outcome);
  }
  const names = listed([...SUBCOMMANDS.keys()]);
  program.showHelpAfterError(
    `note: a command comes first, as in \`coppice parse calc.y\`: ${names}`,
  );
  await program.parseAsync(args, { from: "user" });
}

function statusOf(error: unknown): Status {
  if (!(error instanceof CommanderError)) return refuse(error);
  return error.exitCode === 0 ? Status.fine : Status.refused;
}

function version(): string {
  return (JSON.parse(readPackageFile("package.json")) as { version: string }).version;
}

/** `coppice parse`: parses each input in turn, and reports on it. No input stops those after it. */

import type { Command } from "commander";
import { GrammarParser, type Route } from "../../compile/parser.js";
import type { PackedForest } from "../../forest/forest.js";
import type { Grammar } from "../../grammar/grammar.js";
import { shownPath } from "../../node/failures.js";
import type { ResultStyle, WriteResult } from "../../render/result.js";
import { counted } from "../../render/write.js";
import type { ParseError } from "../../runtime/api.js";
import type { Semantics } from "../../semantics/semantics.js";
import { CoppiceError, formatDiagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { LimitError } from "../../text/limits.js";
import { FORMATS, type SiftedResult } from "../formats.js";
import {
  addInputOptions,
  namesSeveral,
  placed,
  readInputs,
  type Input,
  type InputFlags,
} from "../inputs.js";
import { LEXER_OPTION, loadLexer, type LexerFlags, type LexerOptions } from "../lexer.js";
import {
  addGrammarOptions,
  formatOption,
  openGrammar,
  semanticsOption,
  viaOption,
  wholeNumber,
  type GrammarFlags,
} from "../options.js";
import { flush, isTerminal, refuse, streams, warn, write } from "../output.js";
import { PICTURE_FORMATS } from "../pictures.js";
import { outputOption, redirected, type OutputFlags } from "../redirect.js";
import { Status, type Outcome } from "../status.js";

interface ParseFlags extends OutputFlags, InputFlags, LexerFlags {
  readonly semantics?: Semantics;
  readonly via: Route;
  readonly format: string;
  readonly maxTrees: number;
  readonly repair?: boolean;
  readonly unique?: boolean;
  readonly removed?: boolean;
}

const GRAMMAR_NAME = /\.(y|yy|ypp|ly|rsc)$/i;

const EXAMPLES = `
Examples:
  coppice parse calc.y -e "1 + 2 * 3"
  coppice parse calc.y -e "1 + 2 * 3" --semantics none --format brackets
  coppice parse calc.y -e "1 + 2 * 3" --format svg --removed -o forest.svg
  coppice parse parse.y --lex scan.l --format json a.txt b.txt
  coppice parse Syntax.rsc --start Exp --lines --unique --max-trees 0 cases.txt

With no file and no -e, standard input is parsed. A yacc or Happy grammar needs
no lexer to be tried: a named token matches its name, as in -e "NUM + NUM".`;

export function define(command: Command, outcome: Outcome): void {
  command
    .summary("parse files or texts, and print their trees")
    .description("Parse files, texts or standard input, and print their trees.")
    .argument("<grammar>", "a yacc, Happy or Rascal grammar");
  addInputOptions(command)
    .option(...LEXER_OPTION)
    .addOption(formatOption().choices([...FORMATS.keys()]))
    .addOption(outputOption())
    .option("--max-trees <n>", "how many trees to print; the count is whole", wholeNumber, 10)
    .option("--removed", "in a picture, also show in grey what the semantics removed")
    .option("--repair", "report every error, and print a tree all the same")
    .option("--unique", "fail if an input is ambiguous")
    .addOption(semanticsOption())
    .addOption(viaOption());
  addGrammarOptions(command)
    .addHelpText("after", EXAMPLES)
    .action((grammar: string, files: string[], flags: ParseFlags) =>
      redirected([grammar, ...files].concat(flags.lexer ?? []), flags, outcome, () =>
        run(grammar, files, flags, outcome),
      ),
    );
}

async function run(
  path: string,
  files: readonly string[],
  flags: ParseFlags,
  outcome: Outcome,
): Promise<void> {
  checkPictureFlags(files, flags);
  const grammar = openFirst(path, files, flags);
  const lexer = await loadLexer(grammar, flags);
  const parser = new GrammarParser(grammar, flags);
  warn(parser.warnings);
  let terminal: boolean | undefined;
  const style = {
    maxTrees: flags.maxTrees,
    several: namesSeveral(files, flags),
    // To ask takes some milliseconds, and most runs need not.
    get terminal(): boolean {
      return (terminal ??= isTerminal(streams.output));
    },
  };
  const reporter = new Reporter(await FORMATS.get(flags.format)!.load(), style, flags, outcome);
  for (const input of readInputs(files, flags)) {
    if ("failure" in input) reporter.refused(input.name, input.failure);
    else parseOne(parser, input, lexer, flags, reporter);
    if (!flags.lines || style.terminal) flush();
  }
}

function checkPictureFlags(files: readonly string[], flags: ParseFlags): void {
  if (flags.removed && !PICTURE_FORMATS.includes(flags.format))
    throw new CoppiceError("`--removed` is for pictures: add `--format svg` or `--format dot`");
  if (flags.format === "svg" && namesSeveral(files, flags))
    throw new CoppiceError("an SVG holds one picture: give one input, or use `--format dot`");
}

/** Loads the grammar. If that fails and a later argument looks like one, they were swapped. */
function openFirst(path: string, files: readonly string[], flags: GrammarFlags): Grammar {
  try {
    return openGrammar(path, flags);
  } catch (error) {
    const likely = files.find((file) => GRAMMAR_NAME.test(file));
    if (!(error instanceof CoppiceError) || !likely || GRAMMAR_NAME.test(path)) throw error;
    error.message += `\nnote: ${shownPath(likely)} looks like the grammar: put it first`;
    throw error;
  }
}

function parseOne(
  parser: GrammarParser,
  input: Input,
  lexer: LexerOptions,
  flags: ParseFlags,
  reporter: Reporter,
): void {
  try {
    const {
      forest,
      errors,
      warnings = [],
    } = parser.parse(input.text, { ...lexer(), repair: flags.repair, name: input.file });
    const advised = flags.lexer
      ? errors
      : errors.map((error) => withLexerAdvice(error, parser.engine.spec.grammar));
    const sifting = flags.removed
      ? parser.engine.parseByForest(input.text, {
          ...lexer(),
          name: input.file,
          limits: flags.limits,
        })
      : undefined;
    reporter.parsed(input, { input: input.name, forest, errors: advised, sifting }, advised);
    warn(warnings.map((warning) => placed(warning, input)));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    if (error.diagnostic) error.message = formatDiagnostic(placed(error.diagnostic, input));
    reporter.refused(input.name, error);
  }
}

/** Whoever tries `1 + 2` on a grammar without its lexer needs to hear that `NUM + NUM` works. */
function withLexerAdvice(error: ParseError, { dialect, lexer, terminals }: Grammar): ParseError {
  if (lexer || dialect === "rascal" || !/^["'\w]/.test(error.found)) return error;
  if (terminals.some(({ name }) => name === error.found)) return error;
  const named = terminals.find(
    ({ name, literal, role }) => !role && literal === undefined && error.expected.includes(name),
  );
  if (!named) return error;
  const note = `without a lexer a token is written as its name, as in ${quoted(named.name)}; \`--lex\` takes a flex file`;
  return { ...error, notes: [...error.notes, note] };
}

class Reporter {
  constructor(
    private readonly writeResult: WriteResult,
    private readonly style: ResultStyle,
    private readonly flags: ParseFlags,
    private readonly outcome: Outcome,
  ) {}

  get #needsOneTree(): boolean {
    return Boolean(this.flags.unique ?? FORMATS.get(this.flags.format)!.needsOneTree);
  }

  parsed(input: Input, result: SiftedResult, errors: readonly Diagnostic[]): void {
    const { forest } = result;
    const { format } = this.flags;
    const unique = this.#needsOneTree;
    const ambiguous = forest !== undefined && forest.count() !== 1n;
    const tells = !FORMATS.get(format)!.holdsFindings;
    const findings = tells ? errors.map((error) => placed(error, input)) : [];
    if (ambiguous && (unique || (tells && !this.#isDeclared(forest))))
      findings.push(this.#ambiguity(forest, input));
    if (!forest || errors.length > 0 || (ambiguous && unique)) this.outcome.raise(Status.finding);
    this.writeResult(result, this.style, write);
    // Last, so that a long tree does not scroll them away.
    warn(findings);
  }

  refused(input: string, failure: CoppiceError): void {
    const limit = failure instanceof LimitError ? failure : undefined;
    const [message, ...notes] = failure.message.split("\n").map((it) => it.replace(/^\w+: /, ""));
    const error = {
      ...(limit?.diagnostic ?? { offset: 0, end: 0, line: 1, column: 1, message, notes }),
      found: "",
      expected: [],
    };
    const refused = limit ? "limit" : "unreadable";
    this.writeResult({ input, forest: undefined, errors: [error], refused }, this.style, write);
    this.outcome.raise(refuse(failure));
  }

  /** Does a `%merge` say that each of its ambiguities is meant, and are all its trees printed? */
  #isDeclared(forest: PackedForest): boolean {
    const merged = forest.store.vocabulary.productions.filter(({ merge }) => merge !== undefined);
    const count = forest.count();
    if (merged.length === 0 || count === "infinite" || count > this.flags.maxTrees) return false;
    return forest.ambiguities().every(({ symbol, productions }) => {
      const names = productions.map(
        ({ rule }) => merged.find((it) => it.symbol === symbol && it.rule === rule)?.merge,
      );
      return names.every((name) => name !== undefined && name === names[0]);
    });
  }

  #ambiguity(forest: PackedForest, input: Input): Diagnostic {
    const { maxTrees, format } = this.flags;
    const found = placed(forest.describeAmbiguity(this.#needsOneTree ? "error" : "warning"), input);
    const showsBrackets = format === "brackets" && maxTrees >= 2;
    const notes = found.notes
      .filter((note) => !(showsBrackets && note.startsWith("tree ")))
      .map((note) => note.replace(/^at 1:/, `at ${input.line}:`));
    const count = forest.count();
    if (FORMATS.get(format)!.needsOneTree)
      notes.push("an AST needs one tree: `--format text` prints them all");
    else if (!PICTURE_FORMATS.includes(format) && (count === "infinite" || count > maxTrees)) {
      const shown =
        maxTrees === 0 ? "no tree is" : `only ${counted(maxTrees, "tree is", "trees are")}`;
      notes.push(`${shown} printed: \`--max-trees N\` prints more`);
    }
    return { ...found, notes };
  }
}

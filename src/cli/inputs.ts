/** The inputs that a call names: texts, files and standard input, whole or line by line. */

import type { Command } from "commander";
import { codeOf, fileFailure } from "../node/failures.js";
import { readDescriptor, readText, type DecodedText, type TextOptions } from "../node/files.js";
import { CoppiceError, type Diagnostic } from "../text/diagnostic.js";
import { Budget } from "../text/limits.js";
import { collect, type GrammarFlags } from "./options.js";
import { isTerminal, streams, warn } from "./output.js";

export interface InputFlags extends Pick<GrammarFlags, "encoding" | "limits"> {
  readonly text?: string[];
  readonly lines?: boolean;
}

export interface Input {
  /** What results call it: `a.txt`, or `a.txt:3` for a line. */
  readonly name: string;
  /** What errors call it: the `name` to parse it under. */
  readonly file: string;
  /** The line of the file on which it starts. */
  readonly line: number;
  readonly text: string;
}

export interface Unreadable {
  readonly name: string;
  readonly failure: CoppiceError;
}

const STANDARD_INPUT = "<stdin>";

export function addInputOptions(command: Command): Command {
  return command
    .argument("[file...]", "files to parse; `-` is standard input")
    .option("-e, --text <text>", "parse this text; may be repeated", collect)
    .option("--lines", "take each line, empty ones too, as an input of its own");
}

/** Does the call name any input? If not, `readInputs` reads standard input. */
export function namesInput(files: readonly string[], flags: InputFlags): boolean {
  return files.length > 0 || flags.text !== undefined;
}

/** May there be more than one input? */
export function namesSeveral(files: readonly string[], { text = [], lines }: InputFlags): boolean {
  return lines === true || files.length + text.length > 1;
}

/** The texts and then the files, each read when its turn comes. */
export function* readInputs(
  files: readonly string[],
  flags: InputFlags,
): Generator<Input | Unreadable> {
  const { text: texts = [], lines, encoding, limits } = flags;
  const split = (file: string, text: string): Iterable<Input> =>
    lines ? linesOf(file, text) : [{ name: file, file, line: 1, text }];
  const paths = namesInput(files, flags) ? files : [impliedInput()];
  if (paths.indexOf("-") !== paths.lastIndexOf("-"))
    throw new CoppiceError("standard input can be read only once: give `-` once");
  for (const [i, text] of texts.entries())
    yield* split(texts.length > 1 ? `input ${i + 1}` : "input", text);
  for (const path of paths) {
    const read = tryToRead(path, { encoding, budget: new Budget({ limits }) });
    if ("failure" in read) yield read;
    else {
      warn(read.warnings);
      yield* split(read.name, read.text);
    }
  }
}

/** A diagnostic about an input, at its line of the file. */
export function placed<T extends Diagnostic>(found: T, input: Input): T {
  return { ...found, line: found.line + input.line - 1 };
}

function impliedInput(): string {
  if (!isTerminal(streams.input)) return "-";
  throw new CoppiceError(
    'there is no input: name a file, or give a text with `-e "1 + 2"`\n' +
      "note: to type the input, name `-` as the file, and end with Ctrl-D",
  );
}

function* linesOf(file: string, whole: string): Generator<Input> {
  for (let start = 0, line = 1; start < whole.length; line++) {
    const found = whole.indexOf("\n", start);
    const end = found < 0 ? whole.length : found;
    const text = whole.slice(start, whole[end - 1] === "\r" ? end - 1 : end);
    yield { name: `${file}:${line}`, file, line, text };
    start = end + 1;
  }
}

function tryToRead(path: string, options: TextOptions): DecodedText | Unreadable {
  const name = path === "-" ? STANDARD_INPUT : path;
  try {
    // By its descriptor, since `/dev/stdin` cannot be opened where it is a socket.
    return path === "-" ? readDescriptor(streams.input, name, options) : readText(path, options);
  } catch (error) {
    const failure = fileFailure("read", name, error);
    const mayBeText = codeOf(failure.cause) === "ENOENT" && !/\/\w|\.[a-z]\w*$/i.test(path);
    if (mayBeText) failure.message += "\nnote: to parse this text itself, put `-e` before it";
    return { name, failure };
  }
}

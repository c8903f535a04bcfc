/** The tokens that can stand at an offset: those that the parser takes, and can go on from. */

import { CoppiceError } from "../text/diagnostic.js";
import type { Completions, ParseOptions } from "./api.js";
import type { Machine } from "./machine.js";
import type { Editor } from "./repair/editor.js";
import { PLACE } from "./repair/lexemes.js";
import { OpenInput } from "./repair/open-input.js";
import { Planner } from "./repair/plan.js";
import type { Front } from "./repair/recogniser.js";
import { END_OF_INPUT, realTerminals, type Column } from "./tables.js";

/** What stands after a token can change how this many before it are scanned. */
const TOKENS_RESCANNED = 3;
const LONGEST_WORD = 1000;
const WORK_FOR_ENDING = 50_000;

export function complete(
  machine: Machine,
  text: string,
  offset: number,
  options: ParseOptions,
): Completions {
  if (typeof text !== "string") throw new CoppiceError("the text to complete must be a string");
  if (!Number.isInteger(offset) || offset < 0 || offset > text.length)
    throw new CoppiceError(`\`complete\` needs an offset in the text, and ${offset} is none`);
  const before = text.slice(Math.max(0, offset - LONGEST_WORD), offset);
  const start = offset - /(?<![\p{L}\p{M}\p{N}_])[\p{L}\p{M}\p{N}_]*$/u.exec(before)![0].length;
  const prefix = text.slice(0, start);
  const open = new OpenInput(machine, prefix, options);
  try {
    const editor = open.editor();
    editor.recogniser.isPrefix = true;
    // A partial parse that has ended has no front at the end of the text.
    const accepted = new Planner(editor).run();
    const front = accepted?.previous;
    if (!front || isUnclosed(front, prefix)) return { start, tokens: [] };
    const { tables } = machine;
    const tokens = realTerminals(tables).flatMap((terminal) => {
      if (terminal === END_OF_INPUT) return [];
      const fronts =
        tables.scanning.kind === "lexer"
          ? afterLexed(open, editor, front, terminal)
          : afterScanned(machine, prefix, options, editor, front, terminal);
      for (const next of fronts) {
        if (!editor.finish(next, front, WORK_FOR_ENDING)) continue;
        const known = editor.texts[terminal];
        return {
          name: tables.vocabulary.terminals[terminal],
          text: known?.isLiteral ? known.text : null,
        };
      }
      return [];
    });
    return { start, tokens };
  } finally {
    open.opened.close?.();
  }
}

/** Is the end of the text inside a comment, or inside a string that starts on its line? */
function isUnclosed({ change: latest }: Front, prefix: string): boolean {
  for (let change = latest; change; change = change.earlier) {
    const { closer, to } = change;
    if (closer && (to.terminal === PLACE || !prefix.includes("\n", to.end))) return true;
  }
  return false;
}

/** A lexer is not run again. It is only asked whether the gap would swallow the token. */
function afterLexed(open: OpenInput, editor: Editor, front: Front, terminal: Column): Front[] {
  const gap = open.lexemes.meter.source.text.slice(front.last.end);
  const text = editor.texts[terminal]?.text ?? "x";
  const token = gap.trim() === "" ? undefined : open.probe?.(gap + text);
  if (token && (token.terminal === END_OF_INPUT || token.end < gap.length + text.length)) return [];
  const next = editor.insert(front, front, terminal);
  return next ? [next] : [];
}

/** Layout and conditions depend on the text, so the token is written there and scanned. */
function* afterScanned(
  machine: Machine,
  prefix: string,
  options: ParseOptions,
  { texts }: Editor,
  last: Front,
  terminal: Column,
): Generator<Front> {
  const sample = texts[terminal]?.text;
  let base = last;
  for (let i = 0; i < TOKENS_RESCANNED && base.previous; i++) base = base.previous;
  if (sample === undefined) return;
  const recogniser = new OpenInput(machine, prefix + sample, options).recogniser();
  const { lexemes, stepper } = recogniser;
  let front: Front | undefined = base;
  for (; front && front.last.end <= prefix.length; front = recogniser.advance(front)) {
    for (const { terminal: found, start, end } of lexemes.after(front.last, front.tops)) {
      if (found !== terminal || start !== prefix.length) continue;
      const tops = stepper.step(front.tops, terminal, start, end);
      if (tops.length > 0) yield { ...front, tops };
    }
  }
}

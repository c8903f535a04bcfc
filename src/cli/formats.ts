/** The formats of `coppice parse`. */

import type { Sifting } from "../compile/engine.js";
import { writeResultBrackets, writeResultJson, writeResultText } from "../render/result.js";
import { writeResultAst, type Result, type WriteResult } from "../render/result.js";
import { loadPainter, PICTURE_FORMATS } from "./pictures.js";

/** With `--removed`, a result also tells what the semantics removed. */
export interface SiftedResult extends Result {
  readonly sifting?: Sifting;
}

export interface Format {
  /** Pictures are loaded only when they are asked for. */
  load(): WriteResult | Promise<WriteResult>;
  /** Syntax errors and ambiguity are part of the output, so standard error need not tell of them. */
  readonly holdsFindings?: boolean;
  /** An ambiguous input has no output, and is an error as with `--unique`. */
  readonly needsOneTree?: boolean;
}

export const FORMATS = new Map<string, Format>([
  ["text", { load: () => writeResultText }],
  ["brackets", { load: () => writeResultBrackets }],
  ["json", { load: () => writeResultJson, holdsFindings: true }],
  ["ast", { load: () => writeResultAst, needsOneTree: true }],
  ...PICTURE_FORMATS.map((name): [string, Format] => [name, { load: () => loadPicture(name) }]),
]);

async function loadPicture(format: string): Promise<WriteResult> {
  const { forestDot, siftingDot } = await import("../render/pictures/forest.js");
  const paint = await loadPainter(format);
  return ({ forest, sifting }: SiftedResult, _style, write) => {
    const dot = (sifting && siftingDot(sifting)) ?? (forest && forestDot(forest));
    if (dot) write(paint(dot));
  };
}

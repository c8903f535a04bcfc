/** The formats of `coppice parse`. */

import type { Sifting } from "../compile/engine.js";
import type { Result, WriteResult } from "../render/result.js";
import { loadPainter, PICTURE_FORMATS } from "./pictures.js";

/** With `--removed`, a result also tells what the semantics removed. */
export interface SiftedResult extends Result {
  readonly sifting?: Sifting;
}

export interface Format {
  /** Loads its renderer, so that a call pays only for the format that it uses. */
  load(): Promise<WriteResult>;
  /** Syntax errors and ambiguity are part of the output, so standard error need not tell of them. */
  readonly holdsFindings?: boolean;
}

const results = (): Promise<typeof import("../render/result.js")> => import("../render/result.js");

export const FORMATS = new Map<string, Format>([
  ["text", { load: async () => (await results()).writeResultText }],
  ["brackets", { load: async () => (await results()).writeResultBrackets }],
  ["json", { load: async () => (await results()).writeResultJson, holdsFindings: true }],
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

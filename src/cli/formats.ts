/** The formats of `coppice parse`. */

import type { WriteResult } from "../render/result.js";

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
]);

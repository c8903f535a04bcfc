/** `coppice/vitest`: importing it adds Coppice's matchers to `expect`, with their types. */

import { expect } from "vitest";
import type { Semantics } from "../semantics/semantics.js";
import { matchers, type AgreementOptions, type SafetyOptions } from "./matchers.js";

export type { AgreementOptions, SafetyOptions };

declare module "vitest" {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a merged interface must repeat it
  interface Matchers<T> {
    /** The parser or grammar gives the text exactly one tree, with these brackets. */
    toParseAs(text: string, brackets: string): void;
    /** The parser or grammar gives the text several trees: these, in any order, if they are given. */
    toBeAmbiguousOn(text: string, trees?: readonly string[]): void;
    /** The parser or grammar finds a syntax error in the text: the first at `offset`, if it is given. */
    toReject(text: string, offset?: number): void;
    /** `check` finds no sentence of the grammar that its declarations lose. */
    toLoseNoSentence(options?: SafetyOptions): void;
    /** `compare` finds no sentence of the grammar on which the two semantics differ. */
    toAgreeUnder(first: Semantics, second: Semantics, options?: AgreementOptions): void;
  }
}

expect.extend(matchers);

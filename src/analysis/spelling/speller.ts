/** Turns strings of tokens into text. */

import type { Engine } from "../../compile/engine.js";
import type { Terminal } from "../../grammar/grammar.js";
import { LexerSpeller } from "./lexer-speller.js";
import { ScannerlessSpeller } from "./scannerless-speller.js";
import type { Sentence } from "../sentences/sentence.js";

export interface Spelling {
  readonly text: string;
  /** Where each token starts. */
  readonly offsets: readonly number[];
}

export interface Speller {
  /** Texts that the terminal may have, the plainest first. */
  textsOf(terminal: Terminal): readonly string[];
  /**
   * Ways to write a sentence, first with one space between tokens where that is allowed. `choices`
   * picks among each token's texts. Only a parse shows whether a scannerless grammar accepts a way.
   */
  spell(sentence: Sentence, choices?: readonly number[]): Spelling[];
}

export function spellerFor({ spec: { grammar }, tables }: Engine): Speller {
  const { scanning } = tables;
  return scanning.kind === "lexer"
    ? new LexerSpeller(grammar, tables, scanning)
    : new ScannerlessSpeller(grammar, scanning);
}

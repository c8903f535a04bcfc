/** Turns strings of tokens into text. */

import type { Terminal } from "../../grammar/grammar.js";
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

/** Looks for witnesses among sentences, and keeps track of how far none has been missed. */

import { quoted } from "../text/excerpt.js";
import type { Bounded, Witness } from "./findings.js";
import type { Language } from "./language.js";
import type { Input } from "./probe.js";
import { terminalsOf, type Sentence } from "./sentence.js";

export const UNDECIDED = Symbol();

/** The kind of witness that an input is, if it is one. It need not be a sentence. */
export type Test = (input: Input) => string | typeof UNDECIDED | undefined;

export interface Hit {
  readonly text: string;
  readonly length: number;
}

export class Search {
  /** The shortest witness of each kind. */
  readonly hits = new Map<string, Hit>();
  /** Every sentence of up to this many tokens has been tried. */
  exhausted = -1;
  readonly notes: string[] = [];
  /** The shortest sentence that may be a witness, but could not be confirmed or cleared. */
  #doubt: { length: number; note: string } | undefined;

  /** With `everyKind`, a first witness does not end the search. */
  constructor(
    private readonly language: Language,
    private readonly test: Test,
    private readonly everyKind = false,
  ) {}

  /** The length of the shortest witness so far. */
  get best(): number {
    return Math.min(...Array.from(this.hits.values(), ({ length }) => length));
  }

  wants(length: number): boolean {
    return this.everyKind || length < this.best;
  }

  consider(sentence: Sentence): void {
    const { language } = this;
    const { length } = sentence;
    const isNew = (kind: string): boolean => length < (this.hits.get(kind)?.length ?? Infinity);
    if (language.isMadeOfTokens) {
      // Most sentences are cleared without being written out.
      const kind = this.test({ tokens: sentence });
      if (kind === undefined || (kind !== UNDECIDED && !isNew(kind))) return;
      if (!language.whole.derive({ tokens: sentence })) return;
    }
    const spellings = language.speller.spell(sentence);
    for (const { text } of spellings) {
      const kind = this.test({ text });
      if (kind === undefined || !language.whole.show(text)) continue;
      if (kind === UNDECIDED) this.#doubts(length, `${quoted(text)} has too many trees to compare`);
      else if (isNew(kind)) this.hits.set(kind, { text, length });
      return;
    }
    if (language.isMadeOfTokens || spellings.length === 0)
      this.#doubts(length, this.#noText(sentence));
  }

  #doubts(length: number, note: string): void {
    if (length < (this.#doubt?.length ?? Infinity)) this.#doubt = { length, note };
  }

  #noText(sentence: Sentence): string {
    const { grammar, isMadeOfTokens } = this.language;
    const names = quoted(
      terminalsOf(sentence)
        .map((it) => grammar.terminals[it].name)
        .join(" "),
    );
    if (!isMadeOfTokens) return `no text was found for the tokens ${names}`;
    const advice = grammar.lexer ? "; `--lex none` takes each token's name for its text" : "";
    return `the tokens ${names} would be a witness, but no text was found for them${advice}`;
  }

  get #bound(): number {
    return Math.min(this.exhausted, (this.#doubt?.length ?? Infinity) - 1);
  }

  witness({ text, length }: Hit): Witness {
    // Otherwise a witness with fewer tokens might have other texts for them.
    const shortest = length - 1 <= this.#bound && this.language.isMadeOfTokens;
    return { verdict: "found", witness: text, shortest };
  }

  bounded(): Bounded {
    const samples =
      "the bound covers one sample text for each token, written with single spaces and without";
    const notes = [
      ...(this.#doubt ? [this.#doubt.note] : []),
      ...(this.language.isMadeOfTokens ? [] : [samples]),
      ...this.notes,
    ];
    return { verdict: "bounded", bound: this.#bound, notes };
  }
}

/** Looks for witnesses among sentences, and keeps track of how far none has been missed. */

import { quoted } from "../../text/excerpt.js";
import type { Bounded, Witness } from "../findings.js";
import type { Language } from "../sentences/language.js";
import type { Input } from "./trial-parser.js";
import { terminalsOf, type Sentence } from "../sentences/sentence.js";
import type { Spelling } from "../spelling/speller.js";

export const UNDECIDED = Symbol();

/** The kind of witness that an input is, if it is one. It need not be a sentence. */
export type Test = (input: Input) => string | typeof UNDECIDED | undefined;

export interface Hit {
  readonly text: string;
  readonly length: number;
}

export class Search {
  /** The shortest witness of each kind. */
  readonly #hits = new Map<string, Hit>();
  /** Witnesses in which some tokens must touch. They are shown only if there is no other. */
  readonly #unspacedHits = new Map<string, Hit>();
  /** Every sentence of up to this many tokens has been tried. */
  exhausted = -1;
  readonly notes: string[] = [];
  /** The shortest sentence that may be a witness, but could not be confirmed or cleared. */
  #unjudged: { length: number; note: string } | undefined;

  /** With `everyKind`, a first witness does not end the search. */
  constructor(
    private readonly language: Language,
    private readonly test: Test,
    private readonly everyKind = false,
  ) {}

  get hits(): ReadonlyMap<string, Hit> {
    return new Map([...this.#unspacedHits, ...this.#hits]);
  }

  wants(length: number): boolean {
    if (this.everyKind) return true;
    for (const hit of this.#hits.values()) if (hit.length <= length) return false;
    return true;
  }

  consider(sentence: Sentence): void {
    const { language } = this;
    const { length } = sentence;
    if (language.dependsOnTokensOnly) {
      // Most sentences are cleared without being written out.
      const kind = this.test({ tokens: sentence });
      if (kind === undefined || (kind !== UNDECIDED && !improves(this.#hits, kind, length))) return;
      if (!language.whole.derive({ tokens: sentence })) return;
    }
    const spellings = language.speller.spell(sentence);
    for (const [i, spelling] of spellings.entries()) {
      const kind = this.#confirm(spelling.text);
      if (kind === undefined) continue;
      if (kind === UNDECIDED)
        return this.#cannotJudge(length, `${quoted(spelling.text)} has too many trees to compare`);
      const hits = i === 0 ? this.#hits : this.#unspacedHits;
      if (!improves(hits, kind, length)) return;
      const stays = (text: string): boolean => this.#confirm(text) === kind;
      hits.set(kind, {
        text: i === 0 ? spelling.text : withSpacesRestored(spelling, spellings[0], stays),
        length,
      });
      return;
    }
    if (language.dependsOnTokensOnly || spellings.length === 0)
      this.#cannotJudge(length, this.#noText(sentence));
  }

  #confirm(text: string): ReturnType<Test> {
    const kind = this.test({ text });
    return kind !== undefined && this.language.whole.parse(text) ? kind : undefined;
  }

  #cannotJudge(length: number, note: string): void {
    if (length < (this.#unjudged?.length ?? Infinity)) this.#unjudged = { length, note };
  }

  #noText(sentence: Sentence): string {
    const { grammar, dependsOnTokensOnly } = this.language;
    const names = quoted(
      terminalsOf(sentence)
        .map((it) => grammar.terminals[it].name)
        .join(" "),
    );
    if (!dependsOnTokensOnly) return `no text was found for the tokens ${names}`;
    const advice = grammar.lexer ? "; `--lex none` takes each token's name for its text" : "";
    return `the tokens ${names} would be a witness, but no text was found for them${advice}`;
  }

  get #bound(): number {
    return Math.min(this.exhausted, (this.#unjudged?.length ?? Infinity) - 1);
  }

  witness({ text, length }: Hit): Witness {
    const notes = this.#whyNotShortest(length);
    return { verdict: "found", witness: text, shortest: notes.length === 0, notes };
  }

  #whyNotShortest(length: number): string[] {
    const bound = this.#bound;
    if (length <= this.language.fewestTokens) return [];
    if (bound < length - 1)
      return [`there may be a shorter one: sentences of ${bound + 1} tokens were not all judged`];
    if (this.language.dependsOnTokensOnly) return [];
    return ["no shorter sentence does this, trying one sample text for each token"];
  }

  /** Is a witness known that is longer than this? */
  hasHitBeyond(length: number): boolean {
    return [...this.hits.values()].some((hit) => hit.length > length);
  }

  bounded(): Bounded {
    const samples =
      "the bound covers one sample text for each token, written with single spaces and without";
    const notes = [
      ...(this.#unjudged ? [this.#unjudged.note] : []),
      ...(this.language.dependsOnTokensOnly ? [] : [samples]),
      ...this.notes,
    ];
    return { verdict: "bounded", bound: this.#bound, notes };
  }
}

function improves(hits: ReadonlyMap<string, Hit>, kind: string, length: number): boolean {
  return length < (hits.get(kind)?.length ?? Infinity);
}

/** The tight spelling, with each space put back that the witness can bear. */
function withSpacesRestored(
  tight: Spelling,
  spaced: Spelling,
  stays: (text: string) => boolean,
): string {
  const [tightPieces, spacedPieces] = [tight, spaced].map(({ text, offsets }) =>
    offsets.map((offset, i) => text.slice(i === 0 ? 0 : offset, offsets[i + 1])),
  );
  let pieces = tightPieces;
  for (const [i, piece] of spacedPieces.entries()) {
    const looser = pieces.with(i, piece);
    if (stays(looser.join(""))) pieces = looser;
  }
  return pieces.join("");
}

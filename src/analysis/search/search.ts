/** Looks for witnesses among sentences, and keeps track of how far none has been missed. */

import { quoted } from "../../text/excerpt.js";
import type { Bounded, Proved, Witness } from "../findings.js";
import type { Argument } from "../proofs/argument.js";
import type { Language } from "../sentences/language.js";
import { tracesOf } from "./traces.js";
import type { Input } from "./trial-parser.js";
import { terminalsOf, type Sentence } from "../sentences/sentence.js";
import type { Spelling } from "../spelling/speller.js";

export const UNDECIDED = Symbol();

/** A text's length in tokens is the least among this many of its trees. */
const MOST_COUNTED = 4;
const MOST_DROPPED = 8;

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
        text:
          i === 0
            ? spelling.text
            : withSpacesRestored(piecesOf(spelling), piecesOf(spellings[0]), stays),
        length,
      });
      return;
    }
    if (language.dependsOnTokensOnly || spellings.length === 0)
      this.#cannotJudge(length, this.#noText(sentence));
  }

  /** A text in pieces. It keeps only those that the witness needs, and gets the spaces that it can bear. */
  considerText(tight: readonly string[]): void {
    const spacedOut = (pieces: readonly string[]): string[] =>
      pieces.map((it, i) => (i === 0 ? it.trimStart() : it.replace(/^(?=\S)/, " ")));
    for (const start of [spacedOut(tight), tight]) {
      const kind = this.#confirm(start.join(""));
      if (typeof kind !== "string") continue;
      const stays = (text: string): boolean => this.#confirm(text) === kind;
      const pieces = withoutNeedless(start, stays);
      const text = withSpacesRestored(pieces, spacedOut(pieces), stays);
      const traces = tracesOf(this.language.whole.derive({ text })!, MOST_COUNTED);
      const length = Math.min(
        ...traces.map((it) => it.filter((step) => typeof step === "object").length),
      );
      if (improves(this.#unspacedHits, kind, length))
        this.#unspacedHits.set(kind, { text, length });
      return;
    }
  }

  isWitness(text: string): boolean {
    return typeof this.#confirm(text) === "string";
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
    return `the tokens ${names} would show a fault, but no text was found for them${advice}`;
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

  /** Is a witness with spaces known that is longer than this? */
  hasHitBeyond(length: number): boolean {
    return [...this.#hits.values()].some((hit) => hit.length > length);
  }

  /** Is the language finite, and was every sentence of it judged? */
  get isComplete(): boolean {
    return this.#bound >= this.language.mostTokens && this.language.dependsOnTokensOnly;
  }

  /** `obstacle` is what stood in the way of a proof. */
  bounded(obstacle: string): Bounded {
    const samples =
      "only one sample text was tried for each token, with and without spaces between the tokens, so other names or comments may still show a fault";
    const sampled = !this.language.dependsOnTokensOnly;
    const notes = [
      ...(this.#unjudged ? [this.#unjudged.note] : []),
      ...(sampled ? [samples] : []),
      ...this.notes,
    ];
    return { verdict: "bounded", bound: this.#bound, sampled, obstacle, notes };
  }
}

/** The verdict where no witness was found. There is no `search` if the argument is a proof. */
export function concluded(
  { reason, obstacle }: Argument,
  search: Search | undefined,
  assumptions: () => readonly string[],
): Proved | Bounded {
  if (search && !search.isComplete) return search.bounded(obstacle!);
  reason ??= "the grammar has finitely many sentences, and all were tried";
  return { verdict: "proved", reason, assumptions: assumptions() };
}

function improves(hits: ReadonlyMap<string, Hit>, kind: string, length: number): boolean {
  return length < (hits.get(kind)?.length ?? Infinity);
}

/** Drops each short run of pieces without which the text `stays` a witness. */
function withoutNeedless(
  all: readonly string[],
  stays: (text: string) => boolean,
): readonly string[] {
  let pieces = all;
  for (let length = Math.min(MOST_DROPPED, all.length); length > 0; length--) {
    for (let at = pieces.length - length; at >= 0; at--) {
      const fewer = pieces.toSpliced(at, length);
      if (fewer.length + length === pieces.length && stays(fewer.join(""))) pieces = fewer;
    }
  }
  return pieces;
}

const piecesOf = ({ text, offsets }: Spelling): string[] =>
  offsets.map((offset, i) => text.slice(i === 0 ? 0 : offset, offsets[i + 1]));

/** The tight text, with each piece replaced by its spaced form if it then `stays` a witness. */
function withSpacesRestored(
  tight: readonly string[],
  spaced: readonly string[],
  stays: (text: string) => boolean,
): string {
  let pieces = tight;
  for (const [i, piece] of spaced.entries()) {
    const looser = pieces.with(i, piece);
    if (piece !== pieces[i] && stays(looser.join(""))) pieces = looser;
  }
  return pieces.join("");
}

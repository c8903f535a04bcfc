/** The sentences on which a cure is tried: the shortest, and many that use what it touches. */

import { classColumn } from "../../compile/automaton/rules.js";
import type { GrammarSymbol, Production } from "../../grammar/grammar.js";
import type { Clock } from "../search/clock.js";
import { Enumeration } from "../search/enumeration.js";
import type { Language } from "../sentences/language.js";
import { terminalsOf, type Sentence } from "../sentences/sentence.js";
import type { Yields } from "../sentences/yields.js";
import { RandomTexts } from "../spelling/random-texts.js";

const SHORTEST = { length: 10, sentences: 600, strings: 40_000 };
const RANDOM_SENTENCES = 300;
/** How many productions a random sentence has beyond those of its shortest parts. */
const MOST_GROWTH = 6;
const TEXTS_PER_TOKEN = 16;
const VARIED_SENTENCES = 60;

interface Slot {
  readonly parent: Production;
  readonly position: number;
}

export class Samples {
  readonly #yields: Yields;
  /** Where each symbol is used in a sentence. The first slot is the nearest to the root. */
  readonly #slots = new Map<GrammarSymbol, Slot[]>();
  #shortest: Sentence[] | undefined;
  #seed = 1;

  constructor(
    private readonly language: Language,
    private readonly clock: Clock,
  ) {
    this.#yields = language.yields(language.hasText);
    this.#slots.set(language.engine.entry.symbol, []);
    for (const symbol of this.#slots.keys()) {
      for (const parent of this.#productionsOf(symbol)) {
        for (const [position, { symbol: child }] of parent.rhs.entries()) {
          if (!this.#slots.get(child)?.push({ parent, position }))
            this.#slots.set(child, [{ parent, position }]);
        }
      }
    }
  }

  get shortest(): readonly Sentence[] {
    if (this.#shortest) return this.#shortest;
    const enumeration = new Enumeration(this.#yields, this.clock.poll);
    const all: Sentence[] = [];
    for (let length = 0; length <= SHORTEST.length && all.length < SHORTEST.sentences; length++) {
      const sentences = enumeration.sentences(length, SHORTEST.strings);
      if (!sentences) break;
      all.push(...sentences.slice(0, SHORTEST.sentences));
    }
    return (this.#shortest = all);
  }

  /** A short sentence with each of the productions, and random ones in which they meet often. */
  around(productions: readonly Production[]): Sentence[] {
    const focus = productions.filter(
      (it) => this.#slots.has(it.lhs) && this.#productionsOf(it.lhs).includes(it),
    );
    const through = (production: Production, growth: number): Sentence => {
      const inner = this.#random(growth + 1);
      return this.#placed(
        production.lhs,
        this.#grown(production, inner, focus),
        growth - inner,
        focus,
      );
    };
    this.#seed = 1;
    const random = Array.from({ length: focus.length > 0 ? RANDOM_SENTENCES : 0 }, (_, i) =>
      through(focus[this.#random(focus.length)], 1 + (i % MOST_GROWTH)),
    );
    return [
      ...focus.map((it) => through(it, 0)),
      ...random,
      ...focus.flatMap((it) => this.#between(it)),
    ];
  }

  /** The operator with one production for all its operands: `a < a * a < a` is lost if `*` binds tighter. */
  #between({ lhs, rhs }: Production): Sentence[] {
    if (rhs.filter(({ symbol }) => symbol === lhs).length < 2) return [];
    return this.#productionsOf(lhs).map((inner) => {
      const parts = rhs.map(({ symbol }) =>
        symbol === lhs ? this.#grown(inner, 0, []) : this.#yieldOf(symbol),
      );
      return this.#placed(lhs, parts.join(""), 0, []);
    });
  }

  /** With single spaces; and again with each word, alone and inside a longer text, for each name. */
  *textsOf(sentences: readonly Sentence[], words: readonly string[]): Generator<string> {
    for (const sentence of new Set(sentences)) {
      this.clock.poll();
      yield* this.#textsOf(sentence, words);
    }
  }

  *#textsOf(sentence: Sentence, words: readonly string[]): Generator<string> {
    const { speller, grammar } = this.language;
    const spelling = speller.spell(sentence).at(0);
    if (!spelling) return;
    const { text, offsets } = spelling;
    yield text;
    for (const [i, index] of words.length > 0 ? terminalsOf(sentence).entries() : []) {
      const terminal = grammar.terminals[index];
      if (terminal.literal !== undefined) continue;
      const [own] = speller.textsOf(terminal);
      for (const other of words.flatMap((word) => [word, word + own, own + word]))
        yield text.slice(0, offsets[i]) + other + text.slice(offsets[i] + own.length);
    }
  }

  /** The sentences with other texts for their tokens; and with comments, which a cure may not break. */
  *variedTexts(sentences: readonly Sentence[]): Generator<string> {
    const { speller, grammar } = this.language;
    const texts = new RandomTexts(grammar);
    const random = (most: number): number => this.#random(most + 1);
    const ofTokens = grammar.terminals
      .filter((it) => this.#slots.has(it) && it.literal === undefined)
      .flatMap((it) =>
        Array<Sentence>(TEXTS_PER_TOKEN).fill(this.#placed(it, this.#yieldOf(it)!, 0, [])),
      );
    for (const sentence of [...ofTokens, ...sentences.slice(0, VARIED_SENTENCES)]) {
      this.clock.poll();
      const terminals = terminalsOf(sentence).map((index) => grammar.terminals[index]);
      const choices = terminals.map((it) => this.#random(speller.textsOf(it).length));
      const [spaced] = speller.spell(sentence, choices);
      if (!spaced) continue;
      yield spaced.text;
      // Over several lines, it might be layout only because a line comment can end early.
      const comment = texts.comment(random)?.trim();
      if (comment && !/[\r\n]/.test(comment))
        yield* [`${comment}\n${spaced.text}`, spaced.text + comment];
    }
  }

  #yieldOf({ kind, index }: GrammarSymbol): Sentence | undefined {
    return this.#yields.ofColumn[
      kind === "terminal" ? index : classColumn(this.language.grammar, index)
    ];
  }

  #productionsOf(symbol: GrammarSymbol): Production[] {
    const isUsable = ({ rhs }: Production): boolean =>
      rhs.every((it) => this.#yieldOf(it.symbol) !== undefined);
    return symbol.kind === "terminal" ? [] : symbol.productions.filter(isUsable);
  }

  /** `given` stands for the part at one position. The others share the growth. */
  #grown(
    { rhs }: Production,
    growth: number,
    focus: readonly Production[],
    given?: [number, Sentence],
  ): Sentence {
    const shares = rhs.map(() => 0);
    const open = [...rhs.keys()].filter(
      (i) => rhs[i].symbol.kind === "nonterminal" && i !== given?.[0],
    );
    for (; growth > 0 && open.length > 0; growth--) shares[open[this.#random(open.length)]]++;
    const parts = rhs.map(({ symbol }, i) => {
      if (i === given?.[0]) return given[1];
      if (shares[i] === 0) return this.#yieldOf(symbol)!;
      const production = this.#pick(this.#productionsOf(symbol), (it) => focus.includes(it));
      // A chain of unit rules adds nothing, and would use up all the growth.
      const cost = production.rhs.length === 1 && this.#random(8) > 0 ? 0 : 1;
      return this.#grown(production, shares[i] - cost, focus);
    });
    return parts.join("");
  }

  /** Climbs to the root: at random while there is growth left, and then by the nearest slots. */
  #placed(
    symbol: GrammarSymbol,
    sentence: Sentence,
    growth: number,
    focus: readonly Production[],
  ): Sentence {
    const root = this.language.engine.entry.symbol;
    for (
      let slots;
      (slots = this.#slots.get(symbol)!).length > 0 && (growth > 0 || symbol !== root);
    ) {
      const { parent, position } =
        growth > 0 ? this.#pick(slots, (it) => focus.includes(it.parent)) : slots[0];
      const share = growth > 0 ? this.#random(growth--) : 0;
      growth -= share;
      sentence = this.#grown(parent, share, focus, [position, sentence]);
      symbol = parent.lhs;
    }
    return sentence;
  }

  #pick<T>(all: readonly T[], isFavoured: (item: T) => boolean): T {
    const favoured = this.#random(2) === 0 ? all.filter(isFavoured) : [];
    const choices = favoured.length > 0 ? favoured : all;
    return choices[this.#random(choices.length)];
  }

  /** Park and Miller's generator, so that one grammar always gets the same advice. */
  #random(count: number): number {
    this.#seed = (this.#seed * 48271) % 0x7fffffff;
    return this.#seed % count;
  }
}

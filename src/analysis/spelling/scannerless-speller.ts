/** Writes sentences for a Rascal grammar: a sample for each token, and for the layout of each gap. */

import type { Grammar, Layout, Terminal } from "../../grammar/grammar.js";
import { Matcher } from "../../runtime/scanning/matcher.js";
import { meterFor } from "../../runtime/parser.js";
import type { ScannerlessTables } from "../../runtime/tables.js";
import { spells, type Word } from "../../text/condition.js";
import { Edges } from "../../grammar/edges.js";
import { BLANK, READABLE, Samples } from "./samples.js";
import { terminalsOf, type Sentence } from "../sentences/sentence.js";
import type { Speller, Spelling } from "./speller.js";

/** What to write in a gap: a space if it may have one, and as little as it may have. */
interface Filling {
  readonly spaced: string;
  readonly tight: string;
}

export class ScannerlessSpeller implements Speller {
  readonly #samples = new Samples(READABLE);
  readonly #blanks = new Samples(BLANK);
  readonly #texts = new Map<Terminal, readonly string[]>();
  readonly #gaps = new Map<number, Filling>();
  readonly #edges: Edges;
  readonly #layouts: Set<Layout | undefined>;
  /** Keywords and rejected words, which make poor samples of any other token. */
  readonly #literals: Set<string | undefined>;
  readonly #rejected: Word[];

  constructor(
    private readonly grammar: Grammar,
    private readonly scanning: ScannerlessTables,
  ) {
    this.#edges = new Edges(grammar);
    const { productions, terminals } = grammar;
    this.#layouts = new Set(productions.flatMap(({ rhs }) => rhs.slice(1).map((it) => it.layout)));
    this.#literals = new Set(terminals.map(({ literal }) => literal));
    this.#rejected = productions.flatMap(({ rhs }) => rhs.flatMap(({ rejects }) => rejects ?? []));
  }

  textsOf(terminal: Terminal): readonly string[] {
    let texts = this.#texts.get(terminal);
    if (!texts) {
      const samples = terminal.pattern ? this.#samples.of(terminal.pattern) : [];
      const all = samples.filter((text) => text !== "" && this.matches(terminal, text));
      const plain = all.filter(
        (text) => !this.#literals.has(text) && !spells(this.#rejected, text, 0, text.length),
      );
      const own = all.filter((text) => text === terminal.literal);
      this.#texts.set(terminal, (texts = [...new Set([...own, ...plain, ...all])]));
    }
    return texts;
  }

  spell(sentence: Sentence, choices: readonly number[] = []): Spelling[] {
    const terminals = terminalsOf(sentence).map((index) => this.grammar.terminals[index]);
    const options = terminals.map((it) => this.textsOf(it));
    if (options.some(({ length }) => length === 0)) return [];
    const margin = this.#fillingOf(this.grammar.layout).tight;
    const [spaced, tight] = (["spaced", "tight"] as const).map((style) => {
      let text = margin;
      const offsets = options.map((texts, i) => {
        if (i > 0) text += this.#between(terminals[i - 1], terminals[i])[style];
        const offset = text.length;
        text += texts[(choices[i] ?? 0) % texts.length];
        return offset;
      });
      return { text: options.length > 0 ? text + margin : text, offsets };
    });
    return spaced.text === tight.text ? [spaced] : [spaced, tight];
  }

  /** Can the terminal be this part of the text, with the rest around it? */
  matches({ index }: Terminal, text: string, from = 0, to = text.length): boolean {
    const matcher = new Matcher(this.scanning.dfa, meterFor(text, {}));
    let found = false;
    const match = (label: number, end: number): void => {
      found ||= label === index && end === to;
    };
    for (const start of this.scanning.tokenStarts)
      matcher.scan(start, from, { wants: () => true, match });
    return found;
  }

  #between(left: Terminal, right: Terminal): Filling {
    const pair = left.index * this.grammar.terminals.length + right.index;
    let filling = this.#gaps.get(pair);
    if (!filling) {
      const all = this.#layoutsBetween(left, right).map((layout) => this.#fillingOf(layout));
      const spaced = all.find((it) => it.spaced === " ") ?? all.at(0);
      const tight = all.find((it) => it.tight === "") ?? all.at(0);
      this.#gaps.set(pair, (filling = { spaced: spaced?.spaced ?? "", tight: tight?.tight ?? "" }));
    }
    return filling;
  }

  #layoutsBetween(left: Terminal, right: Terminal): (Layout | undefined)[] {
    if (this.#layouts.size <= 1) return [...this.#layouts];
    const found = new Set<Layout | undefined>();
    for (const { rhs } of this.grammar.productions) {
      for (let gap = 1; gap < rhs.length; gap++) {
        const fits =
          !found.has(rhs[gap].layout) &&
          this.#edges.has(rhs.slice(gap), "left", right) &&
          this.#edges.has(rhs.slice(0, gap), "right", left);
        if (fits) found.add(rhs[gap].layout);
      }
    }
    return [...found];
  }

  #fillingOf(layout: Layout | undefined): Filling {
    const texts = layout ? this.#blanks.of(layout.pattern) : [];
    const [tight = ""] = texts;
    return { tight, spaced: [...BLANK].find((blank) => texts.includes(blank)) ?? tight };
  }
}

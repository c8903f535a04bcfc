/** Turns terms into patterns. */

import { choice, oneIn, optional, repeat, sequence } from "../../../grammar/pattern.js";
import { EMPTY, NOTHING, type Lexical, type Pattern } from "../../../grammar/pattern.js";
import { guarded, type Conditions } from "./conditions.js";
import { spaced, spacedTail, type Step } from "./gaps.js";
import { embeddingTerms, type Embedding } from "./embedding.js";
import { remembered } from "../memo.js";
import { isSort, type Sort, type Term, type Use } from "./terms.js";

/**
 * How to read the `syntax` sorts in a term. Layout has no tree, so there they are `text` like any
 * other. In a token they are `holes`, and the pattern has only the matches that are free of them.
 */
export type Reading = "text" | "holes";

interface Setting {
  readonly reading: Reading;
  readonly layout?: Sort;
}

export class Patterns {
  readonly embedding: Embedding;
  readonly #made = new Map<Term, Map<Reading | Sort, Pattern>>();
  readonly #unfilled: [Lexical, Sort, Reading][] = [];

  constructor(
    terms: readonly Term[],
    private readonly conditions: Conditions,
  ) {
    this.embedding = embeddingTerms(terms);
  }

  of(use: Use, reading: Reading): Pattern {
    const pattern = this.#ofUse(use, { reading });
    // Bodies wait in a list, since a chain of lexicals may be longer than the call stack.
    for (let next; (next = this.#unfilled.pop());) {
      const [lexical, { rules }, reading] = next;
      lexical.body = choice(
        rules.map(({ uses, layout, category }) => {
          const body = this.#ofSequence(uses, { reading, layout });
          return category ? { kind: "lexical", name: lexical.name, category, body } : body;
        }),
      );
    }
    return pattern;
  }

  #ofUse(use: Use, setting: Setting): Pattern {
    return guarded(this.#ofTerm(use.term, setting), this.conditions.of(use));
  }

  #ofTerm(term: Term, setting: Setting): Pattern {
    const reading = this.embedding.all.has(term) ? setting.reading : "text";
    const layout = "items" in term ? setting.layout : undefined;
    const variants = remembered(this.#made, term, () => new Map<Reading | Sort, Pattern>());
    return remembered(variants, layout ?? reading, () => this.#make(term, { reading, layout }));
  }

  #make(term: Term, setting: Setting): Pattern {
    if (term.kind === "text") return sequence(term.word.map(oneIn));
    if (isSort(term)) return this.#lexical(term, setting.reading);
    if (term.kind === "sequence") return this.#ofSequence(term.items, setting);
    if (term.kind === "alternative") return choice(term.items.map((u) => this.#ofUse(u, setting)));
    const element = this.#ofUse(term.items[0], setting);
    if (term.kind === "option") return optional(element);
    const touching = term.items.length === 1 && !setting.layout;
    if (touching && term.kind === "star") return repeat(element);
    const tail = this.#ofSteps(spacedTail(term.items, setting.layout), setting);
    const some = sequence([element, repeat(tail)]);
    return term.kind === "star" ? optional(some) : some;
  }

  #lexical(sort: Sort, reading: Reading): Pattern {
    if (sort.kind === "syntax" && reading === "holes") return NOTHING;
    const lexical: Lexical = { kind: "lexical", name: sort.name, body: EMPTY };
    this.#unfilled.push([lexical, sort, reading]);
    return lexical;
  }

  #ofSequence(uses: readonly Use[], setting: Setting): Pattern {
    return this.#ofSteps(spaced(uses, setting.layout), setting);
  }

  #ofSteps(steps: readonly Step[], setting: Setting): Pattern {
    const uses = steps.flatMap(({ gap, use }) => [gap, use]).filter((use) => use !== undefined);
    return sequence(uses.map((use) => this.#ofUse(use, setting)));
  }
}

/** `coppice/fast-check`: an arbitrary for the sentences of a grammar. */

import { Arbitrary, Stream, Value, type Random } from "fast-check";
import { Derivations, type Derivation } from "../analysis/sentences/derivations.js";
import { requireGrammar } from "../analysis/search/options.js";
import { Language } from "../analysis/sentences/language.js";
import { TrialParser } from "../analysis/search/trial-parser.js";
import { Engine } from "../compile/engine.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Semantics } from "../semantics/semantics.js";
import { CoppiceError } from "../text/diagnostic.js";

export interface SentenceOptions {
  /** A nonterminal, or a Happy `%name`. By default, the first entry point declared. */
  readonly start?: string;
  /** Only the sentences that this semantics accepts. By default, all that the grammar derives. */
  readonly semantics?: Semantics;
  /** 30 by default. If every sentence is longer, the shortest are given. */
  readonly maxTokens?: number;
}

/** Texts that the grammar derives, each confirmed by parsing it. They shrink to shorter sentences. */
export function sentences(grammar: Grammar, options: SentenceOptions = {}): Arbitrary<string> {
  requireGrammar(grammar);
  const { start, semantics = "none", maxTokens = 30 } = options;
  if (!(Number.isInteger(maxTokens) && maxTokens >= 0))
    throw new CoppiceError("`maxTokens` must be a whole number");
  return new Sentences(new Engine(grammar, { start, semantics }), maxTokens);
}

const MOST_ATTEMPTS = 1000;

class Sentences extends Arbitrary<string> {
  readonly #derivations: Derivations;
  readonly #parser: TrialParser;

  constructor(
    engine: Engine,
    private readonly maxTokens: number,
  ) {
    super();
    this.#parser = new TrialParser(engine);
    this.#derivations = new Derivations(new Language(engine), this.#parser);
  }

  generate(source: Random): Value<string> {
    const random = (most: number): number => source.nextInt(0, most);
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const value = this.#valueOf(this.#derivations.random(random(this.maxTokens), random));
      if (value) return value;
    }
    throw new CoppiceError(
      `none of ${MOST_ATTEMPTS} derivations gave a text that parses: conditions or declarations reject nearly all`,
    );
  }

  /** A text from elsewhere has no derivation, so it is its own smallest form. */
  canShrinkWithoutContext(value: unknown): value is string {
    return typeof value === "string" && this.#parser.parse(value) !== undefined;
  }

  shrink(_: string, derivation: unknown): Stream<Value<string>> {
    if (derivation === undefined) return Stream.nil();
    return new Stream(this.#derivations.smaller(derivation as Derivation))
      .map((smaller) => this.#valueOf(smaller))
      .filter((value): value is Value<string> => value !== undefined);
  }

  #valueOf(derivation: Derivation): Value<string> | undefined {
    const text = this.#derivations.textOf(derivation);
    return text === undefined ? undefined : new Value(text, derivation);
  }
}

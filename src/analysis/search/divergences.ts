/** Follows two runs of the parser from where they diverge: to an ambiguous text of any length, or to a proof. */

import { END_OF_INPUT, type Column } from "../../runtime/tables.js";
import { stepsOf, type Configuration, type ParserProduct } from "../product/parser-product.js";
import { piecesOf, unlessTooLarge, type Step } from "../product/readings.js";
import { NEVER_MERGE, obstacleIn, productOf } from "../proofs/ambiguity.js";
import type { Argument } from "../proofs/argument.js";
import type { Language } from "../sentences/language.js";
import { terminalsOf, tokenOf, type Sentence } from "../sentences/sentence.js";
import type { Clock } from "./clock.js";
import type { Search } from "./search.js";
import type { TrialParser } from "./trial-parser.js";

export interface Round {
  /** Stacks cut to a few states can only prove. Whole ones can also find a witness, but seldom end. */
  readonly depths: readonly number[];
  /** The most configurations at each depth: for each state of the table, and in all. */
  readonly perState: number;
  readonly most: number;
}

export const QUICK: Round = { depths: [2, Infinity, 4], perState: 120, most: 30_000 };
export const THOROUGH: Round = { depths: [Infinity, 8], perState: 2_000, most: 150_000 };

/** A merge may be no witness, since the product sees neither preferences nor conditions on nonterminals. */
const MOST_MERGES = 40;

export class Divergences {
  readonly #product: ParserProduct | undefined;
  /** Whole stacks have met, so no approximation will keep them apart. */
  #hasMerged = false;

  /** `parser` must fork at every conflict. Witnesses go to `search`. */
  constructor(
    private readonly parser: TrialParser,
    private readonly language: Language,
    private readonly search: Search,
  ) {
    this.#product = productOf(parser, language);
  }

  /** Gives nothing if each attempt ran out of room or time. */
  follow({ depths, perState, most }: Round, clock: Clock): Argument | undefined {
    const product = this.#product;
    if (!product) return undefined;
    most = Math.min(most, perState * this.parser.engine.table.states.length);
    let argument: Argument | undefined;
    clock.allows(() => {
      for (const depth of depths) {
        if (argument?.reason ?? this.search.hits.size > 0) return;
        if (this.#hasMerged && depth < Infinity) continue;
        const merges = product.merges(depth, most, clock.poll);
        const first = unlessTooLarge(() => merges.next());
        if (!first) continue;
        argument = first.done ? NEVER_MERGE : obstacleIn(first.value, this.language.grammar);
        if (first.done || depth < Infinity) continue;
        this.#hasMerged = true;
        unlessTooLarge(() => this.#confirm(first.value, merges, clock));
      }
    });
    return argument;
  }

  #confirm(first: Configuration, others: Iterator<Configuration, void>, clock: Clock): void {
    let merge: Configuration | void = first;
    for (let tried = 0; merge && tried < MOST_MERGES; tried++) {
      clock.poll();
      consider(merge, this.#product!, this.search);
      if (this.search.hits.size > 0) return;
      merge = others.next().value;
    }
  }
}

type Tokens = Pick<Step, "tokens" | "isSame">;

function consider(merge: Configuration, { graph, readings }: ParserProduct, search: Search): void {
  const below = graph.stackTo(merge.base.charCodeAt(0)).slice(0, -1);
  const completion = graph.completionOf(below + merge.runs[0].stack);
  if (completion === undefined) return;
  const middle = stepsOf(merge.input);
  const steps = [
    ...sameSteps(graph.prefixOf(below + merge.base)),
    ...middle,
    ...sameSteps(completion),
  ].filter(({ tokens }) => tokens[0] !== graph.end && tokens[0] !== END_OF_INPUT);
  if (steps.every(({ isSame }) => isSame))
    search.consider(steps.map(({ tokens }) => tokenOf(tokens[0])).join(""));
  if (search.hits.size > 0 || !readings.hasTexts) return;
  // Where one reading ends in layout that the other reads tokens in, they differ up to the very end.
  const last = middle.at(-1)!;
  const pieces = piecesOf(readings, [
    ...steps,
    last.tokens[0] === END_OF_INPUT ? last : same(END_OF_INPUT),
  ]);
  if (pieces) search.considerText(pieces);
}

const same = (token: Column): Tokens => ({ tokens: [token, token], isSame: true });
const sameSteps = (sentence: Sentence): Tokens[] => terminalsOf(sentence).map(same);

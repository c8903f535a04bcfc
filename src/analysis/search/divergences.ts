/** Ambiguous texts of any length: where two runs of the parser diverge, and then meet again. */

import { END_OF_INPUT, type Column } from "../../runtime/tables.js";
import { stepsOf, type Configuration, type ParserProduct } from "../product/parser-product.js";
import { piecesOf, unlessTooLarge, type Step } from "../product/readings.js";
import { NEVER_MERGE } from "../proofs/ambiguity.js";
import type { Argument } from "../proofs/argument.js";
import { terminalsOf, tokenOf, type Sentence } from "../sentences/sentence.js";
import type { Search } from "./search.js";

/** A merge may be no witness, since the product does not see conditions on nonterminals. */
const MOST_MERGES = 40;

/** If the runs never meet within `most` configurations, and there are no more, that is a proof. */
export function searchDivergences(
  product: ParserProduct,
  most: number,
  search: Search,
  poll: () => void,
): Argument | undefined {
  let merges = 0;
  const explore = (): boolean => {
    for (const merge of product.merges({ depth: Infinity, most }, poll)) {
      poll();
      consider(merge, product, search);
      if (++merges === MOST_MERGES || search.hits.size > 0) break;
    }
    return merges === 0;
  };
  return unlessTooLarge(explore) ? { reason: NEVER_MERGE } : undefined;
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

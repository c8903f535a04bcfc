/** Ambiguous texts of any length: where two runs of the parser diverge, and then meet again. */

import { END_OF_INPUT, type Column } from "../../runtime/tables.js";
import type { Configuration, ParserProduct } from "../product/parser-product.js";
import { piecesOf, unlessTooLarge, type Step } from "../product/readings.js";
import { terminalsOf, tokenOf, type Sentence } from "../sentences/sentence.js";
import type { Search } from "./search.js";

const MOST_CONFIGURATIONS = 150_000;
/** A merge may be no witness, since the product does not see conditions on nonterminals. */
const MOST_MERGES = 40;

/** Gives true if the runs can never meet again, so that no text is ambiguous. */
export function searchDivergences(
  product: ParserProduct,
  search: Search,
  poll: () => void,
): boolean {
  let merges = 0;
  const explore = (): boolean => {
    for (const merge of product.merges(Infinity, MOST_CONFIGURATIONS, poll)) {
      poll();
      consider(merge, product, search);
      if (++merges === MOST_MERGES || search.hits.size > 0) break;
    }
    return merges === 0;
  };
  return unlessTooLarge(explore) ?? false;
}

type Tokens = Pick<Step, "tokens" | "isSame">;

function consider(merge: Configuration, { graph, readings }: ParserProduct, search: Search): void {
  const below = graph.stackTo(merge.base.charCodeAt(0)).slice(0, -1);
  const completion = graph.completionOf(below + merge.runs[0].stack);
  if (completion === undefined) return;
  const middle: Tokens[] = [];
  for (let it: Configuration | undefined = merge; it; it = it.parent)
    if (it.step) middle.push(it.step);
  const steps = [
    ...stepsOf(graph.prefixOf(below + merge.base)),
    ...middle.reverse(),
    ...stepsOf(completion),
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
const stepsOf = (sentence: Sentence): Tokens[] => terminalsOf(sentence).map(same);

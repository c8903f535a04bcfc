/** A predicate is code, which no analysis runs. So what it would do to a forest is not known. */

import type { Tree } from "../../forest/trees/tree.js";
import type { Grammar } from "../../grammar/grammar.js";
import { isDeterministic } from "../../semantics/semantics.js";
import { firstTrees } from "./traces.js";
import type { TrialParser } from "./trial-parser.js";

const MOST_TREES = 24;

/** A deterministic parser has chosen its tree before it runs one. */
export const predicatesMayChoose = ({ engine: { spec } }: TrialParser): boolean =>
  !isDeterministic(spec.semantics) &&
  spec.grammar.productions.some(({ action }) => action?.isPredicate);

/** Do the text's trees pass through different predicates, or through them at different places? */
export function isLeftToPredicates(parser: TrialParser, text: string): boolean {
  const forest = predicatesMayChoose(parser) && parser.derive({ text });
  if (!forest) return false;
  const { grammar } = parser.engine.spec;
  return new Set(firstTrees(forest, MOST_TREES).map((it) => predicatesIn(it, grammar))).size > 1;
}

function predicatesIn(root: Tree, { productions }: Grammar): string {
  const nodes = [root];
  for (const { children = [] } of nodes) nodes.push(...children);
  const keys = nodes.flatMap((it) =>
    "symbol" in it && productions[Number(it.label)].action?.isPredicate
      ? `${it.label} ${it.start}`
      : [],
  );
  return keys.sort().join();
}

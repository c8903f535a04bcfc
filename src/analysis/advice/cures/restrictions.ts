/** Cures for Rascal that forbid one nesting: `!label`, and a condition on what follows a rule. */

import type { Tree } from "../../../forest/trees/tree.js";
import { quoted } from "../../../text/excerpt.js";
import { textOf } from "../../../text/source.js";
import { after, type Cure } from "./cure.js";
import { hidesOrder } from "./inline.js";
import { describeRule, type RascalText } from "./rascal-text.js";
import type { AmbiguousText, Dispute, Place } from "../witness.js";

/** Bars each nesting that one of the first two trees has, and the other has not. */
export function exceptCures(witness: AmbiguousText, text: RascalText): Cure[] {
  const keyOf = ({ owner, position, child }: Place): string =>
    `${owner.index} ${position} ${"label" in child && child.label}`;
  const barring = (loser: Tree, leaves: number): Cure[] => {
    const seen = new Set(witness.placesIn(witness.trees[leaves]).map(keyOf));
    return witness.placesIn(loser).flatMap((place) => {
      const { owner, child } = place;
      if ("token" in child || seen.has(keyOf(place))) return [];
      seen.add(keyOf(place));
      const barred = witness.productionOf(child);
      // To bar a sort's only production is to bar the parent.
      if (
        barred.lhs.shape !== "node" ||
        barred.lhs.productions.length < 2 ||
        !text.alternativeOf(barred)
      )
        return [];
      const { label, changes } = text.labelOf(barred);
      return text
        .usesAt(place, /^\w+/.exec(barred.lhs.name)![0])
        .map(({ symbol: { span } }): Cure => {
          const declaration = `${textOf(span)}!${label}`;
          const naming =
            changes.length > 0 ? `label ${describeRule(barred)} as ${quoted(label)}, and ` : "";
          return {
            kind: "restriction",
            declaration,
            advice: `${naming}write ${quoted(declaration)} in ${describeRule(owner)}`,
            changes: [...changes, after(span, `!${label}`)],
            touches: [owner, barred],
            leaves,
          };
        });
    });
  };
  if (hidesOrder(witness)) return [];
  // What comes next usually belongs to the innermost construct, and an `else` always does.
  const first = witness.dispute?.trees.shift ?? 0;
  const ways = witness.dispute && isDangling(witness.dispute) ? [first] : [first, 1 - first];
  return ways.flatMap((leaves) => barring(witness.trees[1 - leaves], leaves));
}

/** The production that shifts is the other with more at its end. */
function isDangling({ reduced, shifted }: Dispute): boolean {
  const longer = shifted?.lhs === reduced.lhs ? shifted.rhs : [];
  return (
    longer.length > reduced.rhs.length &&
    reduced.rhs.every(({ symbol }, i) => symbol === longer[i].symbol)
  );
}

/** The dangling `else`: the shorter form may not stop before the token that the longer one takes. */
export function followCures({ dispute }: AmbiguousText, text: RascalText): Cure[] {
  if (!dispute || !isDangling(dispute)) return [];
  const { reduced, terminal, trees } = dispute;
  if (terminal.literal === undefined || !text.alternativeOf(reduced)) return [];
  const declaration = `() !>> ${terminal.name}`;
  return [
    {
      kind: "restriction",
      declaration,
      advice: `write ${quoted(declaration)} at the end of ${describeRule(reduced)}`,
      changes: [after(reduced.span, ` ${declaration}`)],
      touches: [reduced],
      words: [terminal.literal],
      leaves: trees.shift,
    },
  ];
}

/** Ranks the readings of an ambiguous order, without listing them all. */

import { createParser } from "coppice";
import { loadGrammar } from "coppice/node";
import type { Actions } from "coppice/runtime";

export interface Reading {
  readonly text: string;
  /** The things that it orders, apart from their extras. */
  readonly heads: readonly string[];
  /** How many of its extras do not go with their dish. */
  readonly oddities: number;
}

const GOES_WITH = new Map([
  ["tea", ["milk", "lemon", "sugar"]],
  ["coffee", ["milk", "sugar"]],
  ["toast", ["butter", "jam"]],
]);

const parser = createParser(loadGrammar(new URL("Orders.rsc", import.meta.url)));

function joined(lefts: Reading[], word: "and" | "with", rights: Reading[]): Reading[] {
  return lefts.flatMap((left) =>
    rights.map((right) => {
      const odd = left.heads.flatMap((dish) =>
        right.heads.filter((extra) => word === "with" && !GOES_WITH.get(dish)?.includes(extra)),
      );
      return {
        text: `(${left.text} ${word} ${right.text})`,
        heads: word === "and" ? [...left.heads, ...right.heads] : left.heads,
        oddities: left.oddities + right.oddities + odd.length,
      };
    }),
  );
}

const actions: Actions = {
  Order: {
    item: (_, name: string) => [{ text: name, heads: [name], oddities: 0 }],
    both: (_, first: Reading[], __, second: Reading[]) => joined(first, "and", second),
    served: (_, dish: Reading[], __, extra: Reading[]) => joined(dish, "with", extra),
  },
};

/** The best first. Each span keeps only `most` readings: a beam search, in polynomial time. */
export function readings(text: string, most = 5): Reading[] {
  const best = (all: Reading[]): Reading[] =>
    all.toSorted((a, b) => a.oddities - b.oddities).slice(0, most);
  const { value = [] } = parser.evaluate(text, actions, {
    merge: (alternatives: Reading[][]) => best(alternatives.flat()),
  });
  return best(value as Reading[]);
}

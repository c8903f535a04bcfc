/** Random lexical definitions, and texts that they are likely to match. */

import fc from "fast-check";
import { listOf, oneOf } from "./arbitraries.js";
import type { Item, Operator, Sort } from "./scannerless.js";

export const literal = (text: string): Item => ({ kind: "literal", text });
export const sort = (name: string): Item => ({ kind: "sort", name });
export const among = (characters: string, negated = false): Item => ({
  kind: "class",
  characters,
  negated,
});
export const star = (item: Item): Item => ({ kind: "*", item });
export const where = (item: Item, operator: Operator, word: string): Item => ({
  kind: "condition",
  operator,
  item,
  word,
});

const CHARACTERS = ["a", "a", "b", "b", "😀", " ", "\n"];
const words = oneOf(["a", "a", "b", "b", "ab", "aa", "ba", "😀", "a😀", " "]);
const operators = oneOf<Operator>([
  ">>",
  "!>>",
  "!>>",
  "<<",
  "!<<",
  "!<<",
  "\\",
  "\\",
  "^",
  "$",
  "@",
]);

export const atoms = fc.oneof(
  words.map(literal),
  oneOf([among("ab"), among("a😀"), among("b \n"), among("a", true), among("😀\n", true)]),
);

export const conditional = (items: fc.Arbitrary<Item>) =>
  fc.tuple(items, operators, words).map((parts) => where(...parts));

export const repeated = (items: fc.Arbitrary<Item>) =>
  fc.tuple(oneOf(["*", "+", "?"] as const), items).map(([kind, item]): Item => ({ kind, item }));

/** Items of a lexical, which may name these sorts. */
export function items(names: readonly string[], depth = 2): fc.Arbitrary<Item> {
  const leaves = names.length > 0 ? fc.oneof(atoms, atoms, oneOf(names).map(sort)) : atoms;
  if (depth === 0) return leaves;
  const inner = items(names, depth - 1);
  const joined = fc.tuple(oneOf(["sequence", "choice"] as const), listOf(inner, 2, 2));
  return fc.oneof(
    leaves,
    leaves,
    conditional(inner),
    repeated(inner),
    joined.map(([kind, items]): Item => ({ kind, items })),
  );
}

export function definitions(
  kind: Sort["kind"],
  name: string,
  item: fc.Arbitrary<Item>,
): fc.Arbitrary<Sort> {
  const row = oneOf([0, 1, 1, 1, 2, 2, 2, 3]).chain((length) => listOf(item, length, length));
  return listOf(row, 1, 3).map((alternatives) => ({ kind, name, alternatives }));
}

const layout = (...items: Item[]): Sort => ({ kind: "layout", name: "L", alternatives: [items] });
const comment: Sort = {
  kind: "lexical",
  name: "C",
  alternatives: [
    [literal("{"), star({ kind: "choice", items: [among("ab "), sort("C")] }), literal("}")],
  ],
};

/** Layouts that take all that they can, as those of real grammars do. */
export const GREEDY_LAYOUTS: Sort[][] = [
  [],
  [layout(where(star(among(" ")), "!>>", " "))],
  [layout(where(where(star(among(" \n")), "!>>", " "), "!>>", "\n"))],
  [
    layout(
      where(
        where(star({ kind: "choice", items: [among(" "), sort("C")] }), "!>>", " "),
        "!>>",
        "{",
      ),
    ),
    comment,
  ],
];

export const LAX_LAYOUTS: Sort[][] = [[layout(star(among(" ")))], [layout(star(among(" b")))]];

const written = (name: string, ...items: Item[]): Sort => ({
  ...layout(...items),
  name,
  manual: true,
});

/** A usual layout or none, and two that are written: some cannot be empty, and some overlap. */
export const MIXED_LAYOUTS: Sort[][] = [
  [],
  GREEDY_LAYOUTS[1],
  LAX_LAYOUTS[0],
  [layout({ kind: "?", item: literal(" ") })],
].flatMap((usual) => [
  [...usual, written("U", literal(" ")), written("V", where(star(literal("-")), "!>>", "-"))],
  [...usual, written("U", star(literal(" "))), written("V", literal("-"))],
]);

/** Follows the rules as the numbers choose, heedless of conditions. */
export function textFrom(sorts: readonly Sort[], numbers: readonly number[]): string {
  let used = 0;
  const pick = <T>(choices: readonly T[]) => choices[(numbers[used++] ?? 0) % choices.length];
  const hasLayout = sorts.some(({ kind, manual }) => kind === "layout" && !manual);
  const isLayout = (item) => sorts.some((it) => it.kind === "layout" && it.name === item.name);
  const row = (items: readonly Item[], spaced: boolean) =>
    items
      .map(
        (item, i) =>
          (spaced && hasLayout && i > 0 && !isLayout(item) && !isLayout(items[i - 1])
            ? text(sort("L"), false)
            : "") + text(item, spaced),
      )
      .join("");
  function text(item: Item, spaced: boolean): string {
    switch (item.kind) {
      case "literal":
        return item.text;
      case "class":
        return pick(CHARACTERS.filter((it) => item.characters.includes(it) !== !!item.negated));
      case "sort": {
        const { kind, alternatives } = sorts.find(({ name }) => name === item.name)!;
        return used > numbers.length ? "" : row(pick(alternatives), kind === "syntax");
      }
      case "sequence":
        return row(item.items, spaced);
      case "choice":
        return text(pick(item.items), spaced);
      case "condition":
        return text(item.item, spaced);
      default:
        return row(
          Array(pick({ "*": [0, 1, 2], "+": [1, 2], "?": [0, 1] }[item.kind])).fill(item.item),
          spaced,
        );
    }
  }
  return row([literal(""), sort(sorts[0].name), literal("")], true);
}

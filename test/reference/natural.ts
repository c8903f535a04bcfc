/** Random grammars with helper sorts, lists and options, and random sentences of them. */

import fc from "fast-check";
import { listOf, oneOf } from "./arbitraries.js";
import { isNonterminal, type Rule } from "./grammar.js";
import { regularOf, type Regular, type RegularGrammar } from "./greedy.js";

/**
 * Each shape is some rules, with `/` between them. `o`, `p` and `q` stand for tokens, and `H` for a
 * helper sort of the shape's own. `X:p*` is a list with a separator, and `p.X` a sequence.
 */
const USUAL = [
  ...["E o E", "E o E", "E o E", "o E", "o E", "E o", "E E", "E o E p", "E E+", "o E?", "E o E?"],
  ...["o E / o E p E", "E o E / E o E p E", "o E p.E?", "E o.E+", "E o E:o+", "o E:p*", "o E p?"],
  ...["o H:p+ / H = q E", "o C+", "o C*", "o E C*", "o H / H = E p E", "o E q? p E", "o E:p+ q"],
  ...["H / H = E o E", "H / H = E o", "H / H = o E", "o H / H = E / H = E p H", "o E C* q?"],
  ...["q? E o E", "E o E q?", "E C* o", "E [o] E", "[o] E", "o E [p] E / o E", "E q? C* o"],
];

/** These can lose sentences, or the argument that they do not falls short. */
const UNUSUAL = [
  ...["", "q? q? o", "E:o+ p", "o T / T = T p T / T = q E", "T o / T = E p / T = T q T / T = q T"],
  ...["o H / H = E? q?", "o H:p+ / H = E?", "H / H o / H = p E", "H o / H = E C*", "o E?:p+ q?"],
];

const WORDS = "E E E E o o o p p q H H E? q? H? H* H+ H:p+ H:p* o.E? C* C+".split(" ");
const phrase = listOf(oneOf(WORDS), 1, 3).map((words) => words.join(" "));

/** With a production that is the beginning of another, now and then. */
const invented = fc
  .tuple(phrase, phrase, phrase, oneOf(WORDS), oneOf([0, 1, 2]))
  .map(([own, first, second, more, kind]) => {
    const longer = [[], [`${own} ${more}`], [`H = ${first} ${more}`]][kind];
    return [own, `H = ${first}`, `H = o ${second}`, ...longer].join(" / ");
  });

export const NATURAL = oneOf(USUAL);
export const ANY_SHAPE = fc.oneof(NATURAL, NATURAL, oneOf(UNUSUAL), invented);

/** `E` with the atom `a` and some shapes. The fewer the tokens, the more of them the shapes share. */
export function naturalGrammars(shape: fc.Arbitrary<string>): fc.Arbitrary<RegularGrammar> {
  const picks = listOf(fc.tuple(shape, listOf(fc.noBias(fc.nat(99)), 3, 3)), 2, 4);
  return fc.tuple(picks, oneOf(["+!|", "+!|^~", "+!|^~:,#=%&@"])).map(([picks, tokens]) => {
    const regulars: Regular[] = [];
    const named = (regular: Regular): string => {
      const known = regulars.findIndex((it) => JSON.stringify(it) === JSON.stringify(regular));
      return `R${known < 0 ? regulars.push(regular) - 1 : known}`;
    };
    const rules: Rule[] = [{ lhs: "E", rhs: ["a"] }];
    for (const [i, [shape, numbers]] of picks.entries()) {
      const symbolOf = (word: string): string => {
        const [, item, separator, kind] = /^(.+?)(?::(.))?([?*+])$/.exec(word) ?? [];
        if (kind)
          return named({
            kind,
            items: [symbolOf(item)],
            separator: separator && symbolOf(separator),
          } as Regular);
        if (word.includes("."))
          return named({ kind: "sequence", items: word.split(".").map(symbolOf) });
        if (word[0] === "[") return named({ kind: "class", items: [symbolOf(word[1])] });
        if (word === "H" || word === "T") return word + i;
        return isNonterminal(word) ? word : tokens[numbers["opq".indexOf(word)] % tokens.length];
      };
      for (const rule of shape.split(" / ")) {
        const [body, lhs = "E"] = rule.split(" = ").reverse();
        rules.push({ lhs: symbolOf(lhs), rhs: body.split(" ").filter(Boolean).map(symbolOf) });
      }
    }
    if (picks.some(([shape]) => shape.includes("C"))) rules.push({ lhs: "C", rhs: ["|", "E"] });
    return { rules, regulars };
  });
}

/** Puts the productions of each sort on levels. With `strict`, some are `non-assoc` or get a `!label`. */
export function withLevels(grammars: fc.Arbitrary<RegularGrammar>, strict: boolean) {
  const sides = oneOf([
    "left",
    "left",
    "right",
    "right",
    ...(strict ? ["non-assoc"] : []),
    undefined,
  ]);
  return grammars.chain((grammar) => {
    const { rules } = grammar;
    const all = [...rules.keys()];
    const except = fc.record({ parent: oneOf(all), position: oneOf([0, 1, 2]), rule: oneOf(all) });
    const levels = listOf(oneOf([0, 1, 2, 3]), all.length, all.length);
    return fc
      .tuple(levels, listOf(sides, 4, 4), listOf(except, 0, strict ? 3 : 0))
      .map(([levelOf, associativities, excepts]): RegularGrammar => ({
        ...grammar,
        rules: rules.map((it, i) => ({
          ...it,
          excepts: excepts.filter(
            ({ parent, position, rule }) => parent === i && it.rhs[position] === rules[rule].lhs,
          ),
        })),
        priorities: all.flatMap((high) =>
          all
            .filter((low) => rules[low].lhs === rules[high].lhs && levelOf[high] > levelOf[low])
            .map((low) => [high, low] as const),
        ),
        groups: [...new Set(rules.map(({ lhs }) => lhs))]
          .flatMap((sort) =>
            associativities.map((associativity, level) => ({
              associativity,
              members: all.filter((it) => rules[it].lhs === sort && levelOf[it] === level),
            })),
          )
          .filter(({ associativity, members }) => associativity && members.length > 0),
      }));
  });
}

const MOST_TOKENS = 11;

/** Sentences with a few operators each. `seed` makes all the choices. */
export function sentencesFrom(grammar: RegularGrammar, seed: number, count: number): string[][] {
  let state = seed + 1;
  const below = (n: number) => (state = (state * 48271) % 2147483647) % n;
  const found = new Map<string, string[]>();
  for (let tries = 0; found.size < count && tries < 5 * count; tries++) {
    let operators = 2 + below(3);
    let steps = 200;
    const derive = (symbol: string): string[] => {
      const regular = regularOf(grammar, symbol);
      if (!isNonterminal(symbol) || steps-- < 0) return [symbol];
      if (regular?.kind === "sequence" || regular?.kind === "class")
        return regular.items.flatMap(derive);
      if (regular) {
        const times = { "?": below(2), "*": below(3), "+": 1 + below(2) }[regular.kind];
        const between = regular.separator ? [regular.separator] : [];
        return Array.from({ length: times }, (_, i) => [
          ...(i > 0 ? between : []),
          ...derive(regular.items[0]),
        ]).flat();
      }
      const rules = grammar.rules.filter(({ lhs }) => lhs === symbol);
      if (symbol !== "E") return rules[below(rules.length)].rhs.flatMap(derive);
      return operators-- > 0 ? rules[1 + below(rules.length - 1)].rhs.flatMap(derive) : ["a"];
    };
    const tokens = derive("E");
    if (steps > 0 && tokens.length <= MOST_TOKENS) found.set(tokens.join(" "), tokens);
  }
  return [...found.values()];
}

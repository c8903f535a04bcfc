/** Random plain grammars and declarations, for fast-check. */

import fc from "fast-check";
import { tokensOf, type Group, type Level, type PlainGrammar, type Rule } from "./grammar.js";

type Grammars = fc.Arbitrary<PlainGrammar>;

/** Unlike `fc.constantFrom` it has no favourite, and a repeated choice is that much likelier. */
export const oneOf = <T>(choices: readonly T[]) =>
  fc.noBias(fc.nat(choices.length - 1)).map((index) => choices[index]);

export const listOf = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number) =>
  fc.noBias(fc.array(item, { minLength, maxLength, size: "max" }));

/** Any rules at all: empty, cyclic, repeated, useless, or with hidden recursion. */
export function anyGrammars(tokens: readonly string[] = ["a", "b"]): Grammars {
  return oneOf([["S"], ["S", "A"], ["S", "A"], ["S", "A", "B"]]).chain((names) => {
    const symbol = fc.oneof(oneOf(tokens), oneOf(names));
    const rhs = oneOf([0, 1, 1, 1, 2, 2, 2, 3, 3, 4]).chain((n) => listOf(symbol, n, n));
    const rulesOf = (lhs: string) =>
      listOf(
        rhs.map((rhs) => ({ lhs, rhs })),
        lhs === "S" ? 2 : 1,
        4,
      );
    return fc.tuple(...names.map(rulesOf)).map((rules) => ({ rules: rules.flat() }));
  });
}

/** In these, `o` and `p` stand for two tokens, and `N` for a symbol that may be empty. */
export const SHAPES = {
  plain: ["E o E", "E o E", "E o E", "o E", "E o", "o E p E", "E o E p E", "E o E p", "o E p"],
  juxtaposed: ["E E"],
  hidden: ["N E o E", "E o E N", "o E N", "N E o", "E N E", "N E o E N"],
  degenerate: ["", "E", "N E"],
};

/** `E` with the atom `a` and some operators. Unless `sharing`, each has tokens of its own. */
export function operatorGrammars({
  shapes = SHAPES.plain,
  sharing = false,
  most = 4,
} = {}): Grammars {
  const operator = fc.tuple(oneOf(shapes), oneOf([0, 1, 2]), oneOf([0, 1, 2]));
  return listOf(operator, 1, most).map((operators) => {
    const rules = operators.map(([shape, first, second], i): Rule => {
      const tokens = sharing
        ? { o: "+*!"[first], p: "+*!"[second] }
        : { o: "+*!^~"[i], p: ":,/#="[i] };
      return {
        lhs: "E",
        rhs: shape
          .split(" ")
          .filter(Boolean)
          .map((it) => tokens[it] ?? it),
      };
    });
    const hides = rules.some(({ rhs }) => rhs.includes("N"));
    const nullable = hides
      ? [
          { lhs: "N", rhs: [] },
          { lhs: "N", rhs: ["n"] },
        ]
      : [];
    return { rules: [...rules, { lhs: "E", rhs: ["a"] }, ...nullable] };
  });
}

export const DIRECTIVES = ["left", "right", "nonassoc", "precedence"] as const;

/** Puts some tokens on levels, and gives some rules a `%prec`, or for Happy a `%shift`. */
export function withDirectives(grammars: Grammars, dialect: "yacc" | "happy" = "yacc"): Grammars {
  const directive = oneOf(dialect === "yacc" ? DIRECTIVES : DIRECTIVES.slice(0, 3));
  return grammars.chain((grammar) => {
    const tokens = tokensOf(grammar);
    const each = <T>(list: readonly unknown[], item: fc.Arbitrary<T>) =>
      listOf(item, list.length, list.length);
    const choices = fc.tuple(
      listOf(directive, 3, 3),
      each(tokens, oneOf([-1, 0, 1, 2])),
      each(grammar.rules, oneOf([...Array(12).keys()])),
    );
    return choices.map(([directives, levelOf, marks]) => {
      const levels = directives
        .map((directive, level) => ({
          directive,
          tokens: tokens.filter((_, i) => levelOf[i] === level),
        }))
        .filter(({ tokens }) => tokens.length > 0);
      const rules = grammar.rules.map((rule, i) => {
        if (dialect === "happy" && marks[i] === 11) return { ...rule, shift: true };
        const prec = levels[marks[i] - 7]?.tokens[0];
        return prec ? { ...rule, prec } : rule;
      });
      return { ...grammar, rules, levels };
    });
  });
}

const ASSOCIATIVITIES = ["left", "right", "non-assoc"] as const;

/**
 * Adds Rascal's declarations. If `safe` they are those that may lose no sentence: an order without
 * cycles, and `left` or `right` groups of one level. Otherwise anything goes, contradictions too.
 */
export function withPriorities(grammars: Grammars, { safe = false } = {}): Grammars {
  return grammars.chain((grammar) => (safe ? safeDeclarations(grammar) : anyDeclarations(grammar)));
}

function anyDeclarations(grammar: PlainGrammar): Grammars {
  const { rules } = grammar;
  const rule = oneOf([...rules.keys()]);
  const akin = (all: readonly number[]) =>
    [...new Set(all)].filter((it) => rules[it].lhs === rules[all[0]].lhs);
  const group = fc.record({
    associativity: oneOf(ASSOCIATIVITIES),
    members: listOf(rule, 1, 3).map(akin),
  });
  const except = fc.record({ parent: rule, position: oneOf([0, 1, 2]), rule });
  return fc
    .tuple(listOf(fc.tuple(rule, rule), 0, 6), listOf(group, 0, 3), listOf(except, 0, 2))
    .map(([pairs, groups, excepts]) => ({
      rules: rules.map((it, i) => ({
        ...it,
        excepts: excepts.filter(
          ({ parent, position, rule }) => parent === i && it.rhs[position] === rules[rule].lhs,
        ),
      })),
      priorities: pairs.filter((pair) => akin(pair).length === 2),
      groups: groups.map(({ associativity, members }) => ({ associativity, members })),
    }));
}

function safeDeclarations(grammar: PlainGrammar): Grammars {
  return withTotalOrder(fc.constant(grammar)).chain(({ rules, priorities, groups }) =>
    fc.record({
      rules: fc.constant(rules),
      priorities: fc.subarray([...priorities!]),
      groups: fc.subarray([...groups!]),
    }),
  );
}

/** Puts every operator on a `left` or `right` level, and says so in the terms of both families. */
export function withTotalOrder(grammars: Grammars): Grammars {
  return grammars.chain(({ rules }) => {
    const operators = [...rules.keys()].filter((rule) => rules[rule].rhs.includes("E"));
    const count = operators.length;
    return fc
      .tuple(
        listOf(oneOf([0, 1, 2, 3]), count, count),
        listOf(oneOf(["left", "right"] as const), 4, 4),
      )
      .map(([levelOf, sides]) => {
        const groups: Group[] = sides
          .map((associativity, level) => ({
            associativity,
            members: operators.filter((_, i) => levelOf[i] === level),
          }))
          .filter(({ members }) => members.length > 0);
        const levels = groups.map(({ associativity, members }) => ({
          directive: associativity as Level["directive"],
          tokens: tokensOf({ rules: members.map((rule) => rules[rule]) }),
        }));
        const priorities = operators.flatMap((high, i) =>
          operators.filter((_, j) => levelOf[i] > levelOf[j]).map((low) => [high, low] as const),
        );
        return { rules, levels, priorities, groups };
      });
  });
}

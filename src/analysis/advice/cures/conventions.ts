/** How most languages rank their operators. It only decides which way is suggested first. */

import type { Nonterminal, Production, Terminal } from "../../../grammar/grammar.js";
import type { AmbiguousText } from "../witness.js";

type Fixity = "atom" | "prefix" | "infix" | "postfix";

export interface Convention {
  /** Higher binds tighter. */
  readonly rank: number;
  readonly associativity: "left" | "right";
}

/** From the loosest to the tightest: operators by their texts and their tokens' usual names. */
const LEVELS = [
  "right ; semi semicolon",
  "left , comma",
  "right [keyword]",
  "right = := += -= *= <- assign",
  "right ? -> => arrow implies",
  "left || or",
  "left && and",
  "right [not]",
  "left |",
  "left &",
  "left == != /= <> === !== eq ne neq",
  "left < > <= >= lt gt le ge leq geq",
  "right :: cons",
  "left << >> shl shr",
  "left + - plus minus add sub",
  "left * / % times star mul mult div divide slash mod",
  "right [sign]",
  "right ^ ** pow power caret",
  "left [juxtaposition]",
  "left [postfix] . dot",
];

const CONVENTIONS = new Map(
  LEVELS.flatMap((level, rank) => {
    const [associativity, ...spellings] = level.split(" ") as ["left" | "right", ...string[]];
    const convention = { rank, associativity };
    return spellings.map((spelling): [string, Convention] => [spelling, convention]);
  }),
);

/** For a construct such as `if`, which reaches as far to the right as it can. */
export const KEYWORD = CONVENTIONS.get("[keyword]")!;

/** Recursion through other nonterminals counts too. */
export function fixityOf({ lhs, rhs }: Production, { edges }: AmbiguousText): Fixity {
  const [left, right] = [edges.has(rhs, "left", lhs), edges.has(rhs, "right", lhs)];
  return left ? (right ? "infix" : "postfix") : right ? "prefix" : "atom";
}

/** Do the witness's trees differ in which of two operators of one nonterminal takes an operand? */
export function isBetweenOperators(witness: AmbiguousText): boolean {
  const { reduced, shifted } = witness.dispute ?? {};
  if (!reduced || shifted?.lhs !== reduced.lhs) return false;
  const [first, second] = [fixityOf(reduced, witness), fixityOf(shifted, witness)];
  return (first === "prefix" || first === "infix") && (second === "postfix" || second === "infix");
}

/** The `op` of `e op e`, `op e` or `e op`, if it stands for one token. */
export function operatorSymbolOf({ lhs, rhs }: Production): Nonterminal | undefined {
  const [only, other] = rhs.map(({ symbol }) => symbol).filter((symbol) => symbol !== lhs);
  if (other || rhs.length < 2 || only?.kind !== "nonterminal") return undefined;
  const isOneToken = ({ rhs }: Production): boolean =>
    rhs.length === 1 && rhs[0].symbol.kind === "terminal";
  return only.productions.every(isOneToken) ? only : undefined;
}

/** Can a Rascal production keep its choice of operators, as in `E ("+" | "-") E`, on one level? */
export function isOneLevel(production: Production, witness: AmbiguousText): boolean {
  const operators = operatorSymbolOf(production);
  if (!operators || witness.grammar.dialect !== "rascal") return false;
  const all = conventionsAmong(operators, production, witness);
  // A choice in brackets says that its operators belong together. A sort may just list them all.
  if (operators.shape === "node" && all.includes(undefined)) return false;
  return new Set(all.filter(Boolean)).size <= 1;
}

/** Many languages have all their comparisons on one level. */
const conventionsAmong = (
  { productions }: Nonterminal,
  host: Production,
  witness: AmbiguousText,
): (Convention | undefined)[] => {
  const [equality, order] = [CONVENTIONS.get("==")!, CONVENTIONS.get("<")!];
  const all = productions.map(({ rhs }) =>
    conventionWith(rhs[0].symbol as Terminal, host, witness),
  );
  const hasOrder = all.some((it) => it === order);
  return all.map((it) => (hasOrder && it === equality ? order : it));
};

export function conventionOf(
  production: Production,
  witness: AmbiguousText,
): Convention | undefined {
  if (isOneLevel(production, witness))
    return conventionsAmong(operatorSymbolOf(production)!, production, witness).find(Boolean);
  const first = production.rhs.find(({ symbol }) => symbol !== production.lhs)?.symbol;
  return conventionWith(first?.kind === "terminal" ? first : undefined, production, witness);
}

function conventionWith(
  token: Terminal | undefined,
  production: Production,
  witness: AmbiguousText,
): Convention | undefined {
  const { lhs, rhs } = production;
  const spellings = token ? spellingsOf(token, witness) : [];
  switch (fixityOf(production, witness)) {
    case "atom":
      return undefined;
    case "postfix":
      return CONVENTIONS.get("[postfix]");
    case "prefix":
      if (rhs.length === 2 && spellings.includes("not")) return CONVENTIONS.get("[not]");
      if (rhs.length === 2 && spellings.some((it) => /^(?:[-+!~*&]+|minus|plus)$/.test(it)))
        return CONVENTIONS.get("[sign]");
      return token && KEYWORD;
    default:
      if (rhs.every(({ symbol }) => symbol === lhs)) return CONVENTIONS.get("[juxtaposition]");
      // Without a `==`, a `=` is a comparison.
      if (
        spellings[0] === "=" &&
        !witness.grammar.terminals.some((it) => spellingsOf(it, witness)[0] === "==")
      )
        return CONVENTIONS.get("==");
      return spellings.map((it) => CONVENTIONS.get(it)).find(Boolean);
  }
}

/** Its text, and its name without a prefix such as `T_`. */
function spellingsOf(terminal: Terminal, { language }: AmbiguousText): string[] {
  const text = terminal.literal ?? language.speller.textsOf(terminal).at(0) ?? "";
  return [text, terminal.name.replace(/^.*_/, "")].map((it) => it.toLowerCase());
}

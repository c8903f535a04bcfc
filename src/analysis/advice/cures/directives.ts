/** Cures for yacc and Happy: precedence lines, `%prec` and `%shift`. */

import { describeProduction } from "../../../grammar/grammar.js";
import type { Precedence, Production, Terminal } from "../../../grammar/grammar.js";
import { quoted } from "../../../text/excerpt.js";
import { textOf } from "../../../text/source.js";
import type { AmbiguousText, Dispute } from "../witness.js";
import { conventionOf, fixityOf, isBetweenOperators, KEYWORD } from "./conventions.js";
import { after, freshName, type Cure } from "./cure.js";
import { hidesOrder } from "./inline.js";
import { cureOf, currentPlan, placements, winnerIn, type Newcomer, type Plan } from "./levels.js";

/** Of the places for one newcomer, how many are combined with those for a second. */
const PLANS_KEPT = 8;
const PLANS_PER_WINNER = 2;
const PREC = /^[^{|;]*?%prec\s*('.+?'|".+?"|[\w.-]+)/;

export function directiveCures(witness: AmbiguousText): Cure[] {
  const { dispute, grammar } = witness;
  // The empty rule of a mid-rule action has no text to add to.
  if (!dispute || /^\$?@\d+$/.test(dispute.reduced.lhs.name) || hidesOrder(witness)) return [];
  const { reduced, trees } = dispute;
  const shift: Cure = {
    kind: "order",
    declaration: "%shift",
    advice: `add \`%shift\` to ${quoted(describeProduction(reduced))}`,
    changes: [after(reduced.span, " %shift")],
    leaves: trees.shift,
  };
  const mayYield =
    grammar.dialect === "happy" && !reduced.precedence && !isBetweenOperators(witness);
  return [...levelCures(witness, dispute), ...(mayYield ? [shift] : [])];
}

function levelCures(witness: AmbiguousText, dispute: Dispute): Cure[] {
  const { reduced, terminal, shifted, trees } = dispute;
  const ofRule = reduced.precedence ?? forRule(reduced, witness);
  // `priority` and its kin compare two rules, and a table compares a rule with a token.
  const ofRival = witness.engine.spec.nesting
    ? shifted && (shifted.precedence ?? forRule(shifted, witness))
    : (terminal.precedence ?? forToken(terminal, shifted, witness));
  if (!ofRival) return [];
  if ("span" in ofRule && "span" in ofRival) return associativityCures(ofRule, dispute);

  const newcomers = merged(
    [ofRule, ofRival].filter((it) => "names" in it),
    isBetweenOperators(witness),
  );
  const plans = newcomers.reduce(
    (all, it) => placements(all.slice(0, PLANS_KEPT), it),
    [currentPlan(witness)],
  );
  const winnerOf = (plan: Plan): "reduce" | "shift" | undefined => winnerIn(plan, ofRule, ofRival);
  const best = ["reduce", "shift"].flatMap((winner) =>
    plans.filter((plan) => winnerOf(plan) === winner).slice(0, PLANS_PER_WINNER),
  );
  const chosen = plans.filter((plan) => best.includes(plan));
  // The first choice also places the other well-known operators, which spares a check for each.
  const others =
    chosen.length > 0 && isBetweenOperators(witness)
      ? otherOperators(reduced, newcomers, witness)
      : [];
  if (others.length > 0)
    chosen.unshift(others.reduce((plan, it) => placements([plan], it)[0], chosen[0]));
  return chosen.map((plan) => ({
    ...cureOf(plan, witness.grammar),
    leaves: trees[winnerOf(plan)!],
    touches: others.length > 0 ? reduced.lhs.productions : [],
  }));
}

/** A rule and a token share a line if they are one operator, or if they are none, as with `else`. */
function merged(newcomers: readonly Newcomer[], areOperators: boolean): readonly Newcomer[] {
  const [rule, token] = newcomers;
  if (!token || (areOperators && !rule.names.some((it) => token.names.includes(it))))
    return newcomers;
  const names = [...new Set([...rule.names, ...token.names])];
  const convention = areOperators ? token.convention : KEYWORD;
  return [{ names, rule: rule.rule, convention, level: rule.level ?? token.level }];
}

/** `%precedence` orders its tokens against others, but not among themselves. */
function associativityCures({ associativity, span, text }: Precedence, { trees }: Dispute): Cure[] {
  const [directive] = /^[%\w]+/.exec(textOf(span))!;
  return (associativity ? [] : (["left", "right"] as const)).map((side) => ({
    kind: "order",
    declaration: `%${side}`,
    advice: `change ${quoted(text)} to ${quoted(text.replace(directive, `%${side}`))}`,
    changes: [{ span: { ...span, end: span.start + directive.length }, text: `%${side}` }],
    leaves: side === "left" ? trees.reduce : trees.shift,
  }));
}

const lastTerminal = ({ rhs }: Production): Terminal | undefined =>
  rhs.map(({ symbol }) => symbol).findLast((symbol) => symbol.kind === "terminal");

/** The token after its left operand. */
function operatorOf({ lhs, rhs: [first, second] }: Production): Terminal | undefined {
  return first?.symbol === lhs && second?.symbol.kind === "terminal" ? second.symbol : undefined;
}

/** A rule has the precedence of its last token. Where that would reach other rules, it gets a `%prec`. */
function forRule(rule: Production, witness: AmbiguousText): Newcomer {
  const { productions, source } = witness.grammar;
  const convention = conventionOf(rule, witness);
  const named = PREC.exec(source.text.slice(rule.span.start, rule.span.end + 80))?.[1];
  if (named) return { names: [named], convention };
  const [own, operator] = [lastTerminal(rule), operatorOf(rule)];
  if (operator) {
    const newcomer = forToken(operator, rule, witness);
    return own === operator && !own.precedence ? newcomer : { ...newcomer, rule };
  }
  const shares = (other: Production): boolean =>
    other !== rule && (lastTerminal(other) === own || operatorOf(other) === own);
  const isFree = own && !own.precedence && !own.role && !/^["'][)\]}]/.test(own.name);
  if (isFree && !productions.some(shares)) return { names: [own.name], convention };
  const { terminal, shifted } = witness.dispute!;
  const borrows = !own && !terminal.precedence && shifted === rule;
  return { names: [borrows ? terminal.name : nameForLevel(rule, witness)], rule, convention };
}

/** `UNARY`, `LET_RULE` or `WITHOUT_ELSE`: a name that is no token of the lexer's. */
function nameForLevel(rule: Production, witness: AmbiguousText): string {
  const { text } = witness.grammar.source;
  const wordIn = (name: string): string | undefined => /[a-z]\w*/i.exec(name)?.[0].toUpperCase();
  const { terminal } = witness.dispute!;
  let name = `WITHOUT_${wordIn(terminal.literal ?? terminal.name) ?? "MORE"}`;
  if (isBetweenOperators(witness)) {
    const isUnary = rule.rhs.length === 2 && fixityOf(rule, witness) === "prefix";
    name = isUnary ? "UNARY" : `${wordIn(rule.rhs[0].symbol.name) ?? wordIn(rule.lhs.name)}_RULE`;
  }
  return freshName(name, (it) => new RegExp(`\\b${it}\\b`).test(text));
}

/** Where an operator is no token, as in `e: e e`, all the tokens that can come in its place. */
function forToken(token: Terminal, rule: Production | undefined, witness: AmbiguousText): Newcomer {
  const { grammar, edges } = witness;
  if (!rule || rule.rhs[0].symbol !== rule.lhs) return { names: [token.name], convention: KEYWORD };
  const operators = new Set(rule.lhs.productions.map(operatorOf));
  const others = grammar.terminals.filter(
    (it) =>
      !it.precedence && !it.role && !operators.has(it) && edges.has(rule.rhs.slice(1), "left", it),
  );
  return {
    names: [...new Set([token, ...others])].map(({ name }) => name),
    convention: conventionOf(rule, witness),
    level: rule.precedence ?? token.precedence,
  };
}

/** The well-known operators of the same nonterminal that also lack a precedence. */
function otherOperators(
  { lhs }: Production,
  placed: readonly Newcomer[],
  witness: AmbiguousText,
): Newcomer[] {
  return lhs.productions.flatMap((rule) => {
    const { rhs, precedence } = rule;
    const operator = operatorOf(rule);
    const isBinary = rhs.length === 3 && operator && !operator.precedence;
    const isUnary = rhs.length === 2 && rhs[0].symbol.kind === "terminal" && !precedence;
    if (
      rhs.at(-1)?.symbol !== lhs ||
      !(isBinary || isUnary) ||
      placed.some((it) => it.rule === rule)
    )
      return [];
    const newcomer = isBinary ? forToken(operator, rule, witness) : forRule(rule, witness);
    return newcomer.convention || newcomer.level ? [newcomer] : [];
  });
}

/** Cures for yacc and Happy: precedence lines, `%prec` and `%shift`. */

import { describeProduction } from "../../grammar/grammar.js";
import type {
  Associativity,
  Grammar,
  Precedence,
  Production,
  Terminal,
} from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import { textOf, type Span } from "../../text/source.js";
import { conventionOf, fixityOf, KEYWORD, type Convention } from "./conventions.js";
import { after, freshName, lineAfter, lineBefore, type Change, type Cure } from "./cure.js";
import { operatorSymbolsOf } from "./inline.js";
import type { AmbiguousText, Dispute } from "./witness.js";

/** What lacks a precedence, and must get one on a single line. */
interface Subject {
  readonly names: readonly string[];
  /** It gets a `%prec` with the first of the names. */
  readonly rule?: Production;
  readonly convention?: Convention;
  /** The level that the author has already given to the same operator. */
  readonly level?: Precedence;
}

/** A precedence line, new or `written`, with what is added to it. */
interface Line {
  readonly written?: Precedence;
  readonly associativity: Associativity | undefined;
  readonly ranks: readonly number[];
  readonly added: readonly Subject[];
}

/** All the lines, the loosest first. `cost` counts its departures from convention. */
interface Plan {
  readonly lines: readonly Line[];
  readonly cost: number;
}

type Winner = "reduce" | "shift";

const PLANS_PER_WINNER = 2;
const PREC = /^[^{|;]*?%prec\s*('.+?'|".+?"|[\w.-]+)/;

export function directiveCures(witness: AmbiguousText): Cure[] {
  const { dispute, grammar } = witness;
  if (!dispute || /^\$?@\d+$/.test(dispute.reduced.lhs.name)) return [];
  const { reduced, trees } = dispute;
  const shift: Cure = {
    kind: "order",
    declaration: "%shift",
    advice: `add \`%shift\` to ${quoted(describeProduction(reduced))}`,
    changes: [after(reduced.span, " %shift")],
    leaves: trees.shift,
  };
  const mayYield = grammar.dialect === "happy" && !isBetweenOperators(dispute, witness);
  return [...levelCures(witness, dispute), ...(mayYield && !reduced.precedence ? [shift] : [])];
}

function levelCures(witness: AmbiguousText, dispute: Dispute): Cure[] {
  const { reduced, terminal, shifted, trees } = dispute;
  // One `%prec` for several operators would override the levels that their tokens have.
  const hidden = operatorSymbolsOf(reduced).flatMap(({ productions }) => productions);
  if (!reduced.precedence && hidden.some(({ precedence }) => precedence)) return [];

  // `priority` and its kin compare two rules, and a table compares a rule with a token.
  const rival = witness.engine.spec.nesting ? shifted : terminal;
  if (!rival) return [];
  const ofRule = reduced.precedence ?? ruleSubject(reduced, witness, terminal);
  const ofRival =
    rival.precedence ??
    ("lhs" in rival ? ruleSubject(rival, witness) : tokenSubject(terminal, witness, shifted));
  if ("span" in ofRule && "span" in ofRival) return associativityCures(ofRule, dispute);

  let subjects = [ofRule, ofRival].filter((it) => "names" in it);
  const [first, second] = subjects;
  if (
    second &&
    (first.names.some((it) => second.names.includes(it)) || !isBetweenOperators(dispute, witness))
  ) {
    const names = [...new Set([...first.names, ...second.names])];
    const convention = isBetweenOperators(dispute, witness) ? second.convention : KEYWORD;
    subjects = [{ names, rule: first.rule, convention, level: first.level ?? second.level }];
  }
  const indexOf = ({ lines }: Plan, it: Precedence | Subject): number =>
    lines.findIndex(({ written, added }) =>
      "span" in it ? written === it : added.some(({ names }) => names.includes(it.names[0])),
    );
  const winnerOf = (plan: Plan): Winner | undefined => {
    const [rule, token] = [indexOf(plan, ofRule), indexOf(plan, ofRival)];
    if (rule !== token) return rule > token ? "reduce" : "shift";
    return plan.lines[rule].associativity === "left"
      ? "reduce"
      : plan.lines[rule].associativity === "right"
        ? "shift"
        : undefined;
  };

  const plans = subjects.reduce(
    (all, subject) => cheapestFirst(all.slice(0, 8).flatMap((plan) => placements(plan, subject))),
    [{ lines: linesOf(witness), cost: 0 }] as Plan[],
  );
  const best = (["reduce", "shift"] as const).flatMap((winner) =>
    plans.filter((plan) => winnerOf(plan) === winner).slice(0, PLANS_PER_WINNER),
  );
  const chosen = plans.filter((plan) => best.includes(plan));
  if (chosen.length > 0 && isBetweenOperators(dispute, witness)) {
    const others = otherOperators(reduced, subjects, witness);
    const place = (plan: Plan, subject: Subject): Plan =>
      cheapestFirst(placements(plan, subject))[0];
    if (others.length > 0) chosen.unshift(others.reduce(place, chosen[0]));
  }
  return chosen.map((plan) => ({
    ...cureOf(plan, witness.grammar),
    leaves: trees[winnerOf(plan)!],
  }));
}

function isBetweenOperators({ reduced, shifted }: Dispute, witness: AmbiguousText): boolean {
  return (
    shifted?.lhs === reduced.lhs &&
    ["prefix", "infix"].includes(fixityOf(reduced, witness)) &&
    ["postfix", "infix"].includes(fixityOf(shifted, witness))
  );
}

/** `%precedence` orders its tokens against others, but not among themselves. */
function associativityCures({ associativity, span }: Precedence, { trees }: Dispute): Cure[] {
  const [directive] = /^\S+/.exec(textOf(span))!;
  return (associativity ? [] : (["left", "right"] as const)).map((side) => ({
    kind: "order",
    declaration: `%${side}`,
    advice: `write \`%${side}\` for the ${quoted(directive)} of ${quoted(textOf(span))}`,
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

/** A rule takes the precedence of its last token. If that would reach other rules too, it gets a `%prec`. */
function ruleSubject(rule: Production, witness: AmbiguousText, next?: Terminal): Subject {
  const { productions, terminals, nonterminals, source } = witness.grammar;
  const convention = conventionOf(rule, witness);
  const [own, operator] = [lastTerminal(rule), operatorOf(rule)];
  const named = PREC.exec(source.text.slice(rule.span.start, rule.span.end + 80))?.[1];
  if (named) return { names: [named], convention };
  if (operator) {
    const subject = tokenSubject(operator, witness, rule);
    return own === operator && !own.precedence ? subject : { ...subject, rule };
  }
  const isShared = (other: Production): boolean =>
    other !== rule && (lastTerminal(other) === own || operatorOf(other) === own);
  if (own && !own.precedence && !own.role && !productions.some(isShared))
    return { names: [own.name], convention };
  if (!own && next && !next.precedence && witness.dispute?.shifted === rule)
    return { names: [next.name], rule, convention };
  const word = /[a-z]\w*/i.exec(next?.literal ?? next?.name ?? "")?.[0].toUpperCase();
  const isUnary = rule.rhs.length === 2 && fixityOf(rule, witness) === "prefix";
  const isOperator = witness.dispute && isBetweenOperators(witness.dispute, witness);
  const name = isOperator
    ? isUnary
      ? "UNARY"
      : `${rule.lhs.name.toUpperCase().replace(/\W/g, "_")}_RULE`
    : `WITHOUT_${word ?? "MORE"}`;
  const isTaken = (it: string): boolean =>
    [...terminals, ...nonterminals].some(({ name }) => name === it) ||
    new RegExp(`\\b${it}\\b`).test(source.text);
  return { names: [freshName(name, isTaken)], rule, convention };
}

/** Where an operator is no token, as in `e: e e`, all the tokens that can come in its place. */
function tokenSubject(token: Terminal, witness: AmbiguousText, rule?: Production): Subject {
  const { grammar, edges } = witness;
  if (!rule || rule.rhs[0].symbol !== rule.lhs) return { names: [token.name] };
  const starts = (it: Terminal): boolean => edges.has(rule.rhs.slice(1), "left", it);
  const isOperator = (it: Terminal): boolean =>
    rule.lhs.productions.some((other) => operatorOf(other) === it);
  const others = grammar.terminals.filter(
    (it) => !it.precedence && !it.role && !isOperator(it) && starts(it),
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
  placed: readonly Subject[],
  witness: AmbiguousText,
): Subject[] {
  const taken = new Set(placed.flatMap(({ names, rule }) => [...names, rule]));
  return lhs.productions.flatMap((rule) => {
    const { rhs, precedence } = rule;
    const operator = operatorOf(rule);
    const isBinary = rhs.length === 3 && operator && !operator.precedence;
    const isUnary = rhs.length === 2 && rhs[0].symbol.kind === "terminal" && !precedence;
    if (rhs.at(-1)?.symbol !== lhs || !(isBinary || isUnary) || taken.has(rule)) return [];
    const subject = isBinary ? tokenSubject(operator, witness, rule) : ruleSubject(rule, witness);
    if (!(subject.convention ?? subject.level) || taken.has(subject.names[0])) return [];
    taken.add(subject.names[0]);
    return [subject];
  });
}

function linesOf(witness: AmbiguousText): Line[] {
  const { terminals, productions } = witness.grammar;
  const levels = new Set([...terminals, ...productions].flatMap((it) => it.precedence ?? []));
  return [...levels]
    .sort((a, b) => a.level - b.level)
    .map((written) => {
      const rules = productions.filter(({ precedence }) => precedence === written);
      const ranks = rules.flatMap((rule) => conventionOf(rule, witness)?.rank ?? []);
      return { written, associativity: written.associativity, ranks, added: [] };
    });
}

const cheapestFirst = (plans: Plan[]): Plan[] => plans.sort((a, b) => a.cost - b.cost);

/** The subject on each line, and on a new line in each gap. The tightest come first, and so win ties. */
function placements({ lines, cost }: Plan, subject: Subject): Plan[] {
  const { convention, level } = subject;
  const usual = convention?.associativity ?? "left";
  const ranks = convention ? [convention.rank] : [];
  const costAt = (position: number, associativity: Associativity | undefined): number => {
    const departures = lines.flatMap((line, i) =>
      line.ranks.flatMap((rank) =>
        ranks.map((own) => Math.abs(Math.sign(own - rank) - Math.sign(position - i))),
      ),
    );
    return departures.reduce((sum, it) => sum + it, cost + (associativity === usual ? 0 : 0.5));
  };
  const plans: Plan[] = [];
  for (let i = lines.length; i >= 0; i--) {
    const line = lines.at(i);
    if (line && (!level || line.written === level)) {
      const joined = { ...line, ranks: [...line.ranks, ...ranks], added: [...line.added, subject] };
      // Only an operator of the same rank is at home on another's line.
      const strangeness = line.ranks.includes(ranks[0]) ? -0.5 : 0.25;
      plans.push({
        lines: lines.with(i, joined),
        cost: costAt(i, line.associativity) + strangeness,
      });
    }
    for (const associativity of level ? [] : (["left", "right"] as const)) {
      const fresh = { associativity, ranks, added: [subject] };
      plans.push({ lines: lines.toSpliced(i, 0, fresh), cost: costAt(i - 0.5, associativity) });
    }
  }
  return plans;
}

function cureOf({ lines }: Plan, grammar: Grammar): Cure {
  const steps: { declaration: string; advice: string; change: Change }[] = [];
  const declared = new Set(grammar.terminals.flatMap((it) => (it.precedence ? [it.name] : [])));
  for (const [i, { written, associativity, added }] of lines.entries()) {
    const names = added
      .flatMap((it) => it.names)
      .filter((it) => !declared.has(it))
      .join(" ");
    if (names === "") continue;
    if (written) {
      const advice = `${quoted(names)} to ${quoted(written.text)}`;
      steps.push({
        declaration: `${written.text} ${names}`,
        advice,
        change: after(written.span, ` ${names}`),
      });
      continue;
    }
    const declaration = `%${associativity} ${names}`;
    const below = lines.slice(0, i).findLast((it) => it.written)?.written;
    const above = lines.slice(i).find((it) => it.written)?.written;
    const where = below
      ? ` after ${quoted(below.text)}`
      : above
        ? ` before ${quoted(above.text)}`
        : "";
    const change = below
      ? lineAfter(below.span, declaration)
      : lineBefore(above?.span ?? endOfDeclarations(grammar), declaration);
    steps.push({ declaration, advice: quoted(declaration) + where, change });
  }
  for (const { rule, names } of lines.flatMap(({ added }) => added)) {
    if (!rule) continue;
    const declaration = `%prec ${names[0]}`;
    const advice = `${quoted(declaration)} to ${quoted(describeProduction(rule))}`;
    steps.push({ declaration, advice, change: after(rule.span, ` ${declaration}`) });
  }
  return {
    kind: "order",
    declaration: steps.map(({ declaration }) => declaration).join("\n"),
    advice: `add ${listed(
      steps.map(({ advice }) => advice),
      "and",
    )}`,
    changes: steps.map(({ change }) => change),
  };
}

/** The `%%` before the rules. */
export function endOfDeclarations({ source, productions }: Grammar): Span {
  const head = source.text.slice(
    0,
    productions.reduce((least, { span }) => Math.min(least, span.start), Infinity),
  );
  const line = [...head.matchAll(/^>?[ \t]*(?=%%)/gm)].at(-1);
  return source.span(line ? line.index + line[0].length : head.lastIndexOf("%%"));
}

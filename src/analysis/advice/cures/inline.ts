/** The cure for `e: e op e`: a rule for each operator, so that each can have its own precedence. */

import { describeProduction, type Nonterminal, type Production } from "../../../grammar/grammar.js";
import { Lexemes } from "../../../readers/happy/scanner.js";
import { Diagnostics } from "../../../text/diagnostic.js";
import { quoted } from "../../../text/excerpt.js";
import { Budget } from "../../../text/limits.js";
import { textOf, type Span } from "../../../text/source.js";
import { isOneLevel, operatorSymbolOf } from "./conventions.js";
import { leadOf, type Change, type Cure } from "./cure.js";
import type { RascalText } from "./rascal-text.js";
import type { AmbiguousText } from "../witness.js";

const MOST_OPERATORS = 40;

/** Are the disputed operators ordered behind a nonterminal? One declaration for all would override that. */
export function hidesOrder({ dispute, engine }: AmbiguousText): boolean {
  if (!dispute || dispute.reduced.precedence) return false;
  const operators = operatorSymbolOf(dispute.reduced)?.productions ?? [];
  const { priorities, groups } = engine.spec.order;
  const declared = [
    ...priorities.flatMap(({ higher }) => higher),
    ...groups.flatMap(({ members }) => members),
  ];
  return operators.some((it) => it.precedence ?? declared.includes(it));
}

export function inlineCures(witness: AmbiguousText, text: RascalText | undefined): Cure[] {
  const { reduced, shifted } = witness.dispute ?? {};
  return [...new Set([reduced, shifted])].flatMap((host): Cure[] => {
    const operators = host && operatorSymbolOf(host);
    if (!operators || host.precedence || operators.productions.length > MOST_OPERATORS) return [];
    const suffices = operators.productions.length < 2 || isOneLevel(host, witness);
    if (suffices && !hidesOrder(witness)) return [];
    const change = text
      ? inRascal(host, operators, witness, text)
      : inYacc(host, operators, witness);
    if (!change) return [];
    const hasCode =
      witness.grammar.dialect === "happy" ||
      [host, ...operators.productions].some(({ action }) => action);
    const todo = hasCode ? " (you must then adapt the action of each copy to its operator)" : "";
    const advice = `write ${quoted(describeProduction(host))} once for each ${quoted(operators.name)}${todo}`;
    return [{ kind: "rewrite", declaration: change.text, advice, changes: [change] }];
  });
}

/** On lines of their own, if the alternative has one. */
function separatorAt(span: Span, sign: string): string {
  const lead = leadOf(span);
  const isAlone =
    /^>?[\w\s]*[:=|>]\s*$/.test(lead) &&
    /^\s*(?:\/\/.*|--.*)?$/m.exec(span.source.text.slice(span.end, span.end + 200))?.index === 0;
  return isAlone
    ? `\n${lead.replace(/[:=|>](\s*)$/, "").replace(/(?!^>)\S/g, " ")}${sign} `
    : ` ${sign} `;
}

function inYacc(
  host: Production,
  operators: Nonterminal,
  { grammar }: AmbiguousText,
): Change | undefined {
  const end =
    grammar.dialect === "happy"
      ? endOfAction(host.span)
      : host.action
        ? host.action.span.end + 1
        : host.span.end;
  const span = { ...host.span, end };
  const at = [...textOf(host.span).matchAll(/'.+?'|".+?"|[\w.-]+/g)].find(
    ([word]) => word === operators.name,
  )?.index;
  if (at === undefined) return undefined;
  const [head, tail] = [textOf(span).slice(0, at), textOf(span).slice(at + operators.name.length)];
  const copies = operators.productions.map((it) => head + textOf(it.span) + tail);
  return { span, text: copies.join(separatorAt(span, "|")) };
}

/** Of the code in braces that follows a Happy alternative. */
function endOfAction({ source, end }: Span): number {
  const input = new Lexemes(source, { diagnostics: new Diagnostics(), budget: new Budget() });
  while (input.peek().start < end) input.take();
  return input.peek().end;
}

function inRascal(
  host: Production,
  operators: Nonterminal,
  witness: AmbiguousText,
  text: RascalText,
): Change | undefined {
  const alternative = text.alternativeOf(host);
  const use = alternative?.symbols[host.rhs.findIndex(({ symbol }) => symbol === operators)];
  if (!alternative || !use || use.constraints.length > 0) return undefined;
  const { extent, span, symbols, label } = alternative;
  const slice = (from: number, to: number): string => span.source.text.slice(from, to);
  const labels: string[] = [];
  const copies = operators.productions.map((operator, i) => {
    const { symbol } = operator.rhs[0];
    const written = operators.shape === "node" ? text.alternativeOf(operator) : undefined;
    const token = written
      ? written.span.source.text.slice(written.symbols[0].span.start, written.span.end)
      : symbol.name;
    const rhs = host.rhs.map((part) => (part.symbol === operators ? { symbol } : part));
    const name =
      operator.label !== undefined
        ? text.labelOf(operator).label
        : label && text.labelOf({ ...host, label: undefined, rhs }, labels).label;
    if (name) labels.push(name);
    const isLower =
      i > 0 && witness.engine.spec.order.above(operators.productions[i - 1], operator);
    const lead = i === 0 ? "" : separatorAt(extent, isLower ? ">" : "|");
    const body =
      slice(symbols[0].span.start, use.span.start) + token + slice(use.span.end, span.end);
    return lead + slice(extent.start, span.start) + (name ? `${name}: ` : "") + body;
  });
  return { span: extent, text: copies.join("") };
}

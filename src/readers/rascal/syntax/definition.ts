/** Parses one syntax definition: its head, its alternatives, and their priorities and groups. */

import type { Associativity } from "../../../grammar/grammar.js";
import type { Span } from "../../../text/source.js";
import { Fault } from "../../faults.js";
import { unescaped, type Lexeme, type Lexemes } from "./lexemes.js";
import { atStartSymbol, parseArguments, parseSymbols } from "./symbols.js";
import type { Alternative, Body, Definition, Modifier, SortKind } from "./syntax.js";
import type { Tag } from "./tags.js";

const ASSOCIATIVITIES = new Map<string, Associativity>([
  ["left", "left"],
  ["assoc", "left"],
  ["right", "right"],
  ["non-assoc", "non-assoc"],
]);
const NO_BODY: Body = { kind: "choice", items: [] };

/** A definition with a faulty body still defines its sort, so that its uses are not faults too. */
export function parseDefinition(
  input: Lexemes,
  kind: SortKind,
  start: boolean,
  tags: readonly Tag[],
): Definition | undefined {
  const name = input.attempt(() =>
    input.expectKind("sort", "a sort's name, starting with a capital"),
  );
  if (!name) return undefined;
  const parameters = input.attempt(() => parseParameters(input));
  const body = (parameters && input.attempt(() => parseRightHandSide(input))) ?? NO_BODY;
  return {
    kind,
    start,
    name: name.text,
    parameters: parameters ?? [],
    body,
    tags,
    span: name.span,
  };
}

function parseParameters(input: Lexemes): string[] {
  return parseArguments(input).map(({ form, span }) => {
    if (form.kind === "parameter") return form.name;
    throw new Fault(span, "expected a parameter such as `&T`");
  });
}

function parseRightHandSide(input: Lexemes): Body {
  input.expect("=");
  const body = parsePriorities(input, false);
  input.attempt(() => input.expect(";"));
  return body;
}

function parsePriorities(input: Lexemes, inGroup: boolean): Body {
  const items = [parseChoice(input, inGroup)];
  const marks: Span[] = [];
  while (input.peek().text === ">") {
    marks.push(input.next().span);
    items.push(parseChoice(input, inGroup));
  }
  return items.length === 1 ? items[0] : { kind: "priority", items, marks };
}

function parseChoice(input: Lexemes, inGroup: boolean): Body {
  const items = [parseOrSkip(input, inGroup)];
  while (input.take("|")) items.push(parseOrSkip(input, inGroup));
  return items.length === 1 ? items[0] : { kind: "choice", items };
}

/** After a fault, reading goes on at the next alternative. */
function parseOrSkip(input: Lexemes, inGroup: boolean): Body {
  const start = input.at;
  const body = input.attempt(() => {
    const item = parseItem(input);
    if (!endsItem(input.peek(), inGroup)) input.fail("a symbol, `|`, `>` or `;`");
    return item;
  });
  if (body) return body;
  const fault = input.at;
  input.at = start;
  while (input.at < fault || !endsItem(input.peek(), inGroup)) input.at += input.closer(0) + 1;
  return NO_BODY;
}

function endsItem({ kind, text }: Lexeme, inGroup: boolean): boolean {
  return kind === "end" || text === "|" || text === ">" || (inGroup && text === ")");
}

function parseItem(input: Lexemes): Body {
  const { span } = input.peek();
  if (input.take("...")) return { kind: "others" };
  if (input.take(":")) {
    if (!isName(input.peek())) input.fail("a label");
    return { kind: "reference", label: unescaped(input.next().text), span: input.spanFrom(span) };
  }
  const modifiers: Modifier[] = [];
  const tags: Tag[] = [];
  let bracket = false;
  while (!atLabel(input)) {
    const lexeme = input.peek();
    const associativity = ASSOCIATIVITIES.get(lexeme.text);
    if (lexeme.kind === "tag") tags.push(lexeme.tag);
    else if (lexeme.text === "bracket") bracket = true;
    else if (!associativity) break;
    input.next();
    if (!associativity) continue;
    const modifier = { associativity, span: lexeme.span };
    if (atGroup(input)) return parseGroup(input, modifier);
    modifiers.push(modifier);
  }
  return { ...parseAlternative(input), modifiers, bracket, tags, extent: input.spanFrom(span) };
}

const isName = ({ kind }: Lexeme): boolean => kind === "name" || kind === "sort";
const atLabel = (input: Lexemes): boolean => isName(input.peek()) && input.peek(1).text === ":";

/** `left (A | B)` is a group, but in `left (A | B) C` the brackets belong to a symbol. */
function atGroup(input: Lexemes): boolean {
  if (input.peek().text !== "(") return false;
  const closer = input.closer(0);
  return closer === 0 || endsItem(input.peek(closer + 1), true);
}

function parseGroup(input: Lexemes, modifier: Modifier): Body {
  input.expect("(");
  const item = input.nested(() => parsePriorities(input, true));
  input.expect(")");
  return { kind: "group", modifier, item, extent: input.spanFrom(modifier.span) };
}

function parseAlternative(
  input: Lexemes,
): Pick<Alternative, "kind" | "label" | "symbols" | "span"> {
  const { span } = input.peek();
  const label = atLabel(input) ? unescaped(input.next().text) : undefined;
  if (label !== undefined) input.expect(":");
  if (input.peek().kind === "name" && !atStartSymbol(input)) {
    input.fail("a symbol", "a sort starts with a capital, and a label is followed by `:`");
  }
  const symbols = parseSymbols(input);
  return { kind: "alternative", label, symbols, span: input.spanFrom(span) };
}

/** Parses the symbols of an alternative. */

import { complement, difference, intersection, union } from "../../../text/charset.js";
import type { CharSet } from "../../../text/charset.js";
import type { Span } from "../../../text/source.js";
import { Fault } from "../../faults.js";
import { unescaped, type Lexemes } from "./lexemes.js";
import type { Constraint, Form, Operator, Written } from "./syntax.js";

const OPENERS = new Set(["(", "{", "&", "^", "!"]);
const REPEATS = new Map<string, "star" | "plus" | "option">([
  ["*", "star"],
  ["+", "plus"],
  ["?", "option"],
]);

/** From the loosest to the tightest. `||` is two lexemes, since `|` may stand twice in a row. */
const CLASS_OPERATORS = [
  { marks: ["|", "|"], apply: union },
  { marks: ["&&"], apply: intersection },
  { marks: ["-"], apply: difference },
];

export function parseSymbols(input: Lexemes): Written[] {
  const symbols: Written[] = [];
  while (startsSymbol(input)) symbols.push(parseSymbol(input));
  return symbols;
}

function startsSymbol(input: Lexemes): boolean {
  const { kind, text } = input.peek();
  const atom = kind === "sort" || kind === "literal" || kind === "class";
  return atom || OPENERS.has(text) || atStartSymbol(input);
}

export const atStartSymbol = (input: Lexemes): boolean =>
  input.peek().text === "start" && input.peek(1).text === "[";

/**
 * Rascal lifts the constraints of an operand to the symbol that it constrains, so that `!x` in
 * `A !>> "b" !x` is A's. That leaves the operators no order among themselves.
 */
function parseSymbol(input: Lexemes): Written {
  const first = input.peek().span;
  let subject = parsePostfix(input);
  const lifted: Constraint<Written>[] = [];
  for (let kind; (kind = takeOperator(input));) {
    let operand = parsePostfix(input);
    if (kind === "<<" || kind === "!<<") [subject, operand] = [operand, subject];
    lifted.push({ kind, operand: { ...operand, constraints: [] } });
    for (const constraint of operand.constraints) lifted.push(constraint);
  }
  const constraints = [...subject.constraints, ...lifted];
  return { ...subject, constraints, extent: input.spanFrom(first) };
}

function takeOperator(input: Lexemes): Operator | undefined {
  return ([">>", "!>>", "<<", "!<<", "\\"] as const).find((operator) => input.take(operator));
}

function parsePostfix(input: Lexemes): Written {
  const atLineStart = input.take("^");
  const first = input.peek().span;
  let symbol = input.nested(() => parseClassExpression(input, 0));
  let constraints = [...symbol.constraints];
  for (;;) {
    const { kind, text } = input.peek();
    const repeat = REPEATS.get(text);
    if (repeat) {
      input.next();
      const form: Form = { kind: repeat, items: [{ ...symbol, constraints }] };
      symbol = plain(input, form, first);
      constraints = [];
    } else if (kind === "name" && !atStartSymbol(input)) {
      symbol = { ...symbol, field: unescaped(input.next().text) };
    } else {
      const constraint = parseConstraint(input);
      if (!constraint) break;
      constraints.push(constraint);
    }
  }
  if (atLineStart) constraints.push({ kind: "^" });
  return { ...symbol, constraints };
}

function parseConstraint(input: Lexemes): Constraint<Written> | undefined {
  const { text, span } = input.peek();
  if (input.take("$")) return { kind: "$" };
  if (input.take("@")) {
    return { kind: "@", column: Number(input.expectKind("number", "a column").text) };
  }
  if (text !== "!" || input.peek(1).kind !== "name") return undefined;
  input.next();
  return { kind: "!", label: unescaped(input.next().text), span: input.spanFrom(span) };
}

function parseClassExpression(input: Lexemes, level: number): Written {
  if (level === CLASS_OPERATORS.length) return parsePrimary(input);
  const { marks, apply } = CLASS_OPERATORS[level];
  const first = input.peek().span;
  let left = parseClassExpression(input, level + 1);
  while (left.form.kind === "class" && takeClassOperator(input, marks)) {
    const right = parseClassExpression(input, level + 1);
    const set = apply(setOf(left), setOf(right));
    left = plain(input, { kind: "class", set }, first);
  }
  return left;
}

function takeClassOperator(input: Lexemes, marks: readonly string[]): boolean {
  if (!marks.every((mark, ahead) => input.peek(ahead).text === mark)) return false;
  if (marks.length > 1 && input.peek().span.end < input.peek(1).span.start) return false;
  return marks.every((mark) => input.take(mark));
}

function setOf({ form, constraints, span }: Written): CharSet {
  if (form.kind === "class" && constraints.length === 0) return form.set;
  throw new Fault(span, "`!`, `-`, `&&` and `||` work only on character classes");
}

function parsePrimary(input: Lexemes): Written {
  const first = input.peek().span;
  if (!input.take("(")) return plain(input, parseForm(input), first);
  const items = parseSymbols(input);
  const isChoice = items.length === 1 && input.peek().text === "|";
  while (isChoice && input.take("|")) items.push(parseSymbol(input));
  const isMixed = input.peek().text === "|" || startsSymbol(input);
  const notes = isMixed ? ["a sequence among alternatives needs brackets: `((A B) | C)`"] : [];
  input.expect(")", ...notes);
  if (items.length === 1) return { ...items[0], span: input.spanFrom(first) };
  return plain(input, { kind: isChoice ? "alternative" : "sequence", items }, first);
}

function parseForm(input: Lexemes): Form {
  const lexeme = input.peek();
  if (!startsSymbol(input) || lexeme.text === "^") input.fail("a symbol");
  input.next();
  if (lexeme.kind === "class") return { kind: "class", set: lexeme.set };
  if (lexeme.kind === "literal") {
    return { kind: "literal", text: lexeme.value, anyCase: lexeme.text.startsWith("'") };
  }
  switch (lexeme.text) {
    case "!": {
      const operand = input.nested(() => parsePrimary(input));
      return { kind: "class", set: complement(setOf(operand)) };
    }
    case "&":
      return { kind: "parameter", name: input.expectKind("sort", "a parameter's name").text };
    case "{":
      return parseSeparatedList(input);
    case "start":
      return { kind: "start", items: [parseArguments(input)[0]] };
    default:
      return { kind: "sort", name: lexeme.text, items: parseArguments(input) };
  }
}

function parseSeparatedList(input: Lexemes): Form {
  const note = 'a separated list has one element and one separator: `{Exp ","}*`';
  const element = parseSymbol(input);
  if (!startsSymbol(input)) input.fail("a separator", note);
  const items = [element, parseSymbol(input)];
  input.expect("}", note);
  if (input.take("*")) return { kind: "star", items };
  return input.take("+") ? { kind: "plus", items } : input.fail("`*` or `+`", note);
}

export function parseArguments(input: Lexemes): Written[] {
  if (!input.take("[")) return [];
  const items = [parseSymbol(input)];
  while (input.take(",")) items.push(parseSymbol(input));
  input.expect("]", "put a space between a sort and a character class");
  return items;
}

function plain(input: Lexemes, form: Form, first: Span): Written {
  return { form, constraints: [], span: input.spanFrom(first) };
}

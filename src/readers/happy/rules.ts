/** Reads the part of a Happy file after `%%`. */

import { quoted } from "../../text/excerpt.js";
import type { Span } from "../../text/source.js";
import type { Lexeme, Lexemes } from "./scanner.js";

export interface Rule {
  readonly name: Lexeme;
  readonly parameters: readonly Lexeme[];
  readonly alternatives: readonly Alternative[];
}

export interface Alternative {
  readonly terms: readonly Term[];
  /** The name after `%prec`. */
  readonly prec?: Lexeme;
  readonly shift?: Lexeme;
  /** Without the action. That of an empty alternative is the `:` or `|` before it. */
  readonly span: Span;
}

/** `x`, or `list(x)`. */
export interface Term {
  readonly name: Lexeme;
  readonly args: readonly Term[];
}

export function readRules(input: Lexemes): Rule[] {
  const rules: Rule[] = [];
  if (input.at("end")) input.unexpected("a rule", "write one such as `List : List item { () }`");
  while (!input.at("end")) {
    if (input.at("name")) rules.push(readRule(input));
    // The module's trailer.
    else if (rules.length > 0 && input.at("code") && input.at("end", 1)) input.take();
    else {
      const second = "Happy has no second `%%`: the closing code stands in braces after the rules";
      input.unexpected("a rule", ...(input.at("%%") ? [second] : []));
      input.skipUntil(() => input.atRule());
    }
  }
  return rules;
}

function readRule(input: Lexemes): Rule {
  const name = input.take();
  const parameters = readList(input, () => input.expect("name", "the name of a parameter"));
  if (input.accept("::")) readSignature(input, name);
  const alternatives: Alternative[] = [];
  let opener = input.expect(":", "`:`") ?? resume(input);
  for (; opener; opener = input.accept("|")) alternatives.push(readAlternative(input, opener));
  return { name, parameters, alternatives };
}

/** After `::`. The rule's name may come again, as in Haskell. */
function readSignature(input: Lexemes, name: Lexeme): void {
  input.expect("code", "a Haskell type in braces");
  if (!input.at("name") || !input.at(":", 1)) return;
  const again = input.take();
  if (again.text === name.text) return;
  input.diagnostics.warn(
    again,
    `this rule defines ${quoted(name.text)}, the name in its signature, not ${quoted(again.text)}`,
    "give the signature and the rule one name",
  );
}

/** Skips to the next alternative of a broken rule, if it has one. */
function resume(input: Lexemes): Lexeme | undefined {
  skipAlternative(input);
  return input.accept("|");
}

function skipAlternative(input: Lexemes): void {
  input.skipUntil(() => input.at("|") || input.atRule());
}

function readAlternative(input: Lexemes, opener: Lexeme): Alternative {
  const first = input.peek();
  const terms: Term[] = [];
  while (input.at("name") && !input.atRule()) terms.push(readTerm(input, input.take(), 0));
  const precedence = readPrecedence(input);
  const span = input.peek() === first ? input.spanFrom(opener) : input.spanFrom(first);
  readAction(input, span);
  return { terms, ...precedence, span };
}

function readPrecedence(input: Lexemes): Pick<Alternative, "prec" | "shift"> {
  const { text } = input.peek();
  if (text === "%shift") return { shift: input.take() };
  if (text !== "%prec") return {};
  input.take();
  return { prec: input.expect("name", "a name after `%prec`") };
}

function readAction(input: Lexemes, alternative: Span): void {
  const wayOut =
    "an alternative is its symbols, perhaps `%prec` or `%shift`, and code such as `{ () }`";
  if (input.accept("code")) {
    input.accept(";");
  } else if (input.at("|") || input.at("end") || input.atRule()) {
    input.diagnostics.error(alternative, "this alternative has no action", wayOut);
  } else {
    input.unexpected("an action", wayOut);
    skipAlternative(input);
  }
}

function readTerm(input: Lexemes, name: Lexeme, depth: number): Term {
  input.budget.check("nesting", depth, "levels of nested arguments", name);
  const args = readList(input, () => {
    const argument = input.expect("name", "a symbol");
    return argument && readTerm(input, argument, depth + 1);
  });
  return { name, args };
}

/** `(a, b)`, or nothing. */
function readList<T>(input: Lexemes, readItem: () => T | undefined): T[] {
  const items: T[] = [];
  if (!input.accept("(")) return items;
  do {
    const item = readItem();
    if (item) items.push(item);
  } while (input.accept(","));
  input.expect(")", "`,` or `)`");
  return items;
}

/** Reads the part of a Happy file after `%%`. */

import { quoted } from "../../text/excerpt.js";
import type { Span } from "../../text/source.js";
import type { Cursor } from "./cursor.js";
import type { Lexeme } from "./scanner.js";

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

export function readRules(cursor: Cursor): Rule[] {
  const rules: Rule[] = [];
  if (cursor.at("end")) cursor.complain("a rule", "write one such as `List : List item { () }`");
  while (!cursor.at("end")) {
    if (cursor.at("name")) rules.push(readRule(cursor));
    // The module's trailer.
    else if (rules.length > 0 && cursor.at("code") && cursor.at("end", 1)) cursor.take();
    else {
      const second = "Happy has no second `%%`: the closing code stands in braces after the rules";
      cursor.complain("a rule", ...(cursor.at("%%") ? [second] : []));
      cursor.skipUntil(() => cursor.atRule());
    }
  }
  return rules;
}

function readRule(cursor: Cursor): Rule {
  const name = cursor.take();
  const parameters = readList(cursor, () => cursor.expect("name", "the name of a parameter"));
  if (cursor.accept("::")) readSignature(cursor, name);
  const alternatives: Alternative[] = [];
  let opener = cursor.expect(":", "`:`") ?? resume(cursor);
  for (; opener; opener = cursor.accept("|")) alternatives.push(readAlternative(cursor, opener));
  return { name, parameters, alternatives };
}

/** After `::`. The rule's name may come again, as in Haskell. */
function readSignature(cursor: Cursor, name: Lexeme): void {
  cursor.expect("code", "a Haskell type in braces");
  if (!cursor.at("name") || !cursor.at(":", 1)) return;
  const again = cursor.take();
  if (again.text === name.text) return;
  cursor.faults.warn(
    again,
    `this rule defines ${quoted(name.text)}, the name in its signature, not ${quoted(again.text)}`,
    "give the signature and the rule one name",
  );
}

/** Skips to the next alternative of a broken rule, if it has one. */
function resume(cursor: Cursor): Lexeme | undefined {
  skipAlternative(cursor);
  return cursor.accept("|");
}

function skipAlternative(cursor: Cursor): void {
  cursor.skipUntil(() => cursor.at("|") || cursor.atRule());
}

function readAlternative(cursor: Cursor, opener: Lexeme): Alternative {
  const first = cursor.peek();
  const terms: Term[] = [];
  while (cursor.at("name") && !cursor.atRule()) terms.push(readTerm(cursor, cursor.take(), 0));
  const precedence = readPrecedence(cursor);
  const span = cursor.peek() === first ? cursor.spanFrom(opener) : cursor.spanFrom(first);
  readAction(cursor, span);
  return { terms, ...precedence, span };
}

function readPrecedence(cursor: Cursor): Pick<Alternative, "prec" | "shift"> {
  const { text } = cursor.peek();
  if (text === "%shift") return { shift: cursor.take() };
  if (text !== "%prec") return {};
  cursor.take();
  return { prec: cursor.expect("name", "a name after `%prec`") };
}

function readAction(cursor: Cursor, alternative: Span): void {
  const wayOut =
    "an alternative is its symbols, perhaps `%prec` or `%shift`, and code such as `{ () }`";
  if (cursor.accept("code")) {
    cursor.accept(";");
  } else if (cursor.at("|") || cursor.at("end") || cursor.atRule()) {
    cursor.faults.error(alternative, "this alternative has no action", wayOut);
  } else {
    cursor.complain("an action", wayOut);
    skipAlternative(cursor);
  }
}

function readTerm(cursor: Cursor, name: Lexeme, depth: number): Term {
  cursor.budget.check("nesting", depth, "levels of nested arguments", name);
  const args = readList(cursor, () => {
    const argument = cursor.expect("name", "a symbol");
    return argument && readTerm(cursor, argument, depth + 1);
  });
  return { name, args };
}

/** `(a, b)`, or nothing. */
function readList<T>(cursor: Cursor, readItem: () => T | undefined): T[] {
  const items: T[] = [];
  if (!cursor.accept("(")) return items;
  do {
    const item = readItem();
    if (item) items.push(item);
  } while (cursor.accept(","));
  cursor.expect(")", "`,` or `)`");
  return items;
}

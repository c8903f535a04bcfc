/** A Rascal module as it is written, as far as its syntax definitions go. */

import type { Associativity } from "../../../grammar/grammar.js";
import type { CharSet } from "../../../text/charset.js";
import type { Span } from "../../../text/source.js";
import type { Tag } from "./tags.js";

export interface Module {
  /** From the `module` header, without escapes. */
  readonly name?: string;
  /** Those before the header, or before the first item if there is no header. */
  readonly tags: readonly Tag[];
  readonly imports: readonly Import[];
  readonly definitions: readonly Definition[];
}

export interface Import {
  readonly kind: "import" | "extend";
  readonly module: string;
  readonly span: Span;
}

export type SortKind = "syntax" | "lexical" | "keyword" | "layout";

export interface Definition {
  readonly kind: SortKind;
  readonly start: boolean;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Body;
  readonly tags: readonly Tag[];
  /** Of the name. */
  readonly span: Span;
}

/** The right-hand side of a definition, or a piece of it. */
export type Body =
  | Alternative
  | { readonly kind: "choice"; readonly items: readonly Body[] }
  /** `marks` are the `>` signs between the items. */
  | { readonly kind: "priority"; readonly items: readonly Body[]; readonly marks: readonly Span[] }
  | {
      readonly kind: "group";
      readonly modifier: Modifier;
      readonly item: Body;
      readonly extent: Span;
    }
  | { readonly kind: "reference"; readonly label: string; readonly span: Span }
  | { readonly kind: "others" };

export interface Alternative {
  readonly kind: "alternative";
  readonly label?: string;
  readonly modifiers: readonly Modifier[];
  readonly bracket: boolean;
  readonly tags: readonly Tag[];
  readonly symbols: readonly Written[];
  /** From its label to its last symbol. */
  readonly span: Span;
  /** With its tags and modifiers. */
  readonly extent: Span;
}

export interface Modifier {
  readonly associativity: Associativity;
  readonly span: Span;
}

/** A symbol with its field name and its constraints. */
export interface Written {
  readonly form: Form;
  readonly field?: string;
  readonly constraints: readonly Constraint<Written>[];
  readonly span: Span;
  /** With its field name and constraints. A symbol that is an operand has none. */
  readonly extent?: Span;
}

/** The regular symbols, over symbols of any type. `()` is the sequence of none. */
export type Regular<Item> =
  | { readonly kind: "sequence" | "alternative"; readonly items: readonly Item[] }
  | { readonly kind: "option"; readonly items: readonly [Item] }
  /** The element, and then the separator if there is one. */
  | { readonly kind: "star" | "plus"; readonly items: readonly Item[] };

export type Form =
  | Regular<Written>
  | { readonly kind: "literal"; readonly text: string; readonly anyCase: boolean }
  | { readonly kind: "class"; readonly set: CharSet }
  /** `items` are its arguments. */
  | { readonly kind: "sort"; readonly name: string; readonly items: readonly Written[] }
  | { readonly kind: "start"; readonly items: readonly [Written] }
  | { readonly kind: "parameter"; readonly name: string };

export type Operator = ">>" | "!>>" | "<<" | "!<<" | "\\";

export type Constraint<Operand> =
  | { readonly kind: Operator; readonly operand: Operand }
  | { readonly kind: "^" | "$" }
  | { readonly kind: "@"; readonly column: number }
  | { readonly kind: "!"; readonly label: string; readonly span: Span };

export function innerBodies(body: Body): readonly Body[] {
  if ("items" in body) return body.items;
  return body.kind === "group" ? [body.item] : [];
}

/** The body and every piece of it, in the order of the text. */
export function piecesOf(body: Body): Body[] {
  return [body, ...innerBodies(body).flatMap(piecesOf)];
}

export function modifiersOf(body: Body): readonly Modifier[] {
  if (body.kind === "group") return [body.modifier];
  return body.kind === "alternative" ? body.modifiers : [];
}

export function alternativesOf(body: Body): Alternative[] {
  return piecesOf(body).filter((piece) => piece.kind === "alternative");
}

/** Sorts of one name differ if they take different numbers of parameters. */
export function signature(name: string, arity: number): string {
  return `${name}/${arity}`;
}

/** Every symbol in the body, at any depth. */
export function symbolsIn(body: Body, withOperands = true): Written[] {
  const symbols = alternativesOf(body).flatMap((alternative) => alternative.symbols);
  for (const { form, constraints } of symbols) {
    if ("items" in form) for (const item of form.items) symbols.push(item);
    if (withOperands)
      for (const each of constraints) if ("operand" in each) symbols.push(each.operand);
  }
  return symbols;
}

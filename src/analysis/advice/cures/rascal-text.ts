/** Finds the text that a Rascal grammar's productions and symbols were written as. */

import { describeProduction, type Grammar, type Production } from "../../../grammar/grammar.js";
import { parseModule } from "../../../readers/rascal/syntax/module.js";
import { alternativesOf, piecesOf } from "../../../readers/rascal/syntax/syntax.js";
import type { Alternative, Definition, Written } from "../../../readers/rascal/syntax/syntax.js";
import { grammarSource } from "../../../readers/source.js";
import { Diagnostics } from "../../../text/diagnostic.js";
import { quoted } from "../../../text/excerpt.js";
import { Budget } from "../../../text/limits.js";
import { textOf, type Span } from "../../../text/source.js";
import { after, before, freshName, type Change } from "./cure.js";
import type { Place } from "../witness.js";

/** A symbol in an alternative. It is `nested` if it stands in a list, an option or brackets. */
export interface Use {
  readonly symbol: Written;
  readonly nested: boolean;
}

/** Each module is parsed anew, so its spans have other sources than the grammar's, of the same names. */
const isSame = (a: Span, b: Span): boolean =>
  a.start === b.start && a.source.name === b.source.name;

export class RascalText {
  #definitions: Definition[] | undefined;

  constructor(private readonly grammar: Grammar) {}

  /** In the user's own files. */
  get definitions(): readonly Definition[] {
    const context = {
      diagnostics: new Diagnostics(),
      budget: new Budget({ limits: { grammar: Infinity } }),
    };
    return (this.#definitions ??= [...this.grammar.files!.texts].flatMap(
      ([name, text]) => parseModule(grammarSource(name, text), context).definitions,
    ));
  }

  alternativesOf(sort: string): Alternative[] {
    return this.definitions.flatMap(({ name, body }) =>
      name === sort ? alternativesOf(body) : [],
    );
  }

  definitionOf({ span }: Production): Definition | undefined {
    return this.definitions.find(({ body }) =>
      alternativesOf(body).some((it) => isSame(it.span, span)),
    );
  }

  alternativeOf(production: Production): Alternative | undefined {
    const body = this.definitionOf(production)?.body;
    return body && alternativesOf(body).find(({ span }) => isSame(span, production.span));
  }

  productionOf({ span }: Alternative, like: Production): Production | undefined {
    return like.lhs.productions.find((it) => isSame(it.span, span));
  }

  /** The uses of a sort that may be the one at this place of a tree. */
  usesAt({ owner, position }: Place, sort: string): Use[] {
    const alternative = this.alternativeOf(owner);
    const uses = (alternative ? usesIn(alternative) : []).filter(
      ({ symbol: { form }, nested }) =>
        form.kind === "sort" && form.name === sort && nested === (position === undefined),
    );
    if (position === undefined) return uses;
    const earlier = owner.rhs
      .slice(0, position)
      .filter(({ symbol }) => symbol === owner.rhs[position].symbol);
    return uses.slice(earlier.length, earlier.length + 1);
  }

  /** The production's label, and the change that gives it one if it has none. */
  labelOf(
    production: Production,
    taken: readonly string[] = [],
  ): { label: string; changes: Change[] } {
    const { label, lhs, rhs, span } = production;
    if (label !== undefined) return { label: /^\\?[\w-]+/.exec(textOf(span))![0], changes: [] };
    const name = labelFor(
      rhs.map(({ symbol }) => symbol.name),
      /^\w+/.exec(lhs.name)![0],
    );
    const fresh = freshName(
      name,
      (it) => taken.includes(it) || lhs.productions.some((other) => other.label === it),
    );
    return { label: fresh, changes: [before(span, `${fresh}: `)] };
  }
}

const OPERATORS: Readonly<Record<string, string>> = {
  '"+"': "add",
  '"-"': "sub",
  '"*"': "mul",
  '"/"': "div",
  '"^"': "pow",
  '","': "comma",
};

/** `ifThen`, `addExp` or `nameExp`. It has two words, and so is none of Rascal's keywords. */
function labelFor(symbols: readonly string[], sort: string): string {
  const keywords = symbols.flatMap((it) => /^["']([a-z]\w*)/i.exec(it)?.[1] ?? []);
  const others = symbols.flatMap((it) =>
    it.startsWith('"')
      ? (OPERATORS[it] ?? "op")
      : it === sort
        ? []
        : (/[a-z]\w*/i.exec(it)?.[0] ?? []),
  );
  const [first, second = sort] = keywords.length > 0 ? keywords : [others.at(0) ?? "plain"];
  return (
    first.replace(/^[A-Z]+/, (capitals) => capitals.toLowerCase()) +
    second[0].toUpperCase() +
    second.slice(1)
  );
}

/** At any depth, but not in the operands of conditions. */
export function usesIn({ symbols }: Alternative): Use[] {
  const uses = symbols.map((symbol) => ({ symbol, nested: false }));
  for (const { symbol } of uses) {
    if ("items" in symbol.form)
      for (const item of symbol.form.items) uses.push({ symbol: item, nested: true });
  }
  return uses;
}

/** Puts a condition such as `!>> [a-z]` after a symbol, in brackets where it would bind otherwise. */
export function constrained({ symbol: { span, field }, nested }: Use, condition: string): Change[] {
  if (!nested && field === undefined) return [after(span, ` ${condition}`)];
  return [before(span, "("), after(span, ` ${condition})`)];
}

const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The white space and comments after a span. */
export function trailOf({ source, end }: Span): string {
  TRIVIA.lastIndex = end;
  return TRIVIA.exec(source.text)![0];
}

/** From its name to its `;`. Only signs and `...` can follow the last piece that has a span. */
export function extentOf({ span, body }: Definition): Span {
  const ends = piecesOf(body).map(
    (it) => ("extent" in it ? it.extent : "span" in it ? it.span : span).end,
  );
  let end = ends.reduce((a, b) => Math.max(a, b));
  const { source } = span;
  do end += trailOf(source.span(end)).length + 1;
  while (end < source.text.length && source.text[end - 1] !== ";");
  return { ...span, end };
}

/** A production as advice points to it. */
export const describeRule = (production: Production): string =>
  production.label === undefined
    ? quoted(describeProduction(production))
    : `the rule ${quoted(production.label)}`;

/** A production as a declaration names it. */
export const nameOfRule = ({ label, rhs }: Production): string =>
  label ?? rhs.map(({ symbol }) => symbol.name).join(" ");

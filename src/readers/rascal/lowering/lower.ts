/** Lowers `syntax` sorts and regular symbols to plain productions. */

import type { Draft, GrammarBuilder } from "../../../grammar/builder.js";
import type { GrammarSymbol, Layout, Nonterminal } from "../../../grammar/grammar.js";
import type { Part, Preference, Production } from "../../../grammar/grammar.js";
import { EMPTY } from "../../../grammar/pattern.js";
import type { Budget } from "../../../text/limits.js";
import type { Span } from "../../../text/source.js";
import type { ReadContext } from "../../context.js";
import { Conditions, exceptsOf, guarded } from "./conditions.js";
import { spaced, spacedTail, type Step } from "./gaps.js";
import { Numbering, remembered } from "../memo.js";
import { Patterns } from "./patterns.js";
import { Relations } from "./relations.js";
import type { Alternative } from "../syntax/syntax.js";
import { tagged, type Tag } from "../syntax/tags.js";
import { isEmpty, type RegularTerm, type Sort, type Term, type Terms, type Use } from "./terms.js";
import { Tokens, type Host } from "./tokens.js";

export class Lowering implements Host {
  readonly conditions: Conditions;
  readonly patterns: Patterns;
  readonly budget: Budget;
  readonly relations: Relations;
  readonly #tokens: Tokens;
  readonly #numbers = new Numbering();
  readonly #symbols = new Map<string, GrammarSymbol>();
  readonly #layouts = new Map<string, Layout>();
  readonly #jobs: (() => void)[] = [];

  constructor(
    readonly builder: GrammarBuilder,
    terms: Terms,
    { diagnostics, budget }: ReadContext,
  ) {
    this.budget = budget;
    this.relations = new Relations(diagnostics);
    this.conditions = new Conditions(diagnostics);
    this.patterns = new Patterns(terms.all, this.conditions);
    this.#tokens = new Tokens(this, terms.all);
    for (const sort of terms.sorts.values()) if (sort.kind !== "layout") this.symbolOf(sort);
    for (const job of this.#jobs) {
      budget.poll();
      job();
    }
    this.#tokens.finish();
  }

  /** Defers work to a queue, since a chain of sorts may be longer than the call stack. */
  later(job: () => void): void {
    this.#jobs.push(job);
  }

  /** `layout` is that of the rule in which the term stands. */
  symbolOf(term: Term, layout?: Sort): GrammarSymbol {
    if ("items" in term) return this.#regular(term, layout);
    return remembered(this.#symbols, `${this.#numbers.of(term)}`, () => {
      if (term.kind !== "syntax") return this.#tokens.lower(term);
      const nonterminal = this.builder.nonterminal(term.name, term.span);
      this.later(() => this.#addRules(nonterminal, term));
      return nonterminal;
    });
  }

  layoutOf(use: Use): Layout {
    const key = `${this.#numbers.of(use.term)} ${this.#keyOfGuards(this.conditions.of(use))}`;
    return remembered(this.#layouts, key, () => ({
      name: use.term.name,
      span: use.term.span,
      pattern: this.patterns.of(use, "text"),
    }));
  }

  partOf(use: Use, symbol: GrammarSymbol): Part {
    const lists = Object.entries({ ...this.conditions.of(use), excepts: exceptsOf(use) });
    const stated = Object.fromEntries(lists.filter(([, list]) => list.length > 0));
    return { symbol, ...named(use), ...stated };
  }

  /** Equal for parts that take the same trees, whatever their field names. */
  keyOf(parts: readonly Part[]): string {
    const keys = parts.map((part) => {
      const labels = part.excepts?.map(({ label }) => label).sort() ?? [];
      const what = this.#numbers.ofAll([part.symbol, part.layout, part.separator]);
      return `${what} ${this.#keyOfGuards(part)} ${labels.join()}`;
    });
    return keys.join(";");
  }

  #keyOfGuards({ before = [], after = [], rejects = [] }: Omit<Part, "symbol">): string {
    const numbers = [...before, ...after, ...rejects].map((each) => this.#numbers.of(each));
    return numbers.sort().join();
  }

  #addRules(lhs: Nonterminal, sort: Sort): void {
    const distinct = new Map<string, Draft<Production>>();
    const productions = new Map<Alternative, Production>();
    for (const { alternative, uses, layout, category } of sort.rules) {
      const { label, span, extent } = alternative;
      const rhs = this.#parts(spaced(uses, layout), layout, span);
      const production = remembered(distinct, `${label ?? ""}:${this.keyOf(rhs)}`, () =>
        this.builder.production(lhs, rhs, { span, extent }),
      );
      const preference = tagged(alternative, "prefer", "avoid");
      if (label !== undefined) production.label = label;
      if (alternative.bracket) production.bracket = true;
      if (category) production.category = category;
      if (preference) production.preference = preferenceOf(preference);
      productions.set(alternative, production);
    }
    this.relations.add(sort.definitions, productions);
  }

  #parts(steps: readonly Step[], layout: Sort | undefined, span: Span): Part[] {
    return steps.map(({ gap, use }) => {
      const part = use ? this.#part(use, layout) : { symbol: this.#anchor(span) };
      return gap ? { ...part, layout: this.layoutOf(gap) } : part;
    });
  }

  #part(use: Use, layout: Sort | undefined): Part {
    if (!isEmpty(use.term)) return this.partOf(use, this.symbolOf(use.term, layout));
    const { span } = use;
    const guards = this.conditions.of(use);
    const key = this.#keyOfGuards(guards);
    const symbol = remembered(this.#symbols, `()${key}`, () => {
      const empty = this.builder.nonterminal("()", span, "sequence");
      this.builder.production(empty, [], key ? { where: guarded(EMPTY, guards), span } : { span });
      return empty;
    });
    return { symbol, ...named(use) };
  }

  /** Layout lies between two parts, so one written at the edge of a rule gets an empty neighbour. */
  #anchor(span: Span): GrammarSymbol {
    return this.#nonterminal("()", "inline", [[]], span);
  }

  #regular(term: RegularTerm, layout: Sort | undefined): GrammarSymbol {
    return remembered(this.#symbols, this.#numbers.ofAll([term, layout]), () => {
      const { kind, name, items, span } = term;
      const parts = (uses: readonly Use[]): Part[] =>
        this.#parts(spaced(uses, layout), layout, span);
      if (kind === "star" || kind === "plus") {
        const some = [{ symbol: this.#spine(term, layout) }];
        return this.#nonterminal(name, "list", kind === "star" ? [[], some] : [some], span);
      }
      const all = kind === "alternative" ? items.map((use) => [use]) : [items];
      return this.#nonterminal(
        name,
        kind,
        (kind === "option" ? [[], items] : all).map(parts),
        span,
      );
    });
  }

  /** One or more elements. `X*` and `X+` share it, so that no parser must choose between them early. */
  #spine({ name, items, span }: RegularTerm, layout: Sort | undefined): GrammarSymbol {
    const [element, separator] = items;
    const first = this.#parts(spaced([element], layout), layout, span);
    const steps = spacedTail(items, layout);
    const tail = this.#parts(steps, layout, span).map((part, index) =>
      separator && steps[index].use === separator ? { ...part, separator: true } : part,
    );
    return remembered(this.#symbols, `spine ${this.#keyWithFields([first, tail])}`, () => {
      const spine = this.builder.nonterminal(`${name.slice(0, -1)}…`, span, "inline");
      this.builder.production(spine, first, { span });
      this.builder.production(spine, [{ symbol: spine }, ...tail], { span });
      return spine;
    });
  }

  /** Keyed by its productions, so that modules share it wherever their layouts make no difference. */
  #nonterminal(
    name: string,
    shape: Nonterminal["shape"],
    all: Part[][],
    span: Span,
  ): GrammarSymbol {
    return remembered(this.#symbols, `${shape} ${this.#keyWithFields(all)}`, () => {
      const lhs = this.builder.nonterminal(name, span, shape);
      const distinct = new Map(all.map((rhs) => [this.keyOf(rhs), rhs]));
      for (const rhs of distinct.values()) this.builder.production(lhs, rhs, { span });
      return lhs;
    });
  }

  #keyWithFields(all: readonly Part[][]): string {
    return all.map((rhs) => `${this.keyOf(rhs)} ${rhs.map(({ name }) => name).join()}`).join("|");
  }
}

function named({ field, extent }: Use): Pick<Part, "name" | "extent"> {
  return field === undefined ? { extent } : { name: field, extent };
}

function preferenceOf({ name, span }: Tag): Preference {
  return { rank: name === "prefer" ? 1 : -1, text: `@${name}`, span };
}

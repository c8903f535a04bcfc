/** Resolves written symbols to terms: equal symbols are one term, and parameters are filled in. */

import { wordOf } from "../../../grammar/pattern.js";
import { range, union, type CharSet } from "../../../text/charset.js";
import type { Word } from "../../../text/condition.js";
import type { Budget } from "../../../text/limits.js";
import { textOf, type Span } from "../../../text/source.js";
import type { Placed, Scope } from "../imports.js";
import { Numbering, remembered } from "../memo.js";
import { alternativesOf, signature } from "../syntax/syntax.js";
import type { Alternative, Constraint, Regular, SortKind, Written } from "../syntax/syntax.js";
import { tagged } from "../syntax/tags.js";

interface Common {
  readonly name: string;
  /** Of its definition, or else of its first use. */
  readonly span: Span;
  readonly depth: number;
}

/** A literal or a class. */
export interface Text extends Common {
  readonly kind: "text";
  readonly word: Word;
  readonly literal?: string;
}

/** A sort, or an instance of a parameterised one. */
export interface Sort extends Common {
  readonly kind: SortKind;
  readonly definitions: readonly Placed[];
  readonly values: readonly Use[];
  readonly rules: Rule[];
  /** For a lexical under `!label`: the lexical as defined, and the labels that it lacks here. */
  readonly whole?: Sort;
  readonly without?: ReadonlySet<string | undefined>;
}

export type RegularTerm = Regular<Use> & Common;
export type Term = Text | Sort | RegularTerm;

export interface Rule {
  readonly alternative: Alternative;
  readonly uses: readonly Use[];
  readonly layout: Sort | undefined;
  /** From a `@category` tag on the alternative, or on its definition. */
  readonly category: string | undefined;
}

/** One occurrence of a term, with its field name and constraints. */
export interface Use {
  readonly term: Term;
  readonly field?: string;
  readonly constraints: readonly Constraint<Use>[];
  /** It fills in a parameter. */
  readonly isArgument?: boolean;
  readonly span: Span;
  readonly extent?: Span;
}

interface Setting {
  readonly parameters: ReadonlyMap<string, Use>;
  readonly layout: Sort | undefined;
}

/** Instances can double in length at each step, so their names are cut. */
const LONGEST_NAME = 400;

export const isSort = (term: Term): term is Sort => "rules" in term;
export const isEmpty = (term: Term): boolean => term.kind === "sequence" && term.items.length === 0;
export const bare = (term: Term): Use => ({ term, constraints: [], span: term.span });

export function innerUses(term: Term): readonly Use[] {
  if (term.kind === "text") return [];
  return isSort(term) ? term.rules.flatMap(({ uses }) => uses) : term.items;
}

/** The category that all of a sort's alternatives have, looking through those that are one sort. */
export function categoryOf(root: Term): string | undefined {
  const categories = new Set<string | undefined>();
  const terms = new Set([root]);
  for (const term of terms) {
    if (!isSort(term)) return undefined;
    for (const { category, uses } of term.rules) {
      if (category === undefined && uses.length === 1) terms.add(uses[0].term);
      else categories.add(category);
    }
    if (categories.has(undefined)) return undefined;
  }
  return categories.size === 1 ? [...categories][0] : undefined;
}

export class Terms {
  /** The sorts without parameters, by name, in the order declared. */
  readonly sorts = new Map<string, Sort>();
  readonly #terms = new Map<string, Term>();
  readonly #numbers = new Numbering();
  readonly #pending: Sort[] = [];
  #instances = 0;

  constructor(
    private readonly scope: Scope,
    private readonly budget: Budget,
  ) {
    for (const [{ name, parameters, span }] of scope.sorts.values()) {
      if (parameters.length === 0) this.sorts.set(name, this.#sort(name, [], span));
    }
    for (const sort of this.#pending) this.#fill(sort);
  }

  get all(): Term[] {
    return [...this.#terms.values()];
  }

  layoutOf({ layout }: Placed): Sort | undefined {
    return layout === undefined ? undefined : this.sorts.get(layout);
  }

  #fill(sort: Sort): void {
    this.budget.poll();
    for (const definition of sort.definitions) {
      const parameters = new Map(definition.parameters.map((name, i) => [name, sort.values[i]]));
      const setting = { parameters, layout: this.layoutOf(definition) };
      const layout = definition.kind === "syntax" ? setting.layout : undefined;
      for (const alternative of alternativesOf(definition.body)) {
        if (sort.without?.has(alternative.label)) continue;
        const uses = alternative.symbols.map((symbol) => this.#use(symbol, setting, 1));
        const onlyEmpty = uses.length === 1 && isPlain(uses[0]) && isEmpty(uses[0].term);
        const category = (tagged(alternative, "category") ?? tagged(definition, "category"))?.value;
        sort.rules.push({ alternative, uses: onlyEmpty ? [] : uses, layout, category });
      }
    }
  }

  #use(written: Written, setting: Setting, depth: number): Use {
    const { form, field, span, extent } = written;
    this.#checkNesting(depth, span);
    const resolve = (inner: Written): Use => this.#use(inner, setting, depth + 1);
    const constraints = written.constraints.map((each) =>
      "operand" in each ? { kind: each.kind, operand: resolve(each.operand) } : each,
    );
    const value = form.kind === "parameter" ? setting.parameters.get(form.name) : undefined;
    if (value) {
      const all = [...value.constraints, ...constraints];
      const distinct = new Map(all.map((each) => [this.#constraintKey(each), each]));
      const said = { field: field ?? value.field, constraints: [...distinct.values()] };
      return this.#narrowed({ ...value, ...said, extent, isArgument: true });
    }
    const items = "items" in form ? form.items.map(resolve) : [];
    const term = this.#term(written, items, setting);
    return this.#narrowed({ term, field, constraints, span, extent });
  }

  /** A token has no productions to bar, so `Id!label` is a lexical without those alternatives. */
  #narrowed(use: Use): Use {
    const labels = use.constraints.flatMap((each) => (each.kind === "!" ? [each.label] : []));
    if (labels.length === 0 || !isSort(use.term) || use.term.kind === "syntax") return use;
    const whole = use.term.whole ?? use.term;
    const without = new Set(labels.sort());
    const key = `${this.#numbers.of(whole)}!${[...without].join()}`;
    const term = remembered(this.#terms, key, () => {
      const sort: Sort = { ...whole, rules: [], whole, without };
      this.#pending.push(sort);
      return sort;
    });
    return { ...use, term };
  }

  #term({ form, span }: Written, items: Use[], { layout }: Setting): Term {
    switch (form.kind) {
      case "literal": {
        const { text, anyCase } = form;
        const word = anyCase ? Array.from(text, inAnyCase) : wordOf(text);
        return this.#text(`${anyCase ? "'" : '"'}${text}`, word, span, text);
      }
      case "class":
        return this.#text(`[${form.set.join()}`, [form.set], span);
      case "sort":
        return this.#sort(form.name, items, span);
      case "parameter":
        return this.#sort(`&${form.name}`, [], span);
      case "start": {
        const around = layout ? [bare(layout)] : [];
        return this.#regular("sequence", [...around, ...items, ...around], span);
      }
      default:
        return this.#regular(form.kind, flattened(form.kind, items), span);
    }
  }

  #text(key: string, word: Word, span: Span, literal?: string): Term {
    const name = textOf(span).replace(/\r?\n\s*('?)/g, (_, margin) => (margin ? "\\n" : " "));
    const text: Text = { kind: "text", name, span, depth: 1, word, literal };
    return remembered(this.#terms, key, () => text);
  }

  #sort(name: string, values: readonly Use[], use: Span): Sort {
    return remembered(this.#terms, `${name}[${this.#keyOf(values)}]`, () => {
      const definitions = this.scope.sorts.get(signature(name, values.length)) ?? [];
      const { kind, span } = definitions.at(0) ?? { kind: "syntax", span: use };
      if (values.length > 0) {
        this.budget.check("instances", ++this.#instances, "instances of parameterised sorts", use);
        name = cut(`${name}[${values.map(({ term }) => term.name).join()}]`);
      }
      const depth = this.#depthOver(values, use);
      const sort: Sort = { kind, name, span, depth, definitions, values, rules: [] };
      this.#pending.push(sort);
      return sort;
    }) as Sort;
  }

  #regular(kind: RegularTerm["kind"], items: readonly Use[], span: Span): Term {
    return remembered(this.#terms, `${kind}(${this.#keyOf(items)})`, () => {
      const name = cut(spell(kind, items));
      return { kind, items, name, span, depth: this.#depthOver(items, span) } as RegularTerm;
    });
  }

  #depthOver(uses: readonly Use[], span: Span): number {
    const depth = uses.reduce((deepest, { term }) => Math.max(deepest, term.depth), 0) + 1;
    this.#checkNesting(depth, span);
    return depth;
  }

  #checkNesting(depth: number, span: Span): void {
    this.budget.check("nesting", depth, "levels of nesting in a symbol", span);
  }

  #keyOf(uses: readonly Use[]): string {
    const keys = uses.map(({ term, field, constraints }) => {
      const said = new Set(constraints.map((each) => this.#constraintKey(each)));
      return `${this.#numbers.of(term)}${field ?? ""} ${[...said].sort().join(" ")}`;
    });
    return keys.join();
  }

  #constraintKey(constraint: Constraint<Use>): string {
    const { kind } = constraint;
    if ("operand" in constraint) {
      return `${kind}${this.#numbers.of(constraint.operand.term)}${constraint.operand.field ?? ""}`;
    }
    return kind === "!" ? `!${constraint.label}` : kind === "@" ? `@${constraint.column}` : kind;
  }
}

export const isPlain = (use: Use): boolean => use.constraints.length === 0 && !use.field;

/** As in Rascal, `(A (B C))` is `(A B C)`, and `(A | (B | C))` is `(A | B | C)`. */
function flattened(kind: RegularTerm["kind"], items: readonly Use[]): readonly Use[] {
  if (kind !== "sequence" && kind !== "alternative") return items;
  return items.flatMap((use) => {
    // An argument stays whole, or `(&T &T)` would double at each instance.
    const isNested = use.term.kind === kind && isPlain(use) && !isEmpty(use.term);
    return isNested && !use.isArgument ? innerUses(use.term) : [use];
  });
}

function spell(kind: RegularTerm["kind"], items: readonly Use[]): string {
  const names = items.map(({ term }) => term.name);
  if (kind === "sequence") return `(${names.join(" ")})`;
  if (kind === "alternative") return `(${names.join(" | ")})`;
  const operand = names.length > 1 ? `{${names.join(" ")}}` : names[0];
  return operand + { option: "?", star: "*", plus: "+" }[kind];
}

function cut(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
}

function inAnyCase(character: string): CharSet {
  return [character, character.toLowerCase(), character.toUpperCase()]
    .filter((variant) => Array.from(variant).length === 1)
    .map((variant) => range(variant.codePointAt(0)!))
    .reduce(union);
}

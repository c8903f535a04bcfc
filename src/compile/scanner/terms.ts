/** Patterns as shared terms, in which equal means identical, so that derivatives can be states. */

import type { Lexical, Pattern } from "../../grammar/pattern.js";
import { range, type CharSet } from "../../text/charset.js";
import type { Condition, Word } from "../../text/condition.js";
import type { Budget } from "../../text/limits.js";

type Form =
  | { readonly kind: "empty" }
  | { readonly kind: "set"; readonly set: CharSet }
  | { readonly kind: "condition"; readonly condition: Condition }
  | { readonly kind: "then"; readonly first: Term; readonly rest: Term }
  | { readonly kind: "choice"; readonly items: readonly Term[] }
  | { readonly kind: "repeat"; readonly item: Term }
  /** `rejected` has no conditions and no calls. */
  | { readonly kind: "reject"; readonly item: Term; readonly rejected: Term }
  | { readonly kind: "call"; readonly routine: number };

interface Traits {
  /** Does it hold a call? */
  readonly calls: boolean;
  /** Does every match have at least one character? */
  readonly consumes: boolean;
  /** The sets in which it may look up the next character, leaving aside those of routines. */
  readonly peeks: readonly CharSet[];
}

export type Term = Form & Traits & { readonly id: number };

/** A pattern is some levels deep for each level of nesting that its author wrote. */
const LEVELS_PER_NESTING = 5;
/** A DFA of few states can still take long to build, if each has many threads with many moves. */
const MOVES_PER_STATE = 40;

export class Terms {
  /** Every set that a term or a condition looks at. */
  readonly sets: CharSet[] = [];
  readonly routines: { body: Term; rejects: readonly Word[] }[] = [];
  readonly #byKey = new Map<string, Term>();
  readonly #ofPattern = new Map<Pattern, Term>();
  /** The lexicals being converted, each with its routine once it is seen to contain itself. */
  readonly #open = new Map<Lexical, number | undefined>();
  #depth = 0;
  #moves = 0;

  readonly empty = this.#intern("", { kind: "empty" });
  readonly nothing = this.#intern("|", { kind: "choice", items: [] });

  constructor(private readonly budget: Budget) {}

  #intern(key: string, form: Form): Term {
    let term = this.#byKey.get(key);
    if (term) return term;
    term = Object.assign(traitsOf(form), form, { id: this.#byKey.size });
    this.#byKey.set(key, term);
    if (form.kind === "set" || form.kind === "condition")
      for (const set of term.peeks) this.sets.push(set);
    return term;
  }

  /** Counts the moves that are derived from these terms, against the `dfa` limit. */
  spend(moves: number): void {
    this.#moves += moves;
    this.budget.check(
      "dfa",
      this.#moves / MOVES_PER_STATE,
      "states in the scanner's DFA, or the work of as many",
    );
    this.budget.poll();
  }

  then(first: Term, rest: Term): Term {
    if (first === this.empty || rest === this.nothing) return rest;
    if (rest === this.empty || first === this.nothing) return first;
    return this.#intern(`${first.id} ${rest.id}`, { kind: "then", first, rest });
  }

  choice(terms: readonly Term[]): Term {
    const flat = terms.flatMap((term) => (term.kind === "choice" ? term.items : [term]));
    const items = [...new Set(flat)].sort((a, b) => a.id - b.id);
    if (items.length === 1) return items[0];
    const key = `|${items.map(({ id }) => id).join()}`;
    return this.#intern(key, { kind: "choice", items });
  }

  reject(item: Term, rejected: Term): Term {
    if (rejected === this.nothing || item === this.nothing) return item;
    return this.#intern(`${item.id}\\${rejected.id}`, { kind: "reject", item, rejected });
  }

  of(pattern: Pattern): Term {
    let term = this.#ofPattern.get(pattern);
    if (term) return term;
    const levels = ++this.#depth / LEVELS_PER_NESTING;
    this.budget.check("nesting", levels, "levels of nesting in a token's pattern");
    term = this.#convert(pattern);
    this.#depth--;
    this.#ofPattern.set(pattern, term);
    return term;
  }

  #convert(pattern: Pattern): Term {
    switch (pattern.kind) {
      case "set":
        return this.#set(pattern.set);
      case "condition":
        return this.#intern(JSON.stringify(pattern.condition), pattern);
      case "sequence":
        return this.#sequence(pattern.items.map((item) => this.of(item)));
      case "choice":
        return this.choice(pattern.items.map((item) => this.of(item)));
      case "repeat": {
        const item = this.of(pattern.item);
        return this.#intern(`${item.id}*`, { kind: "repeat", item });
      }
      case "reject": {
        const body = this.of(pattern.item);
        // The DFA does not see the text that a call reads, so the routine's end does the rejecting.
        if (body.calls) return this.#call(this.routines.push({ body, rejects: pattern.words }) - 1);
        const words = pattern.words.map((word) =>
          this.#sequence(word.map((set) => this.#set(set))),
        );
        return this.reject(body, this.choice(words));
      }
      case "lexical":
        return this.#lexical(pattern);
    }
  }

  /** A lexical is inlined. Only where it comes up inside itself is it called. */
  #lexical(lexical: Lexical): Term {
    if (this.#open.has(lexical)) {
      const routine =
        this.#open.get(lexical) ?? this.routines.push({ body: this.nothing, rejects: [] }) - 1;
      this.#open.set(lexical, routine);
      return this.#call(routine);
    }
    this.#open.set(lexical, undefined);
    const body = this.of(lexical.body);
    const routine = this.#open.get(lexical);
    if (routine !== undefined) this.routines[routine].body = body;
    this.#open.delete(lexical);
    return body;
  }

  #set(set: CharSet): Term {
    return set.length > 0 ? this.#intern(`[${set.join()}`, { kind: "set", set }) : this.nothing;
  }

  #sequence(terms: readonly Term[]): Term {
    return terms.reduceRight((rest, first) => this.then(first, rest), this.empty);
  }

  #call(routine: number): Term {
    return this.#intern(`@${routine}`, { kind: "call", routine });
  }
}

function traitsOf(form: Form): Traits {
  switch (form.kind) {
    case "set":
      return { calls: false, consumes: true, peeks: [form.set] };
    case "condition":
      return { calls: false, consumes: false, peeks: setsOf(form.condition) };
    case "then": {
      const { first, rest } = form;
      const peeks = first.consumes ? first.peeks : peeksOf([first, rest]);
      return { calls: first.calls || rest.calls, consumes: first.consumes || rest.consumes, peeks };
    }
    case "choice": {
      const { items } = form;
      return {
        calls: items.some((it) => it.calls),
        consumes: items.every((it) => it.consumes),
        peeks: peeksOf(items),
      };
    }
    case "repeat":
      return { calls: form.item.calls, consumes: false, peeks: form.item.peeks };
    case "reject":
      return {
        calls: false,
        consumes: form.item.consumes,
        peeks: peeksOf([form.item, form.rejected]),
      };
    default:
      return { calls: form.kind === "call", consumes: false, peeks: [] };
  }
}

function peeksOf(terms: readonly Term[]): CharSet[] {
  return [...new Set(terms.flatMap(({ peeks }) => peeks))];
}

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;

function setsOf(condition: Condition): CharSet[] {
  if (condition.kind === "follow") return condition.words.flatMap((word) => word.slice(0, 1));
  return condition.kind === "lineEnd" ? [range(LINE_FEED), range(CARRIAGE_RETURN)] : [];
}

/** Turns the constraints on a symbol into conditions. Equal conditions and words are one object. */

import type { Except } from "../../../grammar/grammar.js";
import { sequence, type Pattern } from "../../../grammar/pattern.js";
import type { Condition, Word } from "../../../text/condition.js";
import type { Diagnostics } from "../../../text/diagnostic.js";
import { quoted } from "../../../text/excerpt.js";
import { placeOf, type Span } from "../../../text/source.js";
import { Numbering, remembered } from "../memo.js";
import type { Constraint } from "../syntax/syntax.js";
import { isPlain, isSort, type Term, type Use } from "./terms.js";

export interface Guards {
  readonly before: readonly Condition[];
  readonly after: readonly Condition[];
  readonly rejects: readonly Word[];
}

const OPERANDS = "a condition takes literals, classes, and keyword sorts or alternatives of those";

export class Conditions {
  readonly #conditions = new Map<string, Condition>();
  readonly #words = new Map<Term, Word[]>();
  readonly #numbers = new Numbering();
  readonly #warned = new Set<string>();

  constructor(private readonly diagnostics: Diagnostics) {}

  of({ constraints }: Use): Guards {
    const before = new Set<Condition>();
    const after = new Set<Condition>();
    const rejects = new Set<Word>();
    for (const constraint of constraints) {
      if (constraint.kind === "\\") {
        for (const word of this.#wordsOf(constraint.operand)) rejects.add(word);
      }
      const condition = this.#conditionOf(constraint);
      const isAfter = condition?.kind === "follow" || condition?.kind === "lineEnd";
      if (condition) (isAfter ? after : before).add(condition);
    }
    return { before: [...before], after: [...after], rejects: [...rejects] };
  }

  #conditionOf(constraint: Constraint<Use>): Condition | undefined {
    const once = (key: string, condition: Condition): Condition =>
      remembered(this.#conditions, constraint.kind + key, () => condition);
    switch (constraint.kind) {
      case "!":
      case "\\":
        return undefined;
      case "^":
        return once("", { kind: "lineStart" });
      case "$":
        return once("", { kind: "lineEnd" });
      case "@":
        return once(`${constraint.column}`, { kind: "column", column: constraint.column });
      default: {
        const words = this.#wordsOf(constraint.operand);
        if (words.length === 0) return undefined;
        const kind = constraint.kind.endsWith(">") ? "follow" : "precede";
        const negated = constraint.kind.startsWith("!");
        return once(this.#numbers.ofAll(words), { kind, negated, words });
      }
    }
  }

  #wordsOf(operand: Use): readonly Word[] {
    if (operand.field) {
      const note = `put the field name ${quoted(operand.field)} before the condition`;
      this.#ignore(operand.span, "an operand with a field name", note);
      return [];
    }
    if (operand.term.kind === "text") return [operand.term.word];
    if (isSetOfWords(operand.term)) {
      return remembered(this.#words, operand.term, () => this.#collect(operand.term));
    }
    if (isDefined(operand.term)) this.#ignore(operand.span, quoted(operand.term.name), OPERANDS);
    return [];
  }

  #collect(root: Term): Word[] {
    const words: Word[] = [];
    const terms = new Set([root]);
    for (const term of terms) {
      if (term.kind === "text") words.push(term.word);
      for (const { uses, span } of choicesOf(term)) {
        if (uses.length === 0) continue;
        const [only] = uses;
        const isSingle = uses.length === 1 && isPlain(only);
        if (isSingle && (only.term.kind === "text" || isSetOfWords(only.term)))
          terms.add(only.term);
        else if (isDefined(only.term))
          this.#ignore(span, isSingle ? quoted(only.term.name) : "this alternative", OPERANDS);
      }
    }
    return words;
  }

  #ignore(span: Span, what: string, note: string): void {
    const place = placeOf(span);
    if (this.#warned.has(place)) return;
    this.#warned.add(place);
    this.diagnostics.warn(span, `${what} is ignored in a condition, as it is in Rascal`, note);
  }
}

/** A sort that is not has had its own message. */
const isDefined = (term: Term): boolean => !isSort(term) || term.definitions.length > 0;
const isSetOfWords = ({ kind }: Term): boolean => kind === "keyword" || kind === "alternative";

function choicesOf(term: Term): { uses: readonly Use[]; span: Span }[] {
  if (term.kind === "alternative")
    return term.items.map((use) => ({ uses: [use], span: use.span }));
  if (term.kind !== "keyword") return [];
  return term.rules.map(({ uses, alternative }) => ({ uses, span: alternative.span }));
}

export function exceptsOf({ term, constraints }: Use): Except[] {
  if (term.kind !== "syntax") return [];
  return constraints
    .filter((constraint) => constraint.kind === "!")
    .map(({ label, span }) => ({ label, text: `${term.name}!${label}`, span }));
}

export const conditionPattern = (condition: Condition): Pattern => ({
  kind: "condition",
  condition,
});

export function guarded(item: Pattern, { before, after, rejects }: Guards): Pattern {
  const kept: Pattern = rejects.length > 0 ? { kind: "reject", item, words: rejects } : item;
  return sequence([...before.map(conditionPattern), kept, ...after.map(conditionPattern)]);
}

/** The segments of text between the holes of a lexical, hash-consed so that `===` compares them. */

import { choice, EMPTY, NOTHING, repeat, sequence } from "../../../grammar/pattern.js";
import type { Pattern } from "../../../grammar/pattern.js";
import type { Budget } from "../../../text/limits.js";
import { ALWAYS, canMatch, type Lengths } from "./lengths.js";
import { Numbering, remembered } from "../memo.js";

export class Segments {
  readonly numbers = new Numbering();
  readonly #made = new Map<string, Pattern>();
  /** The sequences and choices made here. Only these are flattened, so the grammar's stay shared. */
  readonly #joins = new Set<Pattern>();

  constructor(
    private readonly lengths: Lengths,
    private readonly budget: Budget,
  ) {}

  sequence(...parts: Pattern[]): Pattern {
    const simple = parts.map((part) => this.#simplified(part));
    if (simple.includes(NOTHING)) return NOTHING;
    const items = simple.flatMap((part) => (part === EMPTY ? [] : this.itemsOf(part, "sequence")));
    return items.length === 0 ? EMPTY : this.#once(";", items, sequence);
  }

  choice(parts: readonly Pattern[]): Pattern {
    const items = new Set(parts.flatMap((part) => this.itemsOf(this.#simplified(part), "choice")));
    items.delete(NOTHING);
    return items.size === 0 ? NOTHING : this.#once("|", this.numbers.sorted(items), choice);
  }

  repeat(item: Pattern): Pattern {
    return this.lengths.of(item).longer ? this.#once("*", [item], () => repeat(item)) : EMPTY;
  }

  /** What was joined to make the pattern, or else the pattern itself. */
  itemsOf(pattern: Pattern, kind: "sequence" | "choice"): readonly Pattern[] {
    return pattern.kind === kind && this.#joins.has(pattern) ? pattern.items : [pattern];
  }

  #simplified(pattern: Pattern): Pattern {
    const length = this.lengths.of(pattern);
    if (!canMatch(length)) return NOTHING;
    return length.empty === ALWAYS && !length.longer ? EMPTY : pattern;
  }

  #once(mark: string, items: Pattern[], join: (items: Pattern[]) => Pattern): Pattern {
    this.budget.poll();
    const joined = remembered(this.#made, mark + this.numbers.ofAll(items), () => join(items));
    if (items.length > 1) this.#joins.add(joined);
    return joined;
  }
}

/** Builds the pattern of a flex rule from its pieces. */

import { choice, oneIn, optional, repeat, sequence, type Pattern } from "../../grammar/pattern.js";
import { range, type CharSet } from "../../text/charset.js";
import { quoted } from "../../text/excerpt.js";
import type { Budget } from "../../text/limits.js";
import { textOf, type Span } from "../../text/source.js";
import { Fault } from "../faults.js";
import { unionOf } from "./characters.js";
import type { Piece } from "./pattern-scanner.js";

/** Counts are written out, so they are capped, as is the size of the pattern that results. */
const MOST_REPEATS = 1000;
const MOST_SIZE = 1_000_000;

const QUOTE_IT = "to match an operator or a space as text, put it in double quotes";

export interface RulePattern {
  readonly pattern: Pattern;
  readonly atLineStart: boolean;
  /** As in `LexerRule`. */
  readonly keep?: number;
  readonly head?: Pattern;
  /** The length of the token, if it is always the same. */
  readonly length?: number;
}

interface Measured {
  readonly pattern: Pattern;
  /** In code points, or NaN if it varies. */
  readonly length: number;
  /** With every shared part counted each time. */
  readonly size: number;
  readonly depth: number;
}

export function buildPattern(pieces: readonly Piece[], whole: Span, budget: Budget): RulePattern {
  return new PatternParser(pieces, whole, budget).parse();
}

const known = (length: number): number | undefined => (Number.isNaN(length) ? undefined : length);

function word(sets: readonly CharSet[]): Measured {
  const { length } = sets;
  return { pattern: sequence(sets.map(oneIn)), length, size: length + 1, depth: 0 };
}

class PatternParser {
  #next = 0;

  constructor(
    private readonly pieces: readonly Piece[],
    private readonly whole: Span,
    private readonly budget: Budget,
  ) {}

  parse(): RulePattern {
    const atLineStart = this.#accept("^");
    const head = this.#choice(0);
    const tail = this.#trailingContext();
    const extra = this.pieces.at(this.#next);
    if (extra) throw this.#unexpected(extra);
    const length = known(head.length);
    if (!tail || tail.length === 0) return { pattern: head.pattern, atLineStart, length };
    const keep = length ?? known(-tail.length);
    const whole = { pattern: sequence([head.pattern, tail.pattern]), atLineStart };
    return keep === undefined ? { ...whole, head: head.pattern } : { ...whole, keep, length };
  }

  /** `r$` is `r/\n`. */
  #trailingContext(): Measured | undefined {
    if (this.#accept("$")) return word([range(10)]);
    return this.#accept("/") ? this.#choice(0) : undefined;
  }

  #choice(depth: number): Measured {
    const items = [this.#sequence(depth)];
    while (this.#accept("|")) items.push(this.#sequence(depth));
    const patterns = items.map(({ pattern }) => pattern);
    if (patterns.every((item) => item.kind === "set")) {
      return word([unionOf(patterns.map(({ set }) => set))]);
    }
    const { length } = items[0];
    return this.#join(choice, items, items.every((item) => item.length === length) ? length : NaN);
  }

  #sequence(depth: number): Measured {
    const items: Measured[] = [];
    do items.push(this.#counted(depth));
    while (["word", "("].includes(this.pieces.at(this.#next)?.kind ?? ""));
    const length = items.reduce((sum, item) => sum + item.length, 0);
    return this.#join(sequence, items, length);
  }

  #counted(depth: number): Measured {
    let item = this.#atom(depth);
    for (; ; this.#next++) {
      const piece = this.pieces.at(this.#next);
      if (piece?.kind !== "count") return item;
      item = this.#repeated(item, piece);
    }
  }

  #repeated(item: Measured, { least, most, span }: Piece & { kind: "count" }): Measured {
    const bounded = most !== Infinity;
    if ((bounded ? most : least) > MOST_REPEATS) {
      throw new Fault(span, `a count cannot be above ${MOST_REPEATS}`, "use `*` or `+`");
    }
    const rest = bounded
      ? Array<Pattern>(most - least).fill(optional(item.pattern))
      : [repeat(item.pattern)];
    const copies = [...Array<Pattern>(least).fill(item.pattern), ...rest];
    return this.#checked({
      pattern: sequence(copies),
      length: least === most ? least * item.length : NaN,
      size: copies.length * item.size + 1,
      depth: item.depth + 1,
    });
  }

  #atom(depth: number): Measured {
    const piece = this.pieces.at(this.#next++);
    if (!piece) throw new Fault(this.whole, "this pattern is not complete", QUOTE_IT);
    if (piece.kind === "word") return word(piece.sets);
    if (piece.kind !== "(") throw this.#unexpected(piece);
    this.budget.check("nesting", depth + 1, "levels of nesting in a pattern", piece.span);
    const inner = this.#choice(depth + 1);
    if (this.#accept(")")) return inner;
    const extra = this.pieces.at(this.#next);
    if (extra) throw this.#unexpected(extra);
    throw new Fault(piece.span, "the closing `)` is missing", QUOTE_IT);
  }

  #join(combine: typeof sequence, items: readonly Measured[], length: number): Measured {
    if (items.length === 1) return items[0];
    return this.#checked({
      pattern: combine(items.map(({ pattern }) => pattern)),
      length,
      size: items.reduce((sum, { size }) => sum + size, 1),
      depth: items.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
    });
  }

  #checked(item: Measured): Measured {
    this.budget.check("nesting", item.depth, "levels of repetition in a pattern", this.whole);
    if (item.size <= MOST_SIZE) return item;
    const note = "use smaller counts, or fewer of them inside one another";
    throw new Fault(this.whole, "this pattern is too large when written out", note);
  }

  #accept(kind: Piece["kind"]): boolean {
    const found = this.pieces.at(this.#next)?.kind === kind;
    if (found) this.#next++;
    return found;
  }

  #unexpected({ span }: Piece): Fault {
    return new Fault(span, `unexpected ${quoted(textOf(span))} in a pattern`, QUOTE_IT);
  }
}

/**
 * Finds the holes in a lexical that holds `syntax` sorts, and the text that may lie between them.
 * This is Glushkov's construction with holes as the only positions, and patterns on the edges.
 */

import { EMPTY, NOTHING, sequence, type Pattern } from "../../../grammar/pattern.js";
import { conditionPattern, type Conditions } from "./conditions.js";
import type { Patterns } from "./patterns.js";
import type { Segments } from "./segments.js";
import { bare, isSort, type Term, type Use } from "./terms.js";

/** One place where a `syntax` sort stands, or a term that embeds one and is not inlined. */
export interface Hole {
  readonly use: Use;
  /** The holes that may come next, each with the text on the way there. */
  readonly next: Edges;
}

export type Edges = Map<Hole, Pattern>;

export interface Outline {
  /** The matches that have no hole. */
  readonly free: Pattern;
  /** The text up to each hole that may be the first, and from each that may be the last. */
  readonly first: Edges;
  readonly last: Edges;
}

/** Past these, a term is left as a hole: inlining every one could take exponential time. */
const MOST_INLINED = 100;
const DEEPEST_INLINED = 50;

/** Outlines one lexical, and collects its holes. */
export class Outliner {
  readonly holes: Hole[] = [];
  #depth = 0;
  #inlined = 0;

  constructor(
    private readonly patterns: Patterns,
    private readonly conditions: Conditions,
    private readonly segments: Segments,
  ) {}

  of(term: Term): Outline {
    this.#inlined++;
    this.#depth++;
    const { first, last } = this.#inside(term);
    this.#depth--;
    return { free: this.patterns.of(bare(term), "holes"), first, last };
  }

  #inside(term: Term): Outline {
    if (term.kind === "text") return this.#ofUse(bare(term));
    if (isSort(term)) return this.#either(term.rules.map(({ uses }) => this.#ofSequence(uses)));
    if (term.kind === "sequence") return this.#ofSequence(term.items);
    const items = term.items.map((use) => this.#ofUse(use));
    if (term.kind === "alternative" || term.kind === "option") return this.#either(items);
    const [element, separator] = items;
    if (!separator) return this.#repeated(element);
    // Both copies of the element share its holes, since the same text may follow either.
    return this.#then(element, this.#repeated(this.#then(separator, element)));
  }

  #ofSequence(uses: readonly Use[]): Outline {
    return uses.reduce((sofar, use) => this.#then(sofar, this.#ofUse(use)), text(EMPTY));
  }

  #ofUse(use: Use): Outline {
    const free = this.patterns.of(use, "holes");
    if (!this.patterns.embedding.all.has(use.term)) return text(free);
    const { before, after, rejects } = this.conditions.of(use);
    if (use.term.kind === "syntax" || rejects.length > 0 || !this.#mayInline(use.term)) {
      const hole: Hole = { use, next: new Map() };
      this.holes.push(hole);
      return { free, first: new Map([[hole, EMPTY]]), last: new Map([[hole, EMPTY]]) };
    }
    const { first, last } = this.of(use.term);
    const [start, end] = [before, after].map((side) =>
      side.length > 0 ? sequence(side.map(conditionPattern)) : EMPTY,
    );
    return { free, first: this.#around(start, first, EMPTY), last: this.#around(EMPTY, last, end) };
  }

  #mayInline(term: Term): boolean {
    if (isSort(term) && this.patterns.embedding.recursive.has(term)) return false;
    return this.#depth < DEEPEST_INLINED && this.#inlined < MOST_INLINED;
  }

  #either(outlines: readonly Outline[]): Outline {
    return {
      free: this.segments.choice(outlines.map(({ free }) => free)),
      first: new Map(outlines.flatMap(({ first }) => [...first])),
      last: new Map(outlines.flatMap(({ last }) => [...last])),
    };
  }

  #then(a: Outline, b: Outline): Outline {
    this.#link(a.last, b.first);
    return {
      free: this.segments.sequence(a.free, b.free),
      first: this.#add(new Map(a.first), this.#around(a.free, b.first, EMPTY)),
      last: this.#add(new Map(b.last), this.#around(EMPTY, a.last, b.free)),
    };
  }

  #repeated(item: Outline): Outline {
    const free = this.segments.repeat(item.free);
    const first = this.#around(free, item.first, EMPTY);
    this.#link(item.last, first);
    return { free, first, last: this.#around(EMPTY, item.last, free) };
  }

  #link(last: Edges, first: Edges): void {
    for (const [hole, rest] of last) this.#add(hole.next, this.#around(rest, first, EMPTY));
  }

  #around(before: Pattern, edges: Edges, after: Pattern): Edges {
    const longer: Edges = new Map();
    for (const [hole, pattern] of edges) {
      const joined = this.segments.sequence(before, pattern, after);
      if (joined !== NOTHING) longer.set(hole, joined);
    }
    return longer;
  }

  #add(edges: Edges, more: Edges): Edges {
    for (const [hole, pattern] of more) {
      edges.set(hole, this.segments.choice([edges.get(hole) ?? NOTHING, pattern]));
    }
    return edges;
  }
}

const text = (free: Pattern): Outline => ({ free, first: new Map(), last: new Map() });

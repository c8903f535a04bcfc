/** Lowers literals, classes and lexicals: to terminals, or to nonterminals where one will not do. */

import type { GrammarBuilder } from "../../../grammar/builder.js";
import type { GrammarSymbol, Nonterminal, Part, Terminal } from "../../../grammar/grammar.js";
import type { Pattern } from "../../../grammar/pattern.js";
import type { Budget } from "../../../text/limits.js";
import type { Span } from "../../../text/source.js";
import { statesOf, type State } from "./automaton.js";
import type { Conditions } from "./conditions.js";
import { Outliner, type Hole } from "./holes.js";
import { ALWAYS, Lengths, NEVER, SOMETIMES } from "./lengths.js";
import { remembered } from "../memo.js";
import type { Patterns } from "./patterns.js";
import { Segments } from "./segments.js";
import { bare, categoryOf, isSort, type Term, type Use } from "./terms.js";
import { removeUnitCycles } from "./unit-cycles.js";

/** What the lowering of tokens needs from that of rules. */
export interface Host {
  readonly builder: GrammarBuilder;
  readonly patterns: Patterns;
  readonly conditions: Conditions;
  readonly budget: Budget;
  symbolOf(term: Term): GrammarSymbol;
  partOf(use: Use, symbol: GrammarSymbol): Part;
  keyOf(parts: readonly Part[]): string;
  later(job: () => void): void;
}

export class Tokens {
  readonly #lengths = new Lengths();
  readonly #segments: Segments;
  readonly #chains = new Map<Term, Nonterminal>();
  readonly #prefixes: Nonterminal[] = [];
  readonly #segmentTerminals = new Map<Pattern, Terminal>();
  readonly #segmentNames = new Map<string, number>();
  readonly #emptySegments = new Map<Pattern, Nonterminal>();
  /** How many terms have each name: `Id` and `Id!label` share one, and so may instances. */
  readonly #nameCounts = new Map<string, number>();
  readonly #terminalNames = new Set<string>();

  constructor(
    private readonly host: Host,
    terms: readonly Term[],
  ) {
    for (const { name } of terms) this.#nameCounts.set(name, (this.#nameCounts.get(name) ?? 0) + 1);
    this.#segments = new Segments(this.#lengths, host.budget);
  }

  lower(term: Term): GrammarSymbol {
    const { builder, patterns } = this.host;
    const { name, span } = term;
    const pattern = patterns.of(bare(term), "holes");
    const { empty, longer } = this.#lengths.of(pattern);
    const literal = term.kind === "text" ? term.literal : undefined;
    const category = categoryOf(term);
    const terminal = (): Terminal =>
      builder.terminal(this.#uniqueName(term), { pattern, literal, category, span });
    // Terminals cannot share a name. Tokens can, so that trees and actions know all by the sort's.
    const isAlone = this.#nameCounts.get(name) === 1;
    if (isAlone && empty === NEVER && !patterns.embedding.all.has(term)) return terminal();

    const token = builder.nonterminal(name, span, "token");
    if (category) token.category = category;
    if (longer) builder.production(token, [{ symbol: terminal() }], { span });
    if (empty === ALWAYS) builder.production(token, [], { span });
    if (empty === SOMETIMES) builder.production(token, [], { where: pattern, span });
    if (patterns.embedding.recursive.has(term))
      builder.production(token, [{ symbol: this.#chainOf(term) }], { span });
    else if (patterns.embedding.all.has(term)) this.host.later(() => this.#addChains(token, term));
    return token;
  }

  /** To be called once all is lowered. */
  finish(): void {
    const { builder, budget } = this.host;
    const inner = new Set([...this.#chains.values(), ...this.#prefixes]);
    removeUnitCycles(builder, inner, new Set(this.#emptySegments.values()), budget);
  }

  #uniqueName(term: Term): string {
    const labels = isSort(term) ? [...(term.without ?? [])] : [];
    const wanted = [term.name, ...labels].join("!");
    let name = wanted;
    for (let copy = 2; this.#terminalNames.has(name); copy++) name = `${wanted}#${copy}`;
    this.#terminalNames.add(name);
    return name;
  }

  /** Gives `owner` the matches of the term that have at least one hole. */
  #addChains(owner: Nonterminal, term: Term): void {
    const { builder, patterns, conditions, budget } = this.host;
    const { name, span } = term;
    const outliner = new Outliner(patterns, conditions, this.#segments);
    const outline = outliner.of(term);
    const keyOf = ({ use }: Hole): string => this.host.keyOf([this.#holePart(use)]);
    const states = statesOf({ ...outline, all: outliner.holes, keyOf }, this.#segments, budget);

    const prefixes = new Map<State | undefined, Nonterminal>();
    for (const state of states) {
      const prefix = `${name} up to ${state.use.term.name}`;
      prefixes.set(state, builder.nonterminal(prefix, span, "inline"));
      this.#prefixes.push(prefixes.get(state)!);
    }
    const add = (lhs: Nonterminal, from: State | undefined, text: Part[][], hole: Part[]): void => {
      const start = from ? [{ symbol: prefixes.get(from)! }] : [];
      for (const parts of text) builder.production(lhs, [...start, ...parts, ...hole], { span });
    };
    for (const state of states) {
      for (const { from, segment } of state.entrances) {
        const text = this.#variantsOf(segment, `${from ? "more" : "start"} of ${name}`, span);
        add(prefixes.get(state)!, from, text, [this.#holePart(state.use)]);
      }
      add(owner, state, this.#variantsOf(state.exit, `end of ${name}`, span), []);
    }
  }

  #holePart(use: Use): Part {
    const { term } = use;
    return this.host.partOf(
      use,
      term.kind === "syntax" ? this.host.symbolOf(term) : this.#chainOf(term),
    );
  }

  /** The term's matches that have a hole, as a part of some token. */
  #chainOf(term: Term): Nonterminal {
    return remembered(this.#chains, term, () => {
      const inner = this.host.builder.nonterminal(`inner ${term.name}`, term.span, "inline");
      this.host.later(() => this.#addChains(inner, term));
      return inner;
    });
  }

  /** The parts for a segment of text: a terminal, and nothing where it may be empty. */
  #variantsOf(pattern: Pattern, role: string, span: Span): Part[][] {
    const { builder } = this.host;
    const { empty, longer } = this.#lengths.of(pattern);
    const variants: Part[][] = empty === ALWAYS ? [[]] : [];
    if (empty === SOMETIMES) {
      const symbol = remembered(this.#emptySegments, pattern, () => {
        const nothing = builder.nonterminal("()", span, "inline");
        builder.production(nothing, [], { where: pattern, span });
        return nothing;
      });
      variants.push([{ symbol }]);
    }
    if (longer) {
      const symbol = remembered(this.#segmentTerminals, pattern, () =>
        builder.terminal(this.#nameOf(pattern, role), { pattern, span }),
      );
      variants.push([{ symbol }]);
    }
    return variants;
  }

  /** `"}" (end of String)`, which is what "expected …" then shows. */
  #nameOf(pattern: Pattern, role: string): string {
    const count = (this.#segmentNames.get(role) ?? 0) + 1;
    this.#segmentNames.set(role, count);
    const numbered = count > 1 ? `${role}, ${count}` : role;
    const opening = openingOf(pattern);
    return opening ? `${JSON.stringify(opening)} (${numbered})` : numbered;
  }
}

/** A literal prefix of every match, of at most 20 characters. */
function openingOf(pattern: Pattern): string {
  let opening = "";
  for (const stack = [pattern]; opening.length < 20;) {
    const next = stack.pop();
    if (next?.kind === "sequence") stack.push(...next.items.slice(0, 20).reverse());
    else if (next?.kind === "set" && isSingle(next.set))
      opening += String.fromCodePoint(next.set[0]);
    else if (next?.kind !== "condition") break;
  }
  return opening;
}

const isSingle = (set: readonly number[]): boolean => set.length === 2 && set[1] === set[0] + 1;

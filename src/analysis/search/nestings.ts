/** The shortest sentences in which given productions are nested in one another. */

import { operandsOf, SIDES } from "../../grammar/derives.js";
import type { GrammarSymbol, Part, Production } from "../../grammar/grammar.js";
import { classColumn } from "../../compile/automaton/rules.js";
import type { Language } from "../sentences/language.js";
import { joined, sizeOf, type Context, type Sentence } from "../sentences/sentence.js";
import type { Yields } from "../sentences/yields.js";

export interface Slot {
  readonly parent: Production;
  readonly position: number;
}

export class Nestings {
  readonly #yields: Yields;
  readonly #contexts = new Map<GrammarSymbol, Context>();

  constructor(private readonly language: Language) {
    this.#yields = language.yields(language.hasText);
    const { symbol: root } = language.engine.entry;
    this.#contexts.set(root, { before: "", after: "" });
    const todo = new Set([root]);
    for (const symbol of todo) {
      todo.delete(symbol);
      for (const parent of symbol.kind === "terminal" ? [] : symbol.productions) {
        for (const [position, part] of parent.rhs.entries()) {
          const context = this.#inside(this.#contexts.get(symbol), { parent, position });
          const known = this.#contexts.get(part.symbol);
          if (!context || (known && sizeOf(known) <= sizeOf(context))) continue;
          this.#contexts.set(part.symbol, context);
          todo.add(part.symbol);
        }
      }
    }
  }

  /** The shortest sentence, if any, in which each slot holds the next one's parent and the last `child`. */
  sentencesWith(slots: readonly Slot[], child: Production): Sentence[] {
    let context = this.#contexts.get(slots[0].parent.lhs);
    for (const slot of slots) context = this.#inside(context, slot);
    const inner = this.#yieldOf(child.rhs);
    return context && inner !== undefined ? [context.before + inner + context.after] : [];
  }

  /** Three operators, the inner two of which compete with the outer one down a spine. */
  *triples(): Generator<Sentence> {
    const operands = (parent: Production): Slot[] =>
      SIDES.flatMap((side) => operandsOf(parent, side)).map((position) => ({ parent, position }));
    for (const outer of this.language.productions.flatMap(operands)) {
      const operators = outer.parent.lhs.productions.filter((it) => operands(it).length > 0);
      for (const middle of operators.flatMap(operands)) {
        if ((middle.position === 0) === (outer.position === 0)) continue;
        for (const inner of operators) yield* this.sentencesWith([outer, middle], inner);
      }
    }
  }

  #inside(outer: Context | undefined, { parent, position }: Slot): Context | undefined {
    const before = joined(outer?.before, this.#yieldOf(parent.rhs.slice(0, position)));
    const after = joined(this.#yieldOf(parent.rhs.slice(position + 1)), outer?.after);
    return before === undefined || after === undefined ? undefined : { before, after };
  }

  #yieldOf(parts: readonly Part[]): Sentence | undefined {
    return parts.reduce<Sentence | undefined>((sum, { symbol: { kind, index } }) => {
      const column = kind === "terminal" ? index : classColumn(this.language.grammar, index);
      return joined(sum, this.#yields.ofColumn[column]);
    }, "");
  }
}

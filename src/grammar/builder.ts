/** Puts a grammar together, and keeps its indices and back references right. */

import type { Shape } from "../text/shape.js";
import type { Source, Span } from "../text/source.js";
import type { Grammar, Nonterminal, Part, Production, Terminal } from "./grammar.js";

/** A piece of the model that its reader may still fill in. */
export type Draft<T> = { -readonly [Key in keyof T]: T[Key] };

type Details<T, Given extends keyof T> = Omit<T, Given | "index">;
type Whole = Pick<Grammar, "dialect" | "entries" | "warnings"> &
  Partial<Pick<Grammar, "priorities" | "groups" | "lexer" | "layout" | "settings">>;

export class GrammarBuilder {
  readonly terminals: Draft<Terminal>[] = [];
  readonly nonterminals: Draft<Nonterminal>[] = [];
  readonly productions: Draft<Production>[] = [];
  readonly end: Draft<Terminal>;
  readonly #productionsOf: Production[][] = [];

  constructor(private readonly source: Source) {
    this.end = this.terminal("$end", { role: "end", span: source.span(0) });
  }

  terminal(name: string, details: Details<Terminal, "kind" | "name">): Draft<Terminal> {
    const terminal: Terminal = { kind: "terminal", index: this.terminals.length, name, ...details };
    this.terminals.push(terminal);
    return terminal;
  }

  nonterminal(name: string, span: Span, shape: Shape = "node"): Draft<Nonterminal> {
    const index = this.nonterminals.length;
    const productions = (this.#productionsOf[index] = []);
    return (this.nonterminals[index] = {
      kind: "nonterminal",
      index,
      name,
      shape,
      productions,
      span,
    });
  }

  production(
    lhs: Nonterminal,
    rhs: readonly Part[],
    details: Details<Production, "lhs" | "rhs">,
  ): Draft<Production> {
    const production: Production = { index: this.productions.length, lhs, rhs, ...details };
    this.productions.push(production);
    this.#productionsOf[lhs.index].push(production);
    return production;
  }

  remove(gone: ReadonlySet<Production>): void {
    const lists = [this.productions, ...[...gone].map(({ lhs }) => this.#productionsOf[lhs.index])];
    for (const list of new Set(lists)) {
      const kept = list.filter((production) => !gone.has(production));
      list.length = 0;
      for (const production of kept) list.push(production);
    }
    for (const [index, production] of this.productions.entries()) production.index = index;
  }

  finish(whole: Whole): Grammar {
    const { source, terminals, nonterminals, productions } = this;
    const absent = { priorities: [], groups: [], settings: {} };
    return { source, terminals, nonterminals, productions, ...absent, ...whole };
  }
}

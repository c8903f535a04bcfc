/** The forest route of `precedence`, `yacc` and `happy`: a tree survives if all its LR actions do. */

import type { Context, Filter } from "../../forest/filters/sift.js";
import { NO_NODE, type NodeId, type Store } from "../../forest/store/store.js";
import { Gaps } from "../../runtime/scanning/gaps/gaps.js";
import { Matcher } from "../../runtime/scanning/matcher.js";
import { ScannerlessScanner } from "../../runtime/scanning/scannerless.js";
import { Starts } from "../../runtime/scanning/starts.js";
import { ACCEPT, END_OF_INPUT, kindOf, operandOf, REDUCE, SHIFT } from "../../runtime/tables.js";
import type { Column, EntryPoint, StateId, Tables } from "../../runtime/tables.js";
import type { Move } from "../../semantics/conflict.js";
import type { Cause } from "../../semantics/semantics.js";
import { Contexts } from "./contexts.js";
import { classColumn } from "../automaton/rules.js";
import type { Table } from "../table.js";

/** A token that the parser looks at. Its span counts only where tokens overlap and one must win. */
interface Lookahead {
  readonly terminal: Column;
  readonly span: string;
}

interface LrContext {
  /** The state before the node, and the token after it. */
  readonly state: StateId;
  readonly lookahead: Lookahead;
  /** The token that a deterministic scanner has chosen, and that the node must begin with. */
  readonly first?: Lookahead;
}

const OUTMATCHED: Cause = { reason: "a deterministic parser takes the longest token that it can" };
const NO_LOOKAHEAD: Cause = { reason: "the table has no such action" };
const keyOf = (token?: Lookahead): string => (token ? `${token.terminal} ${token.span}` : "");

/** Orders a parser's moves: the reductions that end at an offset come before the shift from there. */
export const timeOf = (move: "shift" | "reduce", offset: number): number =>
  2 * offset + (move === "shift" ? 1 : 0);

/** The forest must come from tables that `decidesByLookahead`, so that each reduction has one. */
export class ActionFilter implements Filter<Cause> {
  readonly #contexts = new Contexts<LrContext>(
    (it) => `${it.state}|${keyOf(it.lookahead)}|${keyOf(it.first)}`,
  );
  readonly rootContext: Context;
  readonly #scanner: ScannerlessScanner | undefined;
  readonly #firstTokens = new Map<NodeId, NodeId>();

  constructor(
    private readonly store: Store,
    private readonly table: Table,
    tables: Tables,
    entry: EntryPoint,
    /** Only the parser's moves up to this time count. See `timeOf`. */
    private readonly until = Infinity,
  ) {
    const { scanning, deterministic, errorColumn } = tables;
    if (deterministic && scanning.kind === "scannerless") {
      const matcher = new Matcher(scanning.dfa, store.meter);
      const isMixed = scanning.layouts.length > 1;
      const starts = isMixed
        ? new Gaps(scanning, matcher, store.meter)
        : new Starts(scanning, matcher);
      this.#scanner = new ScannerlessScanner(tables, scanning, store.meter, matcher, starts);
    }
    const lookahead = this.#token(entry.partial ? errorColumn : END_OF_INPUT, 0, 0);
    const { state } = entry;
    this.rootContext = this.#contexts.numberOf({ state, lookahead, first: this.#chosen(state, 0) });
  }

  visit(derivation: NodeId, context: Context, contexts: Context[]): Cause | undefined {
    const { store } = this;
    const { grammar } = this.table.spec;
    const around = this.#contexts.at(context);
    let { state, first } = around;
    for (let i = 0; i < store.arity(derivation); i++) {
      const child = store.child(derivation, i);
      if (store.isToken(child)) {
        if (timeOf("shift", store.start(child)) > this.until)
          return this.#ignoreRest(derivation, i, contexts);
        if (first && keyOf(first) !== keyOf(this.#tokenAt(child))) return OUTMATCHED;
        const cause = this.#causeAgainst("shift", state, store.terminal(child));
        if (cause) return cause;
        state = this.#after(state, store.terminal(child));
        first = this.#chosen(state, store.end(child));
        continue;
      }
      const next = this.#firstTokenFrom(derivation, i + 1);
      const lookahead = next === NO_NODE ? around.lookahead : this.#tokenAt(next);
      const begins = store.isEmpty(child) ? undefined : first;
      contexts[i] = this.#contexts.numberOf({ state, lookahead, first: begins });
      if (begins) first = undefined;
      if (store.isTail(child)) return this.#causeInScanning(first, around);
      const { lhs } = grammar.productions[store.production(child)];
      state = this.#after(state, classColumn(grammar, lhs.index));
    }
    if (timeOf("reduce", store.end(derivation)) > this.until) return undefined;
    const move = grammar.productions.at(store.production(derivation)) ?? "shift";
    return (
      this.#causeInScanning(first, around) ??
      this.#causeAgainst(move, state, around.lookahead.terminal)
    );
  }

  /** All the moves from this child on come too late to count, so any context will do. */
  #ignoreRest(derivation: NodeId, from: number, contexts: Context[]): undefined {
    for (let i = from; i < this.store.arity(derivation); i++) contexts[i] = this.rootContext;
    return undefined;
  }

  /** If the node has no more tokens, the one that the scanner chose must be the one after it. */
  #causeInScanning(chosen: Lookahead | undefined, { lookahead }: LrContext): Cause | undefined {
    return chosen && keyOf(chosen) !== keyOf(lookahead) ? OUTMATCHED : undefined;
  }

  #causeAgainst(move: Move, state: StateId, terminal: Column): Cause | undefined {
    const { rules, states } = this.table;
    const survives = this.table.actionsAt(state, terminal).some((action) => {
      if (kindOf(action) === REDUCE) return rules.rules[operandOf(action)].production === move;
      return move === "shift" && (kindOf(action) === SHIFT || kindOf(action) === ACCEPT);
    });
    if (survives) return undefined;
    const cell = states[state].contested.find((it) => it.terminal.index === terminal);
    return cell?.deleted.get(move) ?? NO_LOOKAHEAD;
  }

  #after(state: StateId, column: Column): StateId {
    return operandOf(this.table.actionsAt(state, column)[0]);
  }

  #chosen(state: StateId, at: number): Lookahead | undefined {
    const scanner = this.#scanner;
    if (!scanner) return undefined;
    scanner.end = at;
    scanner.read(Int32Array.of(state), 0, 1);
    return this.#token(scanner.terminal, scanner.start, scanner.end);
  }

  #token(terminal: Column, start: number, end: number): Lookahead {
    return { terminal, span: this.#scanner && terminal !== END_OF_INPUT ? `${start}-${end}` : "" };
  }

  #tokenAt(node: NodeId): Lookahead {
    return this.#token(this.store.terminal(node), this.store.start(node), this.store.end(node));
  }

  /** The first token of a derivation's children from `from` on, or `NO_NODE`. */
  #firstTokenFrom(derivation: NodeId, from: number): NodeId {
    const top = this.#firstNonEmpty(derivation, from);
    let node = this.#firstTokens.get(top) ?? top;
    while (node !== NO_NODE && !this.store.isToken(node)) node = this.#firstNonEmpty(node, 0);
    if (node !== top) this.#firstTokens.set(top, node);
    return node;
  }

  #firstNonEmpty(derivation: NodeId, from: number): NodeId {
    const { store } = this;
    for (let i = from; i < store.arity(derivation); i++)
      if (!store.isEmpty(store.child(derivation, i))) return store.child(derivation, i);
    return NO_NODE;
  }
}

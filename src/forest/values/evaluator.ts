/** A stack of values, on which actions run. The LR loop drives it, and so does each kind of fold. */

import type { Source } from "../../text/source.js";
import { IntList } from "../store/int-list.js";
import { lexedValue } from "../lexed.js";
import type { Meter } from "../store/meter.js";
import { MISSING } from "../store/store.js";
import type { ProductionInfo, Vocabulary } from "../vocabulary.js";
import type { Action, ActionError, Reduction } from "./actions.js";
import { CurrentReduction, type Focus, type Lookahead } from "./reduction.js";
import type { Resolved } from "./resolve.js";

/** Beside each value: `[start, end, what it is the value of]`. */
const MARK_WIDTH = 3;
const NODE = 0;
const TOKEN = 1;
export const MISSING_TOKEN = 2;

export type { Lookahead };

export class Evaluator implements Focus {
  readonly vocabulary: Vocabulary;
  readonly source: Source;
  readonly values: unknown[] = [];
  parser: Lookahead | undefined;
  knowsLeft = true;
  failure: ActionError | undefined;
  head = 0;
  slot = 0;
  length = 0;
  start = 0;
  end = 0;
  readonly node: Reduction = new CurrentReduction(this);

  readonly #marks: IntList;
  readonly #actions: readonly (Action | undefined)[];
  readonly #tokenActions: readonly (Action | undefined)[];
  /** For each production, whether it makes a node that the author defined. */
  readonly #plain: Uint8Array;
  readonly #separated: ReadonlySet<string>;

  constructor(
    { vocabulary, productions, terminals }: Resolved,
    meter: Meter,
    readonly context: unknown,
  ) {
    this.vocabulary = vocabulary;
    this.source = meter.source;
    this.#marks = new IntList(meter.anew());
    this.#actions = productions;
    this.#tokenActions = terminals;
    this.#plain = new Uint8Array(productions.length);
    const separated = (this.#separated = new Set<string>());
    vocabulary.productions.forEach(({ shape, symbol, separators }, production) => {
      if (shape === "node") this.#plain[production] = 1;
      if (separators) separated.add(symbol);
    });
  }

  reserve(slots: number): void {
    if (slots <= this.values.length) return;
    this.#marks.extend(slots * MARK_WIDTH - this.#marks.size);
    while (this.values.length < slots) this.values.push(undefined);
  }

  startOf(slot: number): number {
    return this.#marks.data[slot * MARK_WIDTH];
  }

  endOf(slot: number): number {
    return this.#marks.data[slot * MARK_WIDTH + 1];
  }

  kindOf(slot: number): number {
    return this.#marks.data[slot * MARK_WIDTH + 2];
  }

  isMissing(slot: number): boolean {
    return this.kindOf(slot) === MISSING_TOKEN;
  }

  put(slot: number, value: unknown, start: number, end: number, kind: number): void {
    const marks = this.#marks.data;
    this.values[slot] = value;
    marks[slot * MARK_WIDTH] = start;
    marks[slot * MARK_WIDTH + 1] = end;
    marks[slot * MARK_WIDTH + 2] = kind;
  }

  /** A token of a finished parse. */
  shiftStored(slot: number, terminal: number, start: number, end: number): void {
    const lexed = lexedValue(this.source, terminal, start, end);
    const value = lexed === undefined ? textOf(this.source.text, start, end) : lexed;
    this.shift(slot, terminal, start, end, value);
  }

  shift(slot: number, terminal: number, start: number, end: number, value: unknown): void {
    const action = this.#tokenActions[terminal & ~MISSING];
    if (action !== undefined) {
      this.focus(~terminal, slot, 0, start, end);
      value = action(this.node, value);
    }
    this.put(slot, value, start, end, terminal < MISSING ? TOKEN : MISSING_TOKEN);
  }

  /** Replaces `length` values from `slot` on by one. If they have no text, it stands at `emptyAt`. */
  reduce(slot: number, production: number, length: number, emptyAt: number): void {
    const action = this.#actions[production];
    const plain = this.#plain[production] === 1;
    const marks = this.#marks.data;
    let first = slot * MARK_WIDTH;
    if (action === undefined && length === 1 && plain) {
      marks[first + 2] = NODE;
      return;
    }
    let last = first + (length - 1) * MARK_WIDTH;
    while (first <= last && marks[first] === marks[first + 1]) first += MARK_WIDTH;
    while (first < last && marks[last] === marks[last + 1]) last -= MARK_WIDTH;
    const start = first <= last ? marks[first] : emptyAt;
    const end = first <= last ? marks[last + 1] : emptyAt;
    this.focus(production, slot, length, start, end);
    if (plain && action !== undefined)
      this.put(slot, this.#call(action, slot, length), start, end, NODE);
    else {
      const info = this.vocabulary.productions[production];
      const kind = info.shape !== "token" ? NODE : this.node.missing ? MISSING_TOKEN : TOKEN;
      this.put(slot, this.#gather(info, action), start, end, kind);
    }
  }

  /** A lexical in a tree, which has kept the nodes that it holds and not the text between them. */
  reduceLexical(
    slot: number,
    production: number,
    length: number,
    start: number,
    end: number,
  ): void {
    this.focus(production, slot, length, start, end);
    const value = this.#gather(this.vocabulary.productions[production], this.#actions[production]);
    this.put(slot, value, start, end, TOKEN);
  }

  focus(head: number, slot: number, length: number, start: number, end: number): void {
    this.head = head;
    this.slot = slot;
    this.length = length;
    this.start = start;
    this.end = end;
  }

  /** Spreading would make an array for each reduction. */
  #call(action: Action, at: number, length: number): unknown {
    const { node, values } = this;
    switch (length) {
      case 0:
        return action(node);
      case 1:
        return action(node, values[at]);
      case 2:
        return action(node, values[at], values[at + 1]);
      case 3:
        return action(node, values[at], values[at + 1], values[at + 2]);
      case 4:
        return action(node, values[at], values[at + 1], values[at + 2], values[at + 3]);
      case 5:
        return action(
          node,
          values[at],
          values[at + 1],
          values[at + 2],
          values[at + 3],
          values[at + 4],
        );
      default:
        return action(node, ...values.slice(at, at + length));
    }
  }

  /** The value of a regular symbol, of a lexical, or of a production that has no action. */
  #gather({ shape, rule }: ProductionInfo, action: Action | undefined): unknown {
    const { slot, length } = this;
    const children = this.values.slice(slot, slot + length);
    switch (shape) {
      case "list":
        // A list's one symbol is its spine, on which elements and separators take turns.
        return this.#separated.has(rule) ? children.filter((_, i) => i % 2 === 0) : children;
      case "sequence":
        return children;
      case "token": {
        const { text } = this.node;
        const isNode = (_: unknown, i: number): boolean => this.kindOf(slot + i) === NODE;
        return action ? action(this.node, text, children.filter(isNode)) : text;
      }
      default:
        return length > 1 ? children : children[0];
    }
  }
}

/** Most tokens are one character, and indexing finds those ready made. */
export function textOf(text: string, start: number, end: number): string {
  return end - start === 1 ? text[start] : text.slice(start, end);
}

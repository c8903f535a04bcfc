/** A stack of values, on which actions run. The LR loop drives it, and so does each kind of fold. */

import type { Source } from "../../text/source.js";
import { lexedValue } from "../lexed.js";
import type { Meter } from "../store/meter.js";
import { giveBack, takeSpare } from "../store/spare.js";
import { MISSING } from "../store/store.js";
import { LEAVE, type Cursor, type Step } from "../trees/cursor.js";
import type { ProductionInfo, Vocabulary } from "../vocabulary.js";
import type { Action, ActionError, Reduction } from "./actions.js";
import { CurrentReduction, type ValueStack, type Lookahead } from "./reduction.js";
import { CALL, FORWARD, type Resolved } from "./resolve.js";

/** Beside each value: `[start, end, what it is the value of]`. */
const MARK_WIDTH = 3;
const NODE = 0;
const TOKEN = 1;
export const MISSING_TOKEN = 2;

export type { Lookahead };

const NO_VALUES: readonly unknown[] = Array.from({ length: 16 });

export class Evaluator implements ValueStack {
  readonly vocabulary: Vocabulary;
  readonly source: Source;
  readonly values = NO_VALUES.slice();
  parser: Lookahead | undefined;
  knowsLeft = true;
  failure: ActionError | undefined;
  head = 0;
  slot = 0;
  length = 0;
  start = 0;
  end = 0;
  readonly node: Reduction = new CurrentReduction(this);

  readonly kinds: Uint8Array;
  #marks = takeSpare();
  readonly #meter: Meter;
  readonly #actions: readonly (Action | undefined)[];
  readonly #tokenActions: readonly (Action | undefined)[];
  readonly #astBuilders: Resolved["astBuilders"];

  constructor(
    { vocabulary, kinds, productions, terminals, astBuilders }: Resolved,
    meter: Meter,
    readonly context: unknown,
  ) {
    this.vocabulary = vocabulary;
    this.source = meter.source;
    this.kinds = kinds;
    this.#meter = meter.anew();
    this.#actions = productions;
    this.#tokenActions = terminals;
    this.#astBuilders = astBuilders;
  }

  /** Gives the value in a slot, as the last thing that the evaluator does. */
  finish(slot: number): unknown {
    this.#marks = giveBack(this.#marks);
    return this.values[slot];
  }

  reserve(slots: number): void {
    if (slots > this.values.length) this.#grow(slots);
  }

  #grow(slots: number): void {
    if (slots * MARK_WIDTH > this.#marks.length)
      this.#marks = this.#meter.grow(this.#marks, slots * MARK_WIDTH);
    while (this.values.length < slots) this.values.push(undefined);
  }

  startOf(slot: number): number {
    return this.#marks[slot * MARK_WIDTH];
  }

  endOf(slot: number): number {
    return this.#marks[slot * MARK_WIDTH + 1];
  }

  kindOf(slot: number): number {
    return this.#marks[slot * MARK_WIDTH + 2];
  }

  isMissing(slot: number): boolean {
    return this.kindOf(slot) === MISSING_TOKEN;
  }

  put(slot: number, value: unknown, start: number, end: number, kind: number): void {
    const marks = this.#marks;
    this.values[slot] = value;
    marks[slot * MARK_WIDTH] = start;
    marks[slot * MARK_WIDTH + 1] = end;
    marks[slot * MARK_WIDTH + 2] = kind;
  }

  /** Shifts the token that a cursor is at, or reduces the node that it is leaving. */
  follow({ store, node, slot, length }: Cursor, step: Step): void {
    this.reserve(slot + 1);
    // An empty node stays where the parser made it, as it does for actions that run during a parse.
    const start = store.start(node);
    if (step === LEAVE) this.reduce(slot, store.production(node), length, start);
    else this.shiftStored(slot, store.markedTerminal(node), start, store.end(node));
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

  /** Replaces `length` values from `slot` on by one. If there are none, it stands at `emptyAt`. */
  reduce(slot: number, production: number, length: number, emptyAt: number): void {
    const kind = this.kinds[production];
    const marks = this.#marks;
    const mark = slot * MARK_WIDTH;
    if (kind === FORWARD && length === 1) {
      marks[mark + 2] = NODE;
      return;
    }
    let start = emptyAt;
    let end = emptyAt;
    if (length > 0) {
      let first = mark;
      let last = mark + (length - 1) * MARK_WIDTH;
      while (last > first && marks[last] === marks[last + 1]) last -= MARK_WIDTH;
      while (first < last && marks[first] === marks[first + 1]) first += MARK_WIDTH;
      start = marks[first];
      end = marks[last + 1];
    }
    this.focus(production, slot, length, start, end);
    if (kind !== CALL) return this.#reduceWithoutAction(production);
    this.put(slot, this.#call(this.#actions[production]!, slot, length), start, end, NODE);
  }

  #reduceWithoutAction(production: number): void {
    const { slot, start, end } = this;
    const info = this.vocabulary.productions[production];
    if (info.shape === "token") {
      const kind = this.node.missing ? MISSING_TOKEN : TOKEN;
      return this.put(slot, this.#lexical(production), start, end, kind);
    }
    const value = this.#astBuilders ? this.#astBuilders[production](this) : this.gather(info);
    this.put(slot, value, start, end, NODE);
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
    this.put(slot, this.#lexical(production), start, end, TOKEN);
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

  gather({ shape, rule }: ProductionInfo): unknown {
    const { slot, length, values } = this;
    if (shape !== "list" && shape !== "sequence" && length <= 1)
      return length === 1 ? values[slot] : undefined;
    const children = values.slice(slot, slot + length);
    // A list's one symbol is its spine, on which elements and separators take turns.
    const isSeparated =
      shape === "list" && length > 1 && separatedSpines(this.vocabulary).has(rule);
    return isSeparated ? children.filter((_, i) => i % 2 === 0) : children;
  }

  #lexical(production: number): unknown {
    const { slot, length, node } = this;
    const action = this.#actions[production];
    if (!action) return node.text;
    const children = this.values.slice(slot, slot + length);
    return action(
      node,
      node.text,
      children.filter((_, i) => this.kindOf(slot + i) === NODE),
    );
  }
}

const spinesByVocabulary = new WeakMap<Vocabulary, ReadonlySet<string>>();

function separatedSpines(vocabulary: Vocabulary): ReadonlySet<string> {
  if (!spinesByVocabulary.has(vocabulary)) {
    const spines = vocabulary.productions.filter(({ separators }) => separators);
    spinesByVocabulary.set(vocabulary, new Set(spines.map(({ symbol }) => symbol)));
  }
  return spinesByVocabulary.get(vocabulary)!;
}

/** Most tokens are one character, and indexing finds those ready made. */
export function textOf(text: string, start: number, end: number): string {
  return end - start === 1 ? text[start] : text.slice(start, end);
}

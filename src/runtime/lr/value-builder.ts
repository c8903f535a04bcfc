/** Runs actions as the LR loop reduces, and builds no tree. */

import type { IntList } from "../../forest/store/int-list.js";
import type { Reduction } from "../../forest/values/actions.js";
import type { Evaluator, Lookahead } from "../../forest/values/evaluator.js";
import type { Builder } from "./builder.js";
import type { Scanner } from "../scanning/scanner.js";
import { END_OF_INPUT, type Column } from "../tables.js";

export class ValueBuilder implements Builder, Lookahead {
  /** The states of the stack, for an action that asks for a lookahead before the loop does. */
  states!: IntList;
  /** Only yacc's recovery has a state for `errok` to end. */
  recovery: { errok?(): void } | undefined;

  constructor(
    readonly evaluator: Evaluator,
    private readonly scanner: Scanner,
  ) {
    evaluator.parser = this;
  }

  reserve(slots: number): void {
    this.evaluator.reserve(slots);
  }

  shift(slot: number, terminal: Column, start: number, end: number): void {
    const { scanner } = this;
    // `error` and `catch` are shifted in front of the lookahead.
    const value = terminal === scanner.terminal ? scanner.value() : "";
    this.evaluator.shift(slot, terminal, start, end, value);
  }

  reduce(slot: number, production: number, length: number): void {
    this.evaluator.reduce(slot, production, length, this.scanner.emptyAt);
  }

  /** Only scannerless tables have guards, and those build a forest. */
  admits(): boolean {
    return true;
  }

  admitsRoot(): boolean {
    return true;
  }

  get lookahead(): Reduction["lookahead"] {
    const { scanner } = this;
    if (!this.#read()) return undefined;
    const { start, end, source, tables } = scanner;
    const { terminal, text } = scanner.found();
    const token = tables.vocabulary.terminals[terminal] ?? text;
    return { token, text, value: scanner.value(), start, end, ...source.position(start) };
  }

  discard(): void {
    if (this.#read() && this.scanner.terminal !== END_OF_INPUT) this.scanner.consume();
  }

  reread(): void {
    if (this.scanner.terminal !== this.scanner.unread) this.scanner.putBack();
  }

  errok(): void {
    this.recovery?.errok?.();
  }

  clearin(): void {
    if (this.scanner.terminal !== this.scanner.unread) this.discard();
  }

  #read(): boolean {
    const { scanner, evaluator } = this;
    const top = evaluator.slot + evaluator.length - 1;
    return scanner.terminal !== scanner.unread || scanner.read(this.states.data, top, top + 1);
  }
}

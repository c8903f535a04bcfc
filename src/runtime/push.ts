/** A parse that is given its tokens, and does not ask for them. */

import { resolveActions } from "../forest/values/resolve.js";
import { CoppiceError } from "../text/diagnostic.js";
import type { Evaluation, ParseResult, PushOptions, PushParser } from "./api.js";
import type { Machine } from "./machine.js";
import { Parse, released } from "./parse.js";
import { NOT_YET, type Input, type InputToken } from "./tokens/lexers.js";

type Pushed = InputToken | string | undefined | typeof NOT_YET;

export class Pusher implements PushParser<ParseResult | Evaluation> {
  readonly #parse: Parse;
  readonly #terminals: readonly string[];
  readonly #evaluates: boolean;
  /** What the parser is given when it next asks. `undefined` is the end of input. */
  #next: Pushed = NOT_YET;
  /** Set while the parser runs, and left so if something threw. */
  #busy = false;
  #result: ParseResult | Evaluation | undefined;

  constructor(machine: Machine, options: PushOptions<unknown, unknown>) {
    const { vocabulary } = machine.tables;
    const next = (): IteratorResult<Pushed> => {
      const value = this.#next;
      if (value === undefined) return { done: true, value };
      this.#next = NOT_YET;
      return { value };
    };
    this.#terminals = vocabulary.terminals;
    this.#evaluates = options.actions !== undefined;
    const actions = this.#evaluates ? resolveActions(vocabulary, options.actions) : undefined;
    const tokens = { [Symbol.iterator]: () => ({ next }) } as Input;
    this.#parse = new Parse(machine, tokens, options, actions);
    this.#advance(NOT_YET);
  }

  expected(): string[] {
    this.#requireRest();
    if (this.#parse.status !== "waiting") return [];
    return this.#parse.expected().map((column) => this.#terminals[column]);
  }

  write(token: InputToken | string): boolean {
    if (this.#result)
      throw new CoppiceError("a token was written after `end`: begin again with `push`");
    if (token === undefined || token === null)
      throw new CoppiceError("`write` needs a token: use `end` to end the input");
    this.#advance(token);
    return this.#parse.status === "waiting";
  }

  end(): ParseResult | Evaluation {
    this.#advance(undefined);
    return (this.#result ??= this.#evaluates
      ? this.#parse.evaluation()
      : released(this.#parse.result()));
  }

  #advance(next: Pushed): void {
    this.#requireRest();
    if (this.#parse.status !== "waiting") return;
    this.#next = next;
    this.#busy = true;
    this.#parse.advance();
    this.#busy = false;
  }

  #requireRest(): void {
    if (!this.#busy) return;
    throw new CoppiceError(
      "this parse is still running, or an exception has ended it: begin another with `push`",
    );
  }
}

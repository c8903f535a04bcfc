/** One parse from beginning to end: its scanner, its builder, and what comes of it. */

import type { PackedForest } from "../forest/forest.js";
import { SingleForest } from "../forest/single.js";
import { Store } from "../forest/store/store.js";
import type { ActionError } from "../forest/values/actions.js";
import { Evaluator } from "../forest/values/evaluator.js";
import type { Resolved } from "../forest/values/resolve.js";
import { oneOf } from "../text/options.js";
import type { Evaluation, EvaluateOptions, ParseResult } from "./api.js";
import { ForestBuilder } from "./lr/builder.js";
import { Driver, type Status } from "./lr/driver.js";
import type { Machine, Opened } from "./parts.js";
import type { ParseError } from "./syntax-error.js";
import type { EntryPoint, Tables } from "./tables.js";
import type { Input } from "./tokens/lexers.js";
import type { ValueBuilder } from "./lr/value-builder.js";

interface StoredResult extends ParseResult {
  readonly forest: SingleForest | undefined;
}

export interface PackedResult extends ParseResult {
  readonly forest: PackedForest | undefined;
}

export class Run {
  status: Status = "waiting";
  readonly driver: Driver;
  readonly #Forest: typeof SingleForest;
  readonly #opened: Opened;
  readonly #builder: ForestBuilder | ValueBuilder;

  constructor(
    { tables, scanning, glr }: Machine,
    input: Input,
    private readonly options: EvaluateOptions,
    private readonly actions?: Resolved,
  ) {
    const entry = entryPoint(tables, options.start);
    const { ValueBuilder, recoveryFor } = scanning;
    const direct = actions && ValueBuilder && neverForks(tables, entry);
    if (direct && !tables.deterministic) tables = { ...tables, deterministic: true };
    this.#opened = scanning.open(tables, input, options, !direct);
    const { meter, scanner, guardsFor } = this.#opened;
    let builder;
    if (direct) builder = new ValueBuilder(new Evaluator(actions, meter, options.context), scanner);
    else {
      const store = new Store(tables.vocabulary, meter);
      builder = new ForestBuilder(store, scanner, guardsFor?.(store));
    }
    const { onError } = options;
    this.driver = new Driver({
      entry,
      scanner,
      builder,
      meter,
      Glr: glr?.Glr,
      recoveryFor,
      onError,
    });
    if ("evaluator" in builder) builder.states = this.driver.stack.states;
    this.#builder = builder;
    this.#Forest = glr?.Forest ?? SingleForest;
  }

  /** Goes on until the parse is over, or a token has yet to be pushed. */
  advance(): this {
    const builder = this.#builder;
    const { scanner, close } = this.#opened;
    this.status = "failed";
    try {
      this.status = this.driver.advance();
    } catch (error) {
      const failures = ["evaluator" in builder && builder.evaluator.failure, scanner.failure];
      if (!error || !failures.includes(error as ActionError)) throw error;
      this.driver.errors.push(errorOf(error as ActionError));
    } finally {
      if (this.status !== "waiting") close?.();
    }
    return this;
  }

  result(): StoredResult {
    const builder = this.#builder as ForestBuilder;
    const { driver } = this;
    if (this.status !== "accepted") return { forest: undefined, errors: driver.errors };
    const root = builder.root(driver.parses(builder));
    return { forest: new this.#Forest(builder.store, root), errors: driver.errors };
  }

  evaluation(): Evaluation {
    const builder = this.#builder;
    if (builder instanceof ForestBuilder) return folded(this.result(), this.actions!, this.options);
    const { errors, stack } = this.driver;
    if (this.status !== "accepted") return { parsed: false, value: undefined, errors };
    return { parsed: true, value: builder.evaluator.values[stack.top], errors };
  }
}

/** Actions have effects that no fork could take back, so this must be known before any of them runs. */
function neverForks({ deterministic, forks }: Tables, { partial }: EntryPoint): boolean {
  return deterministic || (forks.length === 0 && !partial);
}

/** A forest outlives its parse, and so the parse's deadline and signal. */
export function released<R extends StoredResult>(result: R): R {
  result.forest?.store.meter.budget.release();
  return result;
}

export function folded(
  { forest, errors }: StoredResult,
  actions: Resolved,
  options: EvaluateOptions,
): Evaluation {
  if (!forest) return { parsed: false, value: undefined, errors };
  const evaluator = new Evaluator(actions, forest.store.meter, options.context);
  try {
    return { parsed: true, value: forest.foldWith(evaluator, options), errors };
  } catch (error) {
    if (!evaluator.failure || error !== evaluator.failure) throw error;
    return { parsed: false, value: undefined, errors: [...errors, errorOf(evaluator.failure)] };
  }
}

/** No token is at fault where an action or a lexer calls `fail`. */
function errorOf({ diagnostic }: ActionError): ParseError {
  return { ...diagnostic, found: "", expected: [] };
}

export function entryPoint({ entries }: Tables, start: string | undefined): EntryPoint {
  if (start === undefined) return entries[0];
  const entry =
    entries.find(({ name }) => name === start) ?? entries.find(({ symbol }) => symbol === start);
  const names = (): string[] => entries.map(({ name }) => name);
  return entry ?? (oneOf("entry point", start, names()) as never);
}

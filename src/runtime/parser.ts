/** A parser over finished tables. */

import { resolveActions } from "../forest/values/resolve.js";
import type { Evaluation, EvaluateOptions, ParseOptions, RuntimeParser } from "./api.js";
import type { PushOptions, PushParser, PushResult } from "./api.js";
import { Pusher } from "./push.js";
import { Run, type PackedResult } from "./run.js";
import type { Tables } from "./tables.js";
import { supplyFor, type Input } from "./tokens/lexers.js";

export type { ParseOptions, ParseResult } from "./api.js";
export { entryPoint, meterFor, type PackedResult } from "./run.js";

export function parseWith(tables: Tables, input: Input, options: ParseOptions = {}): PackedResult {
  const run = new Run(tables, supplyFor(tables, input, options), options);
  run.advance();
  return run.result();
}

export function evaluateWith(
  tables: Tables,
  input: Input,
  actions: unknown,
  options: EvaluateOptions = {},
): Evaluation {
  const resolved = resolveActions(tables.vocabulary, actions);
  const run = new Run(tables, supplyFor(tables, input, options), options, resolved);
  run.advance();
  return run.evaluation();
}

export function pushWith<A>(
  tables: Tables,
  options: PushOptions<unknown, A>,
): PushParser<PushResult<A>> {
  return new Pusher(tables, options) as PushParser<unknown> as PushParser<PushResult<A>>;
}

/** A forest outlives its parse, and so the parse's deadline and signal. */
export function released(result: PackedResult): PackedResult {
  result.forest?.store.meter.budget.release();
  return result;
}

/** `tables` is asked only when they are first needed. */
export function parserOver(tables: () => Tables, start: string): RuntimeParser {
  const settled = <O extends ParseOptions>(options?: O): O =>
    ({ ...options, start: options?.start ?? start }) as O;
  return {
    parse: (input, options) => released(parseWith(tables(), input, settled(options))),
    evaluate: (input, actions, options) => evaluateWith(tables(), input, actions, settled(options)),
    push: (options) => pushWith(tables(), settled(options)),
  };
}

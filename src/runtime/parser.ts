/** Parses with finished tables, or with those that a generated module has stored. */

import { resolveActions } from "../forest/values/resolve.js";
import type { Evaluation, EvaluateOptions, ParseOptions, RuntimeParser } from "./api.js";
import type { PushOptions, PushParser, PushResult } from "./api.js";
import {
  machineFor,
  takesNoTokens,
  type GlrPart,
  type Machine,
  type ScanningPart,
} from "./parts.js";
import { released, Run, type PackedResult } from "./run.js";
import { checkFormat, decode } from "./stored/decode.js";
import type { StoredTables } from "./stored/format.js";
import type { Tables } from "./tables.js";
import type { Input } from "./tokens/lexers.js";

export type { ParseOptions, ParseResult } from "./api.js";
export { meterFor } from "./parts.js";
export { entryPoint, type PackedResult } from "./run.js";

export function parseWith(tables: Tables, input: Input, options: ParseOptions = {}): PackedResult {
  return new Run(machineFor(tables), input, options).advance().result() as PackedResult;
}

export function evaluateOn(
  machine: Machine,
  input: Input,
  actions: unknown,
  options: EvaluateOptions,
): Evaluation {
  const resolved = resolveActions(machine.tables.vocabulary, actions);
  return new Run(machine, input, options, resolved).advance().evaluation();
}

export function pushOn<A>(
  machine: Machine,
  options: PushOptions<unknown, A>,
): PushParser<PushResult<A>> {
  const { Pusher } = machine.scanning;
  if (!Pusher) throw takesNoTokens();
  return new Pusher(machine, options) as PushParser<unknown> as PushParser<PushResult<A>>;
}

/** For generated modules: gives the parser for each entry point. Tables are decoded on first use. */
export function loadTables(
  stored: StoredTables,
  scanning: ScanningPart,
  glr?: GlrPart,
): (start: string) => RuntimeParser {
  checkFormat(stored);
  let loaded: Machine | undefined;
  const machine = (): Machine =>
    (loaded ??= { tables: decode(stored, scanning.decode), scanning, glr });
  return (start) => {
    const settled = <O extends ParseOptions>(options?: O): O =>
      ({ ...options, start: options?.start ?? start }) as O;
    return {
      parse: (input, options) =>
        released(new Run(machine(), input, settled(options)).advance().result()),
      evaluate: (input, actions, options) =>
        evaluateOn(machine(), input, actions, settled(options)),
      push: (options) => pushOn(machine(), settled(options)),
    };
  };
}

/** A parser over finished tables: those that the library builds, or that a generated module stores. */

import type { Actions } from "../forest/values/actions.js";
import { astActions, type Ast } from "../forest/values/ast.js";
import { resolveActions, type Resolved } from "../forest/values/resolve.js";
import type { Vocabulary } from "../forest/vocabulary.js";
import { CoppiceError } from "../text/diagnostic.js";
import type { Evaluation, EvaluateOptions, ParseOptions, RuntimeParser } from "./api.js";
import type { AstOptions, PushOptions, PushParser, PushResult } from "./api.js";
import type { CompleteOptions, Completions, RepairedResult } from "./api.js";
import { complete } from "./complete.js";
import type { GlrPart, Machine, ScanningPart } from "./machine.js";
import { Parse, released, type StoredResult } from "./parse.js";
import { evaluateRepaired } from "./repair/evaluate.js";
import { parseRepaired } from "./repair/repair.js";
import { specimensOf } from "./specimens.js";
import { checkFormat, decode } from "./stored/decode.js";
import type { StoredTables } from "./stored/format.js";
import type { Input } from "./tokens/lexers.js";

export type { ParseOptions, ParseResult } from "./api.js";
export type { PackedResult } from "./parse.js";
export { meterFor, parseWith } from "./parts.js";

type AnyOptions = EvaluateOptions & PushOptions<unknown, unknown>;

export type Resolve = (vocabulary: Vocabulary) => Resolved;

/** For `coppice/codemirror`. It is registered, so that the package's two copies agree on it. */
export const MACHINE = Symbol.for("coppice.machine");

/** A quarter of a generated parser's bundle, which a module may therefore do without. */
export const repairPart = { parseRepaired, evaluateRepaired, complete };

/** Its methods are properties, so that they also work when they are taken off the parser. */
export class TableParser<Result extends StoredResult = StoredResult> implements RuntimeParser {
  readonly #machine: () => Machine;
  readonly #defaults: Pick<ParseOptions, "start" | "limits">;
  readonly #repairPart: typeof repairPart | undefined;
  /** Only held, so that V8 keeps its optimised code between parses. */
  #specimens: unknown;

  /** The machine is asked for at each parse, so that tables can be made on first use. */
  constructor(
    machine: () => Machine,
    defaults: Pick<ParseOptions, "start" | "limits">,
    repair?: typeof repairPart,
  ) {
    this.#repairPart = repair;
    this.#machine = machine;
    this.#defaults = defaults;
  }

  readonly parse = (<C>(input: Input, given?: ParseOptions<C>): Result => {
    const options = this.#withDefaults(given);
    if (!options.repair) return released(this.toForest(input, options));
    return released(this.#repair.parseRepaired(this.#machine(), input, options).result as Result);
  }) as (<C>(
    input: Input,
    options: ParseOptions<C> & { repair: true },
  ) => Result & RepairedResult) &
    (<C>(input: Input, options?: ParseOptions<C>) => Result);

  readonly evaluate = <C>(
    input: Input,
    actions: Actions<C>,
    options?: EvaluateOptions<C>,
  ): Evaluation =>
    this.#evaluate(input, (names) => resolveActions(names, actions), this.#withDefaults(options));

  readonly ast = <C>(input: Input, options?: AstOptions<C>): Evaluation<Ast> => {
    const isFed = typeof input !== "string" || options?.lexer !== undefined;
    const eagerly = this.#withDefaults<{ eager?: boolean } & AstOptions<C>>(options);
    eagerly.eager = true;
    return this.#evaluate(input, (names) => astActions(names, isFed), eagerly) as Evaluation<Ast>;
  };

  readonly complete = <C>(
    text: string,
    offset: number,
    options?: CompleteOptions<C>,
  ): Completions =>
    this.#repair.complete(this.#machine(), text, offset, this.#withDefaults(options));

  readonly push = <C, A extends Actions<C> | undefined = undefined>(
    options?: PushOptions<C, A>,
  ): PushParser<PushResult<A>> => {
    const machine = this.#machine();
    return machine.scanning.push(machine, this.#withDefaults(options)) as PushParser<PushResult<A>>;
  };

  [MACHINE](): Machine {
    return this.#machine();
  }

  protected toForest(input: Input, options: ParseOptions): Result {
    return new Parse(this.#running(), input, options).advance().result() as Result;
  }

  protected toValue(input: Input, resolve: Resolve, options: EvaluateOptions): Evaluation {
    const machine = this.#running();
    const actions = resolve(machine.tables.vocabulary);
    let parse = new Parse(machine, input, options, actions).advance();
    if (parse.gaveUp)
      parse = new Parse(machine, input, { ...options, eager: false }, actions).advance();
    return parse.evaluation();
  }

  #evaluate(input: Input, resolve: Resolve, options: EvaluateOptions): Evaluation {
    if (!options.repair) return this.toValue(input, resolve, options);
    const machine = this.#machine();
    return this.#repair.evaluateRepaired(
      machine,
      input,
      resolve(machine.tables.vocabulary),
      options,
    );
  }

  get #repair(): typeof repairPart {
    if (this.#repairPart) return this.#repairPart;
    throw new CoppiceError(
      "this parser was generated with `--no-repair`, so it cannot repair or complete",
    );
  }

  #running(): Machine {
    const machine = this.#machine();
    if (!this.#specimens) this.#specimens = specimensOf(machine);
    return machine;
  }

  /**
   * Not by a spread: V8 forgets the hidden class of its result at each full collection, and with it
   * the optimised code that sets up a parse, which is half of a short one.
   */
  #withDefaults<O extends ParseOptions>(options: O | undefined): O {
    const given: AnyOptions = options ?? {};
    const { start, limits } = this.#defaults;
    return {
      start: given.start ?? start,
      limits: limits ? { ...limits, ...given.limits } : given.limits,
      signal: given.signal,
      deadline: given.deadline,
      name: given.name,
      onError: given.onError,
      repair: given.repair,
      lexer: given.lexer,
      skip: given.skip,
      context: given.context,
      merge: given.merge,
      eager: given.eager,
      actions: given.actions,
    } satisfies Record<keyof AnyOptions, unknown> as AnyOptions as O;
  }
}

type ParserFor = (start: string) => RuntimeParser;

/** For generated modules: gives the parser for each entry point. Tables are decoded on first use. */
export function loadTables(stored: StoredTables, scanning: ScanningPart, glr?: GlrPart): ParserFor {
  return load(stored, scanning, glr, repairPart);
}

/** For generated modules: the same, for `--no-repair`. */
export function loadTablesWithoutRepair(
  stored: StoredTables,
  scanning: ScanningPart,
  glr?: GlrPart,
): ParserFor {
  return load(stored, scanning, glr);
}

function load(
  stored: StoredTables,
  scanning: ScanningPart,
  glr?: GlrPart,
  repair?: typeof repairPart,
): ParserFor {
  checkFormat(stored);
  let loaded: Machine | undefined;
  const machine = (): Machine =>
    (loaded ??= { tables: decode(stored, scanning.decode), scanning, glr });
  return (start) => new TableParser(machine, { start }, repair);
}

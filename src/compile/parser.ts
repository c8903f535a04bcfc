/** The library's parser: an engine, a route, and errors that name the declaration at fault. */

import type { Actions } from "../forest/values/actions.js";
import { resolveActions } from "../forest/values/resolve.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Evaluation, EvaluateOptions, ParseOptions } from "../runtime/api.js";
import type { PushOptions, PushParser, PushResult, RuntimeParser } from "../runtime/api.js";
import { evaluateOn, pushOn } from "../runtime/parser.js";
import { machineFor } from "../runtime/parts.js";
import { folded, released, type PackedResult } from "../runtime/run.js";
import { blamed, type ParseError } from "../runtime/syntax-error.js";
import type { Input } from "../runtime/tokens/lexers.js";
import { replayable } from "../runtime/tokens/replay.js";
import { cycleWarnings } from "../semantics/cycles.js";
import type { Cause } from "../semantics/semantics.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { Budget, LimitError } from "../text/limits.js";
import { oneOf } from "../text/options.js";
import { blameFor } from "./assemble.js";
import { Engine, type EngineOptions, type Sifting } from "./engine.js";

export const ROUTES = ["table", "forest"] as const;
export type Route = (typeof ROUTES)[number];

export interface ParserOptions extends EngineOptions {
  /** Do declarations delete actions from the table (the default), or filter the forest? */
  readonly via?: Route;
}

export interface Parser extends RuntimeParser {
  /** What is doubtful about the declarations under this semantics. See also `Grammar.warnings`. */
  readonly warnings: readonly Diagnostic[];
}

/** A second parse that only looks for the cause of an error may take this many steps. */
const WORK_FOR_BLAME = 1_000_000;
/** Where it would only add a note, it is made only if it and the table that it needs are cheap. */
const TEXT_FOR_NOTES = 10_000;
const STATES_FOR_NOTES = 2_000;

export function createParser(grammar: Grammar, options: ParserOptions = {}): Parser {
  return new GrammarParser(grammar, options);
}

export class GrammarParser implements Parser {
  readonly engine: Engine;
  readonly warnings: readonly Diagnostic[];
  readonly #route: Route;

  constructor(
    grammar: Grammar,
    private readonly options: ParserOptions,
  ) {
    this.#route = oneOf("route", options.via ?? "table", ROUTES);
    this.engine = new Engine(grammar, options);
    const { order, semantics, budget } = this.engine.spec;
    this.warnings =
      semantics === "none" || grammar.priorities.length === 0 ? [] : cycleWarnings(order);
    // Tables are built now, so that their cost and their errors come where a caller expects them.
    void (this.#route === "table" ? this.engine.tables : this.engine.wholeTables);
    budget.release();
  }

  parse<C>(input: Input, given: ParseOptions<C> = {}): PackedResult {
    return released(this.#parse(input, this.#settled(given)));
  }

  evaluate<C>(input: Input, actions: Actions<C>, given: EvaluateOptions<C> = {}): Evaluation {
    const options = this.#settled(given);
    if (this.#route === "forest") {
      const resolved = resolveActions(this.engine.wholeTables.vocabulary, actions);
      return folded(this.#parse(input, options), resolved, options);
    }
    const run = (chosen: typeof options): Evaluation =>
      evaluateOn(machineFor(this.engine.tables), input, actions, chosen);
    return this.#byTable(input, options, run);
  }

  /** Pushed tokens always go by the table route, which alone can say what may come next. */
  push<C, A extends Actions<C> | undefined = undefined>(
    options: PushOptions<C, A> = {},
  ): PushParser<PushResult<A>> {
    return pushOn(machineFor(this.engine.tables), this.#settled(options));
  }

  #settled<O extends ParseOptions>(given: O): O {
    const limits = { ...this.options.limits, ...given.limits };
    return { ...given, limits, start: given.start ?? this.engine.entry.name };
  }

  #parse(input: Input, options: ParseOptions): PackedResult {
    if (this.#route === "table") {
      const run = (chosen: ParseOptions): PackedResult => this.engine.parseByTable(input, chosen);
      return this.#byTable(input, options, run);
    }
    const result = this.#byForest(input, { ...options, onError: () => false });
    for (const error of result.errors) options.onError?.(error);
    return result;
  }

  /** A table knows where a parse ends, and only the forest knows which bar ended it. */
  #byTable<O extends ParseOptions, R extends { errors: readonly ParseError[] }>(
    input: Input,
    options: O,
    run: (options: O) => R,
  ): R {
    // A caller's lexer is not run twice, since it may have effects.
    if (typeof input !== "string" || options.lexer) return run(options);
    if (!this.engine.spec.nesting) return this.#annotated(run(options), input, options);
    let heard: ParseError | undefined;
    const result = run({ ...options, onError: (error) => !(heard = error) });
    if (!heard) return result;
    const cause = this.#mayLoseSentences() ? this.#causeOf(heard, input, options) : undefined;
    const error = cause ? blamed(heard, input, blameFor(cause)) : heard;
    options.onError?.(error);
    return { ...result, errors: [error] };
  }

  /** An error keeps the words of Bison or Happy, and gains a note if a deletion was its cause. */
  #annotated<R extends { errors: readonly ParseError[] }>(
    result: R,
    text: string,
    options: ParseOptions,
  ): R {
    if (result.errors.length === 0 || text.length > TEXT_FOR_NOTES) return result;
    const [first, ...others] = result.errors;
    const { spec, table } = this.engine;
    const isWorthIt =
      first.found !== "" &&
      spec.semantics !== "none" &&
      table.states.length <= STATES_FOR_NOTES &&
      table.states.some(({ contested }) => contested.length > 0);
    const cause = isWorthIt ? this.#causeOf(first, text, options) : undefined;
    if (!cause) return result;
    const { reason, note } = blameFor(cause);
    const notes = [`the grammar alone allows this input, but ${reason}`, note];
    return { ...result, errors: [{ ...first, notes }, ...others] };
  }

  #causeOf(error: ParseError, text: string, options: ParseOptions): Cause | undefined {
    if (error.notes.length > 0) return undefined;
    try {
      const work = Math.min(WORK_FOR_BLAME, new Budget(options).limits.work);
      const quiet = { ...options, limits: { ...options.limits, work }, onError: () => false };
      return fatalCause(this.engine.parseByForest(text, quiet), error.offset);
    } catch (refusal) {
      if (refusal instanceof LimitError && refusal.limit !== "deadline") return undefined;
      throw refusal;
    }
  }

  #byForest(input: Input, options: ParseOptions): PackedResult {
    const again = replayable(input, options);
    const sifting = this.engine.parseByForest(...again());
    if (sifting.forest) return { forest: sifting.forest, errors: [] };
    // Only a table stops early for `%partial`, or inserts Happy's `error`.
    const byTable = this.engine.parseByTable(...again());
    if (byTable.errors.length === 0) return byTable;
    return { forest: undefined, errors: [explained(byTable.errors[0], sifting)] };
  }

  #mayLoseSentences(): boolean {
    const nesting = this.engine.spec.nesting!;
    return this.engine.spec.grammar.productions.some(
      (parent) =>
        parent.rhs.some(({ excepts }) => excepts?.length) ||
        [...nesting.barred(parent, "left").keys()].some((child) =>
          nesting.barred(child, "right").has(parent),
        ),
    );
  }
}

function explained(error: ParseError, sifting: Sifting): ParseError {
  const cause = error.notes.length > 0 ? undefined : fatalCause(sifting, error.offset);
  if (!cause) return error;
  return blamed(error, sifting.whole.forest!.store.meter.source.text, blameFor(cause));
}

/** Of the removals that left no tree: one that the author intended, and the nearest to `offset`. */
export function fatalCause({ whole, removals }: Sifting, offset: number): Cause | undefined {
  if (!whole.forest) return undefined;
  const { store } = whole.forest;
  let best: { rank: number; cause: Cause } | undefined;
  for (const { derivation, reason: cause, fatal } of removals) {
    const distance = Math.max(store.start(derivation) - offset, offset - store.end(derivation), 0);
    const rank = distance + (cause.intended ? 0 : store.meter.source.text.length + 1);
    if (fatal && (!best || rank < best.rank)) best = { rank, cause };
  }
  return best?.cause;
}

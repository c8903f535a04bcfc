/** The library's parser: an engine, a route, and errors that name the declaration at fault. */

import type { Grammar } from "../grammar/grammar.js";
import type { PackedResult, ParseOptions, ParseResult } from "../runtime/parser.js";
import { blamed, type ParseError } from "../runtime/syntax-error.js";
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

export interface Parser {
  /** What is doubtful about the declarations under this semantics. See also `Grammar.warnings`. */
  readonly warnings: readonly Diagnostic[];
  parse(text: string, options?: ParseOptions): ParseResult;
}

/** A second parse that only looks for the cause of an error may take this many steps. */
const WORK_FOR_BLAME = 1_000_000;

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

  parse(text: string, given: ParseOptions = {}): PackedResult {
    const options = { ...given, limits: { ...this.options.limits, ...given.limits } };
    if (this.#route === "table" && !this.engine.spec.nesting)
      return this.engine.parseByTable(text, options);
    const quiet = { ...options, onError: () => false };
    const result =
      this.#route === "table" ? this.#byTable(text, quiet) : this.#byForest(text, quiet);
    for (const error of result.errors) options.onError?.(error);
    return result;
  }

  /** A table knows where a parse ends, and only the forest knows which bar ended it. */
  #byTable(text: string, options: ParseOptions): PackedResult {
    const result = this.engine.parseByTable(text, options);
    if (result.forest || !this.#mayLoseSentences()) return result;
    try {
      const work = Math.min(WORK_FOR_BLAME, new Budget(options).limits.work);
      const sifting = this.engine.parseByForest(text, {
        ...options,
        limits: { ...options.limits, work },
      });
      return failure(result.errors[0], text, sifting);
    } catch (error) {
      if (error instanceof LimitError && error.limit !== "deadline") return result;
      throw error;
    }
  }

  #byForest(text: string, options: ParseOptions): PackedResult {
    const sifting = this.engine.parseByForest(text, options);
    if (sifting.forest) return { forest: sifting.forest, errors: [] };
    const [error = sifting.whole.errors[0]] = this.engine.parseByTable(text, options).errors;
    return failure(error, text, sifting);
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

function failure(error: ParseError, text: string, sifting: Sifting): PackedResult {
  const cause = error.notes.length > 0 ? undefined : fatalCause(sifting, error.offset);
  return { forest: undefined, errors: [cause ? blamed(error, text, blameFor(cause)) : error] };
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

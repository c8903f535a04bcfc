/** One parse from beginning to end: its scanner, its builder, and what comes of it. */

import { PackedForest } from "../forest/forest.js";
import { Meter } from "../forest/meter.js";
import { Store } from "../forest/store.js";
import type { ActionError } from "../forest/values/actions.js";
import { Evaluator } from "../forest/values/evaluator.js";
import type { Resolved } from "../forest/values/resolve.js";
import { Budget } from "../text/limits.js";
import { oneOf } from "../text/options.js";
import { Source } from "../text/source.js";
import type { Evaluation, EvaluateOptions, ParseResult } from "./api.js";
import { ForestBuilder } from "./builder.js";
import { Driver, type Status } from "./driver.js";
import { Guards } from "./guards.js";
import { DfaLexer } from "./lexer.js";
import type { Scanner } from "./scanner.js";
import { ScannerlessScanner } from "./scannerless.js";
import type { ParseError } from "./syntax-error.js";
import type { EntryPoint, Tables } from "./tables.js";
import { FedScanner, lexedSource } from "./tokens/fed.js";
import type { Supply } from "./tokens/lexers.js";
import { ValueBuilder } from "./value-builder.js";

export interface PackedResult extends ParseResult {
  readonly forest: PackedForest | undefined;
}

export class Run {
  status: Status = "waiting";
  readonly driver: Driver;
  readonly #scanner: Scanner;
  readonly #builder: ForestBuilder | ValueBuilder;

  constructor(
    given: Tables,
    private readonly supply: Supply,
    private readonly options: EvaluateOptions,
    private readonly actions?: Resolved,
  ) {
    const entry = entryPoint(given, options.start);
    const direct = actions !== undefined && neverForks(given, entry);
    const tables = direct && !given.deterministic ? { ...given, deterministic: true } : given;
    const meter = meterFor(supply.text, options, supply.feed !== undefined);
    const { scanning } = tables;
    let scanner: Scanner;
    if (supply.feed) scanner = new FedScanner(tables, meter, supply, options, !direct);
    else if (scanning.kind === "lexer") scanner = new DfaLexer(tables, scanning, meter.source);
    else scanner = new ScannerlessScanner(tables, scanning, meter);

    const builder = direct
      ? new ValueBuilder(new Evaluator(actions, meter, options.context), scanner)
      : forestBuilder(scanner, meter);
    this.driver = new Driver({ entry, scanner, builder, meter, onError: options.onError });
    if (builder instanceof ValueBuilder) builder.states = this.driver.stack.states;
    this.#scanner = scanner;
    this.#builder = builder;
  }

  /** Goes on until the parse is over, or a token has yet to be pushed. */
  advance(): void {
    const [builder, scanner] = [this.#builder, this.#scanner];
    this.status = "failed";
    try {
      this.status = this.driver.advance();
    } catch (error) {
      const failures = [
        builder instanceof ValueBuilder && builder.evaluator.failure,
        scanner instanceof FedScanner && scanner.failure,
      ];
      if (!error || !failures.includes(error as ActionError)) throw error;
      this.driver.errors.push(errorOf(error as ActionError));
    } finally {
      if (this.status !== "waiting") this.supply.close?.();
    }
  }

  result(): PackedResult {
    const builder = this.#builder as ForestBuilder;
    const { driver } = this;
    if (this.status !== "accepted") return { forest: undefined, errors: driver.errors };
    const root = builder.root(driver.parses(builder));
    return { forest: new PackedForest(builder.store, root), errors: driver.errors };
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
function neverForks({ scanning, deterministic, forks }: Tables, { partial }: EntryPoint): boolean {
  return scanning.kind === "lexer" && (deterministic || (forks.length === 0 && !partial));
}

function forestBuilder(scanner: Scanner, meter: Meter): ForestBuilder {
  const { vocabulary, scanning } = scanner.tables;
  const store = new Store(vocabulary, meter);
  const guarded = scanning.kind === "scannerless" && scanner instanceof ScannerlessScanner;
  return new ForestBuilder(
    store,
    scanner,
    guarded ? new Guards(scanning, scanner, store) : undefined,
  );
}

export function folded(
  { forest, errors }: PackedResult,
  actions: Resolved,
  { context, merge }: EvaluateOptions,
): Evaluation {
  if (!forest) return { parsed: false, value: undefined, errors };
  const evaluator = new Evaluator(actions, forest.store.meter, context);
  try {
    return { parsed: true, value: forest.foldWith(evaluator, merge), errors };
  } catch (error) {
    if (!evaluator.failure || error !== evaluator.failure) throw error;
    return { parsed: false, value: undefined, errors: [...errors, errorOf(evaluator.failure)] };
  }
}

/** No token is at fault where an action or a lexer calls `fail`. */
function errorOf({ diagnostic }: ActionError): ParseError {
  return { ...diagnostic, found: "", expected: [] };
}

/** `isFed`: the tokens come from a caller, and then there may be no text. */
export function meterFor(text: string | undefined, options: EvaluateOptions, isFed = false): Meter {
  const budget = new Budget(options);
  const name = options.name ?? "input";
  const source = isFed ? lexedSource(name, text, budget) : new Source(name, text!);
  budget.check("input", source.text.length, `characters in ${name}`);
  budget.poll();
  return new Meter(budget, source);
}

export function entryPoint({ entries }: Tables, start: string | undefined): EntryPoint {
  if (start === undefined) return entries[0];
  const entry =
    entries.find(({ name }) => name === start) ?? entries.find(({ symbol }) => symbol === start);
  const names = (): string[] => entries.map(({ name }) => name);
  return entry ?? (oneOf("entry point", start, names()) as never);
}

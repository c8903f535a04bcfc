/** A parser over finished tables. */

import { PackedForest, type Forest } from "../forest/forest.js";
import { Meter } from "../forest/meter.js";
import { Store } from "../forest/store.js";
import { CoppiceError } from "../text/diagnostic.js";
import { Budget, type BudgetOptions } from "../text/limits.js";
import { oneOf } from "../text/options.js";
import { Source } from "../text/source.js";
import { ForestBuilder } from "./builder.js";
import { Driver } from "./driver.js";
import { Guards } from "./guards.js";
import { DfaLexer } from "./lexer.js";
import type { Scanner } from "./scanner.js";
import { ScannerlessScanner } from "./scannerless.js";
import type { ParseError } from "./syntax-error.js";
import type { EntryPoint, Tables } from "./tables.js";

export interface ParseOptions extends BudgetOptions {
  /** What errors call the input. */
  readonly name?: string;
  /** Which of the parser's entry points to use. */
  readonly start?: string;
  /** Hears each syntax error. If it gives `false`, the parse does not try to recover. */
  readonly onError?: (error: ParseError) => boolean | void;
}

export interface ParseResult {
  /** `undefined` where nothing parsed. After recovery there are both a forest and errors. */
  readonly forest: Forest | undefined;
  readonly errors: readonly ParseError[];
}

export interface PackedResult extends ParseResult {
  readonly forest: PackedForest | undefined;
}

export function parseWith(tables: Tables, text: string, options: ParseOptions = {}): PackedResult {
  const meter = meterFor(text, options);
  const store = new Store(tables.vocabulary, meter);
  const { scanning } = tables;
  let scanner: Scanner;
  let guards: Guards | undefined;
  if (scanning.kind === "lexer") scanner = new DfaLexer(tables, scanning, meter.source);
  else {
    const scannerless = (scanner = new ScannerlessScanner(tables, scanning, meter));
    guards = new Guards(scanning, scannerless, store);
  }
  const builder = new ForestBuilder(store, scanner, guards);
  const entry = entryPoint(tables, options.start);
  const driver = new Driver({ entry, scanner, builder, meter, onError: options.onError });
  const accepted = driver.advance() === "accepted";
  const forest = accepted
    ? new PackedForest(store, builder.root(driver.parses(builder)))
    : undefined;
  return { forest, errors: driver.errors };
}

export function meterFor(text: string, options: ParseOptions): Meter {
  if (typeof text !== "string") throw new CoppiceError("the input to parse must be a string");
  const budget = new Budget(options);
  const source = new Source(options.name ?? "input", text);
  budget.check("input", text.length, `characters in ${source.name}`);
  budget.poll();
  return new Meter(budget, source);
}

export function entryPoint({ entries }: Tables, start: string | undefined): EntryPoint {
  if (start === undefined) return entries[0];
  const entry =
    entries.find(({ name }) => name === start) ?? entries.find(({ symbol }) => symbol === start);
  if (!entry)
    oneOf(
      "entry point",
      start,
      entries.map(({ name }) => name),
    );
  return entry!;
}

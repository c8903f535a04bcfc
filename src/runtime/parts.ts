/**
 * The parts of the runtime that only some tables need. A generated module names those that it
 * uses, and so a bundler leaves the others out.
 */

import { prefer } from "../forest/filters/prefer.js";
import { PackedForest } from "../forest/forest.js";
import { ScannedSource, type Skip } from "../forest/lexed.js";
import { Meter } from "../forest/store/meter.js";
import type { Store } from "../forest/store/store.js";
import { CoppiceError } from "../text/diagnostic.js";
import { Budget } from "../text/limits.js";
import type { Source } from "../text/source.js";
import type { ParseOptions } from "./api.js";
import type { GlrPart, Machine, Opened, ScanningPart } from "./machine.js";
import { Parse, type PackedResult } from "./parse.js";
import { GapGuards } from "./scanning/gaps/gap-guards.js";
import { Gaps } from "./scanning/gaps/gaps.js";
import { DepthFirst } from "./glr/depth-first.js";
import { Glr } from "./glr/glr.js";
import { Guards } from "./scanning/guards.js";
import { decodeProgramLexer } from "./programs/decode.js";
import { ProgramLexer } from "./programs/lexer.js";
import { DfaLexer, type LexerClass } from "./scanning/lexer.js";
import { Matcher, RegularMatcher } from "./scanning/matcher.js";
import { Pusher } from "./push.js";
import { recoveryFor } from "./recovery/error-rules.js";
import { Steerer } from "./recovery/steerer.js";
import { ScannerlessScanner } from "./scanning/scannerless.js";
import { skipsOfLayout, skipsOfLexer } from "./scanning/skips.js";
import { Starts } from "./scanning/starts.js";
import { labelSetsOf } from "./scanning/label-sets.js";
import { decodeLexer, decodeScannerless } from "./stored/decode.js";
import type { ScannerlessTables, Tables } from "./tables.js";
import { FedScanner, lexedSource } from "./tokens/fed.js";
import { supplyFor, type Input } from "./tokens/lexers.js";
import { ValueBuilder } from "./lr/value-builder.js";

/** For generated modules: the grammar's own lexer, and those that callers bring. */
export const lexerPart: ScanningPart = {
  decode: decodeLexer,
  recoveryFor,
  Steerer,
  ValueBuilder,
  push: (machine, options) => new Pusher(machine, options),
  open: (...given) => openLexer(DfaLexer, ...given),
};

/** For generated modules: the same, where some actions of the flex file are programs. */
export const programPart: ScanningPart = {
  decode: decodeProgramLexer,
  recoveryFor,
  Steerer,
  ValueBuilder,
  push: (machine, options) => new Pusher(machine, options),
  open: (...given) => openLexer(ProgramLexer, ...given),
};

function openLexer(
  Lexer: LexerClass,
  tables: Tables,
  input: Input,
  options: ParseOptions,
  keepsValues: boolean,
): Opened {
  if (typeof input === "string" && options.lexer === undefined) {
    const meter = meterFor(input, options);
    findComments(meter, Lexer, tables);
    return { meter, scanner: new Lexer(tables, meter.source, meter.budget) };
  }
  const supply = supplyFor(tables, input, options);
  const meter = meterOver((name, budget) => lexedSource(name, supply.text, budget), options);
  const own =
    typeof options.lexer === "function" ? new Lexer(tables, meter.source, meter.budget) : undefined;
  const scanner = new FedScanner(tables, meter, supply, options, keepsValues, own);
  findComments(meter, own && Lexer, tables, scanner.skips);
  return { meter, scanner, close: supply.close };
}

/** The grammar's own lexer can be run again. A caller's cannot, so its skips have been kept. */
function findComments(
  { source, budget }: Meter,
  Lexer: LexerClass | undefined,
  tables: Tables,
  kept?: readonly Skip[],
): void {
  (source as ScannedSource).skipsIn = (gaps) => {
    const found = Lexer ? skipsOfLexer(new Lexer(tables, source, budget), gaps) : [];
    return kept ? [...kept, ...found].sort((a, b) => a.start - b.start) : found;
  };
}

/** For generated modules: scanning as a Rascal grammar does it. */
export const scannerlessPart: ScanningPart = {
  decode: decodeScannerless,
  push: refuseTokens,
  open: (tables, input, options) =>
    openScannerless(tables, input, options, { Matcher, labelSetsOf, several: { Gaps, GapGuards } }),
};

/** For generated modules: the same, where there is one layout and no pattern contains itself. */
export const regularPart: ScanningPart = {
  decode: decodeScannerless,
  push: refuseTokens,
  open: (tables, input, options) =>
    openScannerless(tables, input, options, { Matcher: RegularMatcher }),
};

function openScannerless(
  tables: Tables,
  input: Input,
  options: ParseOptions,
  parts: {
    readonly Matcher: typeof RegularMatcher;
    readonly labelSetsOf?: typeof labelSetsOf;
    readonly several?: { readonly Gaps: typeof Gaps; readonly GapGuards: typeof GapGuards };
  },
): Opened {
  if (typeof input !== "string" || options.lexer !== undefined) refuseTokens();
  const scanning = tables.scanning as ScannerlessTables;
  const meter = meterFor(input, options);
  const matcher = new parts.Matcher(scanning.dfa, meter);
  const several = scanning.layouts.length > 1 ? parts.several : undefined;
  const gaps = several && new several.Gaps(scanning, matcher, meter);
  const starts = gaps ?? new Starts(scanning, matcher);
  const scanner = new ScannerlessScanner(
    tables,
    scanning,
    meter,
    matcher,
    starts,
    parts.labelSetsOf,
  );
  (meter.source as ScannedSource).skipsIn = skipsOfLayout.bind(
    null,
    parts.Matcher,
    scanning,
    meter,
  );
  const guardsFor = (store: Store): Guards =>
    gaps
      ? new several.GapGuards(scanning, matcher, store, gaps)
      : new Guards(scanning, matcher, store);
  return { meter, scanner, guardsFor };
}

function refuseTokens(): never {
  throw new CoppiceError(
    "the input to parse must be a string: a Rascal grammar scans text by itself, and takes no lexer and no tokens",
  );
}

/** For generated modules: forks and ambiguity, which deterministic tables do without. */
export const glrPart: GlrPart = { Glr, Forest: PackedForest };

/** For generated modules: the same, where the table has conflicts or productions have preferences. */
export const fullGlrPart: GlrPart = { Glr, Forest: PackedForest, prefer, DepthFirst };

export function machineFor(tables: Tables): Machine {
  const { scanning } = tables;
  const part =
    scanning.kind !== "lexer" ? scannerlessPart : scanning.programs ? programPart : lexerPart;
  return { tables, scanning: part, glr: fullGlrPart };
}

/** One parse to a forest, with all the parts and none of a parser's defaults. */
export function parseWith(tables: Tables, input: Input, options: ParseOptions = {}): PackedResult {
  return new Parse(machineFor(tables), input, options).advance().result() as PackedResult;
}

export function meterFor(text: string, options: ParseOptions): Meter {
  return meterOver((name) => new ScannedSource(name, text), options);
}

function meterOver(
  sourceFor: (name: string, budget: Budget) => Source,
  options: ParseOptions,
): Meter {
  const budget = new Budget(options);
  const source = sourceFor(options.name ?? "input", budget);
  budget.check("input", source.text.length, `characters in ${source.name}`);
  budget.poll();
  return new Meter(budget, source);
}

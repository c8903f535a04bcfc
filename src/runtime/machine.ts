/** Tables, with the optional parts of the runtime that run them. `parts.ts` has those parts. */

import type { prefer } from "../forest/filters/prefer.js";
import type { PackedForest } from "../forest/forest.js";
import type { Meter } from "../forest/store/meter.js";
import type { Store } from "../forest/store/store.js";
import type { Evaluation, ParseOptions, ParseResult, PushOptions, PushParser } from "./api.js";
import type { DepthFirst } from "./glr/depth-first.js";
import type { Glr } from "./glr/glr.js";
import type { ValueBuilder } from "./lr/value-builder.js";
import type { recoveryFor } from "./recovery/error-rules.js";
import type { Steerer } from "./recovery/steerer.js";
import type { Guards } from "./scanning/guards.js";
import type { Scanner } from "./scanning/scanner.js";
import type { Reader } from "./stored/reader.js";
import type { Tables } from "./tables.js";
import type { Input } from "./tokens/lexers.js";

export interface Machine {
  readonly tables: Tables;
  readonly scanning: ScanningPart;
  /** Only deterministic tables can do without it. */
  readonly glr: GlrPart | undefined;
}

export interface ScanningPart {
  readonly decode: (input: Reader) => Tables["scanning"];
  /** `keepsValues`: the tokens' values must outlast the scanner, as they must for a forest. */
  readonly open: (
    tables: Tables,
    input: Input,
    options: ParseOptions,
    keepsValues: boolean,
  ) => Opened;
  readonly push: (
    machine: Machine,
    options: PushOptions<unknown, unknown>,
  ) => PushParser<ParseResult | Evaluation>;
  /** These three work on one stream of tokens, which only a lexer gives. */
  readonly recoveryFor?: typeof recoveryFor;
  readonly Steerer?: typeof Steerer;
  readonly ValueBuilder?: typeof ValueBuilder;
}

export interface GlrPart {
  readonly Glr: typeof Glr;
  readonly Forest: typeof PackedForest;
  /** For tables that have ranks. */
  readonly prefer?: typeof prefer;
  /** For tables that have conflicts. */
  readonly DepthFirst?: typeof DepthFirst;
}

/** An input that is ready to be scanned. */
export interface Opened {
  readonly meter: Meter;
  readonly scanner: Scanner;
  readonly guardsFor?: (store: Store) => Guards;
  readonly close?: () => void;
}

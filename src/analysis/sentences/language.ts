/** The sentences of a grammar's entry point, before any declaration has its say. */

import type { Engine } from "../../compile/engine.js";
import { plainRules } from "../../compile/automaton/rules.js";
import { reachableSymbols } from "../../grammar/derives.js";
import type { Grammar, Layout, Part, Production, Terminal } from "../../grammar/grammar.js";
import type { Pattern } from "../../grammar/pattern.js";
import type { ScannerlessTables } from "../../runtime/tables.js";
import { isDeterministic } from "../../semantics/semantics.js";
import { ScannerProduct } from "../product/scanner-product.js";
import { ScannerRuns } from "../product/scanner-runs.js";
import { findOverlap, type Overlap } from "../proofs/overlap.js";
import { Clock } from "../search/clock.js";
import { TrialParser } from "../search/trial-parser.js";
import { LexerSpeller } from "../spelling/lexer-speller.js";
import { ScannerlessSpeller } from "../spelling/scannerless-speller.js";
import type { Speller } from "../spelling/speller.js";
import { missingTokens } from "./missing-tokens.js";
import { longestSentence, Yields } from "./yields.js";

export const hasConditions = ({ before, after, rejects }: Part): boolean =>
  Boolean(before?.length || after?.length || rejects?.length);

/** Do several of this layout in a row match just what one does? So it is with `X*`, and with `X* !>> Y`. */
function absorbsItself(layout: Layout | undefined): boolean {
  if (!layout) return true;
  const seen = new Set<Pattern>();
  let { pattern } = layout;
  while (pattern.kind === "lexical" && seen.size < seen.add(pattern).size) pattern = pattern.body;
  const [first, ...rest] = pattern.kind === "sequence" ? pattern.items : [pattern];
  return (!first || first.kind === "repeat") && rest.every(({ kind }) => kind === "condition");
}

export class Language {
  readonly grammar: Grammar;
  readonly engines: readonly Engine[];
  /** Those that the entry point leads to. */
  readonly productions: readonly Production[];
  /** No production has a condition, and one layout fills every gap: any tree is as good as another. */
  readonly isContextFree: boolean;
  /** What a gap must hold depends on how many empty nodes stand in it, so none of those may move. */
  readonly countsEmptyNodes: boolean;
  readonly speller: Speller;
  readonly #overlaps = new Map<boolean, Overlap | undefined>();
  readonly #readings = new Map<boolean, ScannerProduct>();
  #runs: ScannerRuns | undefined;
  #missingTokens: readonly Terminal[] | undefined;
  #mostTokens: number | undefined;
  #whole: TrialParser | undefined;
  #dependsOnTokensOnly: boolean | undefined;

  /** `rivals` are other engines of the grammar, which what is said of overlaps must hold for too. */
  constructor(
    readonly engine: Engine,
    rivals: readonly Engine[] = [],
  ) {
    this.engines = [engine, ...rivals];
    this.grammar = engine.spec.grammar;
    const reached = reachableSymbols([engine.entry.symbol]);
    this.productions = this.grammar.productions.filter(({ lhs }) => reached.has(lhs));
    const isPlain = (part: Part, position: number): boolean =>
      !hasConditions(part) && (position === 0 || part.layout === this.grammar.layout);
    const { tables } = engine;
    // A second layout anywhere, even under another entry point, puts a layout beside each empty node.
    this.countsEmptyNodes =
      tables.scanning.kind === "scannerless" &&
      tables.scanning.layouts.length > 1 &&
      !absorbsItself(this.grammar.layout) &&
      this.productions.some(({ rhs }) => rhs.length === 0);
    this.isContextFree =
      !this.countsEmptyNodes &&
      this.productions.every(({ where, rhs }) => !where && rhs.every(isPlain));
    this.speller =
      tables.scanning.kind === "lexer"
        ? new LexerSpeller(this.grammar, tables)
        : new ScannerlessSpeller(this.grammar, tables.scanning);
  }

  /** Parses with nothing deleted. */
  get whole(): TrialParser {
    return (this.#whole ??= new TrialParser(this.engine, this.engine.wholeTables));
  }

  get isScannerless(): boolean {
    return this.grammar.dialect === "rascal";
  }

  /** What a parser makes of a text depends on its tokens alone, not on how they are written. */
  get dependsOnTokensOnly(): boolean {
    const chooses = this.engines.some(({ spec }) => isDeterministic(spec.semantics));
    return (this.#dependsOnTokensOnly ??= this.isContextFree && !this.overlap(chooses));
  }

  /** Might a text be cut into tokens in two ways? Or, if the scanner `chooses`, in a wrong way? */
  overlap(chooses: boolean): Overlap | undefined {
    if (!this.isScannerless) return undefined;
    if (!this.#overlaps.has(chooses)) {
      const all = [this.whole, ...this.engines].map(({ tables }) => tables);
      // If the time runs out, that is no reason to give no answer at all.
      this.#overlaps.set(chooses, "unknown");
      new Clock(Infinity, this.engine.spec.budget).allows(() =>
        this.#overlaps.set(chooses, findOverlap(this.readings(chooses), all, chooses)),
      );
    }
    return this.#overlaps.get(chooses);
  }

  /** Of a scannerless grammar: every pair of ways to cut one text into tokens. */
  readings(chooses = false): ScannerProduct {
    const { tables, entry, spec } = this.engine;
    this.#runs ??= new ScannerRuns(
      this.grammar,
      entry.symbol,
      tables.scanning as ScannerlessTables,
    );
    if (!this.#readings.has(chooses))
      this.#readings.set(
        chooses,
        new ScannerProduct(this.#runs, () => spec.budget.poll(), chooses),
      );
    return this.#readings.get(chooses)!;
  }

  /** Has what was found of overlaps so far left out the texts with a bare carriage return? */
  get omitsBareReturns(): boolean {
    return this.#runs?.lookaround.seesLines ?? false;
  }

  /** Those that sentences need, and that no text is read as. */
  get missingTokens(): readonly Terminal[] {
    return (this.#missingTokens ??= missingTokens(
      this.grammar,
      this.productions,
      this.engine.tables,
    ));
  }

  /** No sentence has more. It is `Infinity` unless the language is finite. */
  get mostTokens(): number {
    return (this.#mostTokens ??= longestSentence(this.yields()));
  }

  /** No sentence has fewer. */
  get fewestTokens(): number {
    const { ofColumn, rules } = this.yields();
    return ofColumn[rules.after[0][0]]?.length ?? 0;
  }

  readonly hasText = (terminal: Terminal): boolean => this.speller.textsOf(terminal).length > 0;

  /** Of the productions as they are written. */
  yields(usable?: (terminal: Terminal) => boolean): Yields {
    return new Yields(plainRules(this.grammar, [this.engine.entry], this.productions), usable);
  }
}

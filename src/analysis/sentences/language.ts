/** The sentences of a grammar's entry point, before any declaration has its say. */

import type { Engine } from "../../compile/engine.js";
import { plainRules } from "../../compile/automaton/rules.js";
import { reachableSymbols } from "../../grammar/derives.js";
import type { Grammar, Part, Production, Terminal } from "../../grammar/grammar.js";
import { isDeterministic } from "../../semantics/semantics.js";
import { tokensMayOverlap } from "../proofs/overlap.js";
import { TrialParser } from "../search/trial-parser.js";
import { LexerSpeller } from "../spelling/lexer-speller.js";
import { ScannerlessSpeller } from "../spelling/scannerless-speller.js";
import type { Speller } from "../spelling/speller.js";
import { Yields } from "./yields.js";

export const hasConditions = ({ before, after, rejects }: Part): boolean =>
  Boolean(before?.length || after?.length || rejects?.length);

export class Language {
  readonly grammar: Grammar;
  /** Those that the entry point leads to. */
  readonly productions: readonly Production[];
  /** No production has a condition, and one layout fills every gap: any tree is as good as another. */
  readonly isContextFree: boolean;
  readonly speller: Speller;
  readonly #overlaps = new Map<boolean, boolean>();
  #whole: TrialParser | undefined;
  #dependsOnTokensOnly: boolean | undefined;

  /** `rivals` are other engines of the grammar, which what is said of overlaps must hold for too. */
  constructor(
    readonly engine: Engine,
    private readonly rivals: readonly Engine[] = [],
  ) {
    this.grammar = engine.spec.grammar;
    const reached = reachableSymbols([engine.entry.symbol]);
    this.productions = this.grammar.productions.filter(({ lhs }) => reached.has(lhs));
    const isPlain = (part: Part, position: number): boolean =>
      !hasConditions(part) && (position === 0 || part.layout === this.grammar.layout);
    this.isContextFree = this.productions.every(({ where, rhs }) => !where && rhs.every(isPlain));
    const { tables } = engine;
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
    const chooses = [this.engine, ...this.rivals].some(({ spec }) =>
      isDeterministic(spec.semantics),
    );
    return (this.#dependsOnTokensOnly ??= this.isContextFree && !this.mayOverlap(chooses));
  }

  /** Might a text be cut into tokens in two ways? Or, if the scanner `chooses`, in a wrong way? */
  mayOverlap(chooses: boolean): boolean {
    if (!this.isScannerless) return false;
    if (!this.#overlaps.has(chooses)) {
      const all = [this.whole, this.engine, ...this.rivals].map(({ tables }) => tables);
      this.#overlaps.set(chooses, tokensMayOverlap(this.grammar, all, chooses));
    }
    return this.#overlaps.get(chooses)!;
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

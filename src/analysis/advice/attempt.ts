/** A grammar with some cures applied to its text, read again and compiled. */

import { Engine, type EngineOptions } from "../../compile/engine.js";
import type { PackedForest } from "../../forest/forest.js";
import { textOf } from "../../text/source.js";
import type { Clock } from "../search/clock.js";
import { forkingParser, type TrialParser } from "../search/trial-parser.js";
import { Language } from "../sentences/language.js";
import type { Change, Cure } from "./cures/cure.js";
import { Draft } from "./draft.js";

/** What is being checked. `options` are as the user gave them, since no edit overrides those. */
export interface Subject {
  readonly engine: Engine;
  readonly language: Language;
  readonly options: EngineOptions;
}

export class Attempt {
  #parser: TrialParser | undefined;
  #language: Language | undefined;

  private constructor(
    readonly engine: Engine,
    readonly options: EngineOptions,
    readonly draft: Draft,
    readonly cures: readonly Cure[] = [],
    private readonly original?: Attempt,
  ) {}

  /** The grammar as it is. */
  static of({ engine, language, options }: Subject, clock: Clock): Attempt {
    const { grammar, semantics } = engine.spec;
    const timed = { ...options, semantics, signal: { throwIfAborted: clock.poll } };
    const attempt = new Attempt(engine, timed, new Draft(grammar.files!.texts));
    attempt.#language = language;
    return attempt;
  }

  /** Nothing, if the cure edits a file that is not the user's, or the grammar gets a new warning. */
  with(cure: Cure): Attempt | undefined {
    const original = this.original ?? this;
    const { grammar } = original.engine.spec;
    const draft = this.draft.with(cure.changes);
    if (!draft) return undefined;
    const amended = draft.edits.length > 0 ? grammar.files!.reread(draft.edited) : grammar;
    if (amended.warnings.length > grammar.warnings.length) return undefined;
    const { semantics = this.options.semantics, tables = this.options.tables } = cure;
    const options = { ...this.options, semantics, tables };
    const attempt = new Attempt(
      new Engine(amended, options),
      options,
      draft,
      [...this.cures, cure],
      original,
    );
    if (attempt.#isStricter) attempt.#language = original.language;
    return attempt;
  }

  /** `deep` and `greedy` only remove more trees, which the forest route shows without a new table. */
  get #isStricter(): boolean {
    const [was, is] = [this.original?.engine.spec, this.engine.spec];
    return was?.grammar === is.grammar && is.nesting !== undefined;
  }

  /** It keeps every tree that no declaration removes. */
  get parser(): TrialParser {
    return (this.#parser ??= forkingParser(this.engine));
  }

  get language(): Language {
    return (this.#language ??= new Language(this.engine));
  }

  parse(text: string): PackedForest | undefined {
    if (!this.#isStricter) return this.parser.parse(text);
    const forest = this.original!.parse(text);
    return forest && this.engine.sift(forest).forest;
  }

  count(text: string): number {
    const count = this.parse(text)?.count() ?? 0;
    return count === "infinite" ? Infinity : Number(count);
  }

  /** Bison refuses a grammar with fewer conflicts than `%expect` says, so a right number is kept right. */
  get expectations(): Change[] {
    const { expectShiftReduce, expectReduceReduce } = this.engine.spec.grammar.settings;
    const expected = { shiftReduce: expectShiftReduce, reduceReduce: expectReduceReduce };
    return (["shiftReduce", "reduceReduce"] as const).flatMap((kind) => {
      const expectation = expected[kind];
      if (!expectation || this.draft.edits.length === 0) return [];
      const [was, is] = [this.original!, this].map(({ engine }) => engine.table.conflicts[kind]);
      const { span, count } = expectation;
      return count === was && count !== is
        ? [{ span, text: textOf(span).replace(/\w+$/, `${is}`) }]
        : [];
    });
  }
}

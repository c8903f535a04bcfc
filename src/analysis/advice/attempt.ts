/** A grammar with some cures applied to its text, read again and compiled. */

import { Engine, type EngineOptions } from "../../compile/engine.js";
import type { Expectation } from "../../grammar/grammar.js";
import { GrammarError } from "../../text/diagnostic.js";
import { LimitError } from "../../text/limits.js";
import { textOf } from "../../text/source.js";
import type { Clock } from "../search/clock.js";
import { forkingParser, type TrialParser } from "../search/trial-parser.js";
import { Language } from "../sentences/language.js";
import type { Change, Cure } from "./cure.js";
import { Draft } from "./draft.js";

/** What is being checked. `options` are as the user gave them, since no edit overrides those. */
export interface Subject {
  readonly engine: Engine;
  readonly language: Language;
  readonly options: EngineOptions;
}

export class Attempt {
  /** It keeps every tree that no declaration removes. */
  readonly parser: TrialParser;
  #language: Language | undefined;

  private constructor(
    readonly engine: Engine,
    readonly options: EngineOptions,
    readonly draft: Draft,
    readonly cures: readonly Cure[],
    private readonly first?: Attempt,
  ) {
    this.parser = forkingParser(engine);
  }

  /** The grammar as it is. */
  static of({ engine, language, options }: Subject, clock: Clock): Attempt {
    const { grammar, semantics } = engine.spec;
    const timed = { ...options, semantics, signal: { throwIfAborted: clock.poll } };
    const attempt = new Attempt(engine, timed, new Draft(grammar.files?.texts ?? new Map()), []);
    attempt.#language = language;
    return attempt;
  }

  get language(): Language {
    return (this.#language ??= new Language(this.engine));
  }

  /** Nothing, if the result is no grammar, gets a new warning or passes a limit. */
  with(cure: Cure): Attempt | undefined {
    const first = this.first ?? this;
    const { grammar } = first.engine.spec;
    const draft = this.draft.with(cure.changes);
    if (!draft) return undefined;
    const { semantics = this.options.semantics, tables = this.options.tables } = cure;
    const options = { ...this.options, semantics, tables };
    try {
      const amended =
        cure.changes.length > 0 ? grammar.files!.reread(draft.edited) : this.engine.spec.grammar;
      if (amended.warnings.length > grammar.warnings.length) return undefined;
      return new Attempt(
        new Engine(amended, options),
        options,
        draft,
        [...this.cures, cure],
        first,
      );
    } catch (error) {
      if (
        error instanceof GrammarError ||
        (error instanceof LimitError && error.limit !== "deadline")
      )
        return undefined;
      throw error;
    }
  }

  /** Bison refuses a grammar with fewer conflicts than `%expect` says, so a number that was right stays so. */
  get expectations(): Change[] {
    const [was, is] = [this.first!, this].map(({ engine }) => {
      const { expectShiftReduce, expectReduceReduce } = engine.spec.grammar.settings;
      const { shiftReduce, reduceReduce } = engine.table.conflicts;
      return [
        [expectShiftReduce, shiftReduce],
        [expectReduceReduce, reduceReduce],
      ] as [Expectation | undefined, number][];
    });
    return is.flatMap(([expectation, count], i) => {
      if (!expectation || expectation.count === count || expectation.count !== was[i][1]) return [];
      return [
        { span: expectation.span, text: textOf(expectation.span).replace(/\w+$/, `${count}`) },
      ];
    });
  }
}

/** Says where the tokens may differ from flex's. Each kind of doubt gets one warning. */

import type { Grammar } from "../../grammar/grammar.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import type { Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { ReadContext } from "../context.js";
import { attempt } from "../faults.js";
import { evaluate, parseCode, type Evaluation } from "./evaluate.js";
import type { Action, Caveat } from "./graph.js";
import { Outside } from "./outside.js";
import { usedBy } from "./rules.js";
import type { FlexFile } from "./sections.js";
import type { TokenCodes } from "./tokens.js";

const LEXER_FUNCTION = "`--lexer FILE.js`, or `lexer` in the library";

/** A message about the first rule of its kind, given the C at fault, and then notes. */
const WORDS: Record<Caveat, (code: string) => [string, ...string[]]> = {
  undecided: (code) => [
    `only C code can decide this rule: it depends on ${code}`,
    `text that matches it is an error, unless a lexer function decides it: ${LEXER_FUNCTION}`,
  ],
  "errors left out": (code) => [
    `the test on ${code} cannot be made, so this rule is taken to find no error`,
  ],
  "equivalent tokens": (code) => [
    `the token of this rule depends on ${code}, which is not known`,
    "the grammar takes each of its tokens wherever it takes the others, so the last is given",
  ],
  "last token": (code) => [
    `the token of this rule depends on ${code}, which is not known`,
    "it is taken to return its token once, and then to end the input",
  ],
  "other files": () => ["this rule may switch to another input, which is not read"],
  "undefined call": (code) => [
    `${code} is not defined in this file, and is taken to return no token and read no input`,
    "if it does either, copy its definition into the file",
  ],
};

/** Past this many, open names are tried together. */
const MOST_TRIALS = 8;

export class Warnings {
  constructor(
    private readonly file: FlexFile,
    private readonly grammar: Grammar,
    private readonly codes: TokenCodes,
    private readonly context: ReadContext,
  ) {}

  give(evaluation: Evaluation): void {
    this.#ofCaveats(evaluation);
    const outside = new Outside(evaluation.unit, this.grammar);
    this.#ofOutsideChanges(evaluation, outside);
    this.#ofSteering(outside.steeringFunctions());
    this.#ofConditionals(evaluation);
  }

  /** Each action that is written in the file, with its place. */
  #placed({ prelude, actions }: Evaluation): (readonly [Action, Span])[] {
    const { rules, start } = this.file;
    return [prelude, ...actions].map((action, i) => [action, rules[i - 1]?.span ?? start]);
  }

  #warn(places: readonly Span[], message: string, ...notes: string[]): void {
    const [first, ...others] = places;
    const lines = [...new Set(others.map(({ source, start }) => `${source.position(start).line}`))];
    if (lines.length > 0)
      notes.unshift(
        `there is more of this kind on line${lines.length > 1 ? "s" : ""} ${listed(lines, "and", 40)}`,
      );
    if (first) this.context.diagnostics.warn(first, message, ...notes);
  }

  #ofCaveats(evaluation: Evaluation): void {
    const kinds = new Map<string, { words: [string, ...string[]]; places: Span[] }>();
    for (const [{ caveats }, span] of this.#placed(evaluation)) {
      for (const [caveat, code] of caveats) {
        const missing = caveat === "undecided" ? this.#missingToken(code, evaluation) : undefined;
        const kind = missing ? "missing" : caveat;
        if (!kinds.has(kind))
          kinds.set(kind, { words: missing ?? WORDS[caveat](quoted(code)), places: [] });
        kinds.get(kind)!.places.push(span);
      }
    }
    for (const { words, places } of kinds.values()) this.#warn(places, ...words);
  }

  #missingToken(code: string, { unit }: Evaluation): [string, ...string[]] | undefined {
    const [, made, plain] = /^make_(\w+)\(|^(_?[A-Z]\w*)$/.exec(code) ?? [];
    const isReturned = (name: string): boolean =>
      unit.tokens.some(
        ({ text }, at) =>
          text === name &&
          /^(?:return|::)$/.test(
            unit.tokens[at - (unit.tokens[at - 1]?.text === "(" ? 2 : 1)]?.text,
          ),
      );
    const name = made ?? (plain && isReturned(plain) ? plain : undefined);
    if (!name) return undefined;
    return [
      `this rule returns ${quoted(name)}, which is not a token of the grammar`,
      ...didYouMean(
        name,
        this.codes.byName.keys(),
        "declare it in the grammar: until then, text that matches the rule is an error",
      ),
    ];
  }

  /** The programs take it that only the rules change the variables that they read. */
  #ofOutsideChanges(evaluation: Evaluation, outside: Outside): void {
    const { variables, assembler } = evaluation;
    const causes = new Map(
      assembler.shared.map((index) => [index, outside.changerOf(variables[index])]),
    );
    const readers = this.#placed(evaluation).flatMap(([action, span]) => {
      const index = usedBy(action, false).find((it) => causes.get(it));
      return index === undefined ? [] : [{ index, span }];
    });
    if (readers.length === 0) return;
    const { name, storage } = variables[readers[0].index];
    this.#warn(
      readers.map(({ span }) => span),
      `this rule depends on ${quoted(name.replace(/^yyextra\./, "yyextra->"))}, which ${causes.get(readers[0].index)}`,
      `it is taken ${storage === "foreign" ? "to start at 0 unless the file says otherwise, and " : ""}to be changed only by the rules`,
    );
  }

  #ofSteering(names: readonly string[]): void {
    const { start } = this.file;
    const places = names.map((name) => {
      const definition = new RegExp(`\\b${name.replace(/^yy/, "\\w*")}(?=\\s*\\([^;{]*[{\\\\])`);
      const found = definition.exec(start.source.text);
      return found ? start.source.span(found.index, found.index + found[0].length) : start;
    });
    const message = `${quoted(names.at(0) ?? "")} is not run, though it can change the tokens`;
    this.#warn(places, message, `a lexer function can do the same: ${LEXER_FUNCTION}`);
  }

  /** Reads the code again with each doubtful `#if` going the other way, to see if any rule changes. */
  #ofConditionals(evaluation: Evaluation): void {
    const { file, codes } = this;
    const { budget, diagnostics } = this.context;
    const { unit } = evaluation;
    const names = [...unit.openNames.keys()];
    const trials = [...names.slice(0, MOST_TRIALS).map((name) => [name]), names.slice(MOST_TRIALS)];
    const programsOf = ({ prelude, actions, assembler }: Evaluation): string[] =>
      [prelude, ...actions].map((action) => assembler.fingerprint(action));
    const usual = names.length > 0 ? programsOf(evaluation) : [];
    const places = this.#placed(evaluation).map(([, span]) => span);
    const changed = new Set<Span>();
    const deciding: string[] = [];
    for (const inverted of trials.filter(({ length }) => length > 0)) {
      const other = attempt(diagnostics, () => parseCode(file, codes, budget, inverted));
      if (!other || other.tokens.every(({ text }, at) => text === unit.tokens[at]?.text)) continue;
      const programs = programsOf(evaluate(other, file, codes, budget));
      const differing = places.filter((_, i) => programs[i] !== usual[i]);
      for (const span of differing) changed.add(span);
      if (differing.length > 0) deciding.push(inverted[0]);
    }
    if (deciding.length === 0) return;
    const { source, start } = unit.openNames.get(deciding[0])!;
    this.#warn(
      [...changed],
      `what this rule does depends on the condition on line ${source.position(start).line}, which the file does not settle`,
      `a name that the file does not define is taken as undefined: ${listed(deciding.map(quoted), "and")}`,
      "to choose a branch, write `#define` or `#undef` for it between `%{` and `%}`",
    );
  }
}

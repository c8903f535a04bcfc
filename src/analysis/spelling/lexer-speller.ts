/** Writes sentences for a flex lexer or the built-in one, and has the lexer read each one back. */

import { builtinLexer } from "../../grammar/builtin-lexer.js";
import type { Grammar, Terminal } from "../../grammar/grammar.js";
import { modesEntered, stringsIn, type LexerRule } from "../../grammar/lexer.js";
import { machineFor } from "../../runtime/parts.js";
import type { DfaLexer } from "../../runtime/scanning/lexer.js";
import { END_OF_INPUT, type Column, type Tables } from "../../runtime/tables.js";
import { LimitError } from "../../text/limits.js";
import { BLANK, READABLE, Samples } from "./samples.js";
import { terminalsOf, type Sentence } from "../sentences/sentence.js";
import type { Speller, Spelling } from "./speller.js";

/** An action that loops on a sample must not hold up the search. */
const OPTIONS = { limits: { work: 100_000 } };

export class LexerSpeller implements Speller {
  readonly #rules: readonly LexerRule[];
  readonly #samples = new Samples(READABLE);
  readonly #texts = new Map<Terminal, readonly string[]>();
  /** Texts that some mode skips, and last no text at all. */
  readonly #separators: readonly string[];
  /** For each start condition that can be entered without a token, a text that enters it. */
  readonly #prefixes = new Map([[0, ""]]);

  constructor(
    private readonly grammar: Grammar,
    private readonly tables: Tables,
  ) {
    this.#rules = (grammar.lexer ?? builtinLexer(grammar)).rules;
    const silent = this.#rules.filter(({ result, program }) =>
      program
        ? program.steps.some(({ kind }) => kind === "skip")
        : result === "skip" || result === "more",
    );
    const skipped = silent.flatMap((rule) =>
      rule.change ? [] : this.#matchesOf(rule).slice(0, 1),
    );
    const blanks = [" ", ...skipped, ...BLANK].filter((text) => this.#read(text, []));
    this.#separators = [...new Set([...blanks, ""])];
    for (const [mode, prefix] of this.#prefixes) {
      for (const rule of silent.filter(({ modes }) => modes.includes(mode))) {
        const [text] = this.#matchesOf(rule);
        for (const next of text === undefined ? [] : modesEntered(rule))
          if (!this.#prefixes.has(next)) this.#prefixes.set(next, prefix + text);
      }
    }
  }

  textsOf(terminal: Terminal): readonly string[] {
    let texts = this.#texts.get(terminal);
    if (!texts) {
      const all = [...new Set(this.#rules.flatMap((rule) => this.#candidates(rule, terminal)))];
      const alone = all.filter((text) => this.#read(text, [terminal.index]));
      // A token may need the mode that the one before it sets, or the text that follows it.
      this.#texts.set(terminal, (texts = alone.length > 0 ? alone : all));
    }
    return texts;
  }

  spell(sentence: Sentence, choices: readonly number[] = []): Spelling[] {
    const terminals = terminalsOf(sentence);
    const options = terminals.map((index) => this.textsOf(this.grammar.terminals[index]));
    if (options.some(({ length }) => length === 0)) return [];
    const words = options.map((texts, i) => texts[(choices[i] ?? 0) % texts.length]);
    const spelling =
      this.#read(words.join(this.#separators[0]), terminals) ??
      this.#tokenByToken(terminals) ??
      this.#read(words.join(""), terminals);
    return spelling ? [spelling] : [];
  }

  /** Where modes or neighbours interfere, each token gets the first text and separator that fit. */
  #tokenByToken(terminals: readonly Column[]): Spelling | undefined {
    let text = "";
    for (const [i, index] of terminals.entries()) {
      const terminal = this.grammar.terminals[index];
      const words = this.#rules.flatMap((rule) => this.#candidates(rule, terminal));
      const gaps = i === 0 ? [""] : [...this.#separators, "\n"];
      const next = words
        .flatMap((word) => gaps.map((gap) => gap + word))
        .find((it) => this.#read(text + it, terminals.slice(0, i + 1), i + 1 < terminals.length));
      if (next === undefined) return undefined;
      text += next;
    }
    return this.#read(text, terminals);
  }

  #candidates(rule: LexerRule, terminal: Terminal): string[] {
    const { character } = terminal;
    const isComputed = rule.gives?.includes(terminal) ?? false;
    const matches = [
      ...(character !== undefined && (isComputed || rule.result === "character")
        ? [String.fromCodePoint(character)]
        : []),
      ...(isComputed || rule.result === terminal ? this.#matchesOf(rule) : []),
      ...(isComputed ? stringsIn(rule) : []),
    ];
    const prefixes = new Set(["", ...rule.modes.flatMap((mode) => this.#prefixes.get(mode) ?? [])]);
    return [...prefixes].flatMap((prefix) => matches.map((text) => prefix + text));
  }

  #matchesOf({ pattern, keep }: LexerRule): string[] {
    if (pattern === "end") return [""];
    const texts = this.#samples.of(pattern).filter((text) => text !== "");
    return texts.map((text) => Array.from(text).slice(0, keep).join(""));
  }

  /** The spelling, if the lexer reads these terminals in the text and then, unless `more`, its end. */
  #read(text: string, terminals: readonly Column[], more = false): Spelling | undefined {
    const { tables } = this;
    const lexer = machineFor(tables).scanning.open(tables, text, OPTIONS, false)
      .scanner as DfaLexer;
    const offsets: number[] = [];
    try {
      for (const terminal of more ? terminals : [...terminals, END_OF_INPUT]) {
        lexer.read();
        if (lexer.terminal !== terminal) return undefined;
        offsets.push(lexer.start);
      }
    } catch (error) {
      if (error instanceof LimitError) return undefined;
      throw error;
    }
    const isClean = lexer.end === text.length && lexer.notices.errorsUpTo(Infinity).length === 0;
    return isClean ? { text, offsets: offsets.slice(0, terminals.length) } : undefined;
  }
}

/** Scans as flex does: one longest match, whatever the parser expects. */

import { startsLine, stepBack } from "../../text/condition.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import type { Budget } from "../../text/limits.js";
import type { Source } from "../../text/source.js";
import { CHARACTER, COMPUTED, DROP, END_OF_INPUT, MORE } from "../tables.js";
import type { Column, LexerAction, LexerTables, Tables } from "../tables.js";
import type { Refusal } from "../causes/expected.js";
import type { Reason } from "../causes/hints.js";
import { unclosed } from "../causes/unclosed.js";
import { DeadEnds, nextCheckpoint } from "./dead-ends.js";
import { DEAD, END_GROUP, groupOf, widthOf, type DfaState } from "./dfa.js";
import { Notices } from "./notices.js";
import { Scanner } from "./scanner.js";

/** `DfaLexer`, or the subclass that runs programs. */
export type LexerClass = new (tables: Tables, source: Source, budget: Budget) => DfaLexer;

/** All that a lexer knows between two tokens, but for its offset. It never changes. */
export interface LexerState {
  readonly mode: number;
  readonly stack: ModeStack | undefined;
  readonly rulesRunAtEnd: readonly number[];
}

interface ModeStack {
  readonly mode: number;
  readonly below: ModeStack | undefined;
}

/** Why some text is no token, where the flex file says more than that. */
export interface LexicalFault {
  readonly message?: string;
  readonly notes: readonly string[];
  /** The line of the rule, if only C code can decide it. */
  readonly undecidedRule?: number;
}

/** What the scanning loop looks up, laid out for speed. */
interface Shortcuts {
  /** The terminal of each character, as a sparse array. */
  readonly characters: readonly (Column | undefined)[];
  /** `[rule, next state]` for each step of the DFA. */
  readonly steps: Int32Array;
}

const SHORTCUTS = new WeakMap<LexerTables, Shortcuts>();

function shortcutsOf(lexer: LexerTables): Shortcuts {
  if (!SHORTCUTS.has(lexer)) {
    const characters = Array<Column | undefined>(128).fill(undefined);
    for (const [character, column] of lexer.characters) characters[character] = column;
    const steps = Int32Array.from(
      lexer.dfa.steps.flatMap(({ accepts, next }) => [accepts[0], next]),
    );
    SHORTCUTS.set(lexer, { characters, steps });
  }
  return SHORTCUTS.get(lexer)!;
}

export class DfaLexer extends Scanner {
  /** The start condition. */
  mode = 0;
  /** Hears each match that a rule skips, and the start condition after it. */
  onSkip: ((start: number, end: number, mode: number) => void) | undefined;
  override readonly notices: Notices;
  /** By the offset of the text. */
  readonly faults = new Map<number, LexicalFault>();

  protected readonly lexer: LexerTables;
  protected matchEnd = 0;
  protected rulesRunAtEnd: readonly number[] = [];
  #stack: ModeStack | undefined;
  readonly #shortcuts: Shortcuts;
  readonly #deadEnds = new DeadEnds();
  /** Rules that have run since the last one that consumed text. */
  #idleRules = 0;
  /** The end of the match after which the first start condition was last left. */
  #leftInitialAt = 0;

  constructor(tables: Tables, source: Source) {
    super(tables, source);
    this.lexer = tables.scanning as LexerTables;
    this.notices = new Notices(source);
    this.#shortcuts = shortcutsOf(this.lexer);
  }

  save(): LexerState {
    return { mode: this.mode, stack: this.#stack, rulesRunAtEnd: this.rulesRunAtEnd };
  }

  /** The next token is then read from `end`, which the caller sets. */
  restore(state: LexerState): void {
    this.mode = state.mode;
    this.#stack = state.stack;
    this.rulesRunAtEnd = state.rulesRunAtEnd;
    this.#idleRules = 0;
  }

  read(): boolean {
    const { text } = this.source;
    const { modes, rules } = this.lexer;
    for (let start = this.end, at = start; ;) {
      let label;
      let end = at;
      if (at < text.length) {
        const mode = modes[this.mode];
        const anchored = mode.atLineStart !== mode.inLine && startsLine(text, at);
        label = this.longestMatch(anchored ? mode.atLineStart : mode.inLine, at);
        end = this.matchEnd;
      } else label = this.endRule();
      if (label < 0) return at < text.length ? this.setStray(at) : this.set(END_OF_INPUT, at, at);

      const rule = rules[label];
      const { result } = rule;
      if (result === COMPUTED) return this.compute!(label, start, at, end);
      if (rule.keep !== null) end = keptEnd(text, at, end, rule.keep);
      if (rule.change !== null) this.changeMode(rule.change, rule.mode);
      // A lexer that only changes mode, round and round, would never end.
      if (end > at) this.#idleRules = 0;
      else if (this.#isIdling(rule))
        return at < text.length ? this.setStray(at) : this.set(END_OF_INPUT, at, at);

      if (result >= 0) return this.set(result, start, end);
      if (result === CHARACTER) return this.set(this.columnOf(text.codePointAt(start)), start, end);
      at = end;
      if (result === MORE) continue;
      if (result === DROP || this.onSkip) this.skip(result, start, end);
      start = end;
    }
  }

  override whyNoToken({ expected }: Refusal): Reason | undefined {
    const { source, start, lexer } = this;
    if (start === source.text.length && this.mode !== 0 && this.#leftInitialAt > this.emptyAt) {
      const { line } = source.position(this.#leftInitialAt - 1);
      return { message: `a comment or a string that starts on line ${line} is never closed` };
    }
    return unclosed(
      this,
      lexer.modes[this.mode].inLine,
      expected,
      (label) => lexer.rules[label].result,
    );
  }

  /** Finishes a `read` at a rule with a program, which has matched from `at` to `end`. */
  protected compute?(label: number, start: number, at: number, end: number): boolean;

  override diagnose(message: string, length: number, notes: readonly string[]): Diagnostic {
    const fault = this.terminal === this.noToken ? this.faults.get(this.start) : undefined;
    return super.diagnose(fault?.message ?? message, length, [...(fault?.notes ?? []), ...notes]);
  }

  /** The names of the start conditions, if any rule can be undecided. */
  get conditions(): readonly string[] {
    return this.lexer.programs?.conditions ?? ["INITIAL"];
  }

  /** `yy_top_state()` */
  get modeBelow(): number {
    return this.#stack?.mode ?? 0;
  }

  /** Gives false if there is no such mode. Popping an empty stack leads to the first. */
  changeMode(change: NonNullable<LexerAction["change"]>, mode = 0): boolean {
    if (change === "pop") {
      mode = this.modeBelow;
      if (this.#stack && this.rulesRunAtEnd.length > 0) this.rulesRunAtEnd = [];
      this.#stack = this.#stack?.below;
    } else if (!(mode in this.lexer.modes)) return false;
    else if (change === "push") this.#stack = { mode: this.mode, below: this.#stack };
    if (this.mode === 0) this.#leftInitialAt = this.matchEnd;
    this.mode = mode;
    return true;
  }

  /** The `<<EOF>>` rule to run, or -1. flex would run it for ever; here it runs once for each stack. */
  protected endRule(): number {
    const label = this.lexer.modes[this.mode].atEnd;
    if (label < 0 || this.rulesRunAtEnd.includes(label)) return -1;
    this.rulesRunAtEnd = [...this.rulesRunAtEnd, label];
    return label;
  }

  protected columnOf(character = 0): Column {
    return this.#shortcuts.characters[character] ?? this.noToken;
  }

  /** White space may be dropped without a word, as many lexers have no rule for a line feed. */
  protected skip(result: number, start: number, end: number): void {
    if (result !== DROP) this.onSkip?.(start, end, this.mode);
    else if (this.source.text.slice(start, end).trim() !== "") this.notices.add({ start, end });
  }

  /**
   * The rule that matches most from `at`, or -1. Its end is left in `matchEnd`. The matcher has a
   * similar loop, but a lexer needs none of its conditions or listeners, and is faster without them.
   */
  protected longestMatch(state: DfaState, at: number): number {
    const { text } = this.source;
    const { dfa } = this.lexer;
    const { ascii, cells } = dfa;
    const { steps } = this.#shortcuts;
    let label = -1;
    let end = at;
    let checkpoint = nextCheckpoint(at, text.length);
    let passedCheckpoint = false;
    for (;;) {
      let group = END_GROUP;
      let width = 1;
      if (at < checkpoint) {
        const unit = text.charCodeAt(at);
        if (unit < 128) group = ascii[unit];
        else {
          const codePoint = text.codePointAt(at)!;
          group = groupOf(dfa, codePoint);
          width = widthOf(codePoint);
        }
      } else if (at < text.length) {
        passedCheckpoint = true;
        if (!this.#deadEnds.pass(at, state)) break;
        checkpoint = nextCheckpoint(at, text.length);
        continue;
      }
      state = cells[state + group];
      if (state <= DEAD) {
        if (state === DEAD) break;
        label = steps[2 * ~state];
        end = at;
        state = steps[2 * ~state + 1];
        if (state === DEAD) break;
      }
      at += width;
    }
    if (passedCheckpoint) this.#deadEnds.settle(end);
    this.matchEnd = end;
    return label;
  }

  /** Popping modes always comes to an end, and the end of input may be read again and again. */
  #isIdling({ change, result }: LexerAction): boolean {
    if (result === END_OF_INPUT || (change === "pop" && this.#stack)) return false;
    return ++this.#idleRules > 4 * this.lexer.modes.length;
  }
}

/** Keeps that many characters of a match; or if negative, gives that many back. */
export function keptEnd(text: string, start: number, end: number, keep: number): number {
  let at = keep < 0 ? end : start;
  for (; keep > 0 && at < end; keep--) at += widthOf(text.codePointAt(at)!);
  for (; keep < 0 && at > start; keep++) at = stepBack(text, at);
  return at;
}

/** Scans as flex does: one longest match, whatever the parser expects. */

import { startsLine, stepBack } from "../../text/condition.js";
import type { Source } from "../../text/source.js";
import { DeadEnds, nextCheckpoint } from "./dead-ends.js";
import { DEAD, END_GROUP, groupOf, widthOf, type DfaState } from "./dfa.js";
import { Scanner } from "./scanner.js";
import { CHARACTER, END_OF_INPUT, MORE } from "../tables.js";
import type { Column, LexerAction, LexerTables, Tables } from "../tables.js";

export class DfaLexer extends Scanner {
  #mode = 0;
  readonly #outerModes: number[] = [];
  readonly #characters: Map<number, Column>;
  readonly #deadEnds = new DeadEnds();
  #matchEnd = 0;
  /** Rules that have run since the last one that consumed text. */
  #idleRules = 0;

  constructor(
    tables: Tables,
    private readonly lexer: LexerTables,
    source: Source,
  ) {
    super(tables, source);
    this.#characters = new Map(lexer.characters);
  }

  read(): boolean {
    const { text } = this.source;
    const { modes, rules } = this.lexer;
    for (let start = this.end, at = start; ;) {
      const mode = modes[this.#mode];
      let label = mode.atEnd;
      let end = at;
      if (at < text.length) {
        const anchored = mode.atLineStart !== mode.inLine && startsLine(text, at);
        label = this.#longestMatch(anchored ? mode.atLineStart : mode.inLine, at);
        end = this.#matchEnd;
      }
      if (label < 0) return at < text.length ? this.setStray(at) : this.set(END_OF_INPUT, at, at);

      const rule = rules[label];
      if (rule.keep !== null) end = keptEnd(text, at, end, rule.keep);
      if (rule.change !== null) this.#changeMode(rule);
      // A lexer that only changes mode, round and round, would never end.
      if (end > at) this.#idleRules = 0;
      else if (this.#isIdling(rule)) return this.setStray(at);

      if (rule.result >= 0) return this.set(rule.result, start, end);
      if (rule.result === CHARACTER) {
        return this.set(this.#characters.get(text.codePointAt(start)!) ?? this.noToken, start, end);
      }
      at = end;
      if (rule.result !== MORE) start = end;
    }
  }

  /**
   * The rule that matches most from `at`, or -1. Its end is left in `#matchEnd`. The matcher has a
   * similar loop, but a lexer needs none of its conditions or listeners, and is faster without them.
   */
  #longestMatch(state: DfaState, at: number): number {
    const { text } = this.source;
    const { dfa } = this.lexer;
    const { ascii, cells, steps } = dfa;
    let label = -1;
    let end = at;
    let checkpoint = nextCheckpoint(at, text.length);
    let passedCheckpoint = false;
    for (;;) {
      let group = END_GROUP;
      let width = 1;
      if (at >= checkpoint && at < text.length) {
        passedCheckpoint = true;
        if (!this.#deadEnds.pass(at, state)) break;
        checkpoint = nextCheckpoint(at, text.length);
      }
      if (at < checkpoint) {
        const unit = text.charCodeAt(at);
        if (unit < 128) group = ascii[unit];
        else {
          const codePoint = text.codePointAt(at)!;
          group = groupOf(dfa, codePoint);
          width = widthOf(codePoint);
        }
      }
      state = cells[state + group];
      if (state <= DEAD) {
        if (state === DEAD) break;
        const step = steps[~state];
        label = step.accepts[0];
        end = at;
        state = step.next;
        if (state === DEAD) break;
      }
      at += width;
    }
    if (passedCheckpoint) this.#deadEnds.settle(end);
    this.#matchEnd = end;
    return label;
  }

  #changeMode({ change, mode }: LexerAction): void {
    if (change === "push") this.#outerModes.push(this.#mode);
    this.#mode = change === "pop" ? (this.#outerModes.pop() ?? 0) : mode;
  }

  /** Popping modes always comes to an end, and the end of input may be read again and again. */
  #isIdling({ change, result }: LexerAction): boolean {
    if (result === END_OF_INPUT || (change === "pop" && this.#outerModes.length > 0)) return false;
    return ++this.#idleRules > 4 * this.lexer.modes.length;
  }
}

/** Keeps that many characters of a match; or if negative, gives that many back. */
function keptEnd(text: string, start: number, end: number, keep: number): number {
  let at = keep < 0 ? end : start;
  for (; keep > 0 && at < end; keep--) at += widthOf(text.codePointAt(at)!);
  for (; keep < 0 && at > start; keep++) at = stepBack(text, at);
  return at;
}

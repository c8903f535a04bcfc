/** Scans as Rascal parses: skips layout, then finds every token that some live state can take. */

import type { Meter } from "../../forest/store/meter.js";
import { quoted } from "../../text/excerpt.js";
import { failedCondition } from "../causes/conditions.js";
import type { Refusal } from "../causes/expected.js";
import type { Reason } from "../causes/hints.js";
import { unclosed } from "../causes/unclosed.js";
import type { DfaState } from "./dfa.js";
import { DEAD } from "./dfa.js";
import type { Listener, RegularMatcher } from "./matcher.js";
import { CANDIDATE_WIDTH, Scanner } from "./scanner.js";
import type { Starts } from "./starts.js";
import type { Request, LabelSets } from "./label-sets.js";
import { CONDITIONS, END_OF_INPUT, NO_ACTION, SKIP } from "../tables.js";
import type { Column, ScannerlessTables, Tables } from "../tables.js";

const MANY_CANDIDATES = 1 << 16;
/** With the token, the shift and the vertex that it will cost. */
const BYTES_PER_CANDIDATE = 200;
const NO_STATES = new Int32Array(0);
const AT_END = [END_OF_INPUT];

export class ScannerlessScanner extends Scanner implements Listener, Request {
  /** The request being served, kept in fields so that no closure is made for each token. */
  states: Int32Array = NO_STATES;
  from = 0;
  to = 0;
  #tokenStart = 0;
  #layouts = 0;
  #labelSets: LabelSets | undefined;
  /** There is one layout, and one DFA for all tokens. */
  readonly #isSimple: boolean;

  constructor(
    tables: Tables,
    private readonly scanning: ScannerlessTables,
    private readonly meter: Meter,
    readonly matcher: RegularMatcher,
    private readonly starts: Starts,
    private readonly labelSetsOf?: (tables: Tables) => LabelSets,
  ) {
    super(tables, meter.source);
    this.checks = CONDITIONS;
    starts.scanner = this;
    this.#isSimple = scanning.layouts.length === 1 && scanning.tokenStarts.length === 1;
  }

  read(states: Int32Array, from: number, to: number): boolean {
    return (this.#isSimple && this.#readPlain(states, from, to)) || this.#readAll(states, from, to);
  }

  /** Nearly always the layout ends in one place, and one token that is wanted starts there. */
  #readPlain(states: Int32Array, from: number, to: number): boolean {
    const { matcher, scanning } = this;
    const layout = scanning.layouts[0];
    if (layout !== DEAD && !matcher.scanPlain(layout, this.end)) return false;
    const start = layout === DEAD ? this.end : matcher.plainEnd;
    const isOver = start === this.source.text.length;
    const labels = isOver ? AT_END : matcher.scanPlain(scanning.tokenStarts[0], start);
    const end = isOver ? start : matcher.plainEnd;
    if (!labels || (start === end && !isOver)) return false;
    const { actions, width } = this.tables;
    let terminal = -1;
    for (let i = 0; i < labels.length; i++) {
      let at = from;
      while (at < to && actions[states[at] * width + labels[i]] === NO_ACTION) at++;
      if (at === to) continue;
      if (terminal >= 0) return false;
      terminal = labels[i];
    }
    if (terminal < 0) return false;
    const { candidates } = this;
    candidates[0] = terminal;
    candidates[1] = this.emptyAt = start;
    candidates[2] = end;
    this.candidateCount = 1;
    return this.set(terminal, start, end);
  }

  #readAll(states: Int32Array, from: number, to: number): boolean {
    const { tokenStarts } = this.scanning;
    const { starts } = this;
    starts.skip(this.end);
    this.states = states;
    this.from = from;
    this.to = to;
    this.candidateCount = 0;
    for (let i = 0; i < starts.count; i++) {
      const at = (this.#tokenStart = starts.offsets[i]);
      this.#layouts = starts.layouts[i];
      if (at === this.source.text.length) this.match(END_OF_INPUT, at);
      else for (let j = 0; j < tokenStarts.length; j++) this.#scan(tokenStarts[j], at);
    }
    this.candidateCount = starts.review(this.candidates, this.candidateCount);
    if (this.candidateCount === 0) return this.setStray(this.#strayOffset());
    const { candidates } = this;
    const best = this.candidateCount > 1 && this.tables.deterministic ? this.#preferred() : 0;
    if (this.tables.deterministic) this.candidateCount = 1;
    this.emptyAt = candidates[best + 1];
    const terminal = this.candidateCount === 1 ? candidates[best] : this.noToken;
    return this.set(terminal, candidates[best + 1], candidates[best + 2]);
  }

  #scan(state: DfaState, at: number): void {
    const count = this.candidateCount;
    if ((this.#labelSets ??= this.labelSetsOf?.(this.tables))?.scan(state, at, this)) return;
    this.candidateCount = count;
    this.matcher.scan(state, at, this);
  }

  /** After the layout; or where no layout can end, as in an unclosed comment, after the blanks. */
  #strayOffset(): number {
    const { text } = this.source;
    let at = Math.max(this.end, this.starts.furthest);
    if (this.#layoutEnded()) return at;
    while (at < text.length && " \t\n".includes(text[at])) at++;
    return at;
  }

  #layoutEnded(): boolean {
    const { layouts, count } = this.starts;
    return layouts.slice(0, count).some((bits) => bits & (1 << this.scanning.outerLayout));
  }

  override whyNoToken(refusal: Refusal): Reason | undefined {
    const { tables, scanning, start } = this;
    const { terminal, text } = this.found();
    const refused = this.candidates
      .filter((_, i) => i % CANDIDATE_WIDTH === 0)
      .slice(0, this.candidateCount);
    const open = (
      states: readonly DfaState[],
      terminalOf: (label: number) => Column,
    ): Reason | undefined =>
      states.map((state) => unclosed(this, state, refusal.expected, terminalOf)).find(Boolean);
    const reason =
      open(scanning.layouts, () => SKIP) ??
      failedCondition(tables, this.meter, refusal, refused, start, text.length) ??
      open(scanning.tokenStarts, (label) => label);
    // All else about the token is right, so only the layout of some gap can have stopped it.
    if (reason || !refusal.expected.includes(terminal)) return reason;
    const { refused: gap = start } = this.starts;
    const { line, column } = this.source.position(gap);
    const here = text ? quoted(text) : "the end";
    const next = gap < start ? `the token at ${line}:${column}` : here;
    return { message: `white space is missing or not allowed before ${next}` };
  }

  #fitsLayout(terminal: Column): boolean {
    return (this.scanning.layoutsBefore[terminal] & this.#layouts) !== 0;
  }

  wants(terminal: Column): boolean {
    if (!this.#fitsLayout(terminal)) return false;
    const { actions, width } = this.tables;
    for (let i = this.from; i < this.to; i++) {
      if (actions[this.states[i] * width + terminal] !== NO_ACTION) return true;
    }
    return false;
  }

  match(terminal: Column, end: number): void {
    if (this.wants(terminal)) this.add(terminal, end);
  }

  add(terminal: Column, end: number): void {
    const start = this.#tokenStart;
    if ((end === start && terminal !== END_OF_INPUT) || !this.#fitsLayout(terminal)) return;
    const { candidates } = this;
    const size = this.candidateCount * CANDIDATE_WIDTH;
    if (size >= MANY_CANDIDATES) this.#checkRoom(start, end);
    if (this.matcher.mayRepeat) {
      this.meter.spend(this.candidateCount >> 2, end);
      for (let at = 0; at < size; at += CANDIDATE_WIDTH) {
        const isSameSpan = candidates[at + 2] === end && candidates[at + 1] === start;
        if (isSameSpan && candidates[at] === terminal) return;
      }
    }
    candidates[size] = terminal;
    candidates[size + 1] = start;
    candidates[size + 2] = end;
    this.candidateCount++;
  }

  #checkRoom(start: number, end: number): void {
    const megabytes = (this.candidateCount * BYTES_PER_CANDIDATE) / 2 ** 20;
    const what = "MB for a token that can end almost anywhere";
    this.meter.budget.check("memory", megabytes, what, this.source.span(start, end));
  }

  /** A deterministic parser takes the token that ends last; then a literal; then the first declared. */
  #preferred(): number {
    const { candidates } = this;
    const literal = (at: number): number => Number(this.scanning.literals.includes(candidates[at]));
    let best = 0;
    for (let at = 0; at < this.candidateCount * CANDIDATE_WIDTH; at += CANDIDATE_WIDTH) {
      const lead =
        candidates[at + 2] - candidates[best + 2] ||
        literal(at) - literal(best) ||
        candidates[best] - candidates[at];
      if (lead > 0) best = at;
    }
    return best;
  }

  /** Of all the grammar's tokens, the longest here that is a literal or one word. */
  override found(): { terminal: Column; text: string } {
    const { text } = this.source;
    const { start } = this;
    if (start === text.length) return { terminal: END_OF_INPUT, text: "" };
    if (this.terminal !== this.noToken) return super.found();
    const wordEnd = start + /^[\p{L}\p{N}_]*/u.exec(text.slice(start, start + 200))![0].length;
    let best = { terminal: this.noToken, end: start };
    const match = (terminal: Column, end: number): void => {
      const isLiteral = this.scanning.literals.includes(terminal);
      if (isLiteral ? end >= best.end : end > best.end && end <= wordEnd) best = { terminal, end };
    };
    for (const state of this.scanning.tokenStarts)
      this.matcher.scan(state, start, { wants: () => true, match });
    if (best.end === start)
      return wordEnd > start
        ? { terminal: best.terminal, text: text.slice(start, wordEnd) }
        : super.found();
    return { terminal: best.terminal, text: text.slice(start, best.end) };
  }
}

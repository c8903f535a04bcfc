/** A flex lexer of which some rules have programs. It can do all that those may ask of a scanner. */

import type { Value } from "../../text/c-values.js";
import { startsLine } from "../../text/condition.js";
import { quoted } from "../../text/excerpt.js";
import type { Program } from "../../text/lexer-program.js";
import type { Budget } from "../../text/limits.js";
import type { Source } from "../../text/source.js";
import { DEAD, END_GROUP, groupOf, widthOf, type DfaState } from "../scanning/dfa.js";
import { DfaLexer, keptEnd, type LexerState } from "../scanning/lexer.js";
import { CHARACTER, COMPUTED, DROP, END_OF_INPUT, MORE, SKIP } from "../tables.js";
import type { Column, LexerPrograms, Tables } from "../tables.js";
import { InputBuffer } from "./buffer.js";
import { Interpreter, type Controls, type Exit } from "./interpreter.js";

interface ProgramState extends LexerState {
  readonly variables: readonly Value[];
  readonly pushed: string;
  readonly carried: string;
  readonly lineStart: LineStart | undefined;
}

/** To flex, a line starts after a match that ended in a line feed, whatever was then given back. */
interface LineStart {
  readonly at: number;
  readonly holds: boolean;
}

/** Each character that is consumed earns this many steps, up to the `work` limit. */
const STEPS_PER_CHARACTER = 10_000;
/** A rule costs this many, so that empty tokens cannot fill the memory before the work is spent. */
const STEPS_PER_RULE = 100;
const RULES_PER_POLL = 1 << 12;

export class ProgramLexer extends DfaLexer implements Controls {
  readonly buffer: InputBuffer;
  readonly #programs: LexerPrograms;
  readonly #columns: Map<number, Column>;
  readonly #interpreter: Interpreter;
  /** What `yymore` kept of the token before. */
  #carried = "";
  #lineStart: LineStart | undefined;
  #rules = 0;
  #paidUpTo = 0;
  #stuckAt = "";

  constructor(
    tables: Tables,
    source: Source,
    private readonly budget: Budget,
  ) {
    super(tables, source);
    this.buffer = new InputBuffer(source.text);
    this.#programs = this.lexer.programs!;
    this.#columns = new Map(this.#programs.codes);
    this.#interpreter = new Interpreter(this, this.#programs.variables);
    this.#interpreter.fuel = budget.limits.work;
  }

  override save(): ProgramState {
    const { variables } = this.#interpreter;
    const { pushed } = this.buffer;
    return {
      ...super.save(),
      variables,
      pushed,
      carried: this.#carried,
      lineStart: this.#lineStart,
    };
  }

  override restore(state: ProgramState): void {
    super.restore(state);
    this.#interpreter.variables = state.variables;
    this.buffer.pushed = state.pushed;
    this.#carried = state.carried;
    this.#lineStart = state.lineStart;
    this.#stuckAt = "";
  }

  override read(): boolean {
    const { buffer, end } = this;
    const { prelude } = this.#programs;
    // Unless a program has left something behind, constant rules run in the faster loop.
    const isPlain = buffer.pushed === "" && this.#carried === "" && this.#lineStart?.at !== end;
    if (isPlain && !prelude) return super.read();
    this.start = buffer.at = end;
    buffer.begin("");
    const result = prelude ? this.#run(prelude) : SKIP;
    if (result >= 0) return this.set(result, this.start, buffer.at);
    buffer.begin(this.#carried);
    this.#carried = "";
    return this.#readOn(this.#rule());
  }

  protected override compute(label: number, start: number, at: number, end: number): boolean {
    const { buffer } = this;
    this.start = buffer.at = start;
    buffer.begin("");
    buffer.take(end - start);
    return this.#readOn(this.#act(label, at - start, at === end));
  }

  /** `result` is that of the first rule: a column, `SKIP`, `DROP` or `MORE`. */
  #readOn(result: number): boolean {
    const { buffer } = this;
    for (; result < 0; result = this.#rule()) {
      if (result === MORE) {
        if (buffer.pushed !== "" || buffer.at !== buffer.to) buffer.begin(buffer.matched);
        continue;
      }
      this.skip(result, this.start, buffer.at);
      this.start = buffer.at;
      buffer.begin("");
    }
    // An error that takes no text would come again for ever, so the second time it takes a character.
    if (result === this.noToken && buffer.at === this.start && buffer.pushed === "") {
      const place = `${this.start} ${this.mode}`;
      if (place === this.#stuckAt) return this.setStray(this.start);
      this.#stuckAt = place;
    }
    return this.set(result, this.start, buffer.at);
  }

  /** Matches one rule and acts on it. */
  #rule(): number {
    const { buffer } = this;
    const { pushed, isExhausted } = buffer;
    const before = buffer.carried.length + buffer.to - buffer.from;
    const label = isExhausted ? this.endRule() : this.#match();
    if (label >= 0) return this.#act(label, before, isExhausted, pushed.length);
    this.start = buffer.at;
    return END_OF_INPUT;
  }

  /** `before`: how much of `yytext` is from `yymore`. `pushed`: how much pushed-back text was scanned from. */
  #act(label: number, before: number, isAtEnd: boolean, pushed = 0): number {
    const { buffer } = this;
    const rule = this.lexer.rules[label];
    const { head, program } = this.#programs.rules[label];
    if (rule.keep !== null)
      buffer.keep(keptEnd(buffer.matched, before, buffer.matched.length, rule.keep));
    if (head !== null)
      buffer.keep(before + this.#plainMatch(head, buffer.matched.slice(before), Infinity).length);
    if (pushed > 0) this.#lineStart = { at: buffer.at, holds: buffer.matched.endsWith("\n") };
    if (rule.change !== null) this.changeMode(rule.change, rule.mode);
    let { result } = rule;
    if (result === COMPUTED) result = isAtEnd ? this.#runAtEnd(program!) : this.#run(program!);
    else if (result === CHARACTER) result = this.columnOf(buffer.matched.codePointAt(0));
    this.#account(STEPS_PER_RULE + (pushed >> 4), program);
    return result;
  }

  #match(): number {
    const { buffer } = this;
    const { inLine, atLineStart } = this.lexer.modes[this.mode];
    const state = inLine !== atLineStart && this.#startsLine(buffer.at) ? atLineStart : inLine;
    if (buffer.pushed === "") {
      const label = this.longestMatch(state, buffer.at);
      buffer.to = buffer.at = this.matchEnd;
      return label;
    }
    const { label, length } = this.#plainMatch(state, buffer.pushed, buffer.at);
    buffer.take(length);
    return label;
  }

  /** The longest match in `front` followed by the input from `at`. */
  #plainMatch(state: DfaState, front: string, at: number): { label: number; length: number } {
    const { dfa } = this.lexer;
    const match = { label: -1, length: 0 };
    for (let length = 0; state !== DEAD;) {
      const point =
        front.codePointAt(length) ?? this.source.text.codePointAt(at + length - front.length);
      state = dfa.cells[state + (point === undefined ? END_GROUP : groupOf(dfa, point))];
      if (state < DEAD) {
        const { accepts, next } = dfa.steps[~state];
        [match.label, match.length, state] = [accepts[0], length, next];
      }
      length += widthOf(point ?? 0);
    }
    return match;
  }

  #startsLine(at: number): boolean {
    return this.#lineStart?.at === at ? this.#lineStart.holds : startsLine(this.source.text, at);
  }

  #run(program: Program): number {
    const { buffer } = this;
    const interpreter = this.#interpreter;
    interpreter.startsLine = this.#startsLine(buffer.at);
    const exit = interpreter.run(program);
    if (exit === "exhausted") this.#account(Infinity, program);
    const holds = interpreter.startsLine;
    if (holds !== this.#startsLine(buffer.at)) this.#lineStart = { at: buffer.at, holds };
    const result = this.#resultOf(exit);
    const { error } = interpreter;
    // An error after which the action gives up is one syntax error, and not two.
    const givesUp = result === this.noToken || (result === END_OF_INPUT && error !== undefined);
    if (error !== undefined || givesUp) this.#explain(exit, program, givesUp, result < 0);
    if (givesUp) return this.noToken;
    if (result >= 0 && interpreter.keepsMatch) this.#carried = buffer.matched;
    return result;
  }

  #resultOf(exit: Exit): number {
    const { code, keepsMatch, dropsMatch } = this.#interpreter;
    if (exit === "skip") return keepsMatch ? MORE : dropsMatch ? DROP : SKIP;
    if (exit !== "return") return this.noToken;
    // `return yytext[0]` gives a byte of UTF-8 for a character beyond ASCII.
    const first =
      code < -1 || (code > 127 && code < 256) ? (this.buffer.matched.codePointAt(0) ?? 0) : 0;
    if (first > 127 && (code < 0 || !this.#columns.has(code))) return this.columnOf(first);
    return code <= 0 ? END_OF_INPUT : (this.#columns.get(code) ?? this.noToken);
  }

  /** flex would run the rule for ever. It runs again only while it may do something new. */
  #runAtEnd(program: Program): number {
    const state = (): string =>
      JSON.stringify([this.mode, this.buffer.pushed, this.#interpreter.variables]);
    const before = state();
    const result = this.#run(program);
    const branches = program.steps.some(
      ({ kind, value }) => kind === "test" || (kind === "return" && value!.op !== "constant"),
    );
    if (branches && result !== END_OF_INPUT && state() !== before) this.rulesRunAtEnd = [];
    return result;
  }

  #explain(exit: Exit, { line }: Program, givesUp: boolean, isError: boolean): void {
    const { matched, at } = this.buffer;
    const said = this.#interpreter.error?.replaceAll("%s", () => matched);
    const rule = `the rule at ${this.#programs.file}:${line}`;
    const { start } = this;
    if (exit === "undecided") {
      const subject = matched === "" ? "what comes here" : quoted(matched);
      const note = "a lexer function can decide it: `--lexer FILE.js`, or `lexer` in the library";
      const message = `only C code can decide ${subject}, in ${rule}`;
      this.faults.set(start, { message, notes: [note], undecidedRule: line });
    } else if (exit === "unclosed") {
      this.faults.set(start, { notes: [`the input ends while ${rule} reads on`] });
    } else if (givesUp) this.faults.set(start, { notes: said ? [`${rule} says: ${said}`] : [] });
    else {
      const message = said || `unexpected ${matched === "" ? "end of input" : quoted(matched)}`;
      this.notices.add({
        start,
        end: at,
        report: { message, notes: [`reported by ${rule}`] },
        isError,
      });
    }
  }

  #account(steps: number, program: Program | null): void {
    const { budget } = this;
    const interpreter = this.#interpreter;
    if (++this.#rules % RULES_PER_POLL === 0) budget.poll();
    const { work } = budget.limits;
    const characters = Math.max(this.buffer.at - this.#paidUpTo, 0);
    this.#paidUpTo = this.buffer.at;
    interpreter.fuel = Math.min(interpreter.fuel + characters * STEPS_PER_CHARACTER - steps, work);
    if (interpreter.fuel > 0) return;
    const where = program ? `the rule at ${this.#programs.file}:${program.line}` : "the lexer";
    throw budget.refusal("work", `steps in ${where}`, this.source.span(this.start, this.buffer.to));
  }
}

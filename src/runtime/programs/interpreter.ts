/** Runs the programs that a flex file's actions were reduced to. They are data: no C runs, and no `eval`. */

import {
  integer,
  OPERATIONS,
  stringValue,
  UNKNOWN,
  type Pointer,
  type Value,
} from "../../text/c-values.js";
import {
  AT_LINE_START,
  SCANNER_VARIABLES,
  TOP_STATE,
  YY_START,
  YYLENG,
  YYTEXT,
} from "../../text/lexer-program.js";
import type { Formula, Program, Step } from "../../text/lexer-program.js";
import type { InputBuffer } from "./buffer.js";

/** The scanner, as a program steers it. */
export interface Controls {
  readonly buffer: InputBuffer;
  readonly mode: number;
  readonly modeBelow: number;
  /** Gives false if there is no such start condition. */
  changeMode(change: "begin" | "push" | "pop", mode?: number): boolean;
}

/** How a program ended. `unclosed`: it would read past the end of input for ever. */
export type Exit = "return" | "skip" | "fail" | "undecided" | "unclosed" | "exhausted";

/** Code that waits for `input()` to give `EOF` never sees it, as flex now gives 0. */
const MOST_READS_AT_END = 100;
/** Copying an array or a text takes one step for so many elements. */
const ELEMENTS_PER_STEP = 16;

export class Interpreter {
  /** The steps that are left. */
  fuel = 0;
  /** What the last program did, besides steering: the code that it returned, and its other calls. */
  code = 0;
  error: string | undefined;
  keepsMatch = false;
  dropsMatch = false;
  /** `YY_AT_BOL()` */
  startsLine = false;

  /** By number. `yytext` and `yyleng` are worked out when they are first read. */
  readonly #values: (Value | undefined)[];
  readonly #firstLocal: number;
  #readsAtEnd = 0;

  constructor(
    private readonly scanner: Controls,
    initial: readonly Value[],
  ) {
    this.#values = [...Array<undefined>(SCANNER_VARIABLES), ...initial];
    this.#firstLocal = this.#values.length;
  }

  /** Those that last from one action to the next. */
  get variables(): readonly Value[] {
    return this.#values.slice(SCANNER_VARIABLES, this.#firstLocal) as Value[];
  }

  set variables(saved: readonly Value[]) {
    saved.forEach((value, i) => (this.#values[SCANNER_VARIABLES + i] = value));
  }

  run({ steps }: Program): Exit {
    const values = this.#values;
    values[YYTEXT] = values[YYLENG] = this.error = undefined;
    for (let i = this.#firstLocal; i < values.length; i++) values[i] = UNKNOWN;
    this.keepsMatch = this.dropsMatch = false;
    this.#readsAtEnd = 0;
    for (let step = steps[0]; this.fuel-- > 0;) {
      const value = step.value ? this.#evaluate(step.value) : 0;
      let way = 0;
      if (step.kind === "test") way = value ? 0 : value === 0 ? 1 : 2;
      else {
        const exit = this.#perform(step, value);
        if (exit) return exit;
      }
      if (way === step.next.length) return "undecided";
      step = steps[step.next[way]];
    }
    return "exhausted";
  }

  #perform({ kind, variable, message }: Step, value: Value): Exit | undefined {
    const { scanner } = this;
    const { buffer } = scanner;
    const number = integer(value);
    if (kind === "assign" && variable !== YY_START && variable !== AT_LINE_START) {
      this.#values[variable!] = value;
      return undefined;
    }
    if (Number.isNaN(number)) return "undecided";
    switch (kind) {
      case "assign":
      case "push":
      case "pop":
        if (variable === AT_LINE_START) this.startsLine = number !== 0;
        else if (!scanner.changeMode(kind === "assign" ? "begin" : kind, number)) return "fail";
        break;
      case "input":
        if (buffer.isExhausted && ++this.#readsAtEnd > MOST_READS_AT_END) return "unclosed";
        this.startsLine = (this.#values[variable!] = buffer.input()) === 10;
        break;
      case "unput":
        // As in flex with `%array`, `yytext` stays as it is.
        buffer.unput(number);
        break;
      case "less":
        buffer.less(number);
        this.fuel -= (buffer.to - buffer.from) / ELEMENTS_PER_STEP;
        this.#values[YYLENG] = undefined;
        this.#values[YYTEXT] &&= OPERATIONS.strndup(this.#values[YYTEXT], number);
        break;
      case "more":
        this.keepsMatch = true;
        break;
      case "report":
        this.error ||= message ?? "";
        break;
      case "drop":
        this.dropsMatch = true;
        break;
      case "go":
      case "test":
        break;
      default:
        this.code = number;
        return kind;
    }
    return undefined;
  }

  #evaluate(formula: Formula): Value {
    if (formula.op === "constant") return formula.value;
    if (formula.op === "variable")
      return this.#values[formula.index] ?? this.#ofScanner(formula.index);
    const { op, operands } = formula;
    const first = this.#evaluate(operands[0]);
    const second = operands.length > 1 ? this.#evaluate(operands[1]) : 0;
    const third = operands.length > 2 ? this.#evaluate(operands[2]) : 0;
    if (typeof first === "object" && op.length > 2 && op !== "element")
      this.fuel -= first.cells.length / ELEMENTS_PER_STEP;
    return OPERATIONS[op](first, second, third);
  }

  #ofScanner(index: number): Value {
    if (index === YY_START) return this.scanner.mode;
    if (index === TOP_STATE) return this.scanner.modeBelow;
    if (index === AT_LINE_START) return Number(this.startsLine);
    if (index >= SCANNER_VARIABLES) return UNKNOWN;
    const text: Pointer = stringValue(this.scanner.buffer.matched);
    this.fuel -= text.cells.length / ELEMENTS_PER_STEP;
    this.#values[YYTEXT] ??= text;
    this.#values[YYLENG] ??= text.cells.length;
    return this.#values[index]!;
  }
}

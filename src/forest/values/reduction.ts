/** The one object that every action of a run is given. It works out only what it is asked. */

import { CoppiceError, diagnostic } from "../../text/diagnostic.js";
import type { Steering } from "../../text/shape.js";
import { sliceOf } from "../lexed.js";
import { MISSING } from "../store/store.js";
import { byName, type Origin } from "../trees/tree.js";
import type { ProductionInfo } from "../vocabulary.js";
import { ActionError, Exit, type Location, type Reduction } from "./actions.js";

export type Lookahead = Pick<Reduction, "lookahead" | "discard" | "reread" | "errok" | "clearin">;

/** A stack of values, and the node on top of it that is being reduced. */
export interface ValueStack extends Origin {
  readonly context: unknown;
  readonly values: unknown[];
  startOf(slot: number): number;
  endOf(slot: number): number;
  isMissing(slot: number): boolean;
  /** The value that the node has where no action gives it one. */
  gather(info: ProductionInfo): unknown;
  /** A production, or the complement of a terminal. */
  readonly head: number;
  /** Its children are the values from `slot` on, `length` in all. */
  readonly slot: number;
  readonly length: number;
  readonly start: number;
  readonly end: number;
  /** The parser's lookahead, if actions run as it reduces. */
  readonly parser: Lookahead | undefined;
  /** Does the stack hold what stands to the left of a node? Not where that is ambiguous. */
  readonly knowsLeft: boolean;
  /** The last that `fail` threw, which tells it from that of a parse inside an action. */
  failure: ActionError | undefined;
}

/** Its functions are bound, so that an action may destructure them. */
export class CurrentReduction implements Reduction {
  readonly #run: ValueStack;
  #value: Reduction["value"] | undefined;
  #location: Reduction["location"] | undefined;
  #fail: Reduction["fail"] | undefined;

  constructor(run: ValueStack) {
    this.#run = run;
  }

  get #info(): ProductionInfo {
    const { head, vocabulary } = this.#run;
    if (head >= 0) return vocabulary.productions[head];
    return {
      symbol: vocabulary.terminals[~head & ~MISSING],
      shape: "token",
      label: null,
      rule: "",
    };
  }

  get symbol(): string {
    return this.#info.symbol;
  }

  get label(): string | null {
    return this.#info.label;
  }

  get rule(): string {
    return this.#info.rule;
  }

  get start(): number {
    return this.#run.start;
  }

  get end(): number {
    return this.#run.end;
  }

  get line(): number {
    return this.#run.source.position(this.start).line;
  }

  get column(): number {
    return this.#run.source.position(this.start).column;
  }

  get text(): string {
    return sliceOf(this.#run.source, this.start, this.end);
  }

  get context(): unknown {
    return this.#run.context;
  }

  get fields(): Record<string, unknown> {
    const { values, slot, length } = this.#run;
    return byName(this.#info, values.slice(slot, slot + length));
  }

  get lookahead(): Reduction["lookahead"] {
    return this.#parser("lookahead").lookahead;
  }

  get missing(): true | undefined {
    const run = this.#run;
    if (run.head < 0) return ~run.head >= MISSING || undefined;
    return (
      (this.#info.shape === "token" && run.length === 1 && run.isMissing(run.slot)) || undefined
    );
  }

  get discard(): Reduction["discard"] {
    return () => this.#parser("discard").discard();
  }

  get reread(): Reduction["reread"] {
    return () => this.#parser("reread").reread();
  }

  get errok(): Reduction["errok"] {
    return () => this.#parserFor("errok", this.#steering?.errok)?.errok();
  }

  get clearin(): Reduction["clearin"] {
    return () => this.#parserFor("clearin", this.#steering?.clearin)?.clearin();
  }

  get accept(): Reduction["accept"] {
    return (value) => {
      if (!this.#parserFor("accept", this.#steering?.exit === "accept")) return value;
      this.#run.values[this.#run.slot] = value;
      return this.#exit({ exit: "accept" });
    };
  }

  get abort(): Reduction["abort"] {
    return (message) => this.#exit({ exit: "abort", message });
  }

  get error(): Reduction["error"] {
    return (message) => this.#exit({ exit: "error", message });
  }

  get value(): Reduction["value"] {
    return (this.#value ??= (position) => this.#run.values[this.#slotOf(position)]);
  }

  get location(): Reduction["location"] {
    return (this.#location ??= (position) => {
      const run = this.#run;
      if (position === undefined) return this.#located(run.start, run.end, this.missing);
      const slot = this.#slotOf(position);
      return this.#located(run.startOf(slot), run.endOf(slot), run.isMissing(slot));
    });
  }

  get fail(): Reduction["fail"] {
    return (this.#fail ??= (message, { start, end } = this) => {
      const run = this.#run;
      const span = run.source.span(start, end);
      throw (run.failure = new ActionError(diagnostic("error", span, String(message))));
    });
  }

  get #steering(): Steering | undefined {
    return this.#run.vocabulary.steering?.[this.#run.head];
  }

  #exit({ exit, message }: Steering): never {
    const run = this.#run;
    const steering = { exit, message: message === undefined ? message : String(message) };
    const span = run.source.span(run.start, run.end);
    throw (run.failure = new Exit(steering, run.slot, this.#info, span));
  }

  /** In a fold, what the grammar does on every path has been done already, by the parser. */
  #parserFor(what: string, isCertain = false): Lookahead | undefined {
    return isCertain && !this.#run.parser ? undefined : this.#parser(what);
  }

  #located(start: number, end: number, missing: boolean | undefined): Location {
    const { line, column } = this.#run.source.position(start);
    return missing ? { start, end, line, column, missing } : { start, end, line, column };
  }

  /** Slot 0 is never used, as on the parser's own stack. */
  #slotOf(position: number): number {
    const { slot, length, knowsLeft } = this.#run;
    if (position < 1 && !knowsLeft) {
      throw new CoppiceError(
        "in an ambiguous forest, an action cannot look to the left of its node: filter the forest first",
      );
    }
    if (Number.isInteger(position) && position <= length && slot + position > 1)
      return slot + position - 1;
    throw new CoppiceError(
      `${this.symbol} has nothing at position ${position}: its children count from 1 to ${length}`,
    );
  }

  #parser(what: string): Lookahead {
    const { parser, head } = this.#run;
    if (parser && head >= 0) return parser;
    throw new CoppiceError(
      `\`${what}\` needs an action that runs as the parser reduces: use \`evaluate\`, on a yacc or Happy grammar whose table never forks`,
    );
  }
}

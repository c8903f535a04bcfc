/**
 * One parse, from its input to its forest or value. It runs the LR loop of `lr/stack.ts`, and deals
 * with whatever that stops for: a fork, an error, or a token that has yet to be pushed.
 */

import type { PackedForest } from "../forest/forest.js";
import type { ScannedSource } from "../forest/lexed.js";
import { SingleForest } from "../forest/single.js";
import { Store } from "../forest/store/store.js";
import type { ActionError, Exit } from "../forest/values/actions.js";
import { Evaluator } from "../forest/values/evaluator.js";
import type { Resolved } from "../forest/values/resolve.js";
import { hasPredicates } from "../forest/vocabulary.js";
import type { Evaluation, EvaluateOptions, Findings, ParseError, ParseResult } from "./api.js";
import { asDeterministic, mayActEagerly, neverForks } from "./eager.js";
import type { Glr } from "./glr/glr.js";
import { EagerBuilder } from "./lr/eager-builder.js";
import { ForestBuilder } from "./lr/builder.js";
import { Stack } from "./lr/stack.js";
import type { ValueBuilder } from "./lr/value-builder.js";
import type { Machine, Opened } from "./machine.js";
import type { Recovery } from "./recovery/error-rules.js";
import type { Steerer } from "./recovery/steerer.js";
import type { Top } from "./stepper.js";
import { loopError, syntaxError } from "./syntax-error.js";
import { ACCEPT, entryPoint, FAIL, kindOf, operandOf } from "./tables.js";
import type { Blame, Column, EntryPoint } from "./tables.js";
import type { Input } from "./tokens/lexers.js";

/** `waiting`: the scanner has no token yet, and `advance` may be called again when it has. */
export type Status = "accepted" | "failed" | "waiting";

export interface StoredResult extends ParseResult {
  readonly forest: SingleForest | undefined;
}

export interface PackedResult extends ParseResult {
  readonly forest: PackedForest | undefined;
}

const STALLED =
  "after `yyerrok` or `YYERROR` no token is discarded: add `yyclearin`, or a token after `error`";

export class Parse {
  status: Status = "waiting";
  /** After a syntax error that nothing recovered from. If it is mended, `advance` goes on. */
  stuckStack: Stack | undefined;
  readonly #errors: ParseError[] = [];
  readonly #entry: EntryPoint;
  readonly #opened: Opened;
  readonly #builder: ForestBuilder | EagerBuilder | ValueBuilder;
  readonly #stack: Stack;
  readonly #recovery: Recovery | undefined;
  readonly #steerer: Steerer | undefined;
  #glr: Glr | undefined;

  constructor(
    private readonly machine: Machine,
    input: Input,
    private readonly options: EvaluateOptions,
    private readonly actions?: Resolved,
  ) {
    let { tables } = machine;
    const { open, ValueBuilder, recoveryFor, Steerer } = machine.scanning;
    this.#entry = entryPoint(tables, options.start);
    const direct = actions && ValueBuilder && neverForks(tables, this.#entry);
    if (direct && !tables.deterministic) tables = asDeterministic(tables);
    const { meter, scanner, guardsFor } = (this.#opened = open(tables, input, options, !direct));
    let builder;
    if (direct) builder = new ValueBuilder(new Evaluator(actions, meter, options.context), scanner);
    else {
      const eager =
        actions && options.eager && mayActEagerly(tables, this.#entry, input, options, actions);
      const store = new Store(tables.vocabulary, meter, eager ? 0 : undefined);
      const guards = guardsFor?.(store);
      builder = eager
        ? new EagerBuilder(store, scanner, guards, new Evaluator(actions, meter, options.context))
        : new ForestBuilder(store, scanner, guards);
    }
    this.#builder = builder;
    this.#stack = new Stack(tables, scanner, builder, meter, this.#entry.state);
    // An action that asks for the lookahead has it read for the states of the stack.
    if ("states" in builder) builder.states = this.#stack.states;
    this.#recovery = recoveryFor?.(this.#stack);
    if (Steerer && (direct || tables.vocabulary.steering))
      this.#steerer = new Steerer(this.#stack, builder, this.#recovery);
  }

  /** Goes on until the parse is over, or a token has yet to be pushed. */
  advance(): this {
    const builder = this.#builder;
    const { scanner, close } = this.#opened;
    let status: Status | undefined;
    this.stuckStack = undefined;
    try {
      for (let exit: Exit | undefined; !status;) {
        try {
          if (exit) status = this.#leaveBy(exit);
          else status = this.#glr?.forked ? this.#runForked() : this.#runPlain();
          exit = undefined;
        } catch (error) {
          if (!this.#steerer?.catches(error)) throw error;
          exit = error;
        }
      }
    } catch (error) {
      const failures = ["evaluator" in builder && builder.evaluator.failure, scanner.failure];
      if (!error || !failures.includes(error as ActionError)) throw error;
      this.#errors.push(errorOf(error as ActionError));
    } finally {
      this.status = status ?? "failed";
      if (status !== "waiting") close?.();
    }
    const exit = this.#steerer?.exit;
    if (status === "failed" && exit && this.#errors.length === 0) this.#report(errorOf(exit));
    return this;
  }

  /** The terminals that can come after the input that has been consumed. */
  expected(): Column[] {
    return this.#stack.stepper.expected(this.#tops(), this.#stack.scanner.start);
  }

  #tops(): Top[] {
    return (this.#glr?.forked && this.#glr.tops()) || [this.#stack.committedTop()];
  }

  /** Ask for this or for `evaluation`, and only once. */
  result(): StoredResult {
    const findings = this.#findings();
    if (this.status !== "accepted") return { forest: undefined, ...findings };
    const builder = this.#builder as ForestBuilder;
    const parses = this.#glr?.forked ? this.#glr.accepted : [builder.nodes[this.#stack.top]];
    const { store } = builder;
    const root = builder.root(parses);
    this.#stack.release();
    const { source, terminal, unread, start, end } = this.#stack.scanner;
    if (this.#entry.partial || this.#steerer?.exit?.steering.exit === "accept")
      (source as ScannedSource).readUpTo = terminal === unread ? end : start;
    const { glr } = this.machine;
    if (!glr) return { forest: new SingleForest(store, root), ...findings };
    // A predicate removes trees before ranks choose among them, and only the fold can run one.
    const isDeferred = this.actions && store.packed && hasPredicates(store.vocabulary);
    const ranks = isDeferred ? undefined : store.vocabulary.ranks;
    const forest = new glr.Forest(store, root);
    return { forest: ranks ? glr.prefer!(forest, ranks) : forest, ...findings };
  }

  /** Has an eager parse met what only a forest can deal with? */
  get gaveUp(): boolean {
    const hasFailed = this.status === "failed" && this.#errors.length === 0;
    return hasFailed && this.#builder instanceof EagerBuilder;
  }

  evaluation(): Evaluation {
    const builder = this.#builder;
    if (!("evaluator" in builder)) return folded(this.result(), this.actions!, this.options);
    if (this.status !== "accepted") return { parsed: false, value: undefined, ...this.#findings() };
    this.#stack.release();
    const value = builder.evaluator.finish(this.#stack.top);
    const { errors, warnings } = this.#findings();
    return warnings ? { parsed: true, value, errors, warnings } : { parsed: true, value, errors };
  }

  /** The syntax errors, with whatever a flex lexer has reported and gone on from. */
  #findings(): Findings {
    const errors = this.#errors;
    const { notices } = this.#opened.scanner;
    const lexical = notices?.errorsUpTo(Infinity) ?? [];
    for (const error of lexical) errors.push(error);
    if (lexical.length > 0) errors.sort((a, b) => a.offset - b.offset);
    const warning = notices?.warning();
    return warning ? { errors, warnings: [warning] } : { errors };
  }

  #runPlain(): Status | undefined {
    const stack = this.#stack;
    const { tables, scanner } = stack;
    if (this.#recovery?.discarding) return stack.readLookahead() ? this.#recover() : "waiting";
    const stop = stack.run();
    if (stop === "waiting") return stop;
    const { action } = stack;
    if (kindOf(action) === ACCEPT && this.#builder.admitsRoot(stack.top)) return "accepted";
    if (!tables.deterministic) return this.#runForked();
    if (stop === "read" && stack.takes(scanner.terminal)) return undefined;
    if (this.#builder instanceof EagerBuilder) return "failed";
    if (stop === "looping") return this.#reportLoop();
    return this.#recover(kindOf(action) === FAIL ? tables.blames[operandOf(action)] : undefined);
  }

  #runForked(): Status | undefined {
    const stack = this.#stack;
    const { Glr, DepthFirst } = this.machine.glr!;
    const glr = (this.#glr ??= new Glr(stack, this.#builder as ForestBuilder, DepthFirst));
    const eager = this.#builder instanceof EagerBuilder ? this.#builder : undefined;
    const outcome = eager ? eager.runForked(glr, stack) : glr.run();
    if (outcome !== "died") return outcome === "joined" ? undefined : outcome;
    if (eager) return "failed";
    const error = syntaxError(stack.scanner, stack.stepper, this.#tops(), glr.blame);
    if (this.#entry.partial && glr.acceptPrefix()) return "accepted";
    glr.join();
    // Recovery starts from where one stack gets to by itself, default reductions included.
    if (this.#recovery) stack.run();
    return this.#recover(undefined, error);
  }

  /** `YYABORT` and `YYERROR` report nothing by themselves, but a parse never fails without an error. */
  #leaveBy(exit: Exit): Status | undefined {
    const { steering, slot } = exit;
    this.#stack.top = steering.exit === "accept" ? slot : slot - 1;
    if (steering.exit === "accept") return "accepted";
    const mayGoOn = steering.message === undefined || this.#report(errorOf(exit));
    if (!mayGoOn || steering.exit === "abort" || !this.#recovery?.raise) return "failed";
    return this.#recover(undefined, undefined, true);
  }

  #recover(blame?: Blame, error?: ParseError, isRaised = false): Status | undefined {
    const stack = this.#stack;
    this.#opened.meter.budget.poll();
    const report = (): boolean => {
      // An action on the way may have dropped the lookahead.
      stack.readLookahead();
      return this.#report(error ?? syntaxError(stack.scanner, stack.stepper, this.#tops(), blame));
    };
    if (!this.#recovery) report();
    const recovered =
      (isRaised ? this.#recovery!.raise!(report) : this.#recovery?.recover(report)) ?? "failed";
    if (recovered === "failed" && !isRaised) this.stuckStack = stack;
    if (recovered === "stalled") return this.#reportLoop(STALLED);
    if (recovered === "looping" || stack.undoLog.loops) return this.#reportLoop();
    return recovered === "resumed" ? undefined : recovered;
  }

  #reportLoop(note?: string): Status {
    // Default reductions can loop before any lookahead is read, and the error needs a place.
    if (!this.#stack.readLookahead()) return "waiting";
    const error = loopError(this.#stack.scanner);
    this.#report(note ? { ...error, notes: [note] } : error);
    return "failed";
  }

  #report(error: ParseError): boolean {
    this.#errors.push(error);
    return this.options.onError?.(error) !== false;
  }
}

/** A forest outlives its parse, and so the parse's deadline and signal. */
export function released<R extends StoredResult>(result: R): R {
  result.forest?.store.meter.budget.release();
  return result;
}

export function folded(
  { forest, ...findings }: StoredResult,
  actions: Resolved,
  options: EvaluateOptions,
): Evaluation {
  if (!forest) return { parsed: false, value: undefined, ...findings };
  const evaluator = new Evaluator(actions, forest.store.meter, options.context);
  try {
    return { parsed: true, value: forest.foldWith(evaluator, options), ...findings };
  } catch (error) {
    if (!evaluator.failure || error !== evaluator.failure) throw error;
    const errors = [...findings.errors, errorOf(evaluator.failure)];
    return { parsed: false, value: undefined, ...findings, errors };
  }
}

/** No token is at fault where an action or a lexer calls `fail`. */
function errorOf({ diagnostic }: ActionError): ParseError {
  return { ...diagnostic, found: "", expected: [] };
}

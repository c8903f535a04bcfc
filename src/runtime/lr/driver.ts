/** Runs one parse: the LR loop, and whatever it stops for. */

import type { Meter } from "../../forest/store/meter.js";
import type { NodeId } from "../../forest/store/store.js";
import { ForestBuilder, type Builder } from "./builder.js";
import type { Glr } from "../glr/glr.js";
import type { Recovery, recoveryFor } from "../recovery/error-rules.js";
import type { Scanner } from "../scanning/scanner.js";
import { committedView, currentView, expectedBy, takes } from "./simulate.js";
import { Stack } from "./stack.js";
import { loopError, syntaxError, type ParseError } from "../syntax-error.js";
import { ACCEPT, FAIL, kindOf, operandOf } from "../tables.js";
import type { Blame, Column, EntryPoint, Tables } from "../tables.js";

/** `waiting`: the scanner has no token yet, and `advance` may be called again when it has. */
export type Status = "accepted" | "failed" | "waiting";

export interface DriverSetup {
  readonly entry: EntryPoint;
  readonly scanner: Scanner;
  /** Anything but a `ForestBuilder` needs deterministic tables. */
  readonly builder: Builder;
  readonly meter: Meter;
  /** Only deterministic tables can do without it. */
  readonly Glr: typeof Glr | undefined;
  readonly recoveryFor: typeof recoveryFor | undefined;
  /** Hears each error, and gives false to end the parse. */
  readonly onError?: (error: ParseError) => boolean | void;
}

export class Driver {
  readonly errors: ParseError[] = [];
  readonly stack: Stack;
  readonly #tables: Tables;
  readonly #recovery: Recovery | undefined;
  #glr: Glr | undefined;

  constructor(private readonly setup: DriverSetup) {
    const { entry, scanner, builder, meter } = setup;
    this.#tables = scanner.tables;
    this.stack = new Stack(scanner.tables, scanner, builder, meter, entry.state);
    this.#recovery = setup.recoveryFor?.(this.stack);
  }

  /** After `accepted`: the node of each parse of the whole input. */
  parses({ nodes }: ForestBuilder): readonly NodeId[] {
    return this.#glr?.forked ? this.#glr.accepted : [nodes[this.stack.top]];
  }

  /** The terminals that can come next, while the parse is waiting. */
  expected(): Column[] {
    if (this.#tables.deterministic) return expectedBy(this.#tables, committedView(this.stack));
    const glr = this.#forks();
    if (!glr.forked) glr.run();
    return glr.expected();
  }

  advance(): Status {
    for (;;) {
      const status = this.#glr?.forked ? this.#runForked() : this.#runPlain();
      if (status) return status;
    }
  }

  #runPlain(): Status | undefined {
    const { stack } = this;
    const { scanner } = this.setup;
    if (this.#recovery?.discarding) {
      const read = scanner.read(stack.states.data, stack.top, stack.top + 1);
      return read ? this.#recover(() => this.expected()) : "waiting";
    }
    const stop = stack.run();
    if (stop === "waiting") return stop;
    const { action } = stack;
    if (kindOf(action) === ACCEPT && this.#admitsRoot()) return "accepted";
    if (!this.#tables.deterministic) return this.#runForked();
    if (stop === "looping") return this.#reportLoop();
    if (stop === "read" && takes(this.#tables, currentView(stack), scanner.terminal))
      return undefined;
    const blame = kindOf(action) === FAIL ? this.#tables.blames[operandOf(action)] : undefined;
    return this.#recover(() => this.expected(), blame);
  }

  #admitsRoot(): boolean {
    const { builder } = this.setup;
    if (!(builder instanceof ForestBuilder) || !builder.guards) return true;
    return builder.guards.admitsRoot(builder.nodes[this.stack.top]);
  }

  #forks(): Glr {
    return (this.#glr ??= new this.setup.Glr!(this.stack, this.setup.builder as ForestBuilder));
  }

  #runForked(): Status | undefined {
    const glr = this.#forks();
    const outcome = glr.run();
    if (outcome !== "died") return outcome === "joined" ? undefined : outcome;
    const { blame } = glr;
    glr.rewind();
    const { partial } = this.setup.entry;
    if (partial && glr.takes(this.#tables.errorColumn) && glr.accepted.length > 0)
      return "accepted";
    const expected = glr.expected();
    glr.join();
    // Recovery starts from where one stack gets to by itself, default reductions included.
    if (this.#recovery) this.stack.run();
    return this.#recover(() => expected, blame);
  }

  #recover(expected: () => Column[], blame?: Blame): Status | undefined {
    const { scanner, meter } = this.setup;
    meter.budget.poll();
    const report = (): boolean => {
      // An action on the way may have dropped the lookahead.
      this.#readLookahead();
      return this.#report(syntaxError(scanner, expected(), blame));
    };
    if (!this.#recovery) report();
    const recovered = this.#recovery?.recover(report) ?? "failed";
    if (recovered === "looping" || this.stack.trail.loops) return this.#reportLoop();
    return recovered === "resumed" ? undefined : recovered;
  }

  #reportLoop(): Status {
    // Default reductions can loop before any lookahead is read, and the error needs a place.
    if (!this.#readLookahead()) return "waiting";
    this.#report(loopError(this.setup.scanner));
    return "failed";
  }

  /** Gives false if the lookahead has yet to be pushed. */
  #readLookahead(): boolean {
    const { scanner, states, top } = this.stack;
    return scanner.terminal !== scanner.unread || scanner.read(states.data, top, top + 1);
  }

  #report(error: ParseError): boolean {
    this.errors.push(error);
    return this.setup.onError?.(error) !== false;
  }
}

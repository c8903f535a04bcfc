/** Does what the grammar's actions do to the parser on every path, whether or not any action is run. */

import { Exit } from "../../forest/values/actions.js";
import { ForestBuilder } from "../lr/builder.js";
import type { Stack } from "../lr/stack.js";
import type { ValueBuilder } from "../lr/value-builder.js";
import type { Recovery } from "./error-rules.js";

export class Steerer {
  /** The latest that an action of this parse has taken. */
  exit: Exit | undefined;

  constructor(
    private readonly stack: Stack,
    private readonly builder: ForestBuilder | ValueBuilder,
    private readonly recovery: Recovery | undefined,
  ) {
    if (!(builder instanceof ForestBuilder)) builder.recovery = recovery;
    if (stack.tables.recovery === "yacc" && stack.tables.vocabulary.steering)
      stack.onSteering = (production) => this.#steer(production);
  }

  /** Is what was thrown an exit from this parse? Not if a token's action, or a nested parse, took it. */
  catches(error: unknown): error is Exit {
    const { builder } = this;
    if (!(error instanceof Exit)) return false;
    const run = builder instanceof ForestBuilder ? undefined : builder.evaluator;
    if (error === run?.failure && run.head >= 0) this.exit = error;
    return error === this.exit;
  }

  #steer(production: number): void {
    const { tables, scanner, top } = this.stack;
    const { productions, steering } = tables.vocabulary;
    const own = steering![production]!;
    if (own.errok) this.recovery!.errok!();
    if (own.clearin) this.recovery!.clearin!();
    if (!own.exit) return;
    const span = scanner.source.span(...this.#spanAt(top));
    throw (this.exit = new Exit(own, top, productions[production], span));
  }

  #spanAt(slot: number): [start: number, end: number] {
    const { builder } = this;
    if (!(builder instanceof ForestBuilder))
      return [builder.evaluator.startOf(slot), builder.evaluator.endOf(slot)];
    const store = builder.store.trimmed();
    return [store.start(builder.nodes[slot]), store.end(builder.nodes[slot])];
  }
}

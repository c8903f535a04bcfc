/** The library's parser: the runtime's, with tables built from a grammar, and a second route. */

import type { PackedForest } from "../forest/forest.js";
import { postorder } from "../forest/store/postorder.js";
import type { Grammar } from "../grammar/grammar.js";
import type {
  Evaluation,
  EvaluateOptions,
  ParseError,
  ParseOptions,
  RuntimeParser,
} from "../runtime/api.js";
import { folded, type PackedResult } from "../runtime/parse.js";
import { repairPart, TableParser, type Resolve } from "../runtime/parser.js";
import { machineFor } from "../runtime/parts.js";
import type { Input } from "../runtime/tokens/lexers.js";
import { replayable } from "../runtime/tokens/replay.js";
import { cycleWarnings } from "../semantics/cycles.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { oneOf } from "../text/options.js";
import { blamedOnRemoval, withBlame } from "./blame.js";
import { Engine, type EngineOptions } from "./engine.js";
import { lexerWarnings } from "./scanner/lexer.js";

export const ROUTES = ["table", "forest"] as const;
export type Route = (typeof ROUTES)[number];

export interface ParserOptions extends EngineOptions {
  /** Do declarations delete actions from the table (the default), or filter the forest? */
  readonly via?: Route;
}

export interface Parser extends RuntimeParser {
  /** What is doubtful about the declarations under this semantics, and rules of the lexer that never match. See also `Grammar.warnings`. */
  readonly warnings: readonly Diagnostic[];
}

export function createParser(grammar: Grammar, options: ParserOptions = {}): Parser {
  return new GrammarParser(grammar, options);
}

/** Pushed tokens always go by the table route, which alone can say what may come next. */
export class GrammarParser extends TableParser<PackedResult> implements Parser {
  readonly engine: Engine;
  readonly warnings: readonly Diagnostic[];
  readonly #route: Route;

  constructor(grammar: Grammar, options: ParserOptions) {
    const route = oneOf("route", options.via ?? "table", ROUTES);
    const engine = new Engine(grammar, options);
    super(
      () => machineFor(engine.tables),
      { start: engine.entry.name, limits: options.limits },
      repairPart,
    );
    this.engine = engine;
    this.#route = route;
    const { order, semantics, budget } = engine.spec;
    const cycles =
      semantics === "none" || grammar.priorities.length === 0 ? [] : cycleWarnings(order);
    // Tables are built now, so that their cost and their errors come where a caller expects them.
    const tables = route === "table" ? engine.tables : engine.wholeTables;
    this.warnings = [...cycles, ...lexerWarnings(grammar, tables)];
    budget.release();
  }

  protected override toForest(input: Input, options: ParseOptions): PackedResult {
    if (this.#route === "table")
      return withBlame(this.engine, input, options, (chosen) => super.toForest(input, chosen));
    return this.#byForest(input, options);
  }

  protected override toValue(input: Input, resolve: Resolve, options: EvaluateOptions): Evaluation {
    const { engine } = this;
    if (this.#route === "table")
      return withBlame(engine, input, options, (chosen) => super.toValue(input, resolve, chosen));
    const resolved = resolve(engine.wholeTables.vocabulary);
    return folded(this.toForest(input, options), resolved, options);
  }

  #byForest(input: Input, options: ParseOptions): PackedResult {
    const again = replayable(input, { ...options, onError: () => false });
    const sifting = this.engine.parseByForest(...again());
    if (sifting.forest && !isSteered(sifting.forest))
      return { ...sifting.whole, forest: sifting.forest };
    // Only a table stops early for `%partial`, inserts Happy's `error`, or heeds `YYACCEPT`.
    const [tokens, chosen] = again();
    let heard: ParseError | undefined;
    const byTable = this.engine.parseByTable(tokens, {
      ...chosen,
      onError: (error) => !(heard ??= error),
    });
    // The errors before it are those that the lexer reported and went on from.
    const last = heard ?? (byTable.forest ? undefined : byTable.errors.at(-1));
    if (!last) return byTable;
    const error = blamedOnRemoval(last, sifting);
    options.onError?.(error);
    return {
      ...byTable,
      forest: undefined,
      errors: [...byTable.errors.slice(0, byTable.errors.indexOf(last)), error],
    };
  }
}

/** Does it have a node whose action changes the course of a parse that meets no error? */
function isSteered({ store, root }: PackedForest): boolean {
  const { steering } = store.vocabulary;
  const steers = (node: number): boolean => {
    const { clearin, exit } = steering![store.production(node)] ?? {};
    return !store.isTail(node) && (clearin === true || exit !== undefined);
  };
  return steering !== undefined && postorder(store, root).nodes.some(steers);
}

/** Runs the real parser on a candidate witness, given as text or as tokens, without recovery. */

import type { Engine } from "../../compile/engine.js";
import { compileLexer } from "../../compile/scanner/lexer.js";
import type { PackedForest } from "../../forest/forest.js";
import type { ScannedSource } from "../../forest/lexed.js";
import type { Grammar } from "../../grammar/grammar.js";
import { literal } from "../../grammar/pattern.js";
import { parseWith, type ParseOptions } from "../../runtime/parser.js";
import { actionOf, FORK, NO_ACTION, unread, type Tables } from "../../runtime/tables.js";
import { isDeterministic } from "../../semantics/semantics.js";
import { Budget, DEFAULT_LIMITS } from "../../text/limits.js";
import { tokenOf, type Sentence } from "../sentences/sentence.js";

export type Input = { readonly text: string } | { readonly tokens: Sentence };

export class TrialParser {
  readonly tables: Tables;
  readonly #options: ParseOptions;
  #forText: Tables | undefined;
  #forTokens: Tables | undefined;

  constructor(
    readonly engine: Engine,
    tables: Tables = engine.tables,
    { isSteered = false } = {},
  ) {
    // `check` asks about declarations, so there no action may accept or reject a sentence.
    const { vocabulary } = tables;
    this.tables =
      vocabulary.steering && !isSteered
        ? { ...tables, vocabulary: { ...vocabulary, steering: undefined } }
        : tables;
    // Limits are checked afresh for each parse that is given any, and these parses are many.
    const { limits: given } = engine.spec.budget;
    const limits = given === DEFAULT_LIMITS ? undefined : given;
    this.#options = { start: engine.entry.name, limits, onError: () => false };
  }

  /** The trees as users see them, unless the text has a syntax error. */
  parse(text: string): PackedForest | undefined {
    return this.#parse(this.tables, text);
  }

  /** The same trees in the same order, with a node for every production, labelled by its index. */
  derive(input: Input): PackedForest | undefined {
    const { vocabulary } = this.tables;
    this.#forText ??= {
      ...this.tables,
      vocabulary: {
        ...vocabulary,
        productions: vocabulary.productions.map((info, index, { length }) =>
          index === length - 1 ? info : { ...info, shape: "node", label: `${index}` },
        ),
      },
    };
    if ("text" in input) return this.#parse(this.#forText, input.text);
    this.#forTokens ??= { ...this.#forText, scanning: tokenLexer(this.engine.spec.grammar) };
    return this.#parse(this.#forTokens, input.tokens);
  }

  /** A `%partial` parser may accept a mere prefix. That does not count. */
  accepts(input: Input): boolean {
    const forest = this.derive(input);
    const end = "text" in input ? input.text.trimEnd().length : input.tokens.length;
    return forest !== undefined && (prefixLength(forest) ?? end) >= end;
  }

  #parse(tables: Tables, text: string): PackedForest | undefined {
    const { forest, errors } = parseWith(tables, text, this.#options);
    return errors.length === 0 ? forest : undefined;
  }
}

/** How much of its input the parser read, if it was free to stop early. */
export const prefixLength = ({ store }: PackedForest): number | undefined =>
  (store.meter.source as ScannedSource).readUpTo;

/** Reads a `Sentence` as it is. */
function tokenLexer(grammar: Grammar): Tables["scanning"] {
  const rules = grammar.terminals
    .filter(({ role }) => role === undefined)
    .map((result) => ({ pattern: literal(tokenOf(result.index)), modes: [0], result }));
  return compileLexer({ ...grammar, lexer: { modes: ["INITIAL"], rules } }, new Budget());
}

/** Builds every tree that the declarations leave: it forks where yacc or Happy would use a default. */
export function forkingParser(engine: Engine): TrialParser {
  const { table, tables } = engine;
  if (!isDeterministic(engine.spec.semantics)) return new TrialParser(engine);
  const actions = tables.actions.slice();
  const forks = [...tables.forks];
  for (const [state, { contested }] of table.states.entries()) {
    const row = actions.subarray(state * tables.width);
    row[unread(table.rules.terminals)] = NO_ACTION;
    for (const cell of contested) {
      if (cell.failure || cell.unresolved.length < 2) continue;
      row[cell.terminal.index] = actionOf(FORK, forks.length);
      forks.push(...cell.unresolved.map((move) => cell.actions.get(move)!), NO_ACTION);
    }
  }
  return new TrialParser(engine, {
    ...tables,
    actions,
    forks: Int32Array.from(forks),
    defaults: new Int32Array(tables.defaults.length),
    deterministic: false,
    decidesByLookahead: true,
    correctsLookahead: false,
    recovery: "none",
  });
}

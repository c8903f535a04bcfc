/** Compiles a flex lexer, or the built-in one. */

import { builtinLexer } from "../../grammar/builtin-lexer.js";
import type { Grammar } from "../../grammar/grammar.js";
import type { Lexer, LexerRule } from "../../grammar/lexer.js";
import { oneIn } from "../../grammar/pattern.js";
import { CHARACTER, MORE, noToken, SKIP } from "../../runtime/tables.js";
import type { LexerAction, LexerTables } from "../../runtime/tables.js";
import { ANY } from "../../text/charset.js";
import type { Budget } from "../../text/limits.js";
import { DfaBuilder } from "./dfa.js";
import { Terms } from "./terms.js";

export function compileLexer(grammar: Grammar, budget: Budget): LexerTables {
  const { modes, rules } = grammar.lexer ? withJam(grammar.lexer) : builtinLexer(grammar);
  const terms = new Terms(budget);
  const threads = rules.flatMap((rule, label) =>
    rule.pattern === "end" ? [] : [{ rule, label, term: terms.of(rule.pattern) }],
  );
  const builder = new DfaBuilder(terms, budget, true);
  const starts = modes.map((_, mode) => {
    const active = threads.filter(({ rule }) => rule.modes.includes(mode));
    return {
      inLine: builder.add(active.filter(({ rule }) => !rule.atLineStart)),
      atLineStart: builder.add(active),
      atEnd: rules.findIndex((rule) => rule.pattern === "end" && rule.modes.includes(mode)),
    };
  });
  return {
    kind: "lexer",
    dfa: builder.finish(),
    modes: starts,
    rules: rules.map((rule) => actionFor(rule, grammar)),
    characters: grammar.terminals.flatMap(({ character, index }) =>
      character === undefined ? [] : [[character, index] as const],
    ),
  };
}

/** As in flex, a last rule takes any one character, so that an empty match never wins. */
function withJam({ modes, rules }: Lexer): Lexer {
  const pattern = oneIn(ANY);
  return { modes, rules: [...rules, { pattern, modes: [...modes.keys()], result: "invalid" }] };
}

function actionFor({ result, keep, change }: LexerRule, { terminals }: Grammar): LexerAction {
  const codes = {
    skip: SKIP,
    more: MORE,
    character: CHARACTER,
    invalid: noToken(terminals.length),
  };
  return {
    result: typeof result === "string" ? codes[result] : result.index,
    keep: keep ?? null,
    change: change?.kind ?? null,
    mode: change && "mode" in change ? change.mode : 0,
  };
}

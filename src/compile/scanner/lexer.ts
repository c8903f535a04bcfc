/** Compiles a flex lexer, or the built-in one. */

import { builtinLexer } from "../../grammar/builtin-lexer.js";
import type { Grammar } from "../../grammar/grammar.js";
import type { Lexer, LexerRule } from "../../grammar/lexer.js";
import { oneIn } from "../../grammar/pattern.js";
import { CHARACTER, COMPUTED, DROP, MORE, noToken, SKIP } from "../../runtime/tables.js";
import type { LexerAction, LexerTables, Tables } from "../../runtime/tables.js";
import { ANY } from "../../text/charset.js";
import { diagnostic, type Diagnostic } from "../../text/diagnostic.js";
import { listed } from "../../text/options.js";
import type { Budget } from "../../text/limits.js";
import { DfaBuilder } from "./dfa.js";
import { Terms } from "./terms.js";

export function compileLexer(grammar: Grammar, budget: Budget): LexerTables {
  const { modes, rules, programs } = grammar.lexer ? withJam(grammar.lexer) : builtinLexer(grammar);
  const terms = new Terms(budget);
  const threads = rules.flatMap((rule, label) =>
    rule.pattern === "end" ? [] : [{ rule, label, term: terms.of(rule.pattern) }],
  );
  const heads = rules.map(({ head }) => head && terms.of(head));
  const builder = new DfaBuilder(terms, budget, true);
  const starts = modes.map((_, mode) => {
    const active = threads.filter(({ rule }) => rule.modes.includes(mode));
    return {
      inLine: builder.add(active.filter(({ rule }) => !rule.atLineStart)),
      atLineStart: builder.add(active),
      atEnd: rules.findIndex((rule) => rule.pattern === "end" && rule.modes.includes(mode)),
    };
  });
  const extras = rules.map(({ program = null }, i) => {
    const term = heads[i];
    // Only the length of a head counts. The last rule's label keeps it from passing for a match.
    return {
      head: term === undefined ? null : builder.add([{ label: rules.length - 1, term }]),
      program,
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
    programs: programs && {
      ...programs,
      conditions: modes,
      codes: [...programs.codes].map(([code, { index }]) => [code, index]),
      prelude: programs.prelude ?? null,
      rules: extras,
    },
  };
}

/** The rules that are written in the flex file, and lose every match to a longer or an earlier one. */
export function unmatchedRules({ lexer }: Grammar, { scanning }: Tables): LexerRule[] {
  if (!lexer || scanning.kind !== "lexer") return [];
  const matched = new Set(scanning.dfa.steps.map(({ accepts }) => accepts[0]));
  for (const { atEnd } of scanning.modes) matched.add(atEnd);
  return lexer.rules.filter(({ span }, label) => span && !matched.has(label));
}

export function lexerWarnings(grammar: Grammar, tables: Tables): Diagnostic[] {
  const [first, ...others] = unmatchedRules(grammar, tables);
  if (!first) return [];
  const { result, pattern, span } = first;
  const lines = others.map(({ span }) => `${span!.source.position(span!.start).line}`);
  const notes = [
    ...(lines.length > 0
      ? [
          `there is more of this kind on line${lines.length > 1 ? "s" : ""} ${listed(lines, "and", 40)}`,
        ]
      : []),
    pattern === "end"
      ? "its start conditions have an `<<EOF>>` rule already"
      : "an earlier rule matches all that it does, and wins the tie: move this one up, or take it out",
  ];
  const subject = typeof result === "object" ? `this rule for ${result.name}` : "this rule";
  return [diagnostic("warning", span!, `${subject} can never match`, notes)];
}

/** As in flex, a last rule takes any one character, so that an empty match never wins. */
function withJam({ modes, rules, programs }: Lexer): Lexer {
  const pattern = oneIn(ANY);
  return {
    modes,
    rules: [...rules, { pattern, modes: [...modes.keys()], result: "invalid" }],
    programs,
  };
}

function actionFor({ result, keep, change }: LexerRule, { terminals }: Grammar): LexerAction {
  const codes = {
    skip: SKIP,
    drop: DROP,
    more: MORE,
    computed: COMPUTED,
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

/** The tokens that a grammar's sentences need, and that no text can give. When in doubt, a token can be given. */

import { symbolsOf } from "../../grammar/derives.js";
import type { Grammar, Production, Terminal } from "../../grammar/grammar.js";
import { DEAD, groupOf, type Dfa, type DfaState } from "../../runtime/scanning/dfa.js";
import {
  CHARACTER,
  MORE,
  type Column,
  type LexerTables,
  type Tables,
} from "../../runtime/tables.js";

export function missingTokens(
  grammar: Grammar,
  productions: readonly Production[],
  { scanning }: Tables,
): Terminal[] {
  // Inside a lexical that holds `syntax` sorts, the terminals are not the author's.
  const written = productions.filter(({ lhs }) => lhs.shape !== "token");
  const used = new Set(written.flatMap(symbolsOf));
  const needed = grammar.terminals.filter((it) => used.has(it) && it.role === undefined);
  if (scanning.kind === "scannerless") {
    const matched = new Set(scanning.dfa.steps.flatMap(({ accepts }) => accepts));
    return needed.filter(
      ({ index, pattern }) => pattern?.kind === "lexical" && !matched.has(index),
    );
  }
  // Code that runs before each token can return any.
  if (scanning.programs?.prelude) return [];
  const given = tokensGiven(grammar, scanning);
  return needed.filter(({ index }) => !given.has(index));
}

function tokensGiven({ lexer }: Grammar, scanning: LexerTables): Set<Column> {
  const { dfa, modes, rules, characters, programs } = scanning;
  const startsOf = (mode: number): DfaState[] => [modes[mode].inLine, modes[mode].atLineStart];
  // A program can enter any start condition.
  const entered = new Set(programs ? modes.keys() : [0]);
  const winners = new Set<number>();
  for (const mode of entered) {
    for (const rule of [...winnersFrom(dfa, startsOf(mode)), modes[mode].atEnd]) {
      if (rule < 0) continue;
      winners.add(rule);
      if (rules[rule].change !== null) entered.add(rules[rule].mode);
    }
  }

  const given = new Set<Column>();
  for (const rule of winners) {
    given.add(rules[rule].result);
    for (const { index } of lexer?.rules[rule]?.gives ?? []) given.add(index);
  }
  if (!given.has(CHARACTER)) return given;
  // After `yymore`, a rule's first character is not that of its own match.
  const isUnknown = given.has(MORE) || programs !== undefined;
  for (const [codePoint, column] of characters) {
    if (given.has(column)) continue;
    const group = groupOf(dfa, codePoint);
    const states = [...entered]
      .flatMap(startsOf)
      .map((start) => nextOf(dfa, dfa.cells[start + group]));
    if (isUnknown || winnersFrom(dfa, states).some((rule) => rules[rule].result === CHARACTER))
      given.add(column);
  }
  return given;
}

const nextOf = ({ steps }: Dfa, cell: number): DfaState =>
  cell >= DEAD ? cell : steps[~cell].next;

/** The rules that can have the longest match, on some text from these states on. */
function winnersFrom(dfa: Dfa, starts: readonly DfaState[]): number[] {
  const groups = dfa.groups.reduce((most, group) => Math.max(most, group), 0) + 1;
  const states = new Set(starts);
  const winners = new Set<number>();
  for (const state of states) {
    for (const cell of dfa.cells.subarray(state, state + groups)) {
      if (cell < DEAD) for (const rule of dfa.steps[~cell].accepts) winners.add(rule);
      states.add(nextOf(dfa, cell));
    }
  }
  return [...winners];
}

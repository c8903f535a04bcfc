/** The lexer that lets any yacc or Happy grammar be tried as it is. */

import { difference, range, union, type CharSet } from "../text/charset.js";
import type { Grammar } from "./grammar.js";
import type { Lexer, LexerRule } from "./lexer.js";
import { literal, oneIn, oneOrMore } from "./pattern.js";

const WHITE_SPACE: CharSet = union(range(9, 13), range(32));

/** A quoted token or an alias matches its text, a named token its name, and white space is skipped. */
export function builtinLexer({ terminals }: Grammar): Lexer {
  const real = terminals.filter(({ role }) => role === undefined);
  const spellings = [
    ...real.flatMap((result) => (result.literal ? [{ text: result.literal, result }] : [])),
    ...real.flatMap((result) => (/^['"]/.test(result.name) ? [] : [{ text: result.name, result }])),
  ];
  const rules = spellings.map(({ text, result }): LexerRule => ({
    pattern: literal(text),
    modes: [0],
    result,
  }));
  // A run of white space must not outmatch a token such as '\n' that starts inside it.
  const idle = spellings.reduce(
    (set, { text }) => difference(set, range(text.codePointAt(0)!)),
    WHITE_SPACE,
  );
  for (const pattern of [oneOrMore(oneIn(idle)), oneIn(WHITE_SPACE)]) {
    rules.push({ pattern, modes: [0], result: "skip" });
  }
  return { modes: ["INITIAL"], rules };
}

/** A lexer made from a regular expression for each type of token. */

import { CoppiceError } from "../../text/diagnostic.js";
import { quoted } from "../../text/excerpt.js";
import { listed } from "../../text/options.js";
import type { Tables } from "../tables.js";
import { tokenNames } from "./names.js";

type Match = { type: string; text: string; offset: number };

/**
 * The longest match wins. On a tie a quoted token of the grammar does, unless the map has its own
 * pattern for that token; and then the earlier pattern.
 */
export function patternLexer(
  tables: Tables,
  given: object,
  skip: readonly string[] = [],
): (request: { text: string; offset: number }) => Match | undefined {
  const { types, literals } = tokenNames(tables);
  const patterns = Object.entries(given).map(([type, pattern]: [string, unknown]) => {
    if (!(pattern instanceof RegExp)) {
      throw new CoppiceError(
        `the lexer's pattern for ${quoted(type)} must be a regular expression`,
      );
    }
    if (!types.has(type) && !skip.includes(type)) {
      const names = listed(tables.vocabulary.terminals.slice(1).filter((name) => types.has(name)));
      throw new CoppiceError(
        `the lexer has a pattern for ${quoted(type)}, which is no token of the grammar: use ${names}, or list it in \`skip\``,
      );
    }
    return { type, sticky: new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, "") + "y") };
  });
  const covered = new Set(patterns.map(({ type }) => types.get(type)));
  const byFirst = new Map<string, { type: string; text: string }[]>();
  for (const [text, column] of literals) {
    if (covered.has(column)) continue;
    const type = tables.vocabulary.terminals[column];
    byFirst.set(text[0], [...(byFirst.get(text[0]) ?? []), { type, text }]);
  }

  return ({ text, offset }) => {
    if (offset >= text.length) return undefined;
    let best = "error";
    let end = offset;
    for (const literal of byFirst.get(text[offset]) ?? []) {
      if (offset + literal.text.length <= end || !text.startsWith(literal.text, offset)) continue;
      best = literal.type;
      end = offset + literal.text.length;
    }
    for (const { type, sticky } of patterns) {
      sticky.lastIndex = offset;
      if (!sticky.test(text) || sticky.lastIndex <= end) continue;
      best = type;
      end = sticky.lastIndex;
    }
    const found =
      end > offset ? text.slice(offset, end) : String.fromCodePoint(text.codePointAt(offset)!);
    return { type: best, text: found, offset };
  };
}

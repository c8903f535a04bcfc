/** Reads the text between tokens again, to tell one comment from the next. */

import type { Range, Skip } from "../../forest/lexed.js";
import type { Meter } from "../../forest/store/meter.js";
import { BLANK, COMMENT } from "../../forest/trees/comments.js";
import { END_OF_INPUT, type Comments, type ScannerlessTables } from "../tables.js";
import type { DfaLexer } from "./lexer.js";
import type { RegularMatcher } from "./matcher.js";

/** A comment that is read in a start condition of its own is many matches, which are joined. */
export function skipsOfLexer(lexer: DfaLexer, gaps: readonly Range[]): Skip[] {
  const skips: { token: string; start: number; end: number }[] = [];
  let outer = 0;
  let isOpen = false;
  lexer.onSkip = (start, end, mode) => {
    if (isOpen) skips.at(-1)!.end = end;
    else skips.push({ token: COMMENT, start, end });
    isOpen = mode !== outer;
  };
  do {
    lexer.consume();
    outer = lexer.mode;
    isOpen = false;
    lexer.read();
  } while (lexer.terminal !== END_OF_INPUT && lexer.start < gaps.at(-1)!.end);
  return skips;
}

export function skipsOfLayout(
  Matcher: typeof RegularMatcher,
  { dfa, comments }: ScannerlessTables,
  meter: Meter,
  gaps: readonly Range[],
): Skip[] {
  const matcher = new Matcher(dfa, meter.anew());
  return comments ? gaps.flatMap((gap) => cover(matcher, comments, meter.source.text, gap)) : [];
}

/**
 * Covers a gap with white space and comments, by a depth-first search that tries the longest comment
 * first. Gives none if that cannot be done, as where repair has cut into the layout.
 */
function cover(matcher: RegularMatcher, comments: Comments, text: string, gap: Range): Skip[] {
  /** For each offset reached, the skip that reached it. White space has no name. */
  const reached = new Map<number, Skip>();
  const todo: Skip[] = [{ token: "", start: gap.start, end: gap.start }];
  for (let skip; !reached.has(gap.end) && (skip = todo.pop());) {
    const start = skip.end;
    if (reached.has(start)) continue;
    reached.set(start, skip);
    const found: Skip[] = [];
    const match = (label: number, end: number): void => {
      const token = comments.names[label - comments.firstLabel];
      if (end <= gap.end) found.push({ token, start, end });
    };
    if (start < gap.end) matcher.scan(comments.start, start, { wants: () => true, match });
    for (const one of found.reverse().sort((a, b) => a.end - b.end)) todo.push(one);
    if (BLANK.test(text[start])) todo.push({ token: "", start, end: start + 1 });
  }
  const skips: Skip[] = [];
  for (
    let skip = reached.get(gap.end);
    skip && skip.end > gap.start;
    skip = reached.get(skip.start)
  )
    if (skip.token) skips.push(skip);
  return skips.reverse();
}

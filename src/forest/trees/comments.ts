/** The text between a tree's tokens that is not white space. It is looked for only on demand. */

import { sliceOf, type Range, type ScannedSource } from "../lexed.js";
import { DONE, LEAVE, TOKEN, type Cursor } from "./cursor.js";
import type { Token } from "./tree.js";

/** For what is skipped under no name. */
export const COMMENT = "comment";
/** With two characters that Rascal's standard layout takes for white space. */
export const BLANK = /[\s\x85\u180e]/;

interface Gap extends Range {
  /** It is beside an `error` token, and so may hold tokens that recovery threw away. */
  readonly hasDiscards: boolean;
}

export function commentsOf(cursor: Cursor): Token[] {
  const source = cursor.store.meter.source as ScannedSource;
  const text = sliceOf(source, 0, source.readUpTo ?? source.text.length);
  const gaps = without(gapsOf(cursor, text), source.deleted ?? []);
  const skips = gaps.length > 0 ? source.skipsIn!(gaps) : [];
  const comments: Token[] = [];
  const add = (token: string, start: number, end: number, trailing: RegExp): void => {
    while (start < end && BLANK.test(text[start])) start++;
    while (start < end && trailing.test(text[end - 1])) end--;
    if (start < end) comments.push({ token, text: text.slice(start, end), start, end });
  };
  let next = 0;
  for (const gap of gaps) {
    let at = gap.start;
    for (; next < skips.length && skips[next].start < gap.end; next++) {
      const { token, start, end } = skips[next];
      if (start < at || end > gap.end) continue;
      if (!gap.hasDiscards) add(COMMENT, at, start, BLANK);
      add(token, start, (at = end), /[\r\n]/);
    }
    if (!gap.hasDiscards) add(COMMENT, at, gap.end, BLANK);
  }
  return comments;
}

/** Those that are not blank. A lexical is one token, whatever it holds. */
function gapsOf(cursor: Cursor, text: string): Gap[] {
  const { store } = cursor;
  const { productions, terminals } = store.vocabulary;
  const gaps: Gap[] = [];
  let start = 0;
  let hasDiscards = false;
  const closeAt = (end: number): void => {
    if (start < end && /\S/.test(text.slice(start, end))) gaps.push({ start, end, hasDiscards });
    hasDiscards = false;
  };
  for (let step; (step = cursor.next()) !== DONE;) {
    const { node } = cursor;
    if (step !== TOKEN) {
      if (step === LEAVE || productions[store.production(node)].shape !== "token") continue;
      cursor.skip();
    }
    if (cursor.start < cursor.end) {
      closeAt(cursor.start);
      start = cursor.end;
    } else if (step === TOKEN)
      hasDiscards ||= /^(error|catch)$/.test(terminals[store.terminal(node)]);
  }
  closeAt(text.length);
  return gaps;
}

function without(gaps: readonly Gap[], deleted: readonly Range[]): Gap[] {
  const cuts = deleted.filter(({ start, end }) => start < end).sort((a, b) => a.start - b.start);
  const left: Gap[] = [];
  let next = 0;
  for (const gap of gaps) {
    let { start } = gap;
    for (; next < cuts.length && cuts[next].start < gap.end; next++) {
      if (start < cuts[next].start) left.push({ ...gap, start, end: cuts[next].start });
      start = Math.max(start, cuts[next].end);
    }
    if (start < gap.end) left.push({ ...gap, start });
  }
  return left;
}

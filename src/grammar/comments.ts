/**
 * Finds the comments in a layout's pattern. A grammar does not say which they are, so the pattern is
 * taken apart for as long as it only repeats, chooses among or strings together whole things.
 */

import { difference, range, union, type CharSet } from "../text/charset.js";
import type { Layout } from "./grammar.js";
import { innerPatterns, type Pattern } from "./pattern.js";

export interface Comment {
  /** That of the innermost sort around it. */
  readonly name: string;
  readonly pattern: Pattern;
}

const WHITE_SPACE: CharSet = [
  range(0x09, 0x0d),
  range(0x2000, 0x200a),
  ...[0x20, 0x85, 0xa0, 0x1680, 0x180e, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000, 0xfeff].map((it) =>
    range(it),
  ),
].reduce(union);

/** The layouts must have passed the `nesting` limit. */
export function commentsIn(layouts: readonly Layout[]): Comment[] {
  const found = new Map<Pattern, readonly Comment[]>();
  const inside = (pattern: Pattern, name: string): readonly Comment[] => {
    if (!found.has(pattern)) {
      // A layout that comes up inside itself adds nothing there.
      found.set(pattern, []);
      found.set(pattern, takeApart(pattern, name));
    }
    return found.get(pattern)!;
  };
  const takeApart = (pattern: Pattern, name: string): readonly Comment[] => {
    if (pattern.kind === "lexical") return inside(pattern.body, pattern.name);
    if (pattern.kind === "set" && difference(pattern.set, WHITE_SPACE).length > 0)
      return [{ name, pattern }];
    const parts = innerPatterns(pattern).filter((part) => inside(part, name).length > 0);
    const comments = [...new Set(parts.flatMap((part) => inside(part, name)))];
    if (pattern.kind === "choice" || parts.length === 0) return comments;
    // `Comment (Space | Comment)*` and `Item* Trailer?` are layout, and `"//" ![\n]*` is a comment.
    const repeatsOne = parts.some((part) => inside(part, name).length === comments.length);
    const isLayout =
      !parts.some(({ kind }) => kind === "set") &&
      (repeatsOne || parts.every((part) => mayBeBlank(part, new Map())));
    return isLayout ? comments : [{ name, pattern }];
  };
  return [...new Set(layouts.flatMap(({ name, pattern }) => inside(pattern, name)))];
}

function mayBeBlank(pattern: Pattern, known: Map<Pattern, boolean>): boolean {
  if (pattern.kind === "repeat") return true;
  if (pattern.kind === "set") return difference(pattern.set, WHITE_SPACE).length === 0;
  if (!known.has(pattern)) {
    known.set(pattern, false);
    const blanks = innerPatterns(pattern).map((part) => mayBeBlank(part, known));
    known.set(pattern, pattern.kind === "choice" ? blanks.includes(true) : !blanks.includes(false));
  }
  return known.get(pattern)!;
}

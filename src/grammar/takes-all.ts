/** Tells a layout that takes all that it can, as `[\ ]* !>> [\ ]` does, from one that may stop early. */

import { difference } from "../text/charset.js";
import type { Word } from "../text/condition.js";
import { innerPatterns, type Pattern } from "./pattern.js";

const MOST_STEPS = 10_000;

/** Is it certain that no match of the pattern with any text can follow one match of it? */
export function takesAll(layout: Pattern): boolean {
  let steps = 0;
  /** Might these patterns, in turn, go on to a text that begins with none of the words? */
  const escapes = (todo: readonly Pattern[], words: readonly Word[], at: number): boolean => {
    if (++steps > MOST_STEPS || todo.length > 100) return true;
    if (todo.length === 0) return at > 0;
    const [next, ...rest] = todo;
    if (next.kind === "choice") return next.items.some((it) => escapes([it, ...rest], words, at));
    if (next.kind === "repeat") return escapes(rest, words, at) || escapes([next.item], words, at);
    if (next.kind !== "set") return escapes([...innerPatterns(next), ...rest], words, at);
    const ending = words.filter((word) => word.length === at + 1);
    const free = ending.reduce((set, word) => difference(set, word[at]), next.set);
    const longer = words.filter(
      (word) => word.length > at + 1 && difference(free, word[at]).length === 0,
    );
    return free.length > 0 && (longer.length === 0 || escapes(rest, longer, at + 1));
  };
  return !escapes([layout], barredAfter(layout, new Set()), 0);
}

/** Words that cannot follow any match, by the `!>>` conditions at the pattern's end. */
function barredAfter(pattern: Pattern, open: ReadonlySet<Pattern>): readonly Word[] {
  if (pattern.kind === "condition") {
    const { condition } = pattern;
    return condition.kind === "follow" && condition.negated ? condition.words : [];
  }
  const inner = innerPatterns(pattern);
  const isChoice = pattern.kind === "repeat" || (pattern.kind === "choice" && inner.length > 1);
  if (isChoice || open.has(pattern)) return [];
  const last = inner.findLastIndex(({ kind }) => kind !== "condition");
  return inner
    .slice(Math.max(last, 0))
    .flatMap((it) => barredAfter(it, new Set(open).add(pattern)));
}

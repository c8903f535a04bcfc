/** Runs a lexer by the plain meaning of its rules, slowly, with no automaton. */

import type { Terminal } from "../../src/grammar/grammar.js";
import type { Lexer } from "../../src/grammar/lexer.js";
import type { Pattern } from "../../src/grammar/pattern.js";

export interface ReferenceToken {
  /** The terminal's name, or `"invalid"`. */
  readonly name: string;
  /** In UTF-16 code units. */
  readonly start: number;
  readonly end: number;
}

/** Every place at which a match that starts at one of `starts` can end. */
function ends(pattern: Pattern, points: readonly number[], starts: Set<number>): Set<number> {
  switch (pattern.kind) {
    case "set": {
      const fits = (at: number) =>
        pattern.set.filter((flip) => flip <= points[at]).length % 2 === 1;
      return new Set([...starts].filter(fits).map((at) => at + 1));
    }
    case "sequence":
      return pattern.items.reduce((from, item) => ends(item, points, from), starts);
    case "choice":
      return new Set(pattern.items.flatMap((item) => [...ends(item, points, starts)]));
    case "repeat": {
      const reached = new Set(starts);
      for (const at of reached)
        ends(pattern.item, points, new Set([at])).forEach((end) => reached.add(end));
      return reached;
    }
    default:
      throw new Error(`a lexer has no ${pattern.kind} patterns`);
  }
}

/**
 * The tokens of a text, without the end of input. Empty matches do not count. A character that no
 * rule matches is an invalid token. The `"end"` rule of each mode applies at most once, and
 * popping an empty stack leads to the first mode.
 */
export function referenceTokens(
  lexer: Lexer,
  terminals: readonly Terminal[],
  text: string,
): ReferenceToken[] {
  const characters = [...text];
  const points = characters.map((character) => character.codePointAt(0)!);
  const offset = (at: number) => characters.slice(0, at).join("").length;
  const tokens: ReferenceToken[] = [];
  const stack: number[] = [];
  const ended = new Set<number>();
  let [mode, start, at, stalls] = [0, 0, 0, 0];

  function longestMatch() {
    let best;
    for (const rule of lexer.rules) {
      if (!rule.modes.includes(mode)) continue;
      if (rule.pattern === "end") {
        if (at === points.length && !ended.has(mode)) return { rule, end: at };
      } else if (!rule.atLineStart || at === 0 || points[at - 1] === 10) {
        const end = Math.max(...ends(rule.pattern, points, new Set([at])));
        if (end > (best?.end ?? at)) best = { rule, end };
      }
    }
    return best;
  }

  for (;;) {
    const match = longestMatch();
    if (at === points.length) ended.add(mode);
    if (!match && at === points.length) return tokens;
    const { rule, end } = match ?? { rule: { result: "invalid" }, end: at + 1 };
    const { keep = end - at, result, change } = rule;
    const next = keep < 0 ? Math.max(at, end + keep) : Math.min(end, at + keep);
    stalls = next > at ? 0 : stalls + 1;
    if (stalls > 1000) throw new Error("the lexer makes no progress");
    at = next;
    if (change?.kind === "push") stack.push(mode);
    if (change) mode = change.kind === "pop" ? (stack.pop() ?? 0) : change.mode;
    if (result === "more") continue;
    if (result.role === "end") return tokens;
    if (result !== "skip" && result !== "drop") {
      const terminal =
        result === "character"
          ? terminals.find(
              ({ character }) => character !== undefined && character === points[start],
            )
          : result;
      tokens.push({ name: terminal?.name ?? "invalid", start: offset(start), end: offset(at) });
    }
    start = at;
  }
}

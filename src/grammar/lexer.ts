/** A lexer in flex's manner: the longest match wins, and the earlier rule on a tie. */

import type { Pattern } from "./pattern.js";

/** A terminal of the grammar. */
type Terminal = { readonly index: number; readonly name: string };

export interface Lexer {
  /** flex's start conditions. Scanning begins in the first. */
  readonly modes: readonly string[];
  readonly rules: readonly LexerRule[];
}

export interface LexerRule {
  /** A pattern without conditions or recursion, or `"end"` for flex's `<<EOF>>`. */
  readonly pattern: Pattern | "end";
  /** Indices of the modes in which the rule applies. */
  readonly modes: readonly number[];
  readonly atLineStart?: boolean;
  /**
   * How much of the match is the token, in code points: the first n, or if negative all but the
   * last -n. The rest is scanned again. It serves for `r$`, `r/s` and `yyless`.
   */
  readonly keep?: number;
  /**
   * The terminal that the rule returns, or:
   * - `"character"`: the terminal whose `character` starts the match (`return yytext[0]`);
   * - `"skip"`: nothing;
   * - `"more"`: nothing yet, and the match becomes the start of the next one (`yymore`);
   * - `"invalid"`: a token that the grammar does not have.
   */
  readonly result: Terminal | "character" | "skip" | "more" | "invalid";
  /** `BEGIN`, `yy_push_state` or `yy_pop_state`. */
  readonly change?:
    { readonly kind: "begin" | "push"; readonly mode: number } | { readonly kind: "pop" };
}

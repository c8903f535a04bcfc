/** A lexer in flex's manner: the longest match wins, and the earlier rule on a tie. */

import type { Value } from "../text/c-values.js";
import { YY_START, type Formula, type Program } from "../text/lexer-program.js";
import type { Span } from "../text/source.js";
import type { Pattern } from "./pattern.js";

/** A terminal of the grammar. */
type Terminal = { readonly index: number; readonly name: string };

export interface Lexer {
  /** flex's start conditions. Scanning begins in the first. */
  readonly modes: readonly string[];
  readonly rules: readonly LexerRule[];
  /** What rules with a `program` need. A lexer without it has only constant actions. */
  readonly programs?: {
    /** The flex file's name, without its folder. */
    readonly file: string;
    /** It runs before each token is scanned. */
    readonly prelude?: Program;
    /** The first values of the variables that last from one action to the next. */
    readonly variables: readonly Value[];
    /** The terminal that each number stands for when it is returned. */
    readonly codes: ReadonlyMap<number, Terminal>;
  };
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
   * With a program: the `r` of `r/s`, where both vary in length. The token is the longest start of
   * the match that it matches.
   */
  readonly head?: Pattern;
  /**
   * The terminal that the rule returns, or:
   * - `"character"`: the terminal whose `character` starts the match (`return yytext[0]`);
   * - `"skip"`: nothing;
   * - `"drop"`: nothing, but with a warning, as for text that no rule matches;
   * - `"more"`: nothing yet, and the match becomes the start of the next one (`yymore`);
   * - `"invalid"`: a token that the grammar does not have;
   * - `"computed"`: whatever its `program` does.
   */
  readonly result: Terminal | "character" | "skip" | "drop" | "more" | "invalid" | "computed";
  readonly program?: Program;
  /** The terminals that the program may return. */
  readonly gives?: readonly Terminal[];
  /** Its pattern in the flex file, if it is written there. */
  readonly span?: Span;
  /** `BEGIN`, `yy_push_state` or `yy_pop_state`. */
  readonly change?:
    { readonly kind: "begin" | "push"; readonly mode: number } | { readonly kind: "pop" };
}

/** The modes that the rule may begin or push, where it names them. */
export function modesEntered({ change, program }: LexerRule): number[] {
  if (!program) return change && "mode" in change ? [change.mode] : [];
  return program.steps.flatMap(({ kind, variable, value }) => {
    const enters = kind === "push" || variable === YY_START;
    return enters && value?.op === "constant" && typeof value.value === "number" ? value.value : [];
  });
}

/** The strings that the rule's program holds, such as the keywords that it compares its match with. */
export function stringsIn({ program }: LexerRule): string[] {
  const inValue = (value: Value): string[] => {
    if (typeof value === "number") return [];
    const isText = value.cells.every((cell) => typeof cell === "number" && cell > 0 && cell < 128);
    return isText
      ? [value.cells.map((cell) => String.fromCharCode(cell as number)).join("")]
      : value.cells.flatMap(inValue);
  };
  const inFormula = (it: Formula): string[] =>
    it.op === "constant"
      ? inValue(it.value)
      : it.op === "variable"
        ? []
        : it.operands.flatMap(inFormula);
  return program?.steps.flatMap(({ value }) => (value ? inFormula(value) : [])) ?? [];
}

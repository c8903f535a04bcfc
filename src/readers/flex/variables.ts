/** The variables of all of a lexer's actions, by number. */

import { UNKNOWN, type Value } from "../../text/c-values.js";

export interface Variable {
  readonly name: string;
  /**
   * - `scanner`: flex's own, such as `yyleng`;
   * - `local`: it lasts for one action;
   * - `static`, `global`: the file defines it, and other files cannot, or can, see it;
   * - `foreign`: a header declares it, or it is a member such as `yyextra->depth`.
   */
  readonly storage: "scanner" | "local" | "static" | "global" | "foreign";
  initial: Value;
  /** It may change in ways that are not followed, so it is always unknown. */
  isOpaque?: boolean;
}

/** In the order of their numbers in `text/lexer-program.ts`. */
export const SCANNER_NAMES = ["YY_START", "yytext", "yyleng", "yy_at_line_start", "yy_state_below"];

export function scannerVariables(): Variable[] {
  return SCANNER_NAMES.map((name) => ({ name, storage: "scanner", initial: UNKNOWN }));
}

/** Does it keep its value from one action to the next? */
export const persists = ({ storage }: Variable): boolean =>
  storage !== "local" && storage !== "scanner";

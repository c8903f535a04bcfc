/** All that a forest knows of its grammar: the names to put on trees. */

import type { Shape } from "../text/shape.js";

export interface Vocabulary {
  readonly terminals: readonly string[];
  /** The grammar's productions, and last the one that stands above every root. */
  readonly productions: readonly ProductionInfo[];
}

export interface ProductionInfo {
  readonly symbol: string;
  readonly shape: Shape;
  readonly label: string | null;
  /** The names of its symbols, with a space between them: `e '+' e`. */
  readonly rule: string;
  /** The name that the grammar gives each child, if it names any. */
  readonly fields?: readonly (string | null)[];
  /** The positions of the parts that separate a list's elements. */
  readonly separators?: readonly number[];
}

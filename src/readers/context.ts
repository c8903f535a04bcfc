/** What every reader works with. */

import type { Diagnostics } from "../text/diagnostic.js";
import type { Budget } from "../text/limits.js";

export interface ReadContext {
  readonly diagnostics: Diagnostics;
  readonly budget: Budget;
}

/** What the page asks of its workers, and what they answer. */

import type { CheckReport } from "../analysis/check.js";
import type { Comparison } from "../analysis/compare.js";
import type { Dialect } from "../grammar/grammar.js";
import type { StoredTables } from "../runtime/stored/format.js";
import type { Semantics } from "../semantics/semantics.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Sources, State } from "./state.js";

export type Request =
  | ({ readonly job: "parse"; readonly wantsTables: boolean } & Omit<State, "title">)
  | {
      readonly job: "analyse";
      readonly sources: Sources;
      readonly semantics: readonly [Semantics, Semantics];
    };

/** What one semantics made of the input. */
export interface Parsed {
  /** A decimal number, or `"infinite"`. */
  readonly count: string;
  /** The index of the tree in `brackets`. */
  readonly tree: number;
  readonly brackets: string;
  readonly errors: readonly Diagnostic[];
  readonly svg: string | undefined;
}

/** Why there is no answer: a limit, as a rule. */
export interface Refused {
  readonly refusal: string;
}

export interface Read {
  readonly dialect: Dialect | undefined;
  readonly usable: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** A fault that has no place in the text. */
  readonly refusal?: string;
}

/** In the form that a generated module has, since tables in memory hold functions. */
export interface InputTables {
  readonly stored: StoredTables;
  readonly scanning: "lexer" | "programs" | "scannerless";
  readonly start: string;
}

export type Reply =
  | ({ readonly kind: "read" } & Read)
  | { readonly kind: "parsed"; readonly side: number; readonly result: Parsed | Refused }
  /** Those of the second semantics, for the editor of the input. */
  | ({ readonly kind: "tables" } & InputTables)
  | { readonly kind: "checked"; readonly side: number; readonly result: CheckReport | Refused }
  | { readonly kind: "compared"; readonly result: Comparison | Refused }
  | { readonly kind: "done" };

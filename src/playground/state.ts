/** All that the page shows, as plain data: what a link holds, and what the command embeds. */

import type { TableKind } from "../compile/table.js";
import type { Dialect } from "../grammar/grammar.js";
import type { Semantics } from "../semantics/semantics.js";
import type { Limits } from "../text/limits.js";

/** A grammar, and how to read it. */
export interface Sources {
  readonly grammar: string;
  /** A flex file, or nothing. A Rascal grammar ignores it. */
  readonly lexer: string;
  /** The name and the text of each Rascal module that may be imported. */
  readonly modules: readonly (readonly [string, string])[];
  readonly dialect?: Dialect;
  readonly start?: string;
  readonly tables?: TableKind;
  readonly limits?: Partial<Limits>;
}

export const VIEWS = ["forest", "tree", "removed"] as const;
export type View = (typeof VIEWS)[number];

/** One of the two halves of the page. */
export interface Side {
  readonly semantics: Semantics;
  readonly view: View;
  /** The index of the tree that is shown. */
  readonly tree: number;
}

export interface State {
  readonly title: string;
  readonly sources: Sources;
  readonly input: string;
  readonly sides: readonly [Side, Side];
}

export function sideOf(semantics: Semantics, view: View = "forest"): Side {
  return { semantics, view, tree: 0 };
}

/** Where the built page takes the state that it starts with, as JSON. */
export const GIVEN = '<script type="application/json" id="given">';

/** What `check` and `compare` answer. It is all plain data, and the commands print it as JSON. */

import type { Cause } from "../semantics/semantics.js";
import type { Declaration } from "../grammar/grammar.js";
import type { PackedForest } from "../forest/forest.js";
import { brackets } from "../forest/trees/brackets.js";
import type { Tree } from "../forest/trees/tree.js";
import { firstTrees } from "./search/traces.js";

export type Finding<Found> = Proved | Bounded | Found;

/** None exists, at any length. */
export interface Proved {
  readonly verdict: "proved";
  readonly reason: string;
  /** What the proof takes for granted of the lexer or the actions, and what it leaves out. */
  readonly assumptions: readonly string[];
}

/** None was found among the sentences of up to `bound` tokens. */
export interface Bounded {
  readonly verdict: "bounded";
  readonly bound: number;
  /** Each token was tried with one sample text, so even a short witness may have been missed. */
  readonly sampled: boolean;
  /** What stood in the way of a proof. */
  readonly obstacle: string;
  /** What else was tried, why the search ended there, and what a Rascal grammar's bound covers. */
  readonly notes: readonly string[];
}

export interface Witness {
  readonly verdict: "found";
  /** An input, confirmed by parsing it. */
  readonly witness: string;
  /** False if a witness with fewer tokens has not been ruled out. */
  readonly shortest: boolean;
  /** How far shorter ones were ruled out, unless it is `shortest`; and what else may bear on it. */
  readonly notes: readonly string[];
}

export interface Trees {
  /** A decimal number, or `"infinite"`. */
  readonly count: string;
  /** The first few, in brackets: `(a + (a * a))`. */
  readonly trees: readonly string[];
  /** The same trees with every node named: `(e (e a) + (e a))`. */
  readonly derivations: readonly string[];
}

export interface Declared {
  readonly text: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Why a tree was removed. */
export interface Removal {
  readonly reason: string;
  /** `null` where a tool's default decided. */
  readonly declaration: Declared | null;
  /** The declaration that it outranked, if two were compared. */
  readonly outranked: Declared | null;
}

const MOST_TREES = 4;

export function treesOf(forest: PackedForest | undefined): Trees {
  const trees = forest ? firstTrees(forest, MOST_TREES) : [];
  return {
    count: `${forest?.count() ?? 0}`,
    trees: trees.map(brackets),
    derivations: trees.map(derivationOf),
  };
}

/** Brackets hide chains of nodes and empty ones, so two trees may look alike in them. */
export function bracketsSuffice({ trees }: Trees): boolean {
  return new Set(trees).size === trees.length && !trees.includes("");
}

export function derivationOf(root: Tree): string {
  let text = "";
  const todo: (Tree | string)[] = [root];
  for (let tree = todo.pop(); tree !== undefined; tree = todo.pop()) {
    if (typeof tree === "string") text += tree;
    else if ("symbol" in tree) {
      text += ` (${tree.symbol}${tree.label === null ? "" : `.${tree.label}`}`;
      todo.push(")", ...tree.children.toReversed());
    } else
      text +=
        /^\w/.test(tree.token) && tree.token !== tree.text
          ? ` ${tree.token}:${tree.text}`
          : ` ${tree.text}`;
  }
  return text.slice(1);
}

/** Each once. */
export function removalsOf(causes: readonly Cause[]): Removal[] {
  const removals = causes.map(({ reason, declaration, outranked }) => ({
    reason,
    declaration: declaration ? declared(declaration) : null,
    outranked: outranked ? declared(outranked) : null,
  }));
  return [...new Map(removals.map((removal) => [JSON.stringify(removal), removal])).values()];
}

function declared({ text, span: { source, start } }: Declaration): Declared {
  return { text, file: source.name, ...source.position(start) };
}

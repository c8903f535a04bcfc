/** Every parse of one input. */

import { CoppiceError, diagnostic, formatDiagnostic, type Diagnostic } from "../text/diagnostic.js";
import { quoted } from "../text/excerpt.js";
import { findAmbiguities, type Ambiguity } from "./ambiguity.js";
import { brackets } from "./brackets.js";
import { Counts, INFINITE } from "./count.js";
import { isAmbiguous } from "./order.js";
import type { NodeId, Store } from "./store.js";
import { buildTree, type Tree } from "./tree.js";

export interface Forest {
  /** The number of trees, which is never zero. */
  count(): bigint | "infinite";
  /** Every tree, lazily and in a stable order. Each tree of an infinite forest comes in time. */
  trees(): IterableIterator<Tree>;
  /** The only tree. Throws an `AmbiguityError` if there are several. */
  tree(): Tree;
  /** The tree at this place in `trees()`, without building those before it. */
  treeAt(index: number | bigint): Tree | undefined;
  /** The spans where trees part, in the order of the input and the outer before the inner. */
  ambiguities(): Ambiguity[];
}

/** One tree was asked of a forest that has several. */
export class AmbiguityError extends CoppiceError {
  override name = "AmbiguityError";

  constructor(
    readonly diagnostic: Diagnostic,
    readonly forest: Forest,
  ) {
    super(formatDiagnostic(diagnostic));
  }
}

export class PackedForest implements Forest {
  /** `null` where the forest is one tree, and nothing needs counting. */
  #counts: Counts | null | undefined;

  constructor(
    readonly store: Store,
    readonly root: NodeId,
  ) {}

  get #counted(): Counts | undefined {
    const { store, root } = this;
    if (this.#counts === undefined) {
      this.#counts = isAmbiguous(store, root) ? new Counts(store, root) : null;
    }
    return this.#counts ?? undefined;
  }

  count(): bigint | "infinite" {
    const count = this.#counted?.of(this.root) ?? 1n;
    return count === INFINITE ? "infinite" : count;
  }

  *trees(): IterableIterator<Tree> {
    for (let index = 0n, tree; (tree = this.treeAt(index)); index++) yield tree;
  }

  tree(): Tree {
    if (this.#counted) throw new AmbiguityError(this.describeAmbiguity("error"), this);
    return buildTree(this.store, this.root);
  }

  treeAt(index: number | bigint): Tree | undefined {
    if (typeof index !== "bigint" && !Number.isInteger(index)) return undefined;
    const count = this.count();
    if (index < 0 || (count !== "infinite" && index >= count)) return undefined;
    return buildTree(this.store, this.root, this.#counted, BigInt(index));
  }

  ambiguities(): Ambiguity[] {
    return this.#counted ? findAmbiguities(this.store, this.root) : [];
  }

  /** How many trees an ambiguous forest has, and where they part. */
  describeAmbiguity(severity: Diagnostic["severity"]): Diagnostic {
    const { source } = this.store.meter;
    const all = this.ambiguities();
    const shortest = all.toSorted((a, b) => a.end - a.start - (b.end - b.start));
    const notes = shortest.slice(0, 3).map(({ symbol, start, end, productions }) => {
      const { line, column } = source.position(start);
      const rules = productions.map(({ label, rule }) => quoted(label ?? (rule || "%empty")));
      const ways = rules.length > 1 ? `as ${rules.join(" or ")}` : `as ${rules[0]} in several ways`;
      return `at ${line}:${column}, ${symbol} derives ${quoted(source.text.slice(start, end))} ${ways}`;
    });
    if (all.length > 3) notes.push(`${all.length - 3} more spans are ambiguous`);
    if (source.text.length <= 200) {
      notes.push(...[0, 1].map((i) => `tree ${i + 1} is ${brackets(this.treeAt(i)!)}`));
    }
    const count = this.count();
    const message = `the input is ambiguous: it has ${count === "infinite" ? "infinitely many" : count} trees`;
    const { start, end } = shortest[0] ?? { start: 0, end: 0 };
    return diagnostic(severity, source.span(start, end), message, notes);
  }
}

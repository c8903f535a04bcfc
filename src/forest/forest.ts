/** A forest that may have several trees. */

import { CoppiceError, diagnostic, formatDiagnostic, type Diagnostic } from "../text/diagnostic.js";
import { quoted } from "../text/excerpt.js";
import { findAmbiguities, type Ambiguity } from "./ambiguity.js";
import type { Choose, Forest } from "./api.js";
import { brackets } from "./trees/brackets.js";
import { Counts, INFINITE, LARGE } from "./store/count.js";
import { isAmbiguous } from "./store/postorder.js";
import type { BinaryForest } from "./sharing/binary.js";
import { canonical } from "./sharing/canonical.js";
import { SingleForest } from "./single.js";
import type { Cursor } from "./trees/cursor.js";
import { buildTree, type Tree } from "./trees/tree.js";
import type { FoldOptions } from "./values/actions.js";
import type { Evaluator } from "./values/evaluator.js";
import { AMBIGUOUS, foldShared } from "./values/fold.js";
import { hasPredicates } from "./vocabulary.js";

export type { Forest };

const MOST_DIGITS = 200;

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

export class PackedForest extends SingleForest {
  #ambiguous: boolean | undefined;
  #counts: Counts | undefined;

  get ambiguous(): boolean {
    return (this.#ambiguous ??= isAmbiguous(this.store, this.root));
  }

  /** Counts that can number the trees up to this index. */
  #countsUpTo(index: bigint): Counts {
    if (this.#counts && index < this.#counts.ceiling) return this.#counts;
    return (this.#counts = new Counts(this.store, this.root, (index + 1n) * LARGE));
  }

  override count(): bigint | "infinite" {
    const count = this.ambiguous ? this.#countsUpTo(0n).of(this.root) : 1n;
    return count === INFINITE ? "infinite" : count;
  }

  override treeAt(index: number | bigint): Tree | undefined {
    if (typeof index !== "bigint" && !Number.isInteger(index)) return undefined;
    const count = this.count();
    if (index < 0 || (count !== "infinite" && index >= count)) return undefined;
    const counts = this.ambiguous ? this.#countsUpTo(BigInt(index)) : undefined;
    return buildTree(this.cursor(counts, BigInt(index)));
  }

  override ambiguities(): Ambiguity[] {
    return this.ambiguous ? findAmbiguities(this.store, this.root) : [];
  }

  override cursor(counts?: Counts, index?: bigint): Cursor {
    if (this.ambiguous && !counts) throw this.#refusal();
    return super.cursor(counts, index);
  }

  override foldWith(evaluator: Evaluator, options: FoldOptions): unknown {
    if (!this.ambiguous) return super.foldWith(evaluator, options);
    const refusal = (): AmbiguityError =>
      this.#refusal("give a `merge` function, or filter the forest first");
    if (!options.merge && !hasPredicates(this.store.vocabulary)) throw refusal();
    const { finite, endless } = this.sharing.binary.order();
    if (endless.length > 0)
      throw this.#refusal("a fold cannot go round a cycle: filter the forest first");
    const value = foldShared(this.sharing, finite, evaluator, options.merge);
    if (value === AMBIGUOUS) throw refusal();
    return value;
  }

  override pick(choose: Choose): this | undefined {
    if (!this.ambiguous) return this;
    return this.select((alternatives) => {
      if (alternatives.length <= 1) return alternatives;
      const offered = new Set(alternatives);
      const chosen = [choose([...alternatives])].flat();
      if (chosen.every((one) => offered.has(one))) return chosen;
      throw new CoppiceError(
        "`pick` needs one of the alternatives that it offers, or an array of them",
      );
    });
  }

  protected override binary(): BinaryForest {
    return this.ambiguous ? canonical(super.binary()) : super.binary();
  }

  #refusal(...advice: string[]): AmbiguityError {
    const found = this.describeAmbiguity("error");
    return new AmbiguityError({ ...found, notes: [...found.notes, ...advice] }, this);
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
    if (all.length > 3) notes.push(`in all, ${all.length} spans are ambiguous`);
    const [first, second] =
      source.text.length > 200 ? [] : [0, 1].map((i) => brackets(this.treeAt(i)!));
    if (first !== second) notes.push(`tree 1 is ${first}`, `tree 2 is ${second}`);
    const message = `the input is ambiguous: it has ${inWords(this.count())} trees`;
    const { start, end } = shortest[0] ?? { start: 0, end: 0 };
    return diagnostic(severity, source.span(start, end), message, notes);
  }
}

/** Each ambiguous item of a list multiplies the count, which can have more digits than a screen. */
function inWords(count: bigint | "infinite"): string {
  if (count === "infinite") return "infinitely many";
  const digits = String(count);
  return digits.length > MOST_DIGITS ? `at least 10^${digits.length - 1}` : digits;
}

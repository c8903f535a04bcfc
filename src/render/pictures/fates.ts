/** What a semantics did to each alternative of the whole forest. */

import type { Sifting } from "../../compile/engine.js";
import type { PackedForest } from "../../forest/forest.js";
import type { SharedForest } from "../../forest/sharing/shared.js";
import type { BinaryNode } from "../../forest/sharing/binary.js";
import type { NodeId } from "../../forest/store/store.js";
import type { Cause } from "../../semantics/semantics.js";
import type { Fate } from "./sketch.js";

/** Past this many alternatives of one node that is left, the others are taken to be left too. */
const MOST_COMPARED = 200;

interface Found {
  readonly production: number;
  readonly children: readonly BinaryNode[];
}

class Enough extends Error {}

/** A shared node may have exponentially many alternatives. */
export function firstAlternatives(forest: SharedForest, node: BinaryNode, most: number): Found[] {
  const found: Found[] = [];
  try {
    forest.expand(node, forest.binary.meter.anew(), (production, children) => {
      if (found.push({ production, children: [...children] }) >= most) throw new Enough();
    });
  } catch (error) {
    if (!(error instanceof Enough)) throw error;
  }
  return found;
}

/** The two forests have no node in common, so they are matched by productions and spans. */
export class Fates {
  readonly #left: SharedForest | undefined;
  /** Both by the offset at which they end. */
  readonly #nodesLeft = new Map<number, BinaryNode[]>();
  readonly #removals = new Map<number, Sifting["removals"][number][]>();

  constructor(
    private readonly whole: PackedForest,
    { forest, removals }: Sifting,
  ) {
    const store = whole.store.trimmed();
    for (const removal of removals) addTo(this.#removals, store.end(removal.derivation), removal);
    const left = (this.#left = forest?.sharing);
    for (let node = 1; left && node < left.binary.size; node++) {
      const isAboveTop = node === left.binary.root && node !== left.top;
      if (left.headOf(node) >= 0 && !left.isHidden(node) && !isAboveTop)
        addTo(this.#nodesLeft, left.binary.end(node), node);
    }
  }

  of(node: BinaryNode, alternative: Found): Fate {
    const { binary } = this.whole.sharing;
    const starts = new Set(alternative.children.map((child) => binary.start(child)));
    // The spine of a list is not drawn, so what befell it is told of the list.
    const ends = [node, ...alternative.children].map((it) => binary.end(it));
    const causes = new Map<string, Cause>();
    for (const end of new Set(ends)) {
      for (const { derivation, reason } of this.#removals.get(end) ?? []) {
        if (this.#isPartOf(derivation, node, alternative.production, starts))
          causes.set(`${reason.reason} ${reason.declaration?.text}`, reason);
      }
    }
    return { removed: !this.#isLeft(node, alternative), causes: [...causes.values()] };
  }

  #isPartOf(
    derivation: NodeId,
    node: BinaryNode,
    production: number,
    starts: Set<number>,
  ): boolean {
    const { store, sharing } = this.whole;
    const { productions } = store.vocabulary;
    const own = store.production(derivation);
    if (own === production) {
      if (store.end(derivation) !== sharing.binary.end(node)) return false;
    } else if (productions[own].shape !== "inline" || productions[production].shape !== "list")
      return false;
    if (!store.isTail(derivation) && store.start(derivation) !== sharing.binary.start(node))
      return false;
    for (let i = 0; i < store.arity(derivation); i++) {
      const child = store.child(derivation, i);
      if (!store.isEmpty(child) && !starts.has(store.start(child))) return false;
    }
    return true;
  }

  #isLeft(node: BinaryNode, alternative: Found): boolean {
    const whole = this.whole.sharing;
    const left = this.#left;
    if (!left) return false;
    const key = keyOf(whole, alternative);
    return (this.#nodesLeft.get(whole.binary.end(node)) ?? []).some((other) => {
      if (left.binary.start(other) !== whole.binary.start(node)) return false;
      if (left.symbolOf(other) !== whole.symbolOf(node)) return false;
      const others = firstAlternatives(left, other, MOST_COMPARED);
      return others.length === MOST_COMPARED || others.some((it) => keyOf(left, it) === key);
    });
  }
}

function keyOf({ binary }: SharedForest, { production, children }: Found): string {
  const span = (child: BinaryNode): string =>
    binary.start(child) === binary.end(child) ? "" : `${binary.start(child)}-${binary.end(child)}`;
  return `${production} ${children.map(span).join()}`;
}

function addTo<T>(lists: Map<number, T[]>, key: number, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

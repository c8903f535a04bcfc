/** Preferences on the forest route, which must also say what they remove. */

import { prefer } from "../forest/filters/prefer.js";
import type { Removal } from "../forest/filters/sift.js";
import type { PackedForest } from "../forest/forest.js";
import { postorder } from "../forest/store/postorder.js";
import { NO_NODE, type NodeId, type Store } from "../forest/store/store.js";
import type { Ranks } from "../forest/vocabulary.js";
import type { Grammar } from "../grammar/grammar.js";
import { outranking } from "../semantics/preferences.js";
import type { Cause } from "../semantics/semantics.js";

/** The derivations of the whole forest that lose to a preference in `filtered`, which is part of it. */
export function outrankedIn(
  whole: PackedForest,
  filtered: PackedForest,
  ranks: Ranks,
  { productions }: Grammar,
): Removal<Cause>[] {
  // The two forests have no node in common, so they are matched by production and span.
  const keyOf = (store: Store, derivation: NodeId): string =>
    `${store.production(derivation)} ${store.start(derivation)} ${store.end(derivation)}`;
  const causes = new Map<string, Cause>();
  prefer(filtered, ranks, (store, derivation, winner) => {
    const key = keyOf(store, derivation);
    const loser = productions[store.production(derivation)];
    if (!causes.has(key)) causes.set(key, outranking(productions[winner], loser));
  });
  const store = whole.store.trimmed();
  const removals: Removal<Cause>[] = [];
  for (const node of causes.size > 0 ? postorder(store, whole.root).nodes : []) {
    for (let it = node; it !== NO_NODE && !store.isTail(it); it = store.next(it)) {
      const reason = causes.get(keyOf(store, it));
      if (reason) removals.push({ derivation: it, reason, fatal: false });
    }
  }
  return removals;
}

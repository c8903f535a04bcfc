/** Says which layout stands in each gap between symbols. */

import { bare, innerUses, type Sort, type Use } from "./terms.js";

/** A symbol, with the layout before it. Where `use` is missing, an empty anchor holds the gap open. */
export interface Step {
  readonly gap: Use | undefined;
  readonly use: Use | undefined;
}

const isLayout = (use: Use | undefined): boolean => use?.term.kind === "layout";

/**
 * Puts the module's layout in every gap that has none written in it. With `continues`, the symbols
 * follow something else, so there is a gap before the first.
 */
export function spaced(uses: readonly Use[], layout: Sort | undefined, continues = false): Step[] {
  const steps: Step[] = [];
  let written: Use | undefined;
  const started = (): boolean => continues || steps.length > 0;
  for (const use of uses) {
    if (isLayout(use)) {
      if (written || !started()) steps.push({ gap: written, use: undefined });
      written = use;
    } else {
      steps.push({ gap: written ?? (layout && started() ? bare(layout) : undefined), use });
      written = undefined;
    }
  }
  return written ? [...steps, { gap: written, use: undefined }] : steps;
}

/** What each element after the first adds to a list: the separator if any, and the element. */
export function spacedTail([element, separator]: readonly Use[], layout: Sort | undefined): Step[] {
  if (!separator) return spaced([element], layout, true);
  const inner = separator.term.kind === "sequence" ? innerUses(separator.term) : [];
  const bringsLayout = isLayout(inner.at(0)) || isLayout(inner.at(-1));
  return spaced([separator, element], bringsLayout ? undefined : layout, true);
}

/** Moves the conditions that all uses of a terminal share into its pattern, where they fail early. */

import type { Draft, GrammarBuilder } from "../../../grammar/builder.js";
import type { GrammarSymbol, Part } from "../../../grammar/grammar.js";
import type { Condition, Word } from "../../../text/condition.js";
import { guarded } from "./conditions.js";
import { remembered } from "../memo.js";

export function foldConditions({ terminals, productions }: GrammarBuilder): void {
  const uses = new Map<GrammarSymbol, Draft<Part>[]>();
  for (const { rhs } of productions) {
    for (const part of rhs) remembered(uses, part.symbol, () => []).push(part);
  }
  for (const terminal of terminals) {
    const parts = uses.get(terminal);
    if (!parts || !terminal.pattern) continue;
    terminal.pattern = guarded(terminal.pattern, {
      before: takeShared<"before", Condition>(parts, "before"),
      after: takeShared<"after", Condition>(parts, "after"),
      rejects: takeShared<"rejects", Word>(parts, "rejects"),
    });
  }
}

/** Removes from the parts what they all have in one of their lists, and gives it. */
function takeShared<Key extends string, Item>(
  parts: readonly Partial<Record<Key, readonly Item[]>>[],
  key: Key,
): Item[] {
  const lists = parts.map((part) => new Set(part[key]));
  const shared = new Set([...lists[0]].filter((item) => lists.every((list) => list.has(item))));
  for (const part of parts) {
    const rest = part[key]?.filter((item) => !shared.has(item));
    if (rest?.length) part[key] = rest;
    else delete part[key];
  }
  return [...shared];
}

/** Words the cycles of a priority order. */

import { diagnostic, type Diagnostic } from "../text/diagnostic.js";
import type { PriorityOrder } from "./priorities.js";
import { nameOf, whereDeclared } from "./semantics.js";

export function cycleWarnings(order: PriorityOrder): Diagnostic[] {
  return order.cycles().map((cycle) => {
    const path = [...cycle, cycle[0]].map(({ production }) => nameOf(production)).join(" > ");
    const notes = cycle.map(({ declaration }) => whereDeclared({ declaration }));
    const { span } = cycle.at(-1)!.declaration;
    return diagnostic("warning", span, `priorities form a cycle: ${path}`, [
      ...notes,
      "none of these can be an outermost operand of another, so sentences are lost",
    ]);
  });
}

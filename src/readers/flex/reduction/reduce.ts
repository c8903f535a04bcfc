/** Reduces a lexer's actions, all together, to the steps that decide its tokens. */

import type { Budget } from "../../../text/limits.js";
import { describe } from "../../c/syntax.js";
import { bypass, isUnknown, nodesFrom, rewrite, type Action, type Node } from "../graph.js";
import type { TokenCodes } from "../tokens.js";
import type { Variable } from "../variables.js";
import { STRATEGIES, withoutErrors, type Strategy } from "./decide.js";
import { merge } from "./merge.js";
import { ASSUMED, KNOWN, propagate, UNKNOWN } from "./propagate.js";
import { hasEffect, slice } from "./slice.js";

export function reduce(
  actions: readonly Action[],
  variables: readonly Variable[],
  codes: TokenCodes,
  budget: Budget,
): void {
  let certainty = new Map<Node, number>();
  const may = (node: Node, what: number): boolean => ((certainty.get(node) ?? 0) & what) !== 0;

  /** Each pass may leave more for the others to do. */
  function simplify(): void {
    for (let before = Infinity, size; ; before = size) {
      budget.poll();
      actions.forEach(merge);
      slice(actions, variables);
      actions.forEach(merge);
      certainty = propagate(actions, variables);
      size = actions.reduce(
        (sum, { entry }) =>
          sum +
          nodesFrom(entry).reduce(
            (own, { next, value }) => own + next.length + Number(value?.op !== "constant"),
            0,
          ),
        0,
      );
      if (size >= before) return;
    }
  }

  function decideIn(action: Action, strategy: Strategy): boolean {
    // An assumption is not trusted so far as to report an error on it.
    const doubt = strategy === withoutErrors ? UNKNOWN | ASSUMED : UNKNOWN;
    const tests = nodesFrom(action.entry).filter(
      (node) => node.next.length === 2 && may(node, doubt),
    );
    const choose = tests.length > 0 ? strategy(action, codes) : undefined;
    const choices = tests.map((test) => ({ test, way: choose!(test) }));
    for (const { test, way } of choices) {
      if (way && may(test, KNOWN) && !(strategy === withoutErrors && may(test, ASSUMED)))
        test.next.push(way);
      else if (way) bypass(test, way);
    }
    return choices.some(({ way }) => way);
  }

  do simplify();
  while (
    STRATEGIES.some((strategy) => actions.filter((action) => decideIn(action, strategy)).length > 0)
  );

  for (const { entry, caveats } of actions) {
    for (const node of nodesFrom(entry)) {
      if (!hasEffect(node) || !(node.kind === "undecided" || may(node, UNKNOWN))) continue;
      caveats.set("undecided", node.origin ? describe(node.origin) : "");
      if (isUnknown(node.value)) rewrite(node, { kind: "undecided", next: [] });
    }
  }
  simplify();
}

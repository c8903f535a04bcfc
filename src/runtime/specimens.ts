/**
 * One idle object of each class that a parse runs on, for a parser to hold.
 *
 * Between two parses no such object is alive. A full collection then frees their hidden classes, and
 * V8 throws away all the code that it had optimised for them. So the speed of the next parse would
 * depend on how much garbage the rest of the program makes. These hold no input and no action.
 */

import { SingleForest } from "../forest/single.js";
import { NO_NODE, Store } from "../forest/store/store.js";
import { Cursor } from "../forest/trees/cursor.js";
import { Evaluator } from "../forest/values/evaluator.js";
import { resolveActions } from "../forest/values/resolve.js";
import { ForestBuilder } from "./lr/builder.js";
import { Stack } from "./lr/stack.js";
import type { Machine } from "./machine.js";
import { Parse } from "./parse.js";

export function specimensOf(machine: Machine): unknown[] {
  const { tables, scanning, glr } = machine;
  const { meter, scanner } = scanning.open(tables, "", {}, true);
  const store = new Store(tables.vocabulary, meter);
  const builder = new ForestBuilder(store, scanner, undefined);
  const actions = resolveActions(tables.vocabulary, {});
  return [
    new Parse(machine, "", { eager: true }, actions),
    tables.scanning.kind === "lexer" && new Parse(machine, [], {}),
    glr && new glr.Glr(new Stack(tables, scanner, builder, meter, 0), builder, glr.DepthFirst),
    new (glr?.Forest ?? SingleForest)(store, NO_NODE),
    builder,
    new Cursor(store, NO_NODE),
    new Evaluator(actions, meter, undefined),
  ];
}

/** The shortest way to show a tree's shape: `(1 + (2 * 3))`. */

import type { Tree } from "./tree.js";

/**
 * A token as its text, a node with one non-empty child as that child, and any other non-empty node
 * as its non-empty children in round brackets. `error` and `catch` show as their names.
 */
export function brackets(tree: Tree): string {
  const done: string[] = [];
  // A tree to visit, or the length of `done` when a node was opened.
  const todo: (Tree | number)[] = [tree];
  for (let item = todo.pop(); item !== undefined; item = todo.pop()) {
    if (typeof item === "number") {
      // `+` shares its operands where `join` would copy them, at every level of a deep tree.
      if (done.length > item + 1) done.push(`(${done.splice(item).reduce((a, b) => a + " " + b)})`);
    } else if ("symbol" in item) {
      todo.push(done.length);
      for (let i = item.children.length - 1; i >= 0; i--) todo.push(item.children[i]);
    } else if (item.text !== "") done.push(item.text);
    else if (item.token === "error" || item.token === "catch") done.push(item.token);
  }
  return done[0] ?? "";
}

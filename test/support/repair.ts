/** Looks at what a repair gives. */

export function edited(text: string, edits): string {
  const lastFirst = edits.toSorted((a, b) => b.start - a.start);
  return lastFirst.reduce(
    (all, { start, end, text }) => all.slice(0, start) + text + all.slice(end),
    text,
  );
}

export function leavesOf(tree) {
  const leaves = [];
  const todo = [tree];
  for (let node = todo.pop(); node; node = todo.pop()) {
    if ("token" in node) leaves.push(node);
    else for (const child of node.children.toReversed()) todo.push(child);
  }
  return leaves;
}

/** A tree in brackets, in pieces. */

import { brackets } from "../../forest/trees/brackets.js";
import type { Tree } from "../../forest/trees/tree.js";
import { writeEscaped, type Write } from "../write.js";

/** A node that spans no more characters than this is written as one piece. */
const PIECE = 1 << 12;

export function writeTreeBrackets(
  root: Tree,
  escape: (text: string) => string,
  write: Write,
): void {
  const todo: (Tree | string)[] = [root];
  for (let item = todo.pop(); item !== undefined; item = todo.pop()) {
    if (typeof item === "string") write(item);
    else if ("token" in item || item.end - item.start <= PIECE)
      writeEscaped(brackets(item), escape, write);
    else {
      const shown = item.children.filter((child) => child.start < child.end || brackets(child));
      if (shown.length > 1) todo.push(")");
      for (let i = shown.length - 1; i > 0; i--) todo.push(shown[i], " ");
      todo.push(shown[0]);
      if (shown.length > 1) write("(");
    }
  }
}

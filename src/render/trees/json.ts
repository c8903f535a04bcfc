/** A tree as JSON, at any depth and of any size. */

import type { Token, Tree, TreeNode } from "../../forest/trees/tree.js";
import { isPlain, json, jsonEscaped } from "../json.js";
import { remembering, writeEscaped, type Write } from "../write.js";

// Joined, since a concatenation would be taken apart again each time that it is written.
const symbolHead = remembering((name: string) => ['{"symbol":', json(name), ',"label":'].join(""));
const labelHead = remembering((label: string | null) => [json(label), ',"start":'].join(""));
const tokenHead = remembering((name: string) => ['{"token":', json(name), ',"text":"'].join(""));

export function writeTreeJson(root: Tree, write: Write): void {
  const todo: (Tree | string)[] = [root];
  for (let item = todo.pop(); item !== undefined; item = todo.pop()) {
    if (typeof item === "string") {
      write(item);
      continue;
    }
    const { children } = item;
    const head = "symbol" in item ? openNode(item) : openToken(item, write);
    write(head + (children ? ',"children":[' : "}"));
    if (!children) continue;
    todo.push("]}");
    for (let i = children.length - 1; i > 0; i--) todo.push(children[i], ",");
    if (children.length > 0) todo.push(children[0]);
  }
}

function openNode({ symbol, label, start, end }: TreeNode): string {
  return `${symbolHead(symbol)}${labelHead(label)}${start},"end":${end}`;
}

/** Gives what is left to write, which for a short token is all of it. */
function openToken({ token, text, start, end, missing }: Token, write: Write): string {
  const span = `","start":${start},"end":${end}${missing ? ',"missing":true' : ""}`;
  if (isPlain(text)) return tokenHead(token) + text + span;
  write(tokenHead(token));
  writeEscaped(text, jsonEscaped, write);
  return span;
}

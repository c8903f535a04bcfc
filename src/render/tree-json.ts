/** A tree as JSON, at any depth and of any size. */

import type { Token, Tree, TreeNode } from "../forest/tree.js";
import { json, jsonEscaped } from "./json.js";
import { writeEscaped, type Write } from "./write.js";

const PLAIN = /^[ !#-[\]-~]{0,200}$/;

export function writeTreeJson(root: Tree, write: Write): void {
  const names = new Map<string | null, string>();
  const name = (text: string | null): string =>
    names.get(text) ?? names.set(text, json(text)).get(text)!;
  const openNode = ({ symbol, label, start, end }: TreeNode): void =>
    write(`{"symbol":${name(symbol)},"label":${name(label)},"start":${start},"end":${end}`);
  const openToken = ({ token, text, start, end }: Token): void => {
    write(`{"token":${name(token)},"text":"`);
    if (PLAIN.test(text)) write(text);
    else writeEscaped(text, jsonEscaped, write);
    write(`","start":${start},"end":${end}`);
  };

  const todo: (Tree | string)[] = [root];
  for (let item = todo.pop(); item !== undefined; item = todo.pop()) {
    if (typeof item === "string") {
      write(item);
      continue;
    }
    if ("symbol" in item) openNode(item);
    else openToken(item);
    const { children } = item;
    write(children ? ',"children":[' : "}");
    if (!children) continue;
    todo.push("]}");
    for (let i = children.length - 1; i >= 0; i--) {
      todo.push(children[i]);
      if (i > 0) todo.push(",");
    }
  }
}

/** An AST as `JSON.stringify` would write it, but at any depth and of any size. */

import type { Ast } from "../../forest/values/ast.js";
import { isPlain, json, jsonEscaped } from "../json.js";
import { remembering, writeEscaped, type Write } from "../write.js";

export function writeAst(root: Ast, write: Write): void {
  const keyOf = remembering((name: string) => `,${json(name)}:`);
  // Each value, over the text that comes before it. `null` stands for no value.
  const todo: (Ast | number | null)[] = [root, ""];
  while (todo.length > 0) {
    write(todo.pop() as string);
    const value = todo.pop();
    if (value === null) continue;
    if (typeof value === "string") writeText(value, write);
    else if (typeof value !== "object") write(String(value ?? null));
    else if (Array.isArray(value)) {
      write("[");
      todo.push(null, "]");
      for (let i = value.length - 1; i >= 0; i--) todo.push(value[i], i > 0 ? "," : "");
    } else {
      todo.push(null, "}");
      const names = Object.keys(value);
      for (let i = names.length - 1; i > 0; i--)
        if (value[names[i]] !== undefined) todo.push(value[names[i]], keyOf(names[i]));
      todo.push(value.$type, '{"$type":');
    }
  }
}

function writeText(text: string, write: Write): void {
  if (isPlain(text)) return write(`"${text}"`);
  write('"');
  writeEscaped(text, jsonEscaped, write);
  write('"');
}

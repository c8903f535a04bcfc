/** A tree as an outline for people to read, in space that is linear in its size. */

import type { Token, Tree } from "../../forest/trees/tree.js";
import { printable } from "../../text/excerpt.js";
import { isPlain, jsonEscaped } from "../json.js";
import { remembering, writeEscaped, type Write } from "../write.js";

/** After this many levels the indent starts again, behind the number of levels left out. */
const MOST_LEVELS = 24;

type Show = (name: string) => string;

interface Line {
  readonly tree: Tree;
  readonly level: number;
  /** The guides of the levels above its own. */
  readonly indent: string;
  readonly last: boolean;
}

export function writeTreeText(root: Tree, write: Write): void {
  const show = remembering(printable);
  const todo: Line[] = [{ tree: root, level: 0, indent: "", last: true }];
  for (let line = todo.pop(); line; line = todo.pop()) {
    const { tree, level, last } = line;
    if (level > 0) write(line.indent + (last ? "└─ " : "├─ "));
    const children = writeChain(tree, show, write);
    const indent = indentBelow(line);
    for (let i = children.length - 1; i >= 0; i--)
      todo.push({ tree: children[i], level: level + 1, indent, last: i === children.length - 1 });
  }
}

function indentBelow({ level, indent, last }: Line): string {
  if (level % MOST_LEVELS === 0) return level === 0 ? "" : `[${level}] `;
  return indent + (last ? "   " : "│  ");
}

/** An only child shares its parent's line. Gives the children of the last on the line. */
function writeChain(top: Tree, show: Show, write: Write): readonly Tree[] {
  for (let tree = top; ;) {
    const { children = [] } = tree;
    if ("token" in tree) writeToken(tree, show, write);
    else
      write(tree.label === null ? show(tree.symbol) : `${show(tree.symbol)} (${show(tree.label)})`);
    if ("token" in tree || children.length !== 1) {
      write("symbol" in tree && children.length === 0 ? " › %empty\n" : "\n");
      return children;
    }
    write(" › ");
    [tree] = children;
  }
}

function writeToken({ token, text, missing }: Token, show: Show, write: Write): void {
  write(missing ? `${show(token)} (missing)` : show(token));
  const saysIt = token === text || (/^['"]/.test(token) && unquoted(token) === text);
  if (saysIt || text === "") return;
  write(' "');
  if (isPlain(text)) write(text);
  else writeEscaped(text, (slice) => printable(jsonEscaped(slice)), write);
  write('"');
}

function unquoted(literal: string): string {
  return literal.slice(1, -1).replace(/\\(\W)/g, "$1");
}

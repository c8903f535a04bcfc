/** Finds what can be folded: what is in brackets, a construct that a keyword starts, and comments. */

import type { Token, Tree, TreeNode } from "../forest/trees/tree.js";
import { Source } from "../text/source.js";

export interface Fold {
  /** Where it opens. It is offered on that line. */
  readonly at: number;
  /** Without one, it hides from the end of that line. */
  readonly from?: number;
  readonly to: number;
}

const CLOSERS = new Map(["()", "[]", "{}"].map(([opener, closer]) => [opener, closer]));

/** Those that cover more than one line, by where they open. */
export function foldsOf(
  root: Tree,
  comments: readonly Token[],
  text: string,
  isLiteral: (token: Token) => boolean,
): Fold[] {
  const source = new Source("", text);
  const spansLines = (start: number, end: number): boolean =>
    source.position(start).line < source.position(end).line;
  const isKeyword = (tree: Tree | undefined): boolean =>
    tree !== undefined && "token" in tree && isLiteral(tree) && /^\p{L}/u.test(tree.text);
  const folds: Fold[] = comments.map(({ start, end }) => ({ at: start, to: end }));
  const todo = [root];
  for (const tree of todo) {
    if (!("symbol" in tree) || !spansLines(tree.start, tree.end)) continue;
    for (const child of tree.children) todo.push(child);
    folds.push(...bracketsIn(tree));
    const parts = tree.children.filter(({ start, end }) => start < end);
    const last = parts.at(-1)!;
    if (isKeyword(parts[0]))
      folds.push({ at: tree.start, to: isKeyword(last) ? last.start : tree.end });
  }
  return folds.filter(({ at, to }) => spansLines(at, to)).sort((a, b) => a.at - b.at);
}

function* bracketsIn({ children }: TreeNode): Generator<Fold> {
  const open: Token[] = [];
  for (const child of children) {
    if (!("token" in child)) continue;
    if (CLOSERS.has(child.text)) open.push(child);
    else if (open.length > 0 && (child.missing || child.text === CLOSERS.get(open.at(-1)!.text))) {
      const { start, end } = open.pop()!;
      yield { at: start, from: end, to: child.start };
    }
  }
}

/** Brackets come first, and then what starts first. */
export function foldOn(
  folds: readonly Fold[],
  lineStart: number,
  lineEnd: number,
): { from: number; to: number } | null {
  const onLine = folds.filter(({ at }) => at >= lineStart && at <= lineEnd);
  const fold = onLine.find(({ from }) => from !== undefined) ?? onLine.at(0);
  return fold ? { from: fold.from ?? lineEnd, to: fold.to } : null;
}

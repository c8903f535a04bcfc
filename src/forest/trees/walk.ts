/** Visits the one tree of a forest where it lies, with no object for a node or a token. */

import type { NodeId, Store } from "../store/store.js";
import type { Token, TreeNode } from "./tree.js";
import type { ProductionInfo } from "../vocabulary.js";

/** One object stands for every node in turn, so it is good only until the call returns. */
export type NodeCursor = Omit<TreeNode, "children" | "fields"> & { readonly text: string };
export type TokenCursor = Omit<Token, "children" | "value">;

export interface Visitor {
  /** If it gives `false`, the node's children are skipped, and so is `leave`. */
  enter?(node: NodeCursor): boolean | void;
  leave?(node: NodeCursor): void;
  /** The nodes that a lexical holds are visited after its token. */
  token?(token: TokenCursor): void;
}

class Cursor {
  start = 0;
  end = 0;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  get text(): string {
    return this.#text.slice(this.start, this.end);
  }
}

class AtToken extends Cursor implements TokenCursor {
  token = "";

  moveTo(token: string, start: number, end: number): this {
    this.token = token;
    this.start = start;
    this.end = end;
    return this;
  }
}

class AtNode extends Cursor implements NodeCursor {
  symbol = "";
  label: string | null = null;
  rule = "";

  moveTo({ symbol, label, rule }: ProductionInfo, start: number, end: number): this {
    this.symbol = symbol;
    this.label = label;
    this.rule = rule;
    this.start = start;
    this.end = end;
    return this;
  }
}

/** What is kept of each open node: `[node, start, end, whether it is or lies in a lexical]`. */
const FRAME_WIDTH = 4;
const CLOSE = -1;

export function walk(store: Store, root: NodeId, visitor: Visitor): void {
  const { productions, terminals } = store.vocabulary;
  const atNode = new AtNode(store.meter.source.text);
  const atToken = new AtToken(store.meter.source.text);
  const search: NodeId[] = [];
  const frames = [root, edgeOf(store, root, 1, search), edgeOf(store, root, -1, search), 0];
  let frame = 0;
  /** Where an empty child would stand: after the token before, but inside its parent. */
  let place = Math.max(frames[1], 0);
  const todo = [root];
  for (let size = 1; size > 0;) {
    const node = todo[--size];
    const parent = frames[frame];
    const inLexical = frames[frame + 3] === 1;
    if (node === CLOSE) {
      frame -= FRAME_WIDTH;
      if (inLexical) continue;
      const info = productions[store.production(parent)];
      visitor.leave?.(atNode.moveTo(info, frames[frame + 5], frames[frame + 6]));
      continue;
    }
    let start = store.start(node);
    let end = store.end(node);
    if (store.isToken(node)) {
      if (start === end) start = end = place;
      place = end;
      if (!inLexical) visitor.token?.(atToken.moveTo(terminals[store.terminal(node)], start, end));
      continue;
    }
    const info = productions[store.production(node)];
    if (!store.isTail(node) && info.shape !== "inline") {
      // A node on its parent's edge has that edge too, so each spine is descended only once.
      if (start === end) start = -1;
      else if (start === store.start(parent) && frames[frame + 1] < end) start = frames[frame + 1];
      else start = edgeOf(store, node, 1, search);
      if (start < 0 || frames[frame + 1] === frames[frame + 2]) start = end = place;
      else end = end === store.end(parent) ? frames[frame + 2] : edgeOf(store, node, -1, search);

      const isLexical = info.shape === "token";
      if (isLexical && !inLexical) visitor.token?.(atToken.moveTo(info.symbol, start, end));
      if (isLexical ? inLexical : visitor.enter?.(atNode.moveTo(info, start, end)) === false) {
        place = end;
        continue;
      }
      place = start;
      frame += FRAME_WIDTH;
      frames[frame] = node;
      frames[frame + 1] = start;
      frames[frame + 2] = end;
      frames[frame + 3] = isLexical ? 1 : 0;
      todo[size++] = CLOSE;
    }
    for (let i = store.arity(node) - 1; i >= 0; i--) todo[size++] = store.child(node, i);
  }
}

/** The start of a node's first non-empty token (`side` 1) or the end of its last (-1); else -1. */
function edgeOf(store: Store, top: NodeId, side: 1 | -1, todo: NodeId[]): number {
  todo[0] = top;
  for (let size = 1; size > 0;) {
    const node = todo[--size];
    if (store.isEmpty(node)) continue;
    if (store.isToken(node)) return side > 0 ? store.start(node) : store.end(node);
    const last = store.arity(node) - 1;
    for (let i = 0; i <= last; i++) todo[size++] = store.child(node, side > 0 ? last - i : i);
  }
  return -1;
}

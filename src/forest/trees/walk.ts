/** Visits the one tree of a forest where it lies, with no object for a node or a token. */

import { DONE, ENTER, TOKEN, type Cursor } from "./cursor.js";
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

class Spanned {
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

class AtToken extends Spanned implements TokenCursor {
  token = "";

  moveTo(token: string, start: number, end: number): this {
    this.token = token;
    this.start = start;
    this.end = end;
    return this;
  }
}

class AtMissing extends AtToken {
  readonly missing = true;
}

class AtNode extends Spanned implements NodeCursor {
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

export function walk(cursor: Cursor, visitor: Visitor): void {
  const { store } = cursor;
  const { productions, terminals } = store.vocabulary;
  const atNode = new AtNode(store.meter.source.text);
  const atToken = new AtToken(store.meter.source.text);
  const atMissing = new AtMissing("");
  const visitToken = (name: string, { node, start, end }: Cursor): void => {
    const at = start === end && store.isMissing(node) ? atMissing : atToken;
    visitor.token?.(at.moveTo(name, start, end));
  };
  /** For each open node, whether it is a lexical. The tokens right inside one are not shown. */
  const lexicals = [false];
  let depth = 0;
  for (let step; (step = cursor.next()) !== DONE;) {
    const { node, start, end } = cursor;
    if (step === TOKEN) {
      if (!lexicals[depth]) visitToken(terminals[store.terminal(node)], cursor);
      continue;
    }
    const info = productions[store.production(node)];
    const isLexical = info.shape === "token";
    if (step !== ENTER) {
      if (!lexicals[depth--]) visitor.leave?.(atNode.moveTo(info, start, end));
    } else if (
      isLexical ? lexicals[depth] : visitor.enter?.(atNode.moveTo(info, start, end)) === false
    ) {
      cursor.skip();
    } else {
      if (isLexical) visitToken(info.symbol, cursor);
      lexicals[++depth] = isLexical;
    }
  }
}

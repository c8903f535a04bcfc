/** Trees as plain objects, built only when a caller asks for one. */

import type { Source } from "../../text/source.js";
import type { Counts } from "../store/count.js";
import { lexedValue } from "../lexed.js";
import type { NodeId, Store } from "../store/store.js";
import type { ProductionInfo, Vocabulary } from "../vocabulary.js";

export type Tree = TreeNode | Token;

export interface Token {
  readonly token: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** What a caller's lexer gave it, if that is not its text. */
  readonly value?: unknown;
  /** The `syntax` sorts that a lexical holds. */
  readonly children?: readonly TreeNode[];
}

export interface TreeNode {
  readonly symbol: string;
  readonly label: string | null;
  /** From its first to its last non-empty token. */
  readonly start: number;
  readonly end: number;
  readonly children: readonly Tree[];
  /** The symbols of its production, with a space between them: `e '+' e`. */
  readonly rule: string;
  /** The children that the grammar names. */
  readonly fields: Readonly<Record<string, Tree>>;
}

/** What the nodes of one tree have in common. */
export interface Origin {
  readonly vocabulary: Vocabulary;
  readonly source: Source;
}

/** `rule` and `fields` are getters, so a node prints and compares as its JSON form does. */
export class Branch implements TreeNode {
  readonly symbol: string;
  readonly label: string | null;
  readonly start: number;
  readonly end: number;
  readonly children: readonly Tree[];
  readonly #production: ProductionInfo;
  readonly #origin: Origin;

  constructor(
    origin: Origin,
    production: ProductionInfo,
    start: number,
    end: number,
    children: readonly Tree[],
  ) {
    this.symbol = production.symbol;
    this.label = production.label;
    this.start = start;
    this.end = end;
    this.children = children;
    this.#production = production;
    this.#origin = origin;
  }

  static originOf(node: Branch): Origin {
    return node.#origin;
  }

  static productionOf(node: Branch): ProductionInfo {
    return node.#production;
  }

  get rule(): string {
    return this.#production.rule;
  }

  get fields(): Record<string, Tree> {
    return byName(this.#production, this.children);
  }
}

/** The children that a production names, under their names. */
export function byName<T>(
  { fields = [] }: ProductionInfo,
  children: readonly T[],
): Record<string, T> {
  return Object.fromEntries(
    fields.flatMap((name, i) => (name === null ? [] : [[name, children[i]]])),
  );
}

/** Tree number `index` of the root. Without counts it is the tree of first derivations. */
export function buildTree(store: Store, root: NodeId, counts?: Counts, index = 0n): Tree {
  const { productions } = store.vocabulary;
  const origin = { vocabulary: store.vocabulary, source: store.meter.source };
  const built: Tree[] = [];
  // A node to visit; or a production's complement, over the length of `built` when it was opened.
  const todo: number[] = [root];
  const indices = [index];
  for (let node = todo.pop(); node !== undefined; node = todo.pop()) {
    if (node < 0) {
      built.push(join(origin, productions[~node], built.splice(todo.pop()!)));
      continue;
    }
    const number = counts && indices.pop()!;
    if (store.isToken(node)) {
      built.push(tokenAt(store, node));
      continue;
    }
    const choice = counts?.choose(node, number!);
    const derivation = choice?.derivation ?? node;
    const production = store.production(derivation);
    if (!store.isTail(node) && productions[production].shape !== "inline") {
      todo.push(built.length, ~production);
    }
    for (let i = store.arity(derivation) - 1; i >= 0; i--) {
      todo.push(store.child(derivation, i));
      if (choice) indices.push(choice.indices[i]);
    }
  }
  return built[0];
}

export function tokenAt(store: Store, node: NodeId): Token {
  const terminal = store.terminal(node);
  const name = store.vocabulary.terminals[terminal];
  return tokenOf(store.meter.source, name, terminal, store.start(node), store.end(node));
}

export function tokenOf(
  source: Source,
  token: string,
  terminal: number,
  start: number,
  end: number,
): Token {
  const text = source.text.slice(start, end);
  const value = lexedValue(source, terminal, start, end);
  return value === undefined ? { token, text, start, end } : { token, text, start, end, value };
}

function join(origin: Origin, production: ProductionInfo, children: Tree[]): Tree {
  let first = 0;
  while (first < children.length && children[first].start === children[first].end) first++;
  const start = first < children.length ? children[first].start : 0;
  let end = start;
  // An empty node has no place of its own. Its nearest non-empty ancestor gives it one inside.
  if (first < children.length) {
    for (const child of children) {
      if (child.start < child.end) end = child.end;
      else place(child, end);
    }
  }
  if (production.shape !== "token") return new Branch(origin, production, start, end, children);
  const token = {
    token: production.symbol,
    text: origin.source.text.slice(start, end),
    start,
    end,
  };
  const held = children.filter((child) => "symbol" in child);
  return held.length > 0 ? { ...token, children: held } : token;
}

function place(empty: Tree, at: number): void {
  const todo = [empty];
  for (let tree = todo.pop(); tree; tree = todo.pop()) {
    Object.assign(tree, { start: at, end: at });
    for (const child of tree.children ?? []) todo.push(child);
  }
}

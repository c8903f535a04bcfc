/** Trees as plain objects, built only when a caller asks for one. */

import type { Source } from "../../text/source.js";
import { lexedValue } from "../lexed.js";
import { MISSING } from "../store/store.js";
import type { ProductionInfo, Vocabulary } from "../vocabulary.js";
import { DONE, TOKEN, type Cursor } from "./cursor.js";

export type Tree = TreeNode | Token;

export interface Token {
  readonly token: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** What a caller's lexer gave it, if that is not its text. */
  readonly value?: unknown;
  /** Repair inserted it, and so it has no text. */
  readonly missing?: true;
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

/** What the nodes of one production have in common, in one tree. */
interface Kind extends Origin {
  readonly production: number;
  readonly info: ProductionInfo;
}

/** `rule` and `fields` are getters, so a node prints and compares as its JSON form does. */
export class Branch implements TreeNode {
  readonly symbol: string;
  readonly label: string | null;
  readonly start: number;
  readonly end: number;
  readonly children: readonly Tree[];
  readonly #kind: Kind;

  constructor(kind: Kind, start: number, end: number, children: readonly Tree[]) {
    this.symbol = kind.info.symbol;
    this.label = kind.info.label;
    this.start = start;
    this.end = end;
    this.children = children;
    this.#kind = kind;
  }

  static kindOf(node: Branch): Kind {
    return node.#kind;
  }

  get rule(): string {
    return this.#kind.info.rule;
  }

  get fields(): Record<string, Tree> {
    return byName(this.#kind.info, this.children);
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

export function buildTree(cursor: Cursor): Tree {
  const { store } = cursor;
  const { vocabulary } = store;
  const origin = { vocabulary, source: store.meter.source };
  const kinds = new Array<Kind | undefined>(vocabulary.productions.length);
  const built: Tree[] = [];
  for (let step; (step = cursor.next(false)) !== DONE;) {
    const { node, slot, start, end } = cursor;
    if (step === TOKEN)
      built[slot] = tokenOf(origin, store.markedTerminal(node), start, end, store.start(node));
    else {
      const production = store.production(node);
      const info = vocabulary.productions[production];
      const children = sliced(built, slot, cursor.length);
      built[slot] =
        info.shape === "token"
          ? lexicalOf(origin, info, start, end, children)
          : new Branch(
              (kinds[production] ??= { production, info, ...origin }),
              start,
              end,
              children,
            );
    }
  }
  return built[0];
}

/**
 * Most of a large tree's time goes to the garbage collector. V8 learns that what a literal makes
 * will live long, and then no longer copies it from one generation to the next.
 */
function sliced<T>(items: readonly T[], at: number, length: number): T[] {
  if (length === 1) return [items[at]];
  if (length === 2) return [items[at], items[at + 1]];
  if (length === 3) return [items[at], items[at + 1], items[at + 2]];
  return items.slice(at, at + length);
}

/** `lexedAt` is where the lexer found it: a tree may have moved an empty token. */
export function tokenOf(
  { vocabulary, source }: Origin,
  terminal: number,
  start: number,
  end: number,
  lexedAt = start,
): Token {
  const token = vocabulary.terminals[terminal & ~MISSING];
  if (terminal >= MISSING) return { token, text: "", start, end, missing: true };
  const text = source.text.slice(start, end);
  const value = lexedValue(source, terminal, lexedAt, lexedAt + end - start);
  return value === undefined ? { token, text, start, end } : { token, text, start, end, value };
}

/** A lexical that the parser derived is a token too. Of its children it keeps only the nodes. */
export function lexicalOf(
  { source }: Origin,
  { symbol }: ProductionInfo,
  start: number,
  end: number,
  children: readonly Tree[],
): Token {
  const token = { token: symbol, text: source.text.slice(start, end), start, end };
  if (children.length === 1 && "missing" in children[0]) return { ...token, missing: true };
  const held = children.filter((child) => "symbol" in child);
  return held.length > 0 ? { ...token, children: held } : token;
}

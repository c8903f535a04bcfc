/** Gives each token a tag: by the caller's choice, by the grammar's `@category`, or by its looks. */

import { tags, type Tag } from "@lezer/highlight";
import type { Token, Tree } from "../forest/trees/tree.js";
import type { Machine } from "../runtime/machine.js";
import { tokenTexts } from "../runtime/repair/token-texts.js";
import { CoppiceError } from "../text/diagnostic.js";
import { quoted } from "../text/excerpt.js";

export interface Coloured {
  /** The token's name, and its text unless it is a literal or a comment. */
  readonly token: string;
  readonly word?: string;
  readonly start: number;
  readonly end: number;
  readonly tag: Tag | null;
}

/** Rascal's names, old and new, where they are not those of a tag. All are in lower case. */
const CATEGORIES: Readonly<Record<string, Tag | null>> = {
  normal: null,
  constant: tags.literal,
  stringliteral: tags.string,
  quote: tags.string,
  identifier: tags.variableName,
  variable: tags.variableName,
  parameter: tags.variableName,
  metavariable: tags.special(tags.variableName),
  function: tags.function(tags.variableName),
  method: tags.function(tags.propertyName),
  property: tags.propertyName,
  enummember: tags.atom,
  type: tags.typeName,
  typeparameter: tags.typeName,
  class: tags.className,
  interface: tags.className,
  struct: tags.className,
  enum: tags.className,
  metakeyword: tags.keyword,
  macro: tags.macroName,
  decorator: tags.annotation,
  todo: tags.comment,
};

const LITERALS: readonly (readonly [RegExp, Tag])[] = [
  [/\p{L}/u, tags.keyword],
  [/^[()[\]{}]$/, tags.bracket],
  [/^[,;]$/, tags.separator],
  [/^["'`]+$/, tags.string],
  [/^\d/, tags.number],
  [/^/, tags.operator],
];
const OTHERS: readonly (readonly [RegExp, Tag])[] = [
  [/^\w{0,2}["'`]|["`]$/, tags.string],
  [/^[-+]?\.?\d/, tags.number],
  [/\p{L}/u, tags.variableName],
  [/\S/, tags.operator],
];

export class Colours {
  readonly #overrides = new Map<string, Tag | null>();
  readonly #categories: Map<string, Tag | null | undefined>;
  readonly #literals: Set<string>;

  constructor(machine: Machine, overrides: Readonly<Record<string, Tag | string | null>>) {
    const { terminals, categories = [] } = machine.tables.vocabulary;
    const texts = tokenTexts(machine);
    this.#literals = new Set(terminals.filter((_, terminal) => texts[terminal]?.isLiteral));
    this.#categories = new Map(categories.map(([key, name]) => [key, tagNamed(name)]));
    for (const [key, given] of Object.entries(overrides)) {
      const tag = typeof given === "string" ? tagNamed(given) : given;
      if (tag !== undefined) this.#overrides.set(key, tag);
      else
        throw new CoppiceError(
          `\`highlight\` names no known tag for ${quoted(key)}: try "keyword", "string", "number", "comment" or "typeName"`,
        );
    }
  }

  isLiteral({ token }: Token): boolean {
    return this.#literals.has(token);
  }

  of(root: Tree, comments: readonly Token[]): Coloured[] {
    const coloured: Coloured[] = comments.map(({ token, start, end }) => {
      const tag = this.#chosen([token], token);
      return { token, start, end, tag: tag === undefined ? tags.comment : tag };
    });
    // A node's tag is that of all its tokens, unless one nearer to them says otherwise.
    const todo: [Tree, Tag | null | undefined][] = [[root, undefined]];
    for (const [tree, outer] of todo) {
      if ("symbol" in tree) {
        const own = this.#chosen([tree.label ?? "", tree.symbol], `${tree.symbol}: ${tree.rule}`);
        for (const child of tree.children) todo.push([child, own === undefined ? outer : own]);
        continue;
      }
      const { token, text, children = [] } = tree;
      const isLiteral = this.isLiteral(tree);
      let tag = this.#chosen(isLiteral ? [token, text] : [token], token);
      if (tag === undefined) tag = outer;
      if (tag === undefined)
        tag = (isLiteral ? LITERALS : OTHERS).find(([looks]) => looks.test(text))?.[1] ?? null;
      // The holes of a string with expressions in it have colours of their own.
      let { start } = tree;
      for (const { start: end, end: next } of [...children, { start: tree.end, end: tree.end }]) {
        if (start < end)
          coloured.push({ token, word: isLiteral ? undefined : text, start, end, tag });
        start = next;
      }
      for (const child of children) todo.push([child, undefined]);
    }
    return coloured.sort((a, b) => a.start - b.start);
  }

  #chosen(keys: readonly string[], category: string): Tag | null | undefined {
    const key = keys.find((name) => this.#overrides.has(name));
    return key === undefined ? this.#categories.get(category) : this.#overrides.get(key);
  }
}

function tagNamed(name: string): Tag | null | undefined {
  const lower = name.toLowerCase();
  if (Object.hasOwn(CATEGORIES, lower)) return CATEGORIES[lower];
  const tag = Object.entries(tags).find(([key]) => key.toLowerCase() === lower)?.[1];
  // Some of `tags` are modifiers, which are functions.
  return typeof tag === "object" ? tag : undefined;
}

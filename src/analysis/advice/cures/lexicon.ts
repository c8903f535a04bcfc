/** A Rascal grammar's lexicals as they are written, and the places in them where a token may stop. */

import {
  symbolsIn,
  type Alternative,
  type Written,
} from "../../../readers/rascal/syntax/syntax.js";
import { contains, union, type CharSet } from "../../../text/charset.js";
import { textOf } from "../../../text/source.js";
import { usesIn, type RascalText, type Use } from "./rascal-text.js";

/** A `[a-z]*` or the like in a lexical, which may stop before a character that it could take. */
export interface Loop {
  readonly sort: string;
  readonly use: Use;
  readonly set: CharSet;
  readonly isLast: boolean;
  /** The literals around it, if it can take the second: then it can run on past its end. */
  readonly delimiters: readonly [open: string, close: string] | undefined;
}

export const has = ({ constraints }: Written, ...kinds: string[]): boolean =>
  constraints.some(({ kind }) => kinds.includes(kind));

export class Lexicon {
  constructor(readonly text: RascalText) {}

  /** In these sorts, and in the lexicals that they are made of. */
  loopsUnder(sorts: readonly string[]): Loop[] {
    return this.#alternativesUnder(sorts).flatMap(([sort, alternative]) =>
      usesIn(alternative).flatMap((use) => {
        const { form } = use.symbol;
        const set =
          (form.kind === "star" || form.kind === "plus") &&
          form.items.length === 1 &&
          this.#setOf(form.items[0], 0);
        if (!set) return [];
        const isLast = use.symbol === alternative.symbols.at(-1);
        return [{ sort, use, set, isLast, delimiters: delimitersOf(alternative, use, set) }];
      }),
    );
  }

  /** The literals with which their alternatives start, such as `"//"`. */
  openingsUnder(sorts: readonly string[]): { text: string; written: string }[] {
    return this.#alternativesUnder(sorts).flatMap(
      ([
        ,
        {
          symbols: [first, second],
        },
      ]) =>
        second && first.form.kind === "literal"
          ? [{ text: first.form.text, written: textOf(first.span) }]
          : [],
    );
  }

  /** In `syntax` rules, unless something must follow them. */
  usesOfLiterals(test: (text: string) => boolean): Use[] {
    const sorts = new Set(
      this.text.definitions.flatMap(({ kind, name }) => (kind === "syntax" ? [name] : [])),
    );
    return [...sorts]
      .flatMap((sort) => this.text.alternativesOf(sort).flatMap(usesIn))
      .filter(
        ({ symbol }) =>
          symbol.form.kind === "literal" && test(symbol.form.text) && !has(symbol, ">>"),
      );
  }

  #alternativesUnder(roots: readonly string[]): [string, Alternative][] {
    const sorts = new Set(roots);
    const found: [string, Alternative][] = [];
    for (const sort of sorts) {
      if (this.text.definitions.some(({ name, kind }) => name === sort && kind === "syntax"))
        continue;
      for (const alternative of this.text.alternativesOf(sort)) {
        found.push([sort, alternative]);
        for (const { form } of symbolsIn(alternative))
          if (form.kind === "sort") sorts.add(form.name);
      }
    }
    return found;
  }

  /** The characters that a symbol stands for, if it always stands for just one. */
  #setOf({ form }: Written, depth: number): CharSet | undefined {
    if (form.kind === "class") return form.set;
    if (form.kind === "literal")
      return form.text.length === 1
        ? [form.text.charCodeAt(0), form.text.charCodeAt(0) + 1]
        : undefined;
    const choices =
      form.kind === "alternative"
        ? form.items.map((it) => [it])
        : form.kind === "sort"
          ? this.text.alternativesOf(form.name).map(({ symbols }) => symbols)
          : [];
    const sets = choices.map((symbols) =>
      symbols.length === 1 && depth < 4 ? this.#setOf(symbols[0], depth + 1) : undefined,
    );
    return sets.length > 0 && sets.every((it) => it !== undefined) ? sets.reduce(union) : undefined;
  }
}

function delimitersOf({ symbols }: Alternative, { symbol }: Use, set: CharSet): Loop["delimiters"] {
  const at = symbols.indexOf(symbol);
  if (at < 1 || at !== symbols.length - 2) return undefined;
  const [open, close] = [symbols[at - 1].form, symbols[at + 1].form];
  if (open.kind !== "literal" || close.kind !== "literal" || close.text === "") return undefined;
  const takesAll = Array.from(close.text).every((it) => contains(set, it.codePointAt(0)!));
  return takesAll ? [open.text, close.text] : undefined;
}

export const literalText = (text: string): string =>
  `"${text.replace(/["'<>\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;

/** As the loop has it, if that is a class, or else spelled out. */
export function classText(set: CharSet, loop?: Written): string {
  const [item] = loop && "items" in loop.form ? loop.form.items : [];
  if (item?.form.kind === "class" && /^!?\[(?:[^\]\\]|\\.)*\]$/s.test(textOf(item.span)))
    return textOf(item.span);
  const escaped = (codePoint: number): string => {
    const character = String.fromCodePoint(codePoint);
    const control = "\n\r\t".indexOf(character);
    if (control >= 0) return `\\${"nrt"[control]}`;
    if (/[ "'\-<>[\\\]]/.test(character)) return `\\${character}`;
    return /[!-~]/.test(character) ? character : `\\U${codePoint.toString(16).padStart(6, "0")}`;
  };
  const ranges = set.flatMap((first, i) =>
    i % 2 ? [] : [escaped(first) + (set[i + 1] > first + 1 ? `-${escaped(set[i + 1] - 1)}` : "")],
  );
  return `[${ranges.join("")}]`;
}

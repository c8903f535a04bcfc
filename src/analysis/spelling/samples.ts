/** Short, readable texts that a pattern may match. Conditions are left for a scanner to check. */

import { innerPatterns, type Pattern } from "../../grammar/pattern.js";
import { contains, type CharSet } from "../../text/charset.js";
import { spells } from "../../text/condition.js";

/** The characters to try first, for tokens and for what lies between them. */
export const READABLE =
  "abcxyzABCXYZ1023456789defghijklmnopqrstuvwDEFGHIJKLMNOPQRSTUVW_+-*/.,;: \n";
export const BLANK = " \n\t";

const MOST_TEXTS = 40;
const MOST_OF_A_SET = 6;
const LONGEST_TEXT = 2000;

export class Samples {
  readonly #texts = new Map<Pattern, string[]>();

  constructor(private readonly preferred: string) {}

  /** The shortest first. */
  of(root: Pattern): readonly string[] {
    const patterns = this.#unknownUnder(root);
    // A pattern that contains itself needs further sweeps, and any other just the first.
    for (let sweep = 0, lacking = Infinity; ; sweep++) {
      for (const pattern of patterns) this.#texts.set(pattern, this.#combine(pattern));
      const left = patterns.filter((pattern) => this.#texts.get(pattern)!.length === 0).length;
      if (left === 0 || left === lacking) return this.#texts.get(root)!;
      lacking = left;
    }
  }

  /** Inner patterns come before outer ones. */
  #unknownUnder(root: Pattern): Pattern[] {
    const order: Pattern[] = [];
    const todo = [{ pattern: root, opened: false }];
    for (let next = todo.pop(); next; next = todo.pop()) {
      const { pattern, opened } = next;
      if (opened) order.push(pattern);
      else if (!this.#texts.has(pattern)) {
        this.#texts.set(pattern, []);
        todo.push({ pattern, opened: true });
        for (const inner of innerPatterns(pattern)) todo.push({ pattern: inner, opened: false });
      }
    }
    return order;
  }

  #combine(pattern: Pattern): string[] {
    const inner = innerPatterns(pattern).map((item) => this.#texts.get(item)!);
    switch (pattern.kind) {
      case "set":
        return charactersIn(pattern.set, this.preferred);
      case "condition":
        return [""];
      case "sequence":
        return inner.reduce(product, [""]);
      case "repeat":
        return this.#best(["", ...inner[0], ...product(inner[0], inner[0])]);
      case "reject":
        return inner[0].filter((text) => !spells(pattern.words, text, 0, text.length));
      default:
        return this.#best(inner.flat());
    }
  }

  #best(texts: readonly string[]): string[] {
    const rank = (text: string): number => this.preferred.indexOf(text[0]) >>> 0;
    return shortestFirst(texts.toSorted((a, b) => rank(a) - rank(b)));
  }
}

function product(heads: readonly string[], tails: readonly string[]): string[] {
  return shortestFirst(heads.flatMap((head) => tails.map((tail) => head + tail)));
}

function shortestFirst(texts: readonly string[]): string[] {
  const distinct = [...new Set(texts)].filter(({ length }) => length <= LONGEST_TEXT);
  return distinct.sort((a, b) => a.length - b.length).slice(0, MOST_TEXTS);
}

function charactersIn(set: CharSet, preferred: string): string[] {
  const firsts = set.filter((_, i) => i % 2 === 0);
  const candidates = [
    ...Array.from(preferred, (character) => character.codePointAt(0)!),
    ...firsts.map((first) => Math.max(first, "!".charCodeAt(0))),
    ...firsts,
  ];
  const members = [...new Set(candidates)].filter((codePoint) => contains(set, codePoint));
  return members.slice(0, MOST_OF_A_SET).map((codePoint) => String.fromCodePoint(codePoint));
}

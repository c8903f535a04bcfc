/**
 * A text that a pattern derives in two ways, found in the product of the pattern with itself. The
 * scanner's DFA has forgotten such differences, so the runs here follow the pattern as it is written.
 * A text that is found is certain. One may be missed if it needs deep recursion or a long look behind.
 */

import { innerPatterns, type Lexical, type Pattern } from "../../grammar/pattern.js";
import { contains, type CharSet } from "../../text/charset.js";
import type { Condition, Word } from "../../text/condition.js";
import { bitOf, Lookaround, type Context, type Letter } from "./lookaround.js";
import { TooLarge, unlessTooLarge } from "./readings.js";

const MOST_WORK = 200_000;
/** An ambiguity that a priority could remove, in Rascal, needs a lexical three deep in itself. */
const DEEPEST = 2;

/** What is left to match, as a list that is shared. */
interface Rest {
  readonly id: number;
  readonly first: Pattern | Closing;
  readonly rest: Rest | undefined;
  routes?: Route[];
}

/** The end of a lexical; or of a reject, with what is left of the words that its text still begins. */
type Closing =
  | { readonly kind: "endLexical"; readonly lexical: Lexical }
  | { readonly kind: "endReject"; readonly words: readonly Word[] };

/** One way to the next character, or without a `set`, to the end of the pattern. */
interface Route {
  readonly set?: CharSet;
  readonly rest: Rest | undefined;
  readonly conditions: readonly Condition[];
}

export function ambiguousText(pattern: Pattern): string | undefined {
  return unlessTooLarge(() => new PatternProduct(pattern).search());
}

class PatternProduct {
  readonly #lookaround: Lookaround;
  readonly #ids = new Map<unknown, number>();
  readonly #rests = new Map<string, Rest>();
  #work = 0;

  constructor(private readonly root: Pattern) {
    const patterns = new Set([root]);
    for (const pattern of patterns) for (const inner of innerPatterns(pattern)) patterns.add(inner);
    const all = [...patterns].flatMap((it) =>
      it.kind === "set" ? [it.set] : it.kind === "reject" ? it.words.flat() : [],
    );
    const sets = [...new Map(all.map((set) => [set.join(), set])).values()];
    const conditions = [...patterns].flatMap((it) => (it.kind === "condition" ? it.condition : []));
    this.#lookaround = new Lookaround(conditions, sets.flat(), (point) =>
      sets.map((set) => Number(contains(set, point))).join(""),
    );
  }

  search(): string | undefined {
    const lookaround = this.#lookaround;
    const start = this.#push(this.root, undefined);
    type State = [Rest | undefined, Rest | undefined, Context, differ: boolean, text: string];
    const states = new Map<string, State>([["", [start, start, lookaround.start, false, ""]]]);
    for (const [first, second, context, differed, text] of states.values()) {
      for (const a of this.#routesOf(first)) {
        for (const b of this.#routesOf(second)) {
          this.#spend();
          const letters =
            a.set && b.set && lookaround.lettersIn(a.set) & lookaround.lettersIn(b.set);
          if (!letters && (a.set || b.set)) continue;
          const known = this.#assuming(context, [...a.conditions, ...b.conditions]);
          const differ = differed || a !== b;
          if (known && !letters && differ) return text;
          for (const [letter, next] of known && letters
            ? lookaround.successors(known).entries()
            : []) {
            if (!next || !(letters! & bitOf(letter))) continue;
            const [x, y] = [this.#after(a.rest, letter), this.#after(b.rest, letter)];
            const key = `${x?.id} ${y?.id} ${next.id} ${differ}`;
            if (!states.has(key))
              states.set(key, [x, y, next, differ, text + lookaround.textOf(letter)]);
          }
        }
      }
    }
    return undefined;
  }

  #assuming(start: Context, conditions: readonly Condition[]): Context | undefined {
    let context: Context | undefined = start;
    for (const condition of conditions) {
      if (this.#lookaround.isUnknown(start, condition)) return undefined;
      context &&= this.#lookaround.assume(context, condition);
    }
    return context;
  }

  #routesOf(start: Rest | undefined): Route[] {
    if (!start) return AT_END;
    if (start.routes) return start.routes;
    const routes: Route[] = [];
    // `entered` are the repeats that this route has gone into. Each may go round empty only once.
    const todo = [
      { at: start as Rest | undefined, conditions: [] as Condition[], entered: [] as Rest[] },
    ];
    for (const { at, conditions, entered } of todo) {
      this.#spend();
      const go = (next: Rest | undefined, more = {}): void =>
        void todo.push({ at: next, conditions, entered, ...more });
      if (!at) {
        routes.push({ rest: undefined, conditions });
        continue;
      }
      const { first, rest } = at;
      switch (first.kind) {
        case "set":
          routes.push({ set: first.set, rest, conditions });
          break;
        case "condition":
          go(rest, { conditions: [...conditions, first.condition] });
          break;
        case "sequence":
          go(
            first.items.reduceRight((tail: Rest | undefined, item) => this.#push(item, tail), rest),
          );
          break;
        case "choice":
          // In Rascal, equal alternatives are one.
          for (const item of new Map(first.items.map((it) => [this.#shapeOf(it), it])).values())
            go(this.#push(item, rest));
          break;
        case "repeat":
          go(rest);
          if (!entered.includes(at)) go(this.#push(first.item, at), { entered: [...entered, at] });
          break;
        case "reject":
          go(this.#push(first.item, this.#push({ kind: "endReject", words: first.words }, rest)));
          break;
        case "lexical":
          if (
            itemsOf(rest).filter((it) => "lexical" in it && it.lexical === first).length < DEEPEST
          )
            go(this.#push(first.body, this.#push({ kind: "endLexical", lexical: first }, rest)));
          break;
        default:
          if (first.kind === "endLexical" || first.words.every(({ length }) => length > 0))
            go(rest);
      }
    }
    return (start.routes = routes);
  }

  /** The open rejects have seen one more letter. */
  #after(rest: Rest | undefined, letter: Letter): Rest | undefined {
    const items = itemsOf(rest);
    if (!items.some((it) => it.kind === "endReject" && it.words.length > 0)) return rest;
    this.#spend(items.length);
    const point = this.#lookaround.characters[letter];
    return items.reduceRight((tail: Rest | undefined, it) => {
      if (it.kind !== "endReject") return this.#push(it, tail);
      const begun = it.words.filter((word) => word.length > 0 && contains(word[0], point));
      return this.#push({ kind: it.kind, words: begun.map((word) => word.slice(1)) }, tail);
    }, undefined);
  }

  #push(first: Pattern | Closing, rest: Rest | undefined): Rest {
    let name: string | number;
    if (first.kind === "endReject") name = JSON.stringify(first.words);
    else name = first.kind === "endLexical" ? `)${this.#idOf(first.lexical)}` : this.#idOf(first);
    const key = `${name} ${rest?.id}`;
    if (!this.#rests.has(key)) this.#rests.set(key, { id: this.#rests.size, first, rest });
    return this.#rests.get(key)!;
  }

  /** Equal for patterns that are written alike. */
  #shapeOf(root: Pattern): string {
    const patterns = [root];
    for (const it of patterns) if (it.kind !== "lexical") patterns.push(...innerPatterns(it));
    this.#spend(patterns.length);
    const partOf = (it: Pattern): unknown => {
      if (it.kind === "lexical" || it.kind === "condition")
        return this.#idOf(it.kind === "lexical" ? it : it.condition);
      return it.kind === "set"
        ? it.set
        : it.kind === "reject"
          ? it.words
          : innerPatterns(it).length;
    };
    return JSON.stringify(patterns.map((it) => [it.kind, partOf(it)]));
  }

  #idOf(key: unknown): number {
    if (!this.#ids.has(key)) this.#ids.set(key, this.#ids.size);
    return this.#ids.get(key)!;
  }

  #spend(work = 1): void {
    if ((this.#work += work) > MOST_WORK) throw new TooLarge();
  }
}

const AT_END: Route[] = [{ rest: undefined, conditions: [] }];

function itemsOf(list: Rest | undefined): Rest["first"][] {
  const items = [];
  for (; list; list = list.rest) items.push(list.first);
  return items;
}

/** Parses as Rascal does, one character at a time, from a plain description. It has no automaton. */

export type Operator = ">>" | "!>>" | "<<" | "!<<" | "\\" | "^" | "$" | "@";

export type Item =
  | { kind: "literal"; text: string }
  | { kind: "class"; characters: string; negated?: boolean }
  | { kind: "sort"; name: string }
  | { kind: "*" | "+" | "?"; item: Item }
  | { kind: "sequence" | "choice"; items: Item[] }
  /** The word is the operand. For `@`, its length is the column. */
  | { kind: "condition"; operator: Operator; item: Item; word: string };

export interface Sort {
  readonly kind: "syntax" | "lexical" | "layout";
  readonly name: string;
  /** Of a layout: it stands only where it is written. */
  readonly manual?: boolean;
  readonly alternatives: readonly (readonly Item[])[];
}

const escaped = (text: string) => text.replaceAll("\n", "\\n");

function print(item: Item): string {
  switch (item.kind) {
    case "literal":
      return `"${escaped(item.text)}"`;
    case "class":
      return `${item.negated ? "!" : ""}[${escaped(item.characters).replace(" ", "\\ ")}]`;
    case "sort":
      return item.name;
    case "sequence":
    case "choice":
      return `(${item.items.map(print).join(item.kind === "choice" ? " | " : " ")})`;
    case "condition": {
      const [subject, word] = [print(item.item), `"${escaped(item.word)}"`];
      if (item.operator.endsWith("<<")) return `(${word} ${item.operator} ${subject})`;
      const marked = {
        "^": `^ ${subject}`,
        $: `${subject} $`,
        "@": `${subject} @${item.word.length}`,
      };
      return `(${marked[item.operator] ?? `${subject} ${item.operator} ${word}`})`;
    }
    default:
      return `(${print(item.item)})${item.kind}`;
  }
}

/** The first sort is the start symbol. Alternative n of a `syntax` sort has the label `rn`. */
export function asModule(sorts: readonly Sort[]): string {
  const definitions = sorts.map(({ kind, name, alternatives, manual }) => {
    const bodies = alternatives.map(
      (items, n) => (kind === "syntax" ? `r${n}: ` : "") + items.map(print).join(" "),
    );
    return `${kind} ${name} = ${manual ? "@manual " : ""}${bodies.join(" | ") || "()"};\n`;
  });
  return `start ${definitions.join("")}`;
}

/** For each offset at which a match can end, the trees that it gives, as text. */
type Matches = Map<number, Set<string>>;

export class TooManyTrees extends Error {}

const nothingAt = (at: number): Matches => new Map([[at, new Set([""])]]);
const sizeOf = (matches: Matches) => [...matches.values()].reduce((sum, it) => sum + it.size, 0);

function add(matches: Matches, end: number, tree: string): void {
  matches.set(end, (matches.get(end) ?? new Set<string>()).add(tree));
  if (matches.get(end)!.size > 40) throw new TooManyTrees();
}

function mapped(matches: Matches, change: (tree: string, end: number) => string | undefined) {
  const result: Matches = new Map();
  for (const [end, trees] of matches) {
    for (const tree of trees) {
      const changed = change(tree, end);
      if (changed !== undefined) add(result, end, changed);
    }
  }
  return result;
}

function followed(matches: Matches, next: (at: number) => Matches, into: Matches = new Map()) {
  for (const [at, heads] of matches) {
    for (const [end, tails] of next(at))
      for (const head of [...heads]) for (const tail of tails) add(into, end, head + tail);
  }
  return into;
}

function union(all: Matches[]): Matches {
  const result: Matches = new Map();
  for (const matches of all) followed(matches, nothingAt, result);
  return result;
}

/** Takes the least fixed point: each pass reads recursive sorts from the pass before. */
class Chart {
  readonly #matches = new Map<string, Matches>();
  readonly #visited = new Set<string>();
  #grew = true;

  constructor(
    private readonly sorts: readonly Sort[],
    private readonly text: string,
  ) {}

  trees(): string[] {
    let whole: Matches = new Map();
    while (this.#grew) {
      this.#grew = false;
      this.#visited.clear();
      const start = followed(this.#gap(0, true), (at) => this.#sort(this.sorts[0].name, at));
      whole = followed(start, (at) => this.#gap(at, true));
    }
    return [...(whole.get(this.text.length) ?? [])].sort();
  }

  #gap(at: number, spaced: boolean): Matches {
    const layout = spaced && this.sorts.find(({ kind, manual }) => kind === "layout" && !manual);
    return layout ? mapped(this.#sort(layout.name, at), () => "") : nothingAt(at);
  }

  #sort(name: string, at: number): Matches {
    const key = `${name} ${at}`;
    const known = this.#matches.get(key) ?? new Map();
    if (this.#visited.has(key)) return known;
    this.#visited.add(key);
    const { kind, alternatives } = this.sorts.find((sort) => sort.name === name)!;
    const found = union(
      alternatives.map((items, n) => {
        // A production that is just `()` has no symbols.
        const isEmpty = items.length === 1 && print(items[0]) === "()";
        const rows = this.#row(isEmpty ? [] : items, at, kind === "syntax");
        return kind === "syntax" ? mapped(rows, (row) => `(${name}.r${n} ${row})`) : rows;
      }),
    );
    this.#grew ||= sizeOf(found) > sizeOf(known);
    this.#matches.set(key, found);
    return found;
  }

  #row(items: readonly Item[], at: number, spaced: boolean): Matches {
    return items.reduce((matches, item, i) => {
      const isWritten = this.#isLayout(item) || this.#isLayout(items[i - 1]);
      const starts = followed(matches, (from) => this.#gap(from, spaced && i > 0 && !isWritten));
      return followed(starts, (from) => this.#item(item, from, spaced));
    }, nothingAt(at));
  }

  #isLayout(item: Item | undefined): boolean {
    const name = item?.kind === "sort" && item.name;
    return this.sorts.some((sort) => sort.name === name && sort.kind === "layout");
  }

  /** In a `syntax` sort, `spaced` is true and every item shows. In a lexical only held sorts do. */
  #item(item: Item, at: number, spaced: boolean): Matches {
    const { text } = this;
    const token = (matches: Matches) =>
      mapped(matches, (held, end) =>
        !spaced ? held : end > at ? `<${at}-${end}${held}>` : `<${held}>`,
      );
    const node = (matches: Matches) => (spaced ? mapped(matches, (row) => `(${row})`) : matches);
    switch (item.kind) {
      case "literal":
        return text.startsWith(item.text, at) ? token(nothingAt(at + item.text.length)) : new Map();
      case "class": {
        const [next] = text.slice(at, at + 2);
        const fits = next !== undefined && [...item.characters].includes(next) !== !!item.negated;
        return fits ? token(nothingAt(at + next.length)) : new Map();
      }
      case "sort": {
        if (this.#isLayout(item)) return mapped(this.#sort(item.name, at), () => "");
        const isSyntax = this.sorts.some(
          ({ name, kind }) => name === item.name && kind === "syntax",
        );
        return isSyntax ? this.#sort(item.name, at) : token(this.#sort(item.name, at));
      }
      case "sequence":
        return node(this.#row(item.items, at, spaced));
      case "choice":
        return node(union(item.items.map((it) => this.#item(it, at, spaced))));
      case "condition":
        return mapped(this.#item(item.item, at, spaced), (tree, end) =>
          this.#holds(item, at, end) ? tree : undefined,
        );
      default: {
        const once =
          item.kind === "?" ? this.#item(item.item, at, spaced) : this.#list(item.item, at, spaced);
        return node(item.kind === "+" ? once : union([once, nothingAt(at)]));
      }
    }
  }

  #list(item: Item, at: number, spaced: boolean): Matches {
    const all: Matches = new Map();
    for (let fresh = this.#item(item, at, spaced); fresh.size > 0;) {
      followed(fresh, nothingAt, all);
      const starts = followed(fresh, (from) => this.#gap(from, spaced));
      const longer = followed(starts, (from) => this.#item(item, from, spaced));
      fresh = mapped(longer, (row, end) => (all.get(end)?.has(row) ? undefined : row));
    }
    return all;
  }

  #holds({ operator, word }: { operator: Operator; word: string }, start: number, end: number) {
    const { text } = this;
    const column = () => [...text.slice(0, start).split("\n").at(-1)!].length;
    const tests = {
      ">>": () => text.startsWith(word, end),
      "<<": () => text.endsWith(word, start),
      "\\": () => text.slice(start, end) !== word,
      "^": () => column() === 0,
      "@": () => column() === word.length,
      $: () => end === text.length || text[end] === "\n",
    };
    return tests[operator.replace("!", "")]() !== operator.startsWith("!");
  }
}

/** A sort is `(Name.label …)`, a list or option `(…)`, and a token `<start-end held sorts>`. */
export const referenceTrees = (sorts: readonly Sort[], text: string) =>
  new Chart(sorts, text).trees();

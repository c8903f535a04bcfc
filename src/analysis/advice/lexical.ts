/** Cures for a Rascal text that can be cut into tokens in two ways: boundaries and reserved words. */

import type { Token } from "../../forest/trees/tree.js";
import { symbolsIn, type Alternative, type Written } from "../../readers/rascal/syntax/syntax.js";
import { complement, contains, union, type CharSet } from "../../text/charset.js";
import { quoted } from "../../text/excerpt.js";
import { textOf } from "../../text/source.js";
import { after, before, freshName, lineAfter, type Cure } from "./cure.js";
import {
  constrained,
  extentOf,
  nameOfRule,
  usesIn,
  type RascalText,
  type Use,
} from "./rascal-text.js";
import { keyOfToken, tokensOf, type AmbiguousText } from "./witness.js";

/** A `[a-z]*` or the like in a lexical, which may stop before a character that it could take. */
interface Loop {
  readonly sort: string;
  readonly use: Use;
  readonly set: CharSet;
  readonly isLast: boolean;
}

const isLiteral = ({ token }: Token): boolean => /^["']/.test(token);
const sortOf = ({ token }: Token): string => /^\w*/.exec(token)![0];
const has = ({ constraints }: Written, ...kinds: string[]): boolean =>
  constraints.some(({ kind }) => kinds.includes(kind));

export function lexicalCures(witness: AmbiguousText, text: RascalText): Cure[] {
  const lists = witness.trees.slice(0, 2).map(tokensOf);
  const [ours, theirs] = lists.map((tokens) => tokens.map(keyOfToken));
  let at = 0;
  while (at < ours.length && ours[at] === theirs[at]) at++;
  // The tree whose token starts first, or else ends first, cuts where the other does not.
  const [cutting, other] = lists.toSorted(
    (a, b) => (a[at]?.start ?? Infinity) - (b[at]?.start ?? Infinity) || a[at]?.end - b[at]?.end,
  );
  const [short, long] = [cutting.at(at), other.at(at)];
  if (!short) return [];
  const lexicon = new Lexicon(text);
  if (short.start !== long?.start) return commentCures(witness, lexicon, short);
  if (short.end < long.end) {
    // The longer token may also hold what the other tree reads as a comment.
    return boundaryCures(witness, lexicon, short, long, cutting.at(at + 1));
  }
  const [word, name] = isLiteral(short) ? [short, long] : [long, short];
  return isLiteral(word) && !isLiteral(name) ? reservations(witness, text, word, name) : [];
}

/** One tree reads a token where the other is still in the layout. */
function commentCures({ grammar, text }: AmbiguousText, lexicon: Lexicon, token: Token): Cure[] {
  const layouts = new Set(
    grammar.productions.flatMap(({ rhs }) => rhs.flatMap(({ layout }) => layout?.name ?? [])),
  );
  if (grammar.layout) layouts.add(grammar.layout.name);
  const loops = lexicon
    .loopsUnder([...layouts])
    .filter(({ set }) => contains(set, text.codePointAt(token.start)!));
  // Or the comment is not read as one at all, since its opening can be other tokens.
  const openings = lexicon
    .openingsUnder([...layouts])
    .filter((it) => text.startsWith(it.text, token.start));
  const guards = openings.flatMap(({ written }) =>
    [...layouts].flatMap((layout) =>
      lexicon.text
        .alternativesOf(layout)
        .filter(({ symbols }) => symbols.length > 0)
        .map(({ span }): Cure => {
          const declaration = `!>> ${written}`;
          const advice = `add ${quoted(declaration)} to ${layout}, so that ${quoted(written)} always starts a comment`;
          return {
            kind: "restriction",
            declaration,
            advice,
            changes: [after(span, ` ${declaration}`)],
          };
        }),
    ),
  );
  return [...loops.flatMap(greedyLoop), ...guards];
}

function greedyLoop({ sort, use, set, isLast }: Loop): Cure[] {
  if (has(use.symbol, "!>>", "$")) return [];
  // `$` holds after the CR of a CRLF, and so only suits a loop that takes it.
  const isLine = isLast && complement(set).join() === "10,11";
  const declaration = isLine ? "$" : `!>> ${classText(set, use.symbol)}`;
  const aim = isLine ? "runs to the end of its line" : "takes all the characters that it can";
  const advice = `write ${quoted(declaration)} after ${quoted(textOf(use.symbol.span))}, so that ${sort} ${aim}`;
  return [
    {
      kind: "restriction",
      declaration,
      advice,
      changes: isLine ? [after(use.symbol.span, " $")] : constrained(use, declaration),
    },
  ];
}

/** One tree ends a token inside the other's. */
function boundaryCures(
  witness: AmbiguousText,
  lexicon: Lexicon,
  short: Token,
  long: Token,
  next: Token | undefined,
): Cure[] {
  const codePoint = witness.text.codePointAt(short.end)!;
  const loopsOf = (token: Token): Loop[] =>
    lexicon.loopsUnder([sortOf(token)]).filter(({ set }) => contains(set, codePoint));
  const word = loopsOf(long).at(-1);
  const characters = word
    ? classText(word.set, word.use.symbol)
    : classText([codePoint, codePoint + 1]);
  const cures = isLiteral(short) ? [] : loopsOf(short).reverse().flatMap(greedyLoop);

  const starts = word && next?.start === short.end ? lexicon.text.alternativesOf(sortOf(next)) : [];
  const firsts = starts.flatMap(({ symbols: [first] }) =>
    first && !has(first, "!<<") ? [first] : [],
  );
  if (firsts.length > 0) {
    const declaration = `${characters} !<<`;
    const advice = `start ${sortOf(next!)} with ${quoted(declaration)}, so that it cannot begin inside a word`;
    cures.push({
      kind: "restriction",
      declaration,
      advice,
      changes: firsts.map(({ span }) => before(span, `${declaration} `)),
    });
  }

  const declaration = `!>> ${characters}`;
  const uses = isLiteral(short)
    ? lexicon.usesOfLiteral(short.text)
    : lexicon.text
        .alternativesOf(sortOf(short))
        .flatMap(({ symbols }) => symbols.slice(-1).map((symbol) => ({ symbol, nested: false })));
  if (uses.length > 0) {
    const subject = isLiteral(short)
      ? `${uses.length > 1 ? "each " : ""}${quoted(short.token)}`
      : `the last symbol of ${sortOf(short)}`;
    const advice = `write ${quoted(declaration)} after ${subject}, so that ${quoted(long.text)} stays in one piece`;
    cures.push({
      kind: "restriction",
      declaration,
      advice,
      changes: uses.flatMap((use) => constrained(use, declaration)),
    });
  }
  return cures;
}

/** A word is both a keyword and a name. It can be reserved everywhere, or only where the two meet. */
function reservations(witness: AmbiguousText, text: RascalText, word: Token, name: Token): Cure[] {
  const sort = sortOf(name);
  const terminal = witness.terminalOf(name);
  const touches = witness.grammar.productions.filter(({ rhs }) =>
    rhs.some(({ symbol }) => symbol === terminal),
  );
  const common = { touches, words: [word.text] };
  const place = witness.trees
    .flatMap((tree) => witness.placesIn(tree))
    .find(({ child }) => child === name);
  const locally = (place ? text.usesAt(place, sort) : []).map((use): Cure => {
    const declaration = `${sort} \\ ${word.token}`;
    const advice = `write ${quoted(declaration)} in ${quoted(nameOfRule(place!.owner))}, which reserves the word only there`;
    return {
      ...common,
      kind: "restriction",
      declaration,
      advice,
      changes: constrained(use, `\\ ${word.token}`),
    };
  });
  const everywhere = reservedEverywhere(text, sort, word.token);
  return [...(everywhere ? [{ ...common, ...everywhere }] : []), ...locally];
}

function reservedEverywhere(text: RascalText, sort: string, literal: string): Cure | undefined {
  const alternatives = text.alternativesOf(sort).filter(({ symbols }) => symbols.length > 0);
  const definition = text.definitions.find(({ name }) => name === sort);
  if (!definition || alternatives.length === 0) return undefined;
  const rejected = alternatives
    .flatMap(({ symbols }) => (symbols.length === 1 ? symbols[0].constraints : []))
    .flatMap((it) =>
      it.kind === "\\" && it.operand.form.kind === "sort" ? [it.operand.form.name] : [],
    );
  const list = rejected.length > 0 && text.alternativesOf(rejected[0]).at(-1);
  if (list) {
    const advice = `reserve the word: add ${quoted(literal)} to ${rejected[0]}`;
    return {
      kind: "reservation",
      declaration: literal,
      advice,
      changes: [after(list.span, ` | ${literal}`)],
    };
  }
  const keywords = freshName("Reserved", (it) => text.definitions.some(({ name }) => name === it));
  const declaration = `keyword ${keywords} = ${literal};`;
  const rejecting = ({ symbols, span }: Alternative) => [
    before(symbols[0].span, "("),
    after(span, `) \\ ${keywords}`),
  ];
  return {
    kind: "reservation",
    declaration,
    advice: `reserve the word: add ${quoted(declaration)}, and write ${sort} as ${quoted(`(…) \\ ${keywords}`)}`,
    changes: [...alternatives.flatMap(rejecting), lineAfter(extentOf(definition), declaration)],
  };
}

/** The lexicals as they are written. */
class Lexicon {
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
        return set ? [{ sort, use, set, isLast: use.symbol === alternative.symbols.at(-1) }] : [];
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

  /** In `syntax` rules, and without a condition on what follows. */
  usesOfLiteral(text: string): Use[] {
    const sorts = new Set(
      this.text.definitions.flatMap(({ kind, name }) => (kind === "syntax" ? [name] : [])),
    );
    return [...sorts]
      .flatMap((sort) => this.text.alternativesOf(sort).flatMap(usesIn))
      .filter(({ symbol }) => {
        const { form } = symbol;
        const isIt =
          form.kind === "literal" &&
          (form.anyCase ? form.text.toLowerCase() === text.toLowerCase() : form.text === text);
        return isIt && !has(symbol, ">>");
      });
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

/** As the loop has it, if that is a class, or else spelled out. */
function classText(set: CharSet, loop?: Written): string {
  const [item] = loop && "items" in loop.form ? loop.form.items : [];
  if (item?.form.kind === "class" && /^!?\[(?:[^\]\\]|\\.)*\]$/s.test(textOf(item.span)))
    return textOf(item.span);
  const escaped = (codePoint: number): string => {
    const character = String.fromCodePoint(codePoint);
    if (/[ "'\-<>[\\\]]/.test(character)) return `\\${character}`;
    return /[!-~]/.test(character) ? character : `\\U${codePoint.toString(16).padStart(6, "0")}`;
  };
  const ranges = set.flatMap((first, i) =>
    i % 2 ? [] : [escaped(first) + (set[i + 1] > first + 1 ? `-${escaped(set[i + 1] - 1)}` : "")],
  );
  return `[${ranges.join("")}]`;
}

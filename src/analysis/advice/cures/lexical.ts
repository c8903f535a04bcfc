/** Cures for a Rascal text that can be cut into tokens in two ways: boundaries and reserved words. */

import type { Token } from "../../../forest/trees/tree.js";
import type { Terminal } from "../../../grammar/grammar.js";
import type { Alternative } from "../../../readers/rascal/syntax/syntax.js";
import { complement, contains, range, union } from "../../../text/charset.js";
import { quoted } from "../../../text/excerpt.js";
import { textOf } from "../../../text/source.js";
import { ScannerlessSpeller } from "../../spelling/scannerless-speller.js";
import { after, before, freshName, lineAfter, type Change, type Cure } from "./cure.js";
import { classText, has, Lexicon, literalText, type Loop } from "./lexicon.js";
import { constrained, describeRule, extentOf, type RascalText, type Use } from "./rascal-text.js";
import { keyOfToken, tokensOf, type AmbiguousText } from "../witness.js";

const MOST_KEYWORDS = 40;
const WORD = ["09", "AZ", "__", "az"]
  .map((it) => range(it.charCodeAt(0), it.charCodeAt(1)))
  .reduce(union);

const isLiteral = ({ token }: Pick<Token, "token">): boolean => /^["']/.test(token);
const sortOf = ({ token }: Token): string => /^\w*/.exec(token)![0];

export function lexicalCures(witness: AmbiguousText, text: RascalText): Cure[] {
  const lists = witness.trees.map(tokensOf);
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
            kind: "boundary",
            declaration,
            advice,
            changes: [after(span, ` ${declaration}`)],
          };
        }),
    ),
  );
  return [...loops.flatMap((it) => loopCures(it, text)), ...guards];
}

const loopCures = (loop: Loop, witness: string): Cure[] =>
  loop.delimiters ? closedLoop(loop, loop.delimiters, witness) : greedyLoop(loop);

/** Makes the `![]*` of `"(*" ![]* "*)"` stop at the first `*)`, which no comment can then hold. */
function closedLoop(
  { sort, use, set }: Loop,
  [open, close]: readonly [string, string],
  witness: string,
): Cure[] {
  const [first, ...rest] = close;
  const others = `!${classText(union(complement(set), range(first.codePointAt(0)!)))}`;
  const item =
    rest.length > 0
      ? `(${others} | ${literalText(first)} !>> ${literalText(rest.join(""))})`
      : others;
  const declaration = item + (use.symbol.form.kind === "plus" ? "+" : "*");
  const { span } = use.symbol;
  const advice = `write ${quoted(declaration)} for ${quoted(textOf(span))}, so that ${sort} ends at the first ${quoted(close)}`;
  return [
    {
      kind: "reservation",
      declaration,
      advice,
      changes: [{ span, text: declaration }],
      words: [close],
      risks: [witness.replace(open, () => `${open} ${close} `)],
    },
  ];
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
      kind: "boundary",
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
  const loop = loopsOf(long).at(-1);
  const word = loop?.set ?? (!isLiteral(long) && contains(WORD, codePoint) ? WORD : undefined);
  const characters = classText(word ?? range(codePoint), loop?.use.symbol);
  const cures = isLiteral(short)
    ? []
    : loopsOf(short)
        .reverse()
        .flatMap((it) => loopCures(it, witness.text));

  const isSplit = word && next?.start === short.end && !isLiteral(next);
  const starts = isSplit ? lexicon.text.alternativesOf(sortOf(next)) : [];
  const firsts = starts.flatMap(({ symbols: [first] }) =>
    first && !has(first, "!<<") ? [first] : [],
  );
  if (firsts.length > 0) {
    const declaration = `${characters} !<<`;
    const advice = `start ${sortOf(next!)} with ${quoted(declaration)}, so that it cannot begin inside a word`;
    cures.push({
      kind: "boundary",
      declaration,
      advice,
      changes: firsts.map(({ span }) => before(span, `${declaration} `)),
    });
  }

  const declaration = `!>> ${characters}`;
  const boundary = (subject: string, uses: readonly Use[]): Cure[] => {
    const advice = `write ${quoted(declaration)} after ${subject}, so that ${quoted(long.text)} stays in one piece`;
    const changes = uses.flatMap((use) => constrained(use, declaration));
    return uses.length > 0 ? [{ kind: "boundary", declaration, advice, changes }] : [];
  };
  if (!isLiteral(short)) {
    const lasts = lexicon.text
      .alternativesOf(sortOf(short))
      .flatMap(({ symbols }) => symbols.slice(-1));
    return [
      ...cures,
      ...boundary(
        `the last symbol of ${sortOf(short)}`,
        lasts.map((symbol) => ({ symbol, nested: false })),
      ),
    ];
  }
  const own = lexicon.usesOfLiterals((it) => it.toLowerCase() === short.text.toLowerCase());
  // A boundary on the name guards most keywords. If it has one, keywords run into each other: then
  // every keyword has the same fault, and a small grammar may as well be rid of it at once.
  const isUnguarded = lexicon.text
    .alternativesOf(sortOf(long))
    .some(({ symbols: [first] }) => first && !has(first, "!<<"));
  const isWord = (it: string): boolean =>
    /^\p{L}+$/u.test(it) && word !== undefined && contains(word, it.codePointAt(it.length - 1)!);
  const keywords =
    !isUnguarded && isWord(short.text)
      ? lexicon.usesOfLiterals(isWord).filter(({ symbol }) => !has(symbol, "!>>"))
      : [];
  const isWorthIt = keywords.length > own.length && keywords.length <= MOST_KEYWORDS;
  return [
    ...cures,
    ...(isWorthIt ? boundary("each keyword", keywords) : []),
    ...boundary(quoted(short.token), own),
  ];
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
    const advice = `write ${quoted(declaration)} in ${describeRule(place!.owner)}, which reserves the word only there`;
    return {
      ...common,
      kind: "restriction",
      declaration,
      advice,
      changes: constrained(use, `\\ ${word.token}`),
    };
  });
  const all = keywordsLike(witness, terminal, word);
  const everywhere = reservedEverywhere(text, sort, [...all.keys()]);
  return [
    ...(everywhere ? [{ touches, words: [...all.values()], ...everywhere }] : []),
    ...locally,
  ];
}

/** The word, and the other keywords that a name can be: the text of each, by its literal. */
function keywordsLike(
  { language }: AmbiguousText,
  name: Terminal,
  word: Token,
): Map<string, string> {
  const { speller, productions } = language;
  const own: [string, string] = [word.token, word.text];
  const all = new Map([own]);
  for (const { symbol } of productions.flatMap(({ rhs }) => rhs)) {
    if (symbol.kind !== "terminal" || !isLiteral({ token: symbol.name })) continue;
    const text = speller.textsOf(symbol).at(0);
    if (text && speller instanceof ScannerlessSpeller && speller.matches(name, text))
      all.set(symbol.name, all.get(symbol.name) ?? text);
  }
  return all.size <= MOST_KEYWORDS ? all : new Map([own]);
}

function reservedEverywhere(
  text: RascalText,
  sort: string,
  literals: readonly string[],
): Cure | undefined {
  const literal = literals.join(" | ");
  const aim = literals.length > 1 ? "reserve the keywords" : "reserve the word";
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
    const advice = `${aim}: add \`${literal}\` to ${rejected[0]}`;
    return {
      kind: "reservation",
      declaration: literal,
      advice,
      changes: [after(list.span, ` | ${literal}`)],
    };
  }
  const keywords = freshName("Reserved", (it) => text.definitions.some(({ name }) => name === it));
  const declaration = `keyword ${keywords} = ${literal};`;
  const rejecting = ({ symbols, span }: Alternative): Change[] => [
    before(symbols[0].span, "("),
    after(span, `) \\ ${keywords}`),
  ];
  return {
    kind: "reservation",
    declaration,
    advice: `${aim}: add \`${declaration}\`, and write ${sort} as ${quoted(`(…) \\ ${keywords}`)}`,
    changes: [...alternatives.flatMap(rejecting), lineAfter(extentOf(definition), declaration)],
  };
}

/**
 * Texts aimed at the overlaps that Rascal grammars most often have, and that sample texts miss: a name
 * that takes in a keyword, and a comment that runs on past its end. The product of two parsers has
 * them all, but in a grammar with many overlaps it runs out of room before it comes to any.
 */

import type { Grammar, GrammarSymbol, Terminal } from "../../grammar/grammar.js";
import { innerPatterns } from "../../grammar/pattern.js";
import type { Language } from "../sentences/language.js";
import { terminalsOf, tokenOf, type Sentence } from "../sentences/sentence.js";
import { READABLE, Samples } from "../spelling/samples.js";
import { ScannerlessSpeller } from "../spelling/scannerless-speller.js";
import type { Speller } from "../spelling/speller.js";
import type { Clock } from "./clock.js";
import { Nestings } from "./nestings.js";
import type { Search } from "./search.js";

/** For each kind of overlap. */
const MOST_TEXTS = 1_000;
const MOST_COMMENTS = 6;
const MOST_CONSTANTS = 3;
const MOST_REPLACED = 4;
const MOST_NESTINGS = 20_000;

/** Each token with the layout before it. */
type Pieces = readonly string[];

/** The text of an operand, and on which sides of a keyword it can stand so that the two are one name. */
interface Joint {
  readonly operand: string;
  readonly sides: readonly (-1 | 1)[];
}

export function searchOverlaps(search: Search, language: Language, clock: Clock): void {
  const { speller } = language;
  if (!(speller instanceof ScannerlessSpeller)) return;
  let known: Sentence[] | undefined;
  const sentences = (): Sentence[] => (known ??= nestedPairs(language, clock));
  clock.allows(() => {
    for (const texts of [
      operandsBesideKeywords(language, speller, sentences),
      touchingTokens(language, speller, sentences),
      longComments(language, sentences),
      overlapInPlace(language, sentences),
    ]) {
      let tried = 0;
      for (const pieces of texts) {
        clock.poll();
        if (search.isWitness(pieces.join("")))
          return search.considerText(pieces.with(0, pieces[0].replace(/^ /, "")));
        if (++tried === MOST_TEXTS) break;
      }
    }
  });
}

/** A short sentence for each production in each place that can hold it. The shortest first. */
function nestedPairs(language: Language, clock: Clock): Sentence[] {
  const nestings = new Nestings(language);
  const sentences = new Set<Sentence>();
  for (const parent of language.productions) {
    clock.poll();
    if (sentences.size > MOST_NESTINGS) break;
    for (const [position, { symbol }] of parent.rhs.entries())
      for (const child of symbol.kind === "terminal" ? [] : symbol.productions)
        for (const it of nestings.sentencesWith([{ parent, position }], child)) sentences.add(it);
  }
  return [...sentences].sort((a, b) => a.length - b.length);
}

/** Each keyword between each pair of neighbours, with an operand that touches it for one or both. */
function* operandsBesideKeywords(
  language: Language,
  speller: ScannerlessSpeller,
  sentences: () => Sentence[],
): Generator<Pieces> {
  const joints = jointsOf(language, speller);
  if (joints.size === 0) return;
  for (const { sentence, at } of placesOf(sentences(), (token) => joints.has(token))) {
    for (const { operand, sides } of joints.get(sentence.charCodeAt(at))!) {
      const pieces = piecesOf(sentence, speller);
      if (!pieces || sides.some((side) => pieces[at + side] === undefined)) continue;
      if (sides.includes(-1)) pieces.splice(at - 1, 2, ` ${operand}`, pieces[at].trimStart());
      if (sides.includes(1)) pieces[at + 1] = operand;
      yield pieces;
    }
  }
}

/** Neighbours that spell a name if they touch, as `else` and `true` do. */
function* touchingTokens(
  language: Language,
  speller: ScannerlessSpeller,
  sentences: () => Sentence[],
): Generator<Pieces> {
  const { terminals } = language.grammar;
  const names = terminals.filter((it) => !isLiteral(it) && language.hasText(it));
  const seen = new Set<Sentence>();
  for (const sentence of sentences()) {
    for (let at = 1; at < sentence.length; at++) {
      const pair = sentence.slice(at - 1, at + 1);
      if (seen.size === seen.add(pair).size) continue;
      const text = terminalsOf(pair)
        .map((it) => speller.textsOf(terminals[it])[0])
        .join("");
      const pieces = names.some((it) => speller.matches(it, text)) && piecesOf(sentence, speller);
      if (pieces) yield pieces.with(at, pieces[at].trimStart());
    }
  }
}

/** The example of the overlap analysis, in place of a few tokens that begin as one of its readings does. */
function* overlapInPlace(language: Language, sentences: () => Sentence[]): Generator<Pieces> {
  const overlap = language.overlap(false);
  if (typeof overlap !== "object") return;
  for (const { sentence, at } of placesOf(sentences(), (it) => overlap.tokens.includes(it))) {
    const pieces = piecesOf(sentence, language.speller) ?? [];
    for (let count = 1; count <= Math.min(MOST_REPLACED, pieces.length - at); count++)
      yield pieces.toSpliced(at, count, ` ${overlap.text}`);
  }
}

/** The first place at which each wanted token stands between each pair of neighbours. */
function* placesOf(
  sentences: readonly Sentence[],
  isWanted: (token: number) => boolean,
): Generator<{ sentence: Sentence; at: number }> {
  const seen = new Set<string>();
  for (const sentence of sentences) {
    for (const [at, token] of terminalsOf(sentence).entries()) {
      if (!isWanted(token)) continue;
      const key = sentence.slice(Math.max(at - 1, 0), at + 2) + tokenOf(token);
      if (seen.size < seen.add(key).size) yield { sentence, at };
    }
  }
}

function piecesOf(sentence: Sentence, speller: Speller): string[] | undefined {
  const spaced = speller.spell(sentence).at(0);
  if (!spaced) return undefined;
  const { text, offsets } = spaced;
  const starts = offsets.map((offset) => text.slice(0, offset).trimEnd().length);
  return starts.map((start, i) => text.slice(i === 0 ? 0 : start, starts[i + 1]));
}

const isLiteral = ({ name }: Terminal): boolean => /^["']/.test(name);

/** By the keyword's index. An operand that has boundaries joins nothing. */
function jointsOf(language: Language, speller: ScannerlessSpeller): Map<number, Joint[]> {
  const terminals = language.grammar.terminals.filter((it) => !it.role && language.hasText(it));
  const names = terminals.filter((it) => !isLiteral(it));
  const operands = [...names, ...constantsOf(language).slice(0, MOST_CONSTANTS)];
  const joints = new Map<number, Joint[]>();
  for (const keyword of terminals.filter(isLiteral)) {
    const [word] = speller.textsOf(keyword);
    const found = operands.flatMap((terminal) => {
      const [operand] = speller.textsOf(terminal);
      const joins = (text: string, start: number): boolean =>
        speller.matches(terminal, text, start, start + operand.length) &&
        names.some((it) => speller.matches(it, text));
      const [before, after] = [joins(operand + word, 0), joins(word + operand, word.length)];
      const sides: Joint["sides"][] = [before ? [-1] : [], after ? [1] : []];
      if (before && after) sides.push([-1, 1]);
      return sides.filter(({ length }) => length > 0).map((it) => ({ operand, sides: it }));
    });
    if (found.length > 0) joints.set(keyword.index, found);
  }
  return joints;
}

/** Keywords such as `true`, which can stand alone where a name can. */
function constantsOf({ productions, hasText }: Language): Terminal[] {
  const units = productions.filter(({ rhs }) => rhs.length === 1);
  const symbols = new Set<GrammarSymbol>();
  for (const { lhs, rhs } of units)
    if (rhs[0].symbol.kind === "terminal" && !isLiteral(rhs[0].symbol)) symbols.add(lhs);
  for (const symbol of symbols)
    for (const { rhs } of symbol.kind === "terminal" ? [] : symbol.productions)
      if (rhs.length === 1 && !rhs[0].after?.length) symbols.add(rhs[0].symbol);
  return [...symbols].filter(
    (it): it is Terminal => it.kind === "terminal" && isLiteral(it) && hasText(it),
  );
}

/** Two comments, around tokens that a sentence can do without. One long comment would hide those. */
function* longComments(language: Language, sentences: () => Sentence[]): Generator<Pieces> {
  const comments = commentsOf(language.grammar);
  const found = comments.length > 0 && optionalRun(language, sentences());
  if (!found) return;
  const { pieces, from, to } = found;
  for (const comment of comments) {
    const run = pieces.slice(from, to).map((it) => it.replace(/^(?=\S)/, " "));
    yield pieces.toSpliced(from, to - from, ` ${comment}`, ...run, ` ${comment}`);
  }
}

function optionalRun(
  { speller, whole }: Language,
  sentences: readonly Sentence[],
): { pieces: Pieces; from: number; to: number } | undefined {
  let tried = 0;
  for (const sentence of sentences) {
    const pieces = piecesOf(sentence, speller);
    if (!pieces || !whole.parse(pieces.join(""))) continue;
    for (let from = 0; from < pieces.length; from++) {
      for (let to = from + 1; to <= pieces.length; to++) {
        if (whole.parse(pieces.toSpliced(from, to - from).join(""))) return { pieces, from, to };
        if (++tried === MOST_TEXTS) return undefined;
      }
    }
  }
  return undefined;
}

/** The shortest text of each part of the layout that begins and ends with something visible. */
function commentsOf({ layout }: Grammar): string[] {
  const samples = new Samples(READABLE);
  const patterns = new Set(layout ? [layout.pattern] : []);
  for (const pattern of patterns) for (const inner of innerPatterns(pattern)) patterns.add(inner);
  const texts = [...patterns].flatMap((it) => samples.of(it).slice(0, 1));
  return [...new Set(texts)].filter((it) => /^\S.*\S$/.test(it)).slice(0, MOST_COMMENTS);
}

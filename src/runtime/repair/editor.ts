/** The edits that a search for a repair can make, and what each costs. */

import { END_OF_INPUT, realTerminals, type Column, type Tables } from "../tables.js";
import { Endings } from "./endings.js";
import { indentAt, isBracket } from "./indentation.js";
import type { Lexeme } from "./lexemes.js";
import { isAccepted, type Front, type Recogniser } from "./recogniser.js";
import type { TokenText, TokenTexts } from "./token-texts.js";
import type { Unclosed } from "./unclosed.js";

/** An edit costs about 10. The differences only rank what people most often get wrong. */
const DELETION = 10;
const CLOSING = 5;
/** A replacement is this much cheaper than an insertion and a deletion. */
const REPLACED = 4;
/** On top of a deletion: a mistake is seldom on two lines, and a `{` or `;` that ends one is meant. */
const ACROSS_LINES = 10;
const ENDS_LINE = 4;
/** A token without a known text gives an edit that cannot be trusted, so it is the last resort. */
const UNWRITTEN = 200;

/** Not a piece of a string or the like, whose text depends on what stands around it. */
export function isPlain({ text, isLiteral }: TokenText): boolean {
  return isLiteral || /^(\w+|(["']).*\2)$/.test(text);
}

function insertionCost(token: TokenText | undefined): number {
  if (!token) return UNWRITTEN;
  if (!token.isLiteral) return isPlain(token) ? 11 : 14;
  if (/^[;)\]},\n]$/.test(token.text)) return token.text === ";" ? 8 : 9;
  return /^[+=:.([{]$/.test(token.text) ? 12 : 13;
}

const ENDING_TOKENS = 12;
/** How much more than its first try a search for an ending may spend. */
const WORK_FOR_ENDING = 200_000;
const ENDINGS = new WeakMap<TokenTexts, WeakMap<Tables["actions"], Endings>>();

export class Editor {
  readonly #costs: (number | undefined)[] = [];
  readonly #insertable: Column[];
  readonly #brackets: Column[];

  constructor(
    readonly recogniser: Recogniser,
    readonly texts: TokenTexts,
    private readonly unclosed?: Unclosed,
  ) {
    const terminals = realTerminals(recogniser.tables);
    for (const terminal of terminals) this.#costs[terminal] = insertionCost(texts[terminal]);
    this.#insertable = terminals.filter((terminal) => texts[terminal]);
    this.#brackets = this.#insertable.filter((terminal) => isBracket(texts[terminal]!.text));
  }

  /** An editor that inserts these tokens only as a last resort. */
  without(terminals: readonly Column[]): Editor {
    const texts = this.texts.map((text, terminal) =>
      terminals.includes(terminal) ? undefined : text,
    );
    return new Editor(this.recogniser, texts, this.unclosed);
  }

  /** Steps taken so far, by the recogniser too. */
  get work(): number {
    return this.recogniser.stepper.work + ((this.unclosed?.work ?? 0) >> 3);
  }

  /** The fronts after each insertion, deletion or replacement of one token. */
  edits(site: Front, stuck: Front, onlyBrackets = false): Front[] {
    const { recogniser } = this;
    const { lexemes } = recogniser;
    const terminals = onlyBrackets ? this.#brackets : this.#insertable;
    const inserted: Front[] = [];
    for (const terminal of terminals) {
      const front = this.insert(site, stuck, terminal);
      if (front) inserted.push(front);
    }
    const next = this.deletable(site.last);
    if (!next) return inserted;
    const { text } = lexemes.meter.source;
    if (onlyBrackets && !isBracket(text.slice(next.start, next.end))) return inserted;
    const cost = this.deletionCost(
      next,
      site.change?.to === site.last && site.change.from !== site.last,
    );
    const replaced = inserted.map((front) =>
      recogniser.remove(front, stuck, next, cost - REPLACED),
    );
    return [recogniser.remove(site, stuck, next, cost), ...inserted, ...replaced];
  }

  /** Where a deletion of the token after `last` starts. */
  startAfter(last: Lexeme): number {
    return this.unclosed?.startAfter(last) ?? this.recogniser.lexemes.next(last).start;
  }

  deletionCost({ start }: Lexeme, followsDeletion: boolean): number {
    const { text } = this.recogniser.lexemes.meter.source;
    const isAcrossLines = followsDeletion && indentAt(text, start) >= 0;
    const endsLine = /^[([{;]\r?\n/.test(text.slice(start, start + 3));
    return DELETION + (isAcrossLines ? ACROSS_LINES : 0) + (endsLine ? ENDS_LINE : 0);
  }

  /** The fronts after each way to mend a string or a comment that starts at the site. */
  closings(site: Front, stuck: Front): Front[] {
    const { recogniser, unclosed } = this;
    const rewriting = unclosed?.rewriting(site.last);
    const rewritten =
      rewriting && recogniser.insert(site, stuck, rewriting.terminal, rewriting.text, CLOSING);
    const closed = (unclosed?.closings(site.last) ?? []).flatMap(
      ({ lexeme, closer }, rank) =>
        recogniser.close(site, stuck, lexeme, closer, CLOSING + rank) ?? [],
    );
    const quote = unclosed?.quote(site.last);
    if (quote) closed.push(recogniser.remove(site, stuck, quote, DELETION));
    return rewritten
      ? [recogniser.remove(rewritten, stuck, rewriting.lexeme, 0), ...closed]
      : closed;
  }

  insert(front: Front, stuck: Front, terminal: Column): Front | void {
    const text = this.texts[terminal]?.text ?? "";
    return this.recogniser.insert(front, stuck, terminal, text, this.#costs[terminal]!);
  }

  /** The last token that one deletion takes: stray characters go together. None at the end. */
  deletable(last: Lexeme): Lexeme | undefined {
    const { lexemes, stepper } = this.recogniser;
    const { noToken } = lexemes.scanner;
    let next = lexemes.next(last);
    while (next.terminal === noToken && !next.fault) {
      const following = lexemes.next(next);
      if (following.terminal !== noToken || following.start > next.end) break;
      next = following;
      stepper.work++;
    }
    return next.terminal === END_OF_INPUT ? undefined : next;
  }

  /** The front itself, and those after each of the first tokens of its cheapest ending. */
  alongEnding(stuck: Front): Front[] {
    const along = [stuck];
    for (const front of this.#towardsEnd(stuck, stuck))
      if (isAccepted(front) || along.push(front) > ENDING_TOKENS) break;
    return along;
  }

  /** The fronts along the cheapest ending, for as long as the parser follows it. */
  *#towardsEnd(front: Front, stuck: Front): Generator<Front> {
    const endings = this.#endings();
    const before = endings.work;
    const tokens = endings.cheapest(front.tops);
    this.recogniser.stepper.work += endings.work - before;
    for (const terminal of tokens ? [...tokens, END_OF_INPUT] : []) {
      const next = this.insert(front, stuck, terminal);
      if (!next) return;
      yield (front = next);
    }
  }

  /**
   * Inserts tokens until the input is accepted. Where declarations or conditions refuse the cheapest
   * ending, other tokens are tried, breadth first.
   */
  finish(front: Front, stuck: Front, work = WORK_FOR_ENDING): Front | undefined {
    const queue = [front];
    const seen = new Set<number>();
    let limit;
    for (const from of queue) {
      let reached = from;
      this.recogniser.lexemes.meter.budget.poll();
      for (reached of this.#towardsEnd(from, stuck)) if (isAccepted(reached)) return reached;
      if (this.work > (limit ??= this.work + work)) break;
      for (const branch of new Set([from, reached])) {
        for (const terminal of this.#costs.keys()) {
          const next = this.#costs[terminal] && this.insert(branch, stuck, terminal);
          if (next && isAccepted(next)) return next;
          if (next && seen.size < seen.add(stacksOf(next)).size) queue.push(next);
        }
      }
    }
    return undefined;
  }

  #endings(): Endings {
    const { tables } = this.recogniser;
    const known = ENDINGS.get(this.texts) ?? new WeakMap<Tables["actions"], Endings>();
    ENDINGS.set(this.texts, known);
    if (!known.has(tables.actions)) known.set(tables.actions, new Endings(tables, this.#costs));
    return known.get(tables.actions)!;
  }
}

/** A hash of a front's stacks. A collision can only make a search miss a candidate. */
export function stacksOf({ tops, waiting }: Front): number {
  let hash = waiting.length;
  for (const top of tops)
    for (let edge: typeof top.sibling = top; edge; edge = edge.sibling)
      hash = (hash + edge.hash) | 0;
  return hash;
}

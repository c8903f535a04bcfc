/** Reads an input on the stepper, and lets a search edit it on the way. Nothing is ever undone. */

import { ACCEPTED, Stepper, Top, type Conditions } from "../stepper.js";
import { actionAt, END_OF_INPUT, NO_ACTION, type Column, type EntryPoint } from "../tables.js";
import type { Tables } from "../tables.js";
import { indentAt, Indentation, isBracket } from "./indentation.js";
import { TICK, type Lexeme, type Lexemes } from "./lexemes.js";

/** The stacks whose last token ends at one place. */
interface Level {
  readonly last: Lexeme;
  readonly tops: readonly Top[];
}

/** How far a reading of the input has got: its nearest level, and those that wait further on. */
export interface Front extends Level {
  waiting: readonly Level[];
  readonly indentation: Indentation<Front>;
  /** The latest of the changes that it took to get here, and the cost of them all. */
  readonly change: Change | undefined;
  readonly cost: number;
  /** The fronts of the last few tokens, as far back as the last change, and how many there were. */
  previous: Front | undefined;
  readonly age: number;
}

/** The tokens after `from`, up to `to`, give way to `terminal` with its `text`, if there is one. */
export interface Change {
  readonly earlier: Change | undefined;
  /** Where the parser was stuck. */
  readonly stuck: Front;
  readonly from: Lexeme;
  readonly to: Lexeme;
  readonly terminal?: Column;
  readonly text?: string;
  /** Nothing is deleted: `to` is a string or a comment, and this text closes it. */
  readonly closer?: string;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Between one and two times this many fronts are kept. */
const HISTORY = 32;
/** How often a grammar may shift the end of input, or Happy insert `error`, at one place. */
const MOST_REPEATS = 64;
/** About what a slot of a stack takes here, with its bracket. */
const BYTES_PER_SLOT = 400;
/** In the stepper's units. */
const WORK_PER_SCAN = 4;
const NONE: readonly never[] = [];

export function isAccepted({ tops }: Level): boolean {
  return tops.length > 0 && tops[0].state === ACCEPTED;
}

/** Does a longer token run on from its last one, with no blank between? Then it counts as no token. */
export function isInsideWord({ last, waiting }: Front, text: string): boolean {
  return waiting.length > 0 && /^\S\S$/.test(text.slice(last.end - 1, last.end + 1));
}

export class Recogniser {
  readonly tables: Tables;
  readonly stepper: Stepper;
  /** Text that must not be read as it stands. */
  struck: readonly Range[] = NONE;
  /** Is the text only a beginning? Then a reading that gets to its end is accepted. */
  isPrefix = false;
  readonly #text: () => string;
  readonly #triesError: boolean;

  constructor(
    readonly lexemes: Lexemes,
    private readonly entry: EntryPoint,
    conditions: Conditions | undefined,
  ) {
    this.tables = lexemes.scanner.tables;
    this.stepper = new Stepper(this.tables, conditions);
    this.#text = () => lexemes.meter.source.text;
    this.#triesError =
      this.tables.errorColumn >= 0 && (entry.partial || this.tables.recovery === "happy");
  }

  start(last = this.lexemes.origin, top = new Top(this.entry.state, undefined)): Front {
    return frontOf(last, [top], new Indentation(), undefined, 0);
  }

  /** Reads the tokens after the nearest level. Gives nothing if no level is left. */
  advance(front: Front): Front | undefined {
    const { lexemes } = this;
    let levels = front.waiting;
    let found = lexemes.after(front.last, front.tops);
    if (found.length === 0 && levels.length === 0)
      found = [lexemes.next(front.last)].filter(({ terminal }) => terminal === END_OF_INPUT);
    this.stepper.work += WORK_PER_SCAN;
    for (const last of found) {
      const { terminal, start, end } = last;
      if (terminal === END_OF_INPUT) {
        if (this.isPrefix)
          return frontOf(
            last,
            [new Top(ACCEPTED, undefined)],
            front.indentation,
            front.change,
            front.cost,
            front,
          );
        if (last.position > end + MOST_REPEATS * TICK) continue;
      } else if (this.struck.some((range) => start < range.end && end > range.start)) continue;
      const tops = this.#take(front.tops, terminal, start, end);
      if (tops.length === 0) continue;
      if (tops[0].state === ACCEPTED)
        return frontOf(last, tops, front.indentation, front.change, front.cost);
      levels = withLevel(levels, { last, tops });
    }
    if (levels.length === 0) return undefined;
    const { last, tops } = levels[0];
    const next = frontOf(last, tops, this.#indented(front, last), front.change, front.cost, front);
    if (next.age % HISTORY === 0) this.#tidy(next);
    if (levels.length > 1) next.waiting = levels.slice(1);
    return next;
  }

  /** The front after a token that is not in the input, if the parser takes it. */
  insert(front: Front, stuck: Front, terminal: Column, text: string, cost: number): Front | void {
    if (!this.mayTake(front, terminal)) return;
    const { last, change: earlier } = front;
    const tops = this.#take(front.tops, terminal, -1, -1);
    if (tops.length === 0) return;
    if (terminal === END_OF_INPUT)
      return frontOf(last, tops, front.indentation, front.change, front.cost);
    // A partial parse ends before any token that it cannot take, and that mends nothing.
    if (tops[0].state === ACCEPTED) return;
    let { indentation } = front;
    if (isBracket(text)) indentation = indentation.after(text, -1, () => front);
    const change = { earlier, stuck, from: last, to: last, terminal, text };
    return frontOf(last, tops, indentation, change, front.cost + cost);
  }

  /** The front without the tokens up to `to`. */
  remove(front: Front, stuck: Front, to: Lexeme, cost: number): Front {
    const indent = indentAt(this.#text(), to.start);
    const indentation = front.indentation.after("", indent, () => front);
    const change = { earlier: front.change, stuck, from: front.last, to };
    return frontOf(to, front.tops, indentation, change, front.cost + cost);
  }

  /** The front after a string or a comment that is closed where `to` ends. */
  close(front: Front, stuck: Front, to: Lexeme, closer: string, cost: number): Front | void {
    const tops = to.terminal < 0 ? front.tops : this.#take(front.tops, to.terminal, -1, -1);
    if (tops.length === 0 || tops[0].state === ACCEPTED) return;
    const change = { earlier: front.change, stuck, from: front.last, to, closer };
    return frontOf(to, tops, front.indentation, change, front.cost + cost);
  }

  /** A quick test, which most terminals fail. */
  mayTake({ tops }: Level, terminal: Column): boolean {
    for (const { state } of tops)
      if (actionAt(this.tables, state, terminal) !== NO_ACTION) return true;
    return this.#triesError;
  }

  /** Where a token does not fit, Happy inserts `error` without a word, and a partial parse ends. */
  #take(tops: readonly Top[], terminal: Column, start: number, end: number): readonly Top[] {
    const { stepper, tables } = this;
    for (let tries = 0; tries < MOST_REPEATS; tries++) {
      const shifted = stepper.step(tops, terminal, start, end);
      if (shifted.length > 0 || !this.#triesError) return shifted;
      tops = stepper.step(tops, tables.errorColumn, start);
      if (tops.length === 0 || tops[0].state === ACCEPTED) return tops;
      if (tables.recovery !== "happy") break;
    }
    return NONE;
  }

  #indented(front: Front, { start, end }: Lexeme): Indentation<Front> {
    const text = this.#text();
    const indent = start < end ? indentAt(text, start) : -1;
    const token = end === start + 1 ? text[start] : " ";
    if (indent < 0 && !isBracket(token)) return front.indentation;
    return front.indentation.after(token, indent, () => charged(front, 0));
  }

  /** Lets go of old fronts, and keeps to the limits. */
  #tidy(front: Front): void {
    let old = front;
    for (let i = 0; i < HISTORY && old.previous; i++) old = old.previous;
    old.previous = undefined;
    const { meter } = this.lexemes;
    const megabytes = (front.tops[0].depth * BYTES_PER_SLOT) / 2 ** 20;
    meter.budget.check("memory", megabytes, "MB to repair", meter.source.span(front.last.end));
    meter.budget.poll();
  }
}

/** The nearest level of a front, without its history, and at a higher cost. */
export function charged({ last, tops, indentation, change, cost }: Front, extra: number): Front {
  return frontOf(last, tops, indentation, change, cost + extra);
}

function frontOf(
  last: Lexeme,
  tops: readonly Top[],
  indentation: Indentation<Front>,
  change: Change | undefined,
  cost: number,
  previous?: Front,
): Front {
  const age = previous ? previous.age + 1 : 0;
  return { last, tops, waiting: NONE, indentation, change, cost, previous, age };
}

/** Levels are in the order of the text, with one for each place. */
function withLevel(levels: readonly Level[], added: Level): readonly Level[] {
  if (levels.length === 0) return [added];
  const { position } = added.last;
  const index = levels.findLastIndex(({ last }) => last.position <= position);
  const same = levels[index];
  if (same?.last.position !== position) return levels.toSpliced(index + 1, 0, added);
  return levels.with(index, { last: same.last, tops: [...same.tops, ...added.tops] });
}

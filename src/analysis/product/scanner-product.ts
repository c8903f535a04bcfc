/**
 * The product of a scannerless grammar's scanner with itself: two runs read the same characters,
 * and each cuts them into layout and tokens in its own way. It has every pair of real readings.
 *
 * A recursive pattern, such as a nested comment, needs a stack. Of that the product keeps the two
 * depths, exactly while they are small or close, so that two runs leave a comment together.
 */

import { END_OF_INPUT, type Column } from "../../runtime/tables.js";
import { bitOf, type Context, type Letter, type Letters } from "./lookaround.js";
import { NO_TOKEN, TooLarge } from "./readings.js";
import type { Pair, Position, Readings, Step } from "./readings.js";
import { IN_GAP, type Option, type Run, type ScannerRuns } from "./scanner-runs.js";

/** Following an edge is one unit of work, and making one is several. */
const MOST_WORK = 3_000_000;
const WORK_OF_A_PAIR = 5;
const WORK_OF_A_PEEK = 20;
/** A depth or a difference of depths of this much stands for any larger one too. */
const DEEP = 2;

interface Place {
  readonly runs: Pair<Run>;
  readonly depths: Pair<number>;
  /** The runs last ended a token together, and have begun the next together, if at all. */
  readonly isAligned: boolean;
  /** False right after a token: tokens that end at one place end in one step. */
  readonly mayEnd: boolean;
}

interface Node extends Place, Position {
  readonly context: Context;
  edges?: readonly Edge[];
  steps?: readonly Step[];
}

interface Edge {
  readonly next: Node;
  readonly text: string;
  readonly tokens?: Pair<Column>;
}

export class ScannerProduct implements Readings {
  readonly hasTexts = true;
  readonly start: Node;
  readonly #end: Node;
  readonly #nodes = new Map<string, Node>();
  #work = 0;

  /** With `isRival`, the second run's tokens need only match: the parser need not be able to use them. */
  constructor(
    private readonly runs: ScannerRuns,
    private readonly poll: () => void,
    private readonly isRival = false,
  ) {
    const { afterToken, lookaround } = runs;
    this.start = this.#node(
      { runs: [afterToken, afterToken], depths: [0, 0], isAligned: true, mayEnd: false },
      lookaround.start,
    );
    this.#end = { ...this.start, id: -1, steps: [] };
  }

  stepsFrom(position: Position): readonly Step[] {
    const start = position as Node;
    if (start.steps) return start.steps;
    this.poll();
    const steps = new Map<string, Step>();
    const texts = new Map([[start, ""]]);
    for (const [node, before] of texts) {
      const edges = (node.edges ??= this.#edgesOf(node));
      if ((this.#work += edges.length) > MOST_WORK) throw new TooLarge();
      for (const { next, text, tokens } of edges) {
        if (tokens) {
          const isSame = node.isAligned && tokens[0] === tokens[1];
          const key = `${tokens[0]} ${tokens[1]} ${isSame} ${next.id}`;
          if (!steps.has(key)) steps.set(key, { tokens, isSame, text: before, next });
        } else if (!texts.has(next)) texts.set(next, before + text);
      }
    }
    return (start.steps = [...steps.values()]);
  }

  #edgesOf(node: Node): Edge[] {
    const { lookaround } = this.runs;
    const { runs, context } = node;
    const edges = new Map<Node, Edge>();
    // A move that only looks at a letter is made once, for all the letters that allow it.
    const peeks = new Map<string, { place: Place; context: Context; letters: Letters } & Ends>();
    const peek = (letter: Letter, place: Place, known?: Context, tokens?: Pair<Column>): void => {
      this.#work += WORK_OF_A_PEEK;
      if (!known || !lookaround.successors(known)[letter]) return;
      const key = `${keyOf(place, known)} ${tokens?.join()}`;
      const letters = (peeks.get(key)?.letters ?? 0n) | bitOf(letter);
      peeks.set(key, { place, context: known, letters, tokens });
    };

    for (const [letter, after] of lookaround.successors(context).entries()) {
      if (!after) continue;
      const first = this.runs.optionsOf(runs[0], context.previous, letter);
      if (first.length === 0) continue;
      const second = this.runs.optionsOf(runs[1], context.previous, letter);
      if (second.length === 0) continue;
      this.#work += WORK_OF_A_PAIR * first.length * second.length;
      for (const a of first) {
        for (const b of a.kind === "read" ? second : []) {
          const next = b.kind === "read" ? this.#afterReading(node, a, b, letter) : undefined;
          if (!next || edges.has(next)) continue;
          const tokens = next === this.#end ? ([END_OF_INPUT, END_OF_INPUT] as const) : undefined;
          edges.set(next, { next, text: lookaround.textOf(letter), tokens });
        }
      }
      if (first.every(isRead) && second.every(isRead)) continue;
      for (const [side, options] of [first, second].entries()) {
        for (const option of options.filter(({ kind }) => kind === "call" || kind === "return"))
          for (const place of this.#afterJump(node, side, option))
            peek(letter, place, this.#assuming(context, option));
      }
      if (!node.mayEnd) continue;
      for (const a of this.#ends(node, 0, first, context, letter)) {
        for (const b of this.#ends(node, 1, second, a.context, letter)) {
          if (a.token === NO_TOKEN && b.token === NO_TOKEN) continue;
          const isAligned = a.token !== NO_TOKEN && b.token !== NO_TOKEN;
          const place: Place = {
            runs: [a.run, b.run],
            depths: node.depths,
            isAligned,
            mayEnd: false,
          };
          peek(letter, place, b.context, [a.token, b.token]);
        }
      }
    }
    const peeking = Array.from(peeks.values(), ({ place, context, letters, tokens }) => ({
      next: this.#node(place, lookaround.narrow(context, letters)!),
      text: "",
      tokens,
    }));
    return [...peeking, ...edges.values()];
  }

  #afterReading(node: Node, a: Option, b: Option, letter: Letter): Node | undefined {
    const known = this.#assuming(this.#assuming(node.context, a), b);
    const context = known && this.runs.lookaround.successors(known)[letter];
    if (!context) return undefined;
    if (a.token === END_OF_INPUT) return this.#end;
    const isAligned = node.isAligned && (a.run.lead === IN_GAP) === (b.run.lead === IN_GAP);
    return this.#node(
      { runs: [a.run, b.run], depths: node.depths, isAligned, mayEnd: true },
      context,
    );
  }

  /** One run calls a recursive pattern, or returns from one. */
  #afterJump(node: Node, side: number, { kind, run }: Option): Place[] {
    return depthsMeant(node.depths).flatMap((before) => {
      const depth = before[side] + (kind === "call" ? 1 : -1);
      const runs =
        kind === "return" && depth > 0 ? this.runs.innerReturnsOf(node.runs[side]) : [run];
      return runs.map((it) => ({
        runs: replaced(node.runs, side, it),
        depths: bounded(replaced(before, side, depth)),
        isAligned: node.isAligned,
        mayEnd: node.mayEnd,
      }));
    });
  }

  /** The tokens that one run can end before a letter, and `NO_TOKEN` if it can go on. */
  #ends(
    node: Node,
    side: number,
    options: readonly Option[],
    context: Context,
    letter: Letter,
  ): { token: Column; run: Run; context: Context }[] {
    const { afterToken, lookaround } = this.runs;
    const run = node.runs[side];
    const goesOn = options.some(({ kind }) => kind !== "token");
    const ends = goesOn ? [{ token: NO_TOKEN, run, context }] : [];
    const isRival = this.isRival && side === 1;
    if (!isRival && this.runs.optionsOf(afterToken, context.previous, letter).length === 0)
      return ends;
    for (const option of options.filter(({ kind }) => kind === "token")) {
      const token = option.token!;
      for (const conditions of isRival ? [[]] : this.runs.conditionsAfter(run, token)) {
        let known = this.#assuming(context, option);
        for (const condition of conditions) known &&= lookaround.assume(known, condition);
        if (known) ends.push({ token, run: afterToken, context: known });
      }
    }
    return ends;
  }

  #assuming(context: Context | undefined, { assumes }: Option): Context | undefined {
    for (const [condition, holds] of assumes)
      context &&= this.runs.lookaround.assume(context, condition, holds);
    return context;
  }

  #node(place: Place, context: Context): Node {
    const key = keyOf(place, context);
    let node = this.#nodes.get(key);
    if (node) return node;
    const { runs, depths, isAligned, mayEnd } = place;
    const [a, b] = runs.map((it) =>
      mayEnd || it.lead === IN_GAP ? undefined : this.runs.tokensFrom(it),
    );
    const isShared = runs.every((run) => run === this.runs.afterToken);
    node = {
      id: this.#nodes.size,
      runs,
      depths,
      isAligned,
      mayEnd,
      context,
      isShared,
      inside: [a, b],
    };
    this.#nodes.set(key, node);
    return node;
  }
}

type Ends = Pick<Edge, "tokens">;

const isRead = ({ kind }: Option): boolean => kind === "read";

const replaced = <T>([a, b]: Pair<T>, side: number, by: T): Pair<T> =>
  side === 0 ? [by, b] : [a, by];

function keyOf({ runs, depths, isAligned, mayEnd }: Place, context: Context): string {
  const small = ((depths[0] * 8 + depths[1]) * 2 + Number(isAligned)) * 2 + Number(mayEnd);
  return `${runs[0].id} ${runs[1].id} ${context.id} ${small}`;
}

function bounded([a, b]: Pair<number>): Pair<number> {
  const least = Math.min(a, b);
  const kept = (depth: number): number => Math.min(least, DEEP) + Math.min(depth - least, DEEP);
  return [kept(a), kept(b)];
}

/** The depths that bounded ones stand for, as far as one call or return can tell. */
function depthsMeant([a, b]: Pair<number>): Pair<number>[] {
  const all: Pair<number>[] = [[a, b]];
  if (Math.min(a, b) === DEEP) all.push([a + 1, b + 1]);
  if (Math.abs(a - b) < DEEP) return all;
  return all.flatMap(([x, y]): Pair<number>[] => [[x, y], x > y ? [x + 1, y] : [x, y + 1]]);
}

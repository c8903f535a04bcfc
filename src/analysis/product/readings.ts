/** Two readings of one input, token by token: what the product of two parsers is driven by. */

import type { Column } from "../../runtime/tables.js";

export type Pair<T> = readonly [T, T];

/** A place in the input at which at least one of the readings has just ended a token. */
export interface Position {
  readonly id: number;
  /** Both have. */
  readonly isShared: boolean;
  /** For a reading that is inside a token, what that can turn out to be. */
  readonly inside: Pair<readonly Column[] | undefined>;
}

/** The input up to the next place at which a token ends. */
export interface Step {
  /** `NO_TOKEN` for a reading that ends none there. */
  readonly tokens: Pair<Column>;
  /** Both read one token, with one start and one end. */
  readonly isSame: boolean;
  /** The shortest such input. */
  readonly text: string;
  readonly next: Position;
}

export const NO_TOKEN: Column = -1;

export interface Readings {
  /** False if the steps are only tokens, and their `text` is empty. */
  readonly hasTexts: boolean;
  readonly start: Position;
  stepsFrom(position: Position): readonly Step[];
}

/** With a lexer, both readings always have the same tokens. */
export function sameReadings(terminals: readonly Column[]): Readings {
  const start: Position = { id: 0, isShared: true, inside: [undefined, undefined] };
  const steps = terminals.map((it): Step => ({
    tokens: [it, it],
    isSame: true,
    text: "",
    next: start,
  }));
  return { hasTexts: false, start, stepsFrom: () => steps };
}

/** For each token, where two readings that have not differed so far can be after it. */
export function positionsAfter(readings: Readings): Map<Column, Set<Position>> {
  const after = new Map<Column, Set<Position>>();
  const positions = new Set([readings.start]);
  for (const position of positions) {
    for (const { tokens, isSame, next } of readings.stepsFrom(position)) {
      if (!isSame) continue;
      after.set(tokens[0], (after.get(tokens[0]) ?? new Set<Position>()).add(next));
      positions.add(next);
    }
  }
  return after;
}

/** The shortest text that is read with these tokens, in pieces that each end where a token does. */
export function piecesOf(
  readings: Readings,
  wanted: readonly Pick<Step, "tokens" | "isSame">[],
): string[] | undefined {
  interface Path {
    readonly length: number;
    readonly text: string;
    readonly before?: Path;
  }
  let paths = new Map<Position, Path>([[readings.start, { length: 0, text: "" }]]);
  for (const { tokens, isSame } of wanted) {
    const longer = new Map<Position, Path>();
    for (const [position, before] of paths) {
      for (const { text, next, ...step } of readings.stepsFrom(position)) {
        if (step.isSame !== isSame || step.tokens.some((it, i) => it !== tokens[i])) continue;
        const length = before.length + text.length;
        if (length < (longer.get(next)?.length ?? Infinity))
          longer.set(next, { length, text, before });
      }
    }
    paths = longer;
  }
  const pieces: string[] = [];
  let path = [...paths.values()].sort((a, b) => a.length - b.length).at(0);
  for (; path?.before; path = path.before) pieces.push(path.text);
  return path && pieces.reverse();
}

/** Thrown by a product that has grown past what it is allowed. It has then shown nothing. */
export class TooLarge extends Error {}

export function unlessTooLarge<T>(explore: () => T): T | undefined {
  try {
    return explore();
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

/** Sets of Unicode code points. */

import { lastAtMost } from "./source.js";

/** The code points at which membership flips, in order: `[a-c]` is `[97, 100]`. */
export type CharSet = readonly number[];

export const CODE_POINTS = 0x110000;
export const ANY: CharSet = [0, CODE_POINTS];

/** Both ends are in the set. */
export function range(first: number, last: number = first): CharSet {
  return first <= last ? [first, last + 1] : [];
}

export function contains(set: CharSet, codePoint: number): boolean {
  if (codePoint >= 128) return lastAtMost(set, codePoint) % 2 === 0;
  // Conditions ask this of every word that is scanned, and few flips come before an ASCII character.
  let flips = 0;
  while (flips < set.length && set[flips] <= codePoint) flips++;
  return (flips & 1) === 1;
}

function combine(a: CharSet, b: CharSet, keep: (inA: boolean, inB: boolean) => boolean): CharSet {
  const flips: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const point = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    if (a[i] === point) i++;
    if (b[j] === point) j++;
    if (keep(i % 2 === 1, j % 2 === 1) !== (flips.length % 2 === 1)) flips.push(point);
  }
  return flips;
}

export const union = (a: CharSet, b: CharSet): CharSet => combine(a, b, (x, y) => x || y);
export const intersection = (a: CharSet, b: CharSet): CharSet => combine(a, b, (x, y) => x && y);
export const difference = (a: CharSet, b: CharSet): CharSet => combine(a, b, (x, y) => x && !y);
export const complement = (set: CharSet): CharSet => difference(ANY, set);

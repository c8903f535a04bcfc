/** The code points that have a Unicode property, as the regular expressions of this engine say. */

import { CODE_POINTS, type CharSet } from "../../../text/charset.js";

/** In a block all code points have one width, and no two surrogates make a pair. */
const BLOCK = 0x400;

const known = new Map<string, CharSet>();
let blocks: string[] | undefined;

/** Gives nothing if there is no such property. */
export function propertySet(name: string): CharSet | undefined {
  const runs = known.has(name) ? undefined : runsOf(name);
  if (runs) known.set(name, flipsOf(runs));
  return known.get(name);
}

function runsOf(name: string): RegExp | undefined {
  try {
    return /^[\w=]+$/.test(name) ? new RegExp(`\\p{${name}}+`, "gu") : undefined;
  } catch {
    return undefined;
  }
}

function flipsOf(runs: RegExp): CharSet {
  const flips: number[] = [];
  blocks ??= Array.from({ length: CODE_POINTS / BLOCK }, (_, i) => blockAt(i * BLOCK));
  for (const [i, block] of blocks.entries()) {
    const pointAt = (offset: number): number => (i + offset / block.length) * BLOCK;
    for (const { 0: run, index } of block.matchAll(runs)) {
      if (flips.at(-1) === pointAt(index)) flips.pop();
      else flips.push(pointAt(index));
      flips.push(pointAt(index + run.length));
    }
  }
  return flips;
}

function blockAt(first: number): string {
  const points = [];
  for (let point = first; point < first + BLOCK; point++) points.push(point);
  return String.fromCodePoint(...points);
}

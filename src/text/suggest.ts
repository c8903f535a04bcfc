/** Guesses at what a misspelt name was meant to be. */

import { quoted } from "./excerpt.js";

/** A note, if a known name is one slip away or differs only in case, or else those of `otherwise`. */
export function didYouMean(
  name: string,
  known: Iterable<string>,
  ...otherwise: string[]
): string[] {
  const lower = name.toLowerCase();
  let near: string | undefined;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) > 1 || candidate === name) continue;
    if (candidate.toLowerCase() === lower) return [`did you mean ${quoted(candidate)}?`];
    if (name.length > 2 && isOneSlipApart(lower, candidate.toLowerCase())) near ??= candidate;
  }
  return near === undefined ? otherwise : [`did you mean ${quoted(near)}?`];
}

/** One character is added, lost or changed, or two neighbours are swapped. */
function isOneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const agreeAfter = (i: number, j: number): boolean => a.slice(at + i) === b.slice(at + j);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at] && agreeAfter(2, 2);
  return swapped || agreeAfter(1, 1) || agreeAfter(1, 0) || agreeAfter(0, 1);
}

/** What comes of trying a proof. */

import type { Grammar } from "../../grammar/grammar.js";
import { END_OF_INPUT } from "../../runtime/tables.js";
import { quoted } from "../../text/excerpt.js";
import { NO_TOKEN } from "../product/readings.js";
import type { Overlap } from "./overlap.js";

/** Why the claim holds, or what stood in the way. Each is one clause. */
export type Argument =
  | { readonly reason: string; readonly obstacle?: undefined }
  | { readonly obstacle: string; readonly reason?: undefined };

export const describeRival = (overlap: Overlap, grammar: Grammar): string =>
  `the scanner takes the longest token that it can, and ${describeOverlap(overlap, grammar)}`;

export function describeOverlap(overlap: Overlap, { terminals }: Grammar): string {
  if (overlap === "unknown")
    return "the tokens can be read in too many ways to tell whether they overlap";
  const [first, second] = overlap.tokens
    .filter((token) => token !== NO_TOKEN && token !== END_OF_INPUT)
    .map((token) => terminals[token].name);
  const text = quoted(overlap.text);
  if (second === undefined)
    return `a text such as ${text} can be read both as ${first} and as layout`;
  if (first === second)
    return `${first} can start or end at different places in a text such as ${text}`;
  return `a text such as ${text} can be read both with ${first} and with ${second}`;
}

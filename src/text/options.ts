/** Checks on what callers pass, for those who have no type checker. */

import { CoppiceError } from "./diagnostic.js";
import { quoted } from "./excerpt.js";
import { didYouMean } from "./suggest.js";

export function oneOf<T extends string>(what: string, value: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  const problem = `unknown ${what} ${quoted(String(value))}: use ${listed(choices)}`;
  throw new CoppiceError([problem, ...didYouMean(String(value), choices)].join("; "));
}

/** `a, b or c`, cut short after `most` items. */
export function listed(items: readonly string[], conjunction = "or", most = 12): string {
  const shown =
    items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1
    ? `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`
    : shown.join("");
}

/** When actions can run during a parse, and need not wait for its forest. */

import { hasPredicates } from "../forest/vocabulary.js";
import type { Resolved } from "../forest/values/resolve.js";
import type { EvaluateOptions } from "./api.js";
import { hasErrorRules, type EntryPoint, type Tables } from "./tables.js";
import type { Input } from "./tokens/lexers.js";

/** Actions have effects that no fork could take back, so this must be known before any of them runs. */
export function neverForks({ deterministic, forks }: Tables, { partial }: EntryPoint): boolean {
  return deterministic || (forks.length === 0 && !partial);
}

const deterministicTwins = new WeakMap<Tables, Tables>();

/** For tables that never fork. Always the same object, since much is remembered by tables. */
export function asDeterministic(tables: Tables): Tables {
  if (!deterministicTwins.has(tables))
    deterministicTwins.set(tables, { ...tables, deterministic: true });
  return deterministicTwins.get(tables)!;
}

/**
 * An eager parse gives up at a syntax error or an ambiguity. The input is then parsed again to a
 * forest, which alone can recover or explain.
 */
export function mayActEagerly(
  tables: Tables,
  { partial }: EntryPoint,
  input: Input,
  options: EvaluateOptions,
  { astBuilders }: Resolved,
): boolean {
  // A caller's lexer cannot be run twice.
  if (typeof input !== "string" || options.lexer || options.merge || partial) return false;
  // Nor can a caller's actions, so the second parse must not come to a value after all.
  return !isDecidedLater(tables) && (astBuilders !== undefined || !hasErrorRules(tables));
}

const decidedLater = new WeakMap<Tables, boolean>();

/** Do preferences, predicates or actions that steer have a say in what the tree is? */
function isDecidedLater(tables: Tables): boolean {
  let found = decidedLater.get(tables);
  if (found !== undefined) return found;
  const { vocabulary } = tables;
  found = (vocabulary.ranks ?? vocabulary.steering) !== undefined || hasPredicates(vocabulary);
  decidedLater.set(tables, found);
  return found;
}

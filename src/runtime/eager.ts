/**
 * When a parse that may fork can run its actions on the way. It gives up at a syntax error or an
 * ambiguity, and the input is parsed again to a forest, which alone can recover or explain.
 */

import { hasPredicates } from "../forest/vocabulary.js";
import type { Resolved } from "../forest/values/resolve.js";
import type { EvaluateOptions } from "./api.js";
import { hasErrorRules, type EntryPoint, type Tables } from "./tables.js";
import type { Input } from "./tokens/lexers.js";

export function mayActEagerly(
  tables: Tables,
  { partial }: EntryPoint,
  input: Input,
  options: EvaluateOptions,
  { builders }: Resolved,
): boolean {
  // A caller's lexer cannot be run twice.
  if (typeof input !== "string" || options.lexer || options.merge || partial) return false;
  const { isSteered, mayRescue } = traitsOf(tables);
  // Nor can a caller's actions, so the second parse must not come to a value after all.
  return !isSteered && (builders !== undefined || !mayRescue);
}

interface Traits {
  /** What some production's action does decides the parse. */
  readonly isSteered: boolean;
  /** The grammar can make one tree of an input that has an error or an ambiguity. */
  readonly mayRescue: boolean;
}

const traits = new WeakMap<Tables, Traits>();

function traitsOf(tables: Tables): Traits {
  let found = traits.get(tables);
  if (found) return found;
  found = {
    isSteered: tables.vocabulary.steering !== undefined || hasPredicates(tables.vocabulary),
    mayRescue: hasErrorRules(tables),
  };
  traits.set(tables, found);
  return found;
}

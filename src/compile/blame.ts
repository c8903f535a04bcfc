/**
 * Finds the declaration behind a syntax error. A table knows where a parse ends, but not which
 * deleted action would have gone on. So the input is parsed again by the forest route, which
 * records what each declaration removes.
 */

import type { ParseError, ParseOptions } from "../runtime/api.js";
import { blamed } from "../runtime/syntax-error.js";
import type { Input } from "../runtime/tokens/lexers.js";
import type { Cause } from "../semantics/semantics.js";
import { Budget, LimitError } from "../text/limits.js";
import { blameFor } from "./assemble.js";
import type { Engine, Sifting } from "./engine.js";
import { timeOf } from "./priorities/action-filter.js";

/** The second parse may take this many steps. */
const WORK_FOR_BLAME = 1_000_000;
/** Where it would only add a note, it is made only if it and the table that it needs are cheap. */
const TEXT_FOR_NOTES = 10_000;
const STATES_FOR_NOTES = 2_000;

interface Outcome {
  readonly errors: readonly ParseError[];
}

/** Runs a parse by the table route, and has its first error name the declaration at fault, if any. */
export function withBlame<O extends ParseOptions, R extends Outcome>(
  engine: Engine,
  input: Input,
  options: O,
  run: (options: O) => R,
): R {
  // A caller's lexer is not run twice, since it may have effects.
  if (typeof input !== "string" || options.lexer) return run(options);
  if (!engine.spec.nesting) return withNote(engine, run(options), input, options);
  let heard: ParseError | undefined;
  const onError = (error: ParseError): boolean => !(heard = error);
  const result = run({ ...options, onError });
  if (!heard) return result;
  const cause = mayLoseSentences(engine) ? causeOf(engine, heard, input, options) : undefined;
  const error = cause ? blamed(heard, input, blameFor(cause)) : heard;
  options.onError?.(error);
  return { ...result, errors: result.errors.map((it) => (it === heard ? error : it)) };
}

/** The same for the forest route, which has the removals at hand. */
export function blamedOnRemoval(error: ParseError, sifting: Sifting): ParseError {
  const cause = error.notes.length > 0 ? undefined : fatalCause(sifting, error.offset);
  if (!cause) return error;
  return blamed(error, sifting.whole.forest!.store.meter.source.text, blameFor(cause));
}

/** An error keeps the words of Bison or Happy, and gains a note if a deletion was its cause. */
function withNote<R extends Outcome>(
  engine: Engine,
  result: R,
  text: string,
  options: ParseOptions,
): R {
  if (result.errors.length === 0 || text.length > TEXT_FOR_NOTES) return result;
  const [first, ...others] = result.errors;
  const { spec, table } = engine;
  const isWorthIt =
    first.found !== "" &&
    spec.semantics !== "none" &&
    table.states.length <= STATES_FOR_NOTES &&
    table.states.some(({ contested }) => contested.length > 0);
  const cause = isWorthIt ? causeOf(engine, first, text, options) : undefined;
  if (!cause) return result;
  const { reason, note } = blameFor(cause);
  const notes = [`the grammar alone allows this input, but ${reason}`, note];
  return { ...result, errors: [{ ...first, notes }, ...others] };
}

function causeOf(
  engine: Engine,
  error: ParseError,
  text: string,
  options: ParseOptions,
): Cause | undefined {
  if (error.notes.length > 0) return undefined;
  try {
    const work = Math.min(WORK_FOR_BLAME, new Budget(options).limits.work);
    const quiet = { ...options, limits: { ...options.limits, work }, onError: () => false };
    return fatalCause(engine.parseByForest(text, quiet), error.offset);
  } catch (refusal) {
    if (refusal instanceof LimitError && refusal.limit !== "deadline") return undefined;
    throw refusal;
  }
}

/** Priorities lose a sentence only by `!label`, or where two productions each bar the other. */
function mayLoseSentences({ spec: { grammar, nesting } }: Engine): boolean {
  return grammar.productions.some(
    (parent) =>
      parent.rhs.some(({ excepts }) => excepts?.length) ||
      [...nesting!.barred(parent, "left").keys()].some((child) =>
        nesting!.barred(child, "right").has(parent),
      ),
  );
}

/**
 * Of the removals that left no tree: one that the author intended, and the nearest to the error. Under a
 * table, only those count that ended the last tree, as they stopped the parser.
 */
export function fatalCause(sifting: Sifting, offset: number): Cause | undefined {
  const { whole } = sifting;
  if (!whole.forest) return undefined;
  const removals = sifting.forest ? [] : lastRemovals(sifting, timeOf("shift", offset));
  const { store } = whole.forest;
  let best: { rank: number; cause: Cause } | undefined;
  for (const { derivation, reason: cause, fatal } of removals) {
    const distance = Math.max(store.start(derivation) - offset, offset - store.end(derivation), 0);
    const rank = distance + (cause.intended ? 0 : store.meter.source.text.length + 1);
    if (fatal && (!best || rank < best.rank)) best = { rank, cause };
  }
  return best?.cause;
}

/** Searches back from the error, with steps that double and then halve, since the cause is mostly near. */
function lastRemovals(sifting: Sifting, error: number): Sifting["removals"] {
  const { upTo } = sifting;
  if (!upTo || upTo(error).forest) return sifting.removals;
  let time = error;
  for (let step = 1, isGrowing = true; step >= 1; step = isGrowing ? 2 * step : step / 2) {
    if (time >= step && !upTo(time - step).forest) time -= step;
    else isGrowing = false;
  }
  const earlier = new Map(
    upTo(time - 1).removals.map(({ derivation, reason }) => [derivation, reason]),
  );
  const last = upTo(time).removals.filter(
    ({ derivation, reason, fatal }) => fatal && earlier.get(derivation) !== reason,
  );
  return last.length > 0 ? last : sifting.removals;
}

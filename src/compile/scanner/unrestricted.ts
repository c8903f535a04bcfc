/** Tokens without the conditions at their ends, so that an error can tell which of those failed. */

import type { Terminal } from "../../grammar/grammar.js";
import { sequence, type Pattern } from "../../grammar/pattern.js";
import type { Restrictions, Unrestricted } from "../../runtime/causes/hints.js";
import { Budget, LimitError } from "../../text/limits.js";
import { placeOf } from "../../text/source.js";
import { DfaBuilder } from "./dfa.js";
import { Terms } from "./terms.js";

interface Variant extends Required<Restrictions> {
  readonly core: Pattern;
}

/** Past these, an error does without its cause. */
const MOST_STATES = 5000;
const DEEPEST = 12;

export function unrestricted(terminals: readonly Terminal[]): Unrestricted | undefined {
  const variants = terminals.flatMap(({ index, pattern, span }) =>
    (pattern ? variantsOf(pattern, 0) : [])
      .filter(({ before, after, rejects }) => before.length + after.length + rejects.length > 0)
      .map((variant) => ({ ...variant, terminal: index, place: placeOf(span) })),
  );
  if (variants.length === 0) return undefined;
  try {
    const budget = new Budget({ limits: { dfa: MOST_STATES } });
    const terms = new Terms(budget);
    const threads = variants.map(({ core }, label) => ({ label, term: terms.of(core) }));
    const builder = new DfaBuilder(terms, budget, false);
    const start = builder.add(threads.filter(({ term }) => !term.calls));
    const tokens = variants.map(({ before, after, rejects, terminal, place }) => ({
      before,
      after,
      rejects,
      terminal,
      place,
    }));
    return { start, dfa: builder.finish(), tokens };
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** Each alternative of a lexical may have conditions of its own. */
function variantsOf(pattern: Pattern, depth: number): Variant[] {
  const plain = { core: pattern, before: [], after: [], rejects: [] };
  const inner = (item: Pattern): Variant[] => variantsOf(item, depth + 1);
  if (depth > DEEPEST) return [plain];
  switch (pattern.kind) {
    case "lexical":
      return inner(pattern.body);
    case "choice":
      return depth < DEEPEST / 2 ? pattern.items.flatMap(inner) : [plain];
    case "reject":
      return inner(pattern.item).map((it) => ({
        ...it,
        rejects: [...it.rejects, ...pattern.words],
      }));
    case "sequence":
      return ofSequence(pattern.items, inner) ?? [plain];
    default:
      return [plain];
  }
}

function ofSequence(
  items: readonly Pattern[],
  inner: (item: Pattern) => Variant[],
): Variant[] | undefined {
  const isText = ({ kind }: Pattern): boolean => kind !== "condition";
  const [first, last] = [items.findIndex(isText), items.findLastIndex(isText)];
  if (first < 0) return undefined;
  const [before, after] = [items.slice(0, first), items.slice(last + 1)].map((ends) =>
    ends.flatMap((it) => (it.kind === "condition" ? [it.condition] : [])),
  );
  const around = (it: Variant): Variant => ({
    ...it,
    before: [...before, ...it.before],
    after: [...it.after, ...after],
  });
  if (first === last) return inner(items[first]).map(around);
  // The conditions at the outer ends of the first and the last item are the whole's too.
  const [head, tail] = [items[first], items[last]].map((item): Variant => {
    const [only, other] = inner(item);
    return only && !other && only.rejects.length === 0
      ? only
      : { core: item, before: [], after: [], rejects: [] };
  });
  const between = (conditions: Variant["after"]): Pattern[] =>
    conditions.map((condition) => ({ kind: "condition", condition }));
  const core = sequence([
    head.core,
    ...between(head.after),
    ...items.slice(first + 1, last),
    ...between(tail.before),
    tail.core,
  ]);
  return [around({ core, before: head.before, after: tail.after, rejects: [] })];
}
